"""LSL discovers by multicast, so all of this runs in a network namespace with loopback alone."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from stack import RATE, until

import dozewatch

INSIDE = "DOZEWATCH_IN_NAMESPACE" in os.environ
NAMESPACE = [
    "unshare",
    "--net",
    *([] if os.geteuid() == 0 else ["--map-root-user"]),
    "sh",
    "-c",
    'ip link set lo up && exec "$@"',
    "sh",
]


def outlet(name):
    import pylsl

    info = pylsl.StreamInfo(name, "EEG", 3, RATE, pylsl.cf_double64, name)
    channels = info.desc().append_child("channels")
    for label, unit in (("Cz", "microvolts"), ("O2", "microvolts"), ("VEOG", "millivolts")):
        channel = channels.append_child("channel")
        channel.append_child_value("label", label)
        channel.append_child_value("unit", unit)
    return pylsl.StreamOutlet(info)


def push(stream, samples):
    """Ten times as fast as it was recorded, by a clock that is 50 ppm off."""
    assert stream.wait_for_consumers(60)
    time.sleep(0.5)
    rows = np.stack([samples[1] * 0, samples[1], samples[0] / 1000], axis=1)
    for index, row in enumerate(rows):
        stream.push_sample(row.tolist(), 1000 + index / RATE * 1.00005)
        if index % 25 == 0:
            time.sleep(0.01)


def await_status(stack, subject, at):
    until("a status", lambda: any(s.at >= at for s in stack.read(dozewatch.statuses, subject)))


if INSIDE:

    def test_a_real_outlet_gives_detects_episodes(stack, samples, expected):
        stream = outlet("cap")
        listing = subprocess.check_output(
            [sys.executable, "-m", "dozewatch.cab", "list"], text=True
        )
        cab = stack.cab("run", "lsl", "--lsl")
        push(stream, samples)
        cab.expect("no signal from the headset").signal(signal.SIGINT)

        assert cab.wait() == 0, cab.text()
        assert stack.episodes("lsl") == expected
        assert "250 Hz: Cz, O2, VEOG" in listing

    def test_a_reconnect_is_a_gap(stack, samples):
        cab = stack.cab("run", "back", "--lsl", "band").expect("no LSL stream band")
        stream = outlet("band")
        push(stream, samples[:, : 4 * RATE])
        await_status(stack, "back", 3)
        del stream
        time.sleep(2)
        stream = outlet("band")
        push(stream, samples[:, : 4 * RATE])
        await_status(stack, "back", 9)

        statuses = stack.read(dozewatch.statuses, "back")
        assert len({status.session for status in statuses}) == 1
        assert any(s.state == "NO_SIGNAL" and s.at == pytest.approx(4, abs=0.01) for s in statuses)
        cab.kill()

else:

    def test_lsl_in_a_namespace(samples):
        try:
            subprocess.run([*NAMESPACE, "true"], check=True)
        except (OSError, subprocess.CalledProcessError):
            pytest.skip("cannot make a network namespace, which LSL's multicast needs")
        inner = subprocess.run(
            [*NAMESPACE, sys.executable, "-m", "pytest", "-q", __file__],
            env=os.environ | {"DOZEWATCH_IN_NAMESPACE": "1"},
            capture_output=True,
            text=True,
            check=False,
        )

        assert "2 passed" in inner.stdout, inner.stdout
