"""A real broker, the real job and the cab program, as processes on loopback."""

import contextlib
import itertools
import json
import os
import shlex
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
from confluent_kafka import Consumer, TopicPartition
from scipy.io import loadmat, savemat

import dozewatch
from dozewatch._chunks import Chunk
from dozewatch._connection import Connection
from dozewatch._wire import partition_of

ROOT = Path(__file__).resolve().parents[3]
DATA = ROOT / os.environ.get("DOZEWATCH_DATA", "../shared/data")
TARGET = ROOT / "apps/cli/target"
HARNESS = ROOT / "dev/system-tests/target/test-classes"
JVM = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx700m"]
RATE = 250
DETECTOR = shlex.join(
    ["env", f"DOZEWATCH_JAR={TARGET}/dozewatch.jar", f"{ROOT}/apps/cli/src/main/bin/dozewatch"]
)
ON_BOARD = ["--detector", DETECTOR]
CAB = [sys.executable, "-m", "dozewatch.cab"]


def need(there, message):
    if not there:
        (pytest.fail if "CI" in os.environ else pytest.skip)(message)


def data(name):
    need(DATA.is_dir(), f"no recordings at {DATA}; set DOZEWATCH_DATA")
    return DATA / name


def recording(name="closures/tutorial-p1-run2.mat"):
    """A real one, with a closure every ten seconds."""
    file = loadmat(data(name))
    assert file["fs"].item() == RATE
    return np.vstack([file["VEOG"], file["O2"]]).astype(np.float32).astype(np.float64)


def until(what, condition, patience_s=90):
    deadline = time.monotonic() + patience_s
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return found


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def shape(episode):
    return tuple(
        episode[key] for key in ("type", "sd", "sa", "ea", "ed", "confidence", "end_reason")
    )


def detect(samples, folder):
    savemat(folder / "drive.mat", {"VEOG": samples[0], "O2": samples[1], "fs": float(RATE)})
    out = subprocess.check_output(
        [*JVM, "-jar", TARGET / "dozewatch.jar", "detect", folder / "drive.mat", "--format=json"]
    )
    episodes = [shape(episode) for episode in json.loads(out)]
    assert len(episodes) >= 3
    return episodes


def cyton_file(path, samples, speed=1.0):
    """BrainFlow plays a file at the pace of its stamps, which --rate then overrules."""
    rows = np.zeros((samples.shape[1], 24))
    index = np.arange(len(rows))
    rows[:, 0], rows[:, 1], rows[:, 8] = index % 256, *samples
    rows[:, 22] = 1.7e9 + index / RATE / speed
    np.savetxt(path, rows, delimiter="\t", fmt="%.17g")
    return ["--board", "cyton", "--playback", path, *(["--rate", RATE] if speed != 1 else [])]


class Notes:
    """An alarm command that writes down what it is given."""

    def __init__(self, file):
        self._file = file
        file.touch()
        self.command = shlex.join(["sh", "-c", 'cat >> "$0"', str(file)])

    def read(self):
        return [json.loads(line) for line in self._file.read_text().split("\n")[:-1]]

    def dozes(self):
        return sorted({alert["sd"] for alert in self.read()})


def cab_environment(folder):
    """With no detector on the PATH, no loudspeaker and a spool of its own."""
    folders = os.environ["PATH"].split(os.pathsep)
    return os.environ | {
        "PATH": os.pathsep.join(f for f in folders if not shutil.which("dozewatch", path=f)),
        "XDG_STATE_HOME": str(folder),
        "TMPDIR": str(folder),
        "PULSE_SERVER": f"unix:{folder}/no-sound",
        "JACK_DEFAULT_SERVER": "dozewatch-no-sound",
        "ALSA_CONFIG_PATH": os.devnull,
    }


