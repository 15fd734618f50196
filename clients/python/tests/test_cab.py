import json
import re
import shlex
import signal
import sys

import pytest
from stack import RATE, Stack, cyton_file, recording, until

import dozewatch

NOTE = (
    "import os, sys; open(sys.argv[1], 'a').write(os.environ['DOZEWATCH_LEVEL'] + sys.stdin.read())"
)


def noting(file):
    file.touch()
    return shlex.join([sys.executable, "-c", NOTE, str(file)])


def test_brainflows_playback_board_gives_detects_episodes(stack, samples, expected, tmp_path):
    cab = stack.cab("run", "played", *cyton_file(tmp_path / "drive.csv", samples, speed=8))

    assert cab.wait() == 0, cab.text()
    assert stack.episodes("played") == expected
    assert "WAKE UP" in cab.text() and "\a" in cab.text() and 'using "Fp1"' in cab.text()


def test_the_alarm_and_the_notices_through_an_outage_of_the_broker_and_of_the_job(
    tmp_path, samples, expected
):
    subject, heard, notices = "$(touch owned); 'anna", tmp_path / "heard", tmp_path / "notices"
    with Stack(tmp_path) as own:
        own.start_broker()
        own.start_job()
        board = cyton_file(tmp_path / "drive.csv", samples)
        cab = own.cab(
            "run", subject, *board, "--on-alert", noting(heard), "--on-notice", noting(notices)
        )
        first = json.loads(until("the alarm", heard.read_text).splitlines()[0][1:])
        assert (first["kind"], first["subject"], first["sd"]) == (
            "EYES_CLOSED",
            subject,
            expected[0][1],
        )
        assert own.read(dozewatch.statuses, subject)[-1].state == "DOZING"

        cab.expect("Eyes open.")
        own.broker.kill()
        cab.expect("not watched: no connection to the broker")
        own.start_broker()
        cab.expect("Watching.", times=2)
        stale = cab.text().count("not watched: no fresh status from the job")
        own.job.signal(signal.SIGSTOP)
        cab.expect("not watched: no fresh status from the job", times=stale + 1)
        own.job.signal(signal.SIGCONT)

        assert cab.wait() == 0, cab.text()
        assert own.episodes(subject) == expected
        assert {status.veog_quality for status in own.read(dozewatch.statuses, subject)}.isdisjoint(
            {"MISSING"}
        )
    assert "broker" in notices.read_text() and "job" in notices.read_text()


FAULTS = {
    "good": (lambda x: x, 0, "Ready to drive"),
    "inverted": (lambda x: x * [[-1], [1]], 1, "Polarity: inverted"),
    "millivolts": (lambda x: x / 1000, 1, "Unit: wrong"),
    "nanovolts": (lambda x: x * 1000, 1, "Unit: wrong"),
    "flat": (lambda x: x * [[1], [0]], 1, r"Contact: bad: the back-of-head channel \(O2\) is flat"),
}


@pytest.fixture(scope="module")
def checks(stack, tmp_path_factory):
    """All at once, since each takes its time."""
    folder, good = (
        tmp_path_factory.mktemp("check"),
        recording("closures/boston-p2.mat")[:, : 64 * RATE],
    )
    # A recording does not wait for the prompts, so the one that must pass plays in real time.
    boards = {
        name: cyton_file(folder / f"{name}.csv", spoil(good), speed=1 if name == "good" else 3)
        for name, (spoil, _, _) in FAULTS.items()
    }
    return {name: stack.cab("check", name, *board) for name, board in boards.items()}


@pytest.mark.parametrize("name", FAULTS)
def test_check_names_the_cause_and_leaves_no_doze(stack, checks, name):
    _, status, words = FAULTS[name]

    assert checks[name].wait() == status, checks[name].text()
    assert re.search(words, checks[name].text()), checks[name].text()
    assert stack.read(dozewatch.alerts, name) == []
    assert all(alert.replay for alert in stack.read(dozewatch.alerts, f"{name} (check)"))


def test_check_fails_without_a_job(stack, samples, tmp_path):
    cab = stack.cab(
        "check", "alone", "--topic-prefix=nobody", *cyton_file(tmp_path / "drive.csv", samples)
    )

    assert cab.wait() == 1
    assert "NOT be protected" in cab.text()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--board=nonesuch"], "no board nonesuch"),
        (["--board=synthetic"], "no channel VEOG. Pass --veog"),
        (["--board=synthetic", "--veog=Fz", "--unit=furlongs"], "no unit"),
        (["--board=synthetic", "--veog=Fz", "--on-alert=no-such-program"], "--on-alert"),
        (["--board=cyton", "--playback", __file__], "this board writes 24"),
    ],
)
def test_bad_flags_get_a_clear_error(stack, flags, words):
    cab = stack.cab("run", "anna", *flags)

    assert cab.wait() == 2
    assert words in cab.text() and "Traceback" not in cab.text()
