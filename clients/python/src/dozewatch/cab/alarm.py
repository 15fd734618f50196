"""When the alarm sounds, and how urgently."""

from collections.abc import Callable
from dataclasses import dataclass

from dozewatch import Alert, Status

FRESH_S = 3.0
LONG_AGO_S = 15.0
# A late alert waits this long for the news that its doze is over.
GRACE_S = 1.0
GROWS_EVERY_S = 3.0


@dataclass(frozen=True)
class Sounding:
    alert: Alert
    level: int
    """1 to 3."""


class Alarm:
    """Only news of open eyes ends it."""

    def __init__(self, age_s: Callable[[float], float]) -> None:
        self._age_s = age_s
        self._alert: Alert | None = None
        self._judged_s = 0.0
        self._due: float | None = None

    def hear(self, news: Alert | Status, now: float) -> None:
        self._judged_s = max(self._judged_s, news.at)
        sounding = self._due is not None and now >= self._due
        if isinstance(news, Status):
            if news.state == "AWAKE" and self._alert is not None and news.at > self._alert.at:
                self._alert = self._due = None
        elif news.kind != "CLEARED":
            self._alert = news
            if not sounding and self._age_s(news.at) <= FRESH_S:
                self._due = now
        elif news.end_reason in ("EYES_OPENED", "OPENING_INFERRED") or not sounding:
            self._alert = self._due = None

    def sounding(self, now: float) -> Sounding | None:
        if self._alert is None:
            return None
        # While the job catches up, a doze counts once it is still open near the present.
        if self._due is None and self._age_s(self._judged_s) <= LONG_AGO_S:
            self._due = now + GRACE_S
        if self._due is None or now < self._due:
            return None
        return Sounding(self._alert, min(3, 1 + int((now - self._due) / GROWS_EVERY_S)))
