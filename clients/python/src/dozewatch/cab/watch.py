"""Whether the driver is being watched."""

from collections.abc import Callable

from dozewatch import Status

STALE_S = 5.0
# Trouble is told after this long, and is over after as long without it.
PATIENCE_S = 2.0

FAULTS = {
    "FLAT": "is flat",
    "CLIPPED": "is at its limit",
    "NOISY": "is noisy",
    "MISSING": "has missing samples",
    "UNKNOWN": "is the same signal as the other (sweat or wiring)",
}


def signal_fault(status: Status) -> str:
    """In plain words; empty for none."""
    if status.unit_suspect:
        return "bad signal: its size is wrong for microvolts (see --unit)"
    if status.veog_inverted:
        return "bad signal: the eye channel is inverted (see --invert-veog)"
    if status.state != "NO_SIGNAL":
        return "the samples do not arrive" if status.state in ("SILENT", "ENDED") else ""
    for name, quality in (("eye", status.veog_quality), ("back-of-head", status.eeg_quality)):
        if quality != "GOOD":
            return f"bad signal: the {name} channel {FAULTS[quality]}"
    return "bad signal: it breaks off"


class Watch:
    def __init__(self, age_s: Callable[[float], float], detection: str) -> None:
        self._age_s, self._detection = age_s, detection
        self._status: Status | None = None
        self._since: float | None = None
        self._last = 0.0
        self._cause = ""

    @property
    def has_news(self) -> bool:
        return self._status is not None

    def hear(self, status: Status) -> None:
        self._status = status

    def cause(self, link_trouble: str, now: float, is_certain: bool = False) -> str:
        """Why the driver is not watched; empty if they are, or for a moment's trouble."""
        trouble = link_trouble or self._status_trouble()
        if trouble:
            self._since = now if self._since is None else self._since
            self._last = now
            if is_certain or now - self._since >= PATIENCE_S:
                self._cause = trouble
        elif now - self._last >= PATIENCE_S:
            self._since, self._cause = None, ""
        return self._cause

    def _status_trouble(self) -> str:
        if self._age_s(0 if self._status is None else self._status.at) > STALE_S:
            return f"no fresh status from {self._detection}"
        return "" if self._status is None else signal_fault(self._status)
