"""Reads lost and repeated samples from a board's packet counter."""

from collections import Counter

_CHANGES_TO_LEARN = 10
_USUAL_SHARE = 0.6


class PacketCounter:
    """Learns the counter's step, its wrap and the samples in a packet, since boards differ."""

    def __init__(self) -> None:
        self._habits: Counter[tuple[float, int]] = Counter()
        self._habit: tuple[float, int] | None = None
        self._last: float | None = None
        self._run = 1
        self._low = self._high = 0.0
        self._has_wrapped = False

    @property
    def is_known(self) -> bool:
        return self._habit is not None

    @property
    def lap(self) -> int:
        """The samples in one turn of the counter, all of which it can lose unseen; 0 if unknown."""
        if self._habit is None or not self._has_wrapped:
            return 0
        step, run = self._habit
        return round((self._high - self._low + step) / step) * run

    def lost_before(self, value: float) -> int:
        """How many samples are missing before this one; -1 if it is a repeat."""
        last, self._last = self._last, value
        if last is None:
            self._low = self._high = value
            return 0
        if value == last:
            self._run += 1
            return -1 if self._habit is not None and self._habit[1] == 1 else 0
        self._low, self._high = min(self._low, value), max(self._high, value)
        self._has_wrapped |= value < last
        self._learn(value - last)
        if self._habit is None:
            return 0
        step, run = self._habit
        advance = (value - last) % (self._high - self._low + step)
        return max(0, round(advance / step) - 1) * run

    def _learn(self, advance: float) -> None:
        if self._habits.total() < 1000:
            self._habits[advance, self._run] += 1
            habit, count = self._habits.most_common(1)[0]
            usual = count >= max(_CHANGES_TO_LEARN, _USUAL_SHARE * self._habits.total())
            self._habit = habit if usual and habit[0] > 0 else None
        self._run = 1
