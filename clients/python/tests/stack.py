"""A real broker, the real job and the cab program, as processes on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat, savemat

import dozewatch

ROOT = Path(__file__).resolve().parents[3]
TARGET = ROOT / "cli/target"
JVM = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx700m"]
RATE = 250


def need(there, message):
    if not there:
        (pytest.fail if "CI" in os.environ else pytest.skip)(message)


def recording(name="closures/tutorial-p1-run1.mat"):
    """A real one, with a closure every ten seconds."""
    data = ROOT / os.environ.get("DOZEWATCH_DATA", "../shared/data")
    need(data.is_dir(), f"no recordings at {data}; set DOZEWATCH_DATA")
    file = loadmat(data / name)
    assert file["fs"].item() == RATE
    return np.vstack([file["VEOG"], file["O2"]]).astype(np.float32).astype(np.float64)


def until(what, condition, patience_s=90):
    deadline = time.monotonic() + patience_s
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return found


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
    """BrainFlow plays a file at the pace of its stamps."""
    rows = np.zeros((samples.shape[1], 24))
    index = np.arange(len(rows))
    rows[:, 0], rows[:, 1], rows[:, 8] = index % 256, *samples
    rows[:, 22] = 1.7e9 + index / RATE / speed
    np.savetxt(path, rows, delimiter="\t", fmt="%.17g")
    return ["--board", "cyton", "--playback", path]


class Process:
    def __init__(self, folder, name, *command):
        self._log = folder / f"{name}-{time.monotonic_ns()}.log"
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [str(word) for word in command], stdout=log, stderr=log, stdin=subprocess.DEVNULL
            )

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
            (TARGET / "test-classes").is_dir(),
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

    def start(self, name, *command):
        self._processes.append(Process(self.folder, name, *command))
        return self._processes[-1]

    def start_broker(self, *settings):
        classes = f"{TARGET}/test-classes{os.pathsep}{TARGET}/dozewatch.jar"
        self.broker = self.start(
            "broker",
            *JVM,
            f"-Djava.io.tmpdir={self.folder}",
            "-cp",
            classes,
            "dozewatch.cli.harness.BrokerMain",
            self.folder / "kafka",
            *self._ports,
            *settings,
        ).expect("ready at")

    def start_job(self, *flags):
        self.job = self.start(
            "job",
            *JVM,
            f"-Djava.io.tmpdir={self.folder}",
            "-jar",
            TARGET / "dozewatch.jar",
            "job",
            "--bootstrap-servers",
            self.servers,
            "--partitions=3",
            "--parallelism=1",
            "--state-dir",
            self.folder / "state",
            *flags,
        ).expect("Ctrl-C")

    def cab(self, command, subject, *flags):
        return self.start(
            "cab",
            sys.executable,
            "-m",
            "dozewatch.cab",
            command,
            "--bootstrap-servers",
            self.servers,
            "--subject",
            subject,
            *flags,
        )

    def read(self, topic, subject, **more):
        with topic(self.servers, subject=subject, from_start=True, follow=False, **more) as results:
            return list(results)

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