class Process:
    def __init__(self, folder, name, *command, env=None, stdin=subprocess.DEVNULL):
        self._log = folder / f"{name}-{time.monotonic_ns()}.log"
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [str(word) for word in command], stdout=log, stderr=log, stdin=stdin, env=env
            )
        self.pid = self._process.pid

    def text(self):
        return self._log.read_text()

    def expect(self, text, times=1):
        until(
            f"{text!r} in {self._log}",
            lambda: self.text().count(text) >= times or self._process.poll() is not None,
        )
        assert self.text().count(text) >= times, self.text()
        return self

    def wait(self):
        return self._process.wait(120)

    def signal(self, number):
        self._process.send_signal(number)

    def kill(self):
        self._process.kill()
        self._process.wait()


class Stack:
    def __init__(self, folder):
        need(
            HARNESS.is_dir(),
            "the product is not built; run mvn package -DskipTests",
        )
        self.folder = folder
        self._processes = []
        with (
            socket.create_server(("127.0.0.1", 0)) as one,
            socket.create_server(("127.0.0.1", 0)) as two,
        ):
            self._ports = [one.getsockname()[1], two.getsockname()[1]]
        self.servers = f"127.0.0.1:{self._ports[0]}"

    def start(self, name, *command, **more):
        self._processes.append(Process(self.folder, name, *command, **more))
        return self._processes[-1]

    def start_broker(self, *settings):
        classes = f"{HARNESS}{os.pathsep}{TARGET}/dozewatch.jar"
        self.broker = self.start(
            "broker",
            *JVM,
            f"-Djava.io.tmpdir={self.folder}",
            "-cp",
            classes,
            "dozewatch.system.harness.BrokerMain",
            self.folder / "kafka",
            *self._ports,
            *settings,
        ).expect("ready at")

    def dozewatch(self, command, *flags):
        jar = [f"-Djava.io.tmpdir={self.folder}", "-jar", TARGET / "dozewatch.jar"]
        return self.start(command, *JVM, *jar, command, *flags)

    def start_job(self, *flags):
        self.job = self.dozewatch(
            "job",
            f"--bootstrap-servers={self.servers}",
            "--partitions=3",
            "--parallelism=1",
            f"--state-dir={self.folder}/state",
            *flags,
        ).expect("Ctrl-C")

    def cab(self, command, subject, *flags, **more):
        return self.lone_cab(
            command, "--bootstrap-servers", self.servers, "--subject", subject, *flags, **more
        )

    def lone_cab(self, *words, env=None, **more):
        env = cab_environment(self.folder) | (env or {})
        return self.start("cab", *CAB, *words, env=env, **more)

    def read(self, topic, subject, **more):
        with topic(self.servers, subject=subject, from_start=True, follow=False, **more) as results:
            return list(results)

    def sent(self, subject, config=None):
        """The subject's chunks in the topic, each after the second in which it was sent."""
        connection, found = Connection(self.servers, "dozewatch", config), []
        consumer = connection.client(Consumer, {"group.id": "test", "enable.partition.eof": True})
        with contextlib.closing(consumer):
            consumer.assign(
                [TopicPartition("dozewatch.samples", partition_of(subject.encode(), 3), 0)]
            )
            while not (message := consumer.poll(60)).error():
                if message.key() == subject.encode():
                    found.append((message.timestamp()[1] / 1000, Chunk.decode(message.value())))
        return found

    def gaps(self, subject):
        chunks = [chunk for _, chunk in self.sent(subject)]
        return [
            (a.end_sample / a.session.rate_hz, b.first_sample / a.session.rate_hz)
            for a, b in itertools.pairwise(chunks)
            if b.first_sample - a.end_sample > 1
        ]

    def episodes(self, subject, **more):
        """Once the session has ended and all are committed."""
        ended = until(
            "the end",
            lambda: [
                s for s in self.read(dozewatch.statuses, subject, **more) if s.state == "ENDED"
            ],
        )
        until(
            "the episodes",
            lambda: len(self.read(dozewatch.episodes, subject, **more)) >= ended[0].dozes,
        )
        return [shape(vars(episode)) for episode in self.read(dozewatch.episodes, subject, **more)]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.kill()
