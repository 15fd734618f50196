import os
import pty
import re
import threading
import time
from unittest.mock import Mock

import numpy as np
import pytest
from scipy.signal import medfilt
from stack import ON_BOARD, RATE, cyton_file, recording, until

import dozewatch
from dozewatch.cab.check import Check
from dozewatch.cab.links import Links
from dozewatch.cab.verdict import Trial


def without_firm_blinks(x):
    x, asked = x.copy(), slice(11 * RATE, 30 * RATE)
    x[0, asked] = medfilt(x[0], 301)[asked] + np.random.default_rng(0).normal(0, 8, 19 * RATE)
    return x


def as_prompted(x):
    """Its first closure comes at 15 s, so more of its open eyes take that one's place."""
    whole = x[:, : 15 * RATE]
    for from_s, to_s in ((62, 67), (33, 75)):
        part = x[:, from_s * RATE : to_s * RATE]
        whole = np.hstack([whole, part - part[:, :1] + whole[:, -1:]])
    return whole


FAULTS = {
    "good": (lambda x: x, 0, r"the alarm came \d\.\d s after your eyes shut.*\n(.*\n)*Ready to"),
    "inverted": (lambda x: x * [[-1], [1]], 1, "Polarity: inverted"),
    "millivolts": (lambda x: x / 1000, 1, "Unit: wrong"),
    "nanovolts": (lambda x: x * 1000, 1, "Unit: wrong"),
    "flat": (lambda x: x * [[1], [0]], 1, r"Contact: bad: the back-of-head channel \(O2\) is flat"),
    "unblinking": (without_firm_blinks, 1, "Polarity: unclear: no firm blinks"),
    "early": (
        lambda x: np.hstack([x[:, 8 * RATE :], x[:, : -10 * RATE : -1]]),
        1,
        "Alert: raised while your eyes were to be open",
    ),
}


@pytest.fixture(scope="module")
def checks(stack, tmp_path_factory):
    """All at once and in real time, since a recording does not wait for the prompts."""
    folder = tmp_path_factory.mktemp("check")
    good = as_prompted(recording("closures/boston-p2.mat"))
    boards = {n: cyton_file(folder / f"{n}.csv", spoil(good)) for n, (spoil, *_) in FAULTS.items()}
    keyboard, terminal = pty.openpty()
    on_board = stack.lone_cab("check", "--subject=anna", *boards["good"], *ON_BOARD, stdin=terminal)

    def answer():
        until("the lesson", lambda: "Chime." in on_board.text().partition("5. When")[2], 150)
        time.sleep(0.5)
        os.write(keyboard, b"\n")

    threading.Thread(target=answer, daemon=True).start()
    return {name: stack.cab("check", name, *board) for name, board in boards.items()} | {
        "on board": on_board,
        "no job": stack.cab("check", "alone", "--topic-prefix=nobody", *boards["good"]),
    }


@pytest.mark.parametrize("name", FAULTS)
def test_check_names_the_cause_and_leaves_no_doze(stack, checks, name):
    _, status, words = FAULTS[name]

    assert checks[name].wait() == status, checks[name].text()
    assert re.search(words, checks[name].text()), checks[name].text()
    assert stack.read(dozewatch.alerts, name) == []
    assert all(alert.replay for alert in stack.read(dozewatch.alerts, f"{name} (check)"))


def test_check_needs_no_broker_with_a_detector_on_board_and_teaches_the_chime(checks):
    assert checks["on board"].wait() == 0, checks["on board"].text()
    assert "Question: answered by" in checks["on board"].text()
    assert "Sound: only the terminal's bell" in checks["on board"].text()


def test_check_fails_with_neither_a_detector_nor_a_job(checks):
    assert checks["no job"].wait() == 1
    assert "NOT be protected" in checks["no job"].text()


def test_an_alert_that_is_back_before_the_next_samples_counts():
    """At 250 Hz the alert of 35.5 s needs the samples up to 35.492 s."""
    alert = Mock(dozewatch.Alert, kind="EYES_CLOSED", sd=33.8, at=35.5)
    statuses = [Mock(dozewatch.Status, at=at) for at in (30.0, 46.0)]
    script = iter([(30.0, statuses[0]), (35.492, alert), (46.0, statuses[1])])
    acquisition = Mock(position_s=0.0, age_s=lambda _: 0.02)

    def next_news(_):
        acquisition.position_s, news = next(script)
        return news

    speaker, trial = Mock(), Trial()
    links = Links(
        acquisition,
        detection=Mock(next=next_news),
        depot=None,
        dialogue=None,
        speaker=speaker,
        button=Mock(),
        stopping=Mock(threading.Event),
    )

    Check(links, trial).run()

    assert trial.alert() is not None
    assert speaker.alarm.call_args_list[0].args[0].alert is alert
