import shlex
import sys
import time
from dataclasses import replace

import pytest
from stack import until
from test_formats import released

from dozewatch.cab.alarm import Alarm, Sounding
from dozewatch.cab.speaker import Speaker
from dozewatch.cab.watch import Watch


def alert(kind, at, end_reason=None):
    return replace(
        released("alerts", "bin"), id=f"{kind}{at}", kind=kind, at=at, end_reason=end_reason
    )


def status(state, at, **more):
    fine = {
        "veog_quality": "GOOD",
        "eeg_quality": "GOOD",
        "veog_inverted": False,
        "unit_suspect": False,
    }
    return replace(released("status", "bin"), state=state, at=at, **fine | more)


class Cab:
    """The session's time is the clock's."""

    def __init__(self):
        self.now = 0.0
        self.alarm = Alarm(lambda at: self.now - at)
        self.watch = Watch(lambda at: self.now - at)

    def level(self, now, *news):
        self.now = now
        for item in news:
            self.alarm.hear(item, now)
        sounding = self.alarm.sounding(now)
        return sounding.level if sounding else 0


def test_it_grows_until_the_eyes_open():
    cab = Cab()

    assert [cab.level(10.1, alert("EYES_CLOSED", 10)), cab.level(13.5), cab.level(17)] == [1, 2, 3]
    assert cab.level(18, alert("CLEARED", 18, "EYES_OPENED")) == 0


def test_lack_of_news_never_clears_it():
    cab = Cab()
    cab.level(10, alert("EYES_CLOSED", 10), status("AWAKE", 9))

    assert cab.level(15, alert("SIGNAL_LOST", 11), status("SILENT", 11))
    assert cab.level(700, alert("CLEARED", 11, "SIGNAL_LOST"), status("ENDED", 11))
    assert cab.level(800, status("UNKNOWN", 800))
    assert not cab.level(801, status("AWAKE", 801))


def test_a_doze_that_is_long_over_is_silent_but_one_that_goes_on_sounds():
    cab = Cab()

    assert not cab.level(100, alert("EYES_CLOSED", 20))
    assert not cab.level(103, status("DOZING", 22))
    assert not cab.level(103, alert("CLEARED", 25, "EYES_OPENED"), alert("EYES_CLOSED", 92))
    assert not cab.level(103.2, alert("CLEARED", 95, "EYES_OPENED"))
    assert not cab.level(200, alert("EYES_CLOSED", 150))
    assert not cab.level(201, status("ASLEEP", 200))
    assert cab.level(202)


@pytest.mark.parametrize(
    ("news", "cause"),
    [
        (lambda now: None, "no fresh status"),
        (lambda now: status("AWAKE", 20 + (now - 20) / 10), "no fresh status"),
        (lambda now: status("NO_SIGNAL", now, eeg_quality="FLAT"), "is flat"),
        (lambda now: status("NO_SIGNAL" if now % 2 < 1 else "UNKNOWN", now), "breaks off"),
        (lambda now: status("UNKNOWN", now, veog_inverted=True), "inverted"),
    ],
)
def test_the_driver_is_told_within_ten_seconds(news, cause):
    cab, told = Cab(), []
    for tenth in range(299):
        cab.now = tenth / 10
        if (heard := status("AWAKE", cab.now) if tenth <= 200 else news(cab.now)) is not None:
            cab.watch.hear(heard)
        told.append(cab.watch.cause("", cab.now))

    assert not any(told[:200])
    assert cause in told[-1]


def test_the_bell_takes_over_from_a_command_that_fails(capsys):
    speaker, out = Speaker(shlex.join([sys.executable, "-c", "exit(3)"]), None), []

    def rings():
        speaker.alarm(Sounding(alert("EYES_CLOSED", 1), 3), time.monotonic())
        out.append(capsys.readouterr().out)
        return "".join(out).count("\a") >= 3

    until("the bell", rings)
    assert not speaker.finish()
