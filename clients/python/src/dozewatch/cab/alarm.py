"""When the alarm sounds, and how urgently."""

from collections.abc import Callable
from dataclasses import dataclass

from dozewatch import Alert, Status

FRESH_S = 3.0
LONG_AGO_S = 15.0
# A late alert waits this long for the news that its doze is over, and a status for its alert.
GRACE_S = 1.0
GROWS_EVERY_S = 3.0
PAUSE_S = 10.0

_SHUT = ("DOZING", "ASLEEP")
_OPENED = ("EYES_OPENED", "OPENING_INFERRED")


@dataclass(frozen=True)
class Sounding:
    alert: Alert
    level: int
    """1 to 3."""


class Alarm:
    """News of open eyes ends it. So does the driver, once the eyes no longer look shut.

    Alerts and statuses each come in order, but either may be ahead of the other, or missing.
    """

    def __init__(self, age_s: Callable[[float], float], say: Callable[[str], None]) -> None:
        self._age_s, self._say = age_s, say
        self._alert: Alert | None = None
        self._status: Status | None = None
        self._judged_s = 0.0
        self._opened_s = -1.0
        self._is_shut = False
        self._due: float | None = None
        self._has_sounded = False
        self._paused_until: float | None = None

    def hear(self, news: Alert | Status, now: float) -> None:
        if news.at >= self._judged_s:
            self._judged_s = news.at
            self._is_shut = (
                news.state in _SHUT
                if isinstance(news, Status)
                else news.kind not in ("CLEARED", "SIGNAL_LOST")
            )
        if isinstance(news, Status):
            self._hear_status(news)
        elif news.at >= (self._alert.at if self._alert else self._opened_s):
            self._hear_alert(news, now)

    def press(self, now: float) -> None:
        """The driver says that they are awake. It counts only while the alarm sounds."""
        if self.sounding(now) is not None:
            self._paused_until = now + PAUSE_S
            self._say(f"Paused for {PAUSE_S:.0f} s." if self._looks_shut() else "Alarm ended.")

    def sounding(self, now: float) -> Sounding | None:
        if self._paused_until is not None:
            if not self._looks_shut():
                # The pause stays, in case a moment later the same doze shows again.
                self._alert = self._due = None
            if now < self._paused_until:
                return None
            self._paused_until = None
        if self._alert is None:
            return None
        # While detection catches up, a doze counts once it is still open near the present.
        if self._due is None and self._age_s(self._judged_s) <= LONG_AGO_S:
            self._due = now + GRACE_S
        if self._due is None or now < self._due:
            return None
        self._has_sounded = True
        return Sounding(self._alert, min(3, 1 + int((now - self._due) / GROWS_EVERY_S)))

    def _looks_shut(self) -> bool:
        return self._is_shut and self._age_s(self._judged_s) <= FRESH_S

    def _hear_alert(self, alert: Alert, now: float) -> None:
        if alert.kind == "CLEARED":
            if alert.end_reason in _OPENED or not self._has_sounded:
                self._end(alert.at)
            return
        if alert.kind in ("EYES_CLOSED", "SLEEP_ONSET"):
            self._paused_until = None
        self._alert = alert
        if self._age_s(alert.at) <= FRESH_S:
            self._due = now if self._due is None else min(self._due, now)

    def _hear_status(self, status: Status) -> None:
        before, self._status = self._status, status
        # A doze that ends for want of signal does so after a minute of NO_SIGNAL.
        has_opened = status.state == "AWAKE" or (
            before is not None
            and before.state in _SHUT
            and status.state in (*_SHUT, "UNKNOWN")
            and status.dozes > before.dozes
        )
        if has_opened and (self._alert is None or status.at > self._alert.at):
            self._end(status.at)
        if status.state in _SHUT and status.at >= self._opened_s:
            if status.state == "ASLEEP" and before is not None and before.state == "DOZING":
                self._paused_until = None
            self._alert = self._alert or _stand_in(status)

    def _end(self, at_s: float) -> None:
        if self._has_sounded:
            self._say("Eyes open.")
        elif self._alert is not None and self._age_s(self._alert.at) > FRESH_S:
            self._say(
                f"You dozed for about {at_s - self._alert.sd:.0f} s while no alarm could sound."
            )
        self._opened_s = max(self._opened_s, at_s)
        self._alert = self._due = self._paused_until = None
        self._has_sounded = False


def _stand_in(status: Status) -> Alert:
    """For an alert that has not come."""
    name = f"{status.session}-status-{status.at}"
    return Alert(
        subject=status.subject,
        session=status.session,
        session_start=status.session_start,
        replay=status.replay,
        id=name,
        episode_id=name,
        kind="SLEEP_ONSET" if status.state == "ASLEEP" else "EYES_CLOSED",
        sd=status.at,
        at=status.at,
        at_utc=status.at_utc,
        end_reason=None,
    )
