"""Gives each sample its index. Losses become gaps; jitter and a drifting clock do not."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dozewatch.cab.counter import Cycle, PacketCounter
from dozewatch.cab.headset import Block, Floats

# Times of arrival show a loss only if it is this long, and the lateness has not passed by then.
_SHORTEST_GAP_S = 0.04
_SETTLE_S = 0.3
# A counter shows the short losses better, which leaves its whole turns to the stamps.
_SHORTEST_UNCOUNTED_GAP_S = 0.5
# A stamp that jumps further than these comes from a clock that was set.
_FURTHEST_BACK_S = 1.0
_FURTHEST_AHEAD_S = 3600.0
_JITTER_FADES_S = 60.0


@dataclass(frozen=True)
class Run:
    """Consecutive samples, after `gap` lost ones."""

    gap: int
    samples: Floats


@dataclass(frozen=True)
class _Sample:
    values: Floats
    stamp: float
    counted_loss: int


class Timeline:
    def __init__(self, rate_hz: float, counter_cycles: tuple[Cycle, ...] = ()) -> None:
        self._rate_hz = rate_hz
        self._cycles = counter_cycles
        # How far a stamp has lately come early, which no loss can explain.
        self._jitter_s = 0.0
        self._next_index = 0
        self._arrival: float | None = None
        self._waiting: deque[_Sample] = deque()
        self.restart()

    def restart(self) -> None:
        """After a reconnect, only our own clock can say how long the break was."""
        self._counter = PacketCounter(self._cycles)
        self._waiting.clear()
        self._newest_stamp: float | None = None
        self._last_stamp: float | None = None
        self._even_steps = 0
        # How far the last second's stamps were behind their indexes.
        self._lateness: deque[float] = deque(maxlen=round(self._rate_hz))

    def add(self, block: Block, now: float) -> list[Run]:
        """Holds samples back only while it is in doubt whether some were lost before them."""
        if not len(block.stamps):
            return []
        placed: list[tuple[int, Floats]] = []
        for at, stamp in enumerate(block.stamps.tolist()):
            step = 0.0 if self._newest_stamp is None else stamp - self._newest_stamp
            if not -_FURTHEST_BACK_S < step < _FURTHEST_AHEAD_S:
                placed += self._place(now, settle=False)
                self.restart()
            self._newest_stamp = stamp
            lost = 0 if block.counter is None else self._counter.lost_before(block.counter[at])
            # A counter that claims more than the time allows has a habit that we do not know.
            believed = lost / self._rate_hz <= step + _SHORTEST_UNCOUNTED_GAP_S
            if lost >= 0:
                self._waiting.append(_Sample(block.samples[:, at], stamp, lost if believed else 0))
        placed += self._place(now, settle=True)
        return _runs(placed)

    def finish(self, now: float) -> list[Run]:
        """All that was held back."""
        return _runs(list(self._place(now, settle=False)))

    def _place(self, now: float, settle: bool) -> Iterator[tuple[int, Floats]]:
        while self._waiting:
            gap = self._gap(now, settle)
            if gap is None:
                return
            sample = self._waiting.popleft()
            self._note_step(sample, gap)
            self._next_index += gap + 1
            self._lateness.append(sample.stamp - (self._next_index - 1) / self._rate_hz)
            self._last_stamp, self._arrival = sample.stamp, now
            yield gap, sample.values

    def _gap(self, now: float, settle: bool) -> int | None:
        """Before the first waiting sample; None while that cannot be told."""
        first = self._waiting[0]
        if self._last_stamp is None:
            away_s = 0 if self._arrival is None else now - self._arrival
            return max(0, round(away_s * self._rate_hz) - len(self._waiting))
        steps = (first.stamp - self._last_stamp) * self._rate_hz
        uncounted = steps - 1 - first.counted_loss
        is_even = self._even_steps >= self._rate_hz
        is_whole = uncounted > -0.25 and abs(uncounted - round(uncounted)) < 0.05
        if is_even and is_whole and self._jitter_s * self._rate_hz < 0.5:
            # These are the samples' own times, and every missing one shows.
            return round(steps) - 1
        # A sender that stamps a chunk at a time also loses a chunk at a time.
        chunk_s = 0 if is_even else self._even_steps / self._rate_hz
        least_s = _SHORTEST_UNCOUNTED_GAP_S if self._counter.lap else _SHORTEST_GAP_S
        shortest_s = max(least_s, 0.75 * chunk_s, 2 * self._jitter_s)
        if uncounted / self._rate_hz < shortest_s:
            return first.counted_loss
        late_s = self._least_lateness() - min(self._lateness)
        if late_s < shortest_s:
            return first.counted_loss
        if self._waiting[-1].stamp - first.stamp < _SETTLE_S:
            if settle:
                return None
            # A stream's last burst may be a short one, which looks late.
            if late_s < _SHORTEST_UNCOUNTED_GAP_S:
                return first.counted_loss
        lap = self._counter.lap or 1
        return first.counted_loss + round(late_s * self._rate_hz / lap) * lap

    def _note_step(self, sample: _Sample, gap: int) -> None:
        if self._last_stamp is not None:
            excess = (sample.stamp - self._last_stamp) * self._rate_hz - 1 - gap
            early_s = -excess / self._rate_hz if self._even_steps and excess < -0.25 else 0
            fading = 1 - 1 / (_JITTER_FADES_S * self._rate_hz)
            self._jitter_s = max(self._jitter_s * fading, early_s)
            self._even_steps = self._even_steps + 1 if abs(excess) < 0.05 else 0

    def _least_lateness(self) -> float:
        """Of the waiting samples. A burst after a stall catches up; what follows a loss cannot."""
        index, least = self._next_index, np.inf
        for sample in self._waiting:
            index += sample.counted_loss
            least = min(least, sample.stamp - index / self._rate_hz)
            index += 1
        return least


def _runs(placed: list[tuple[int, Floats]]) -> list[Run]:
    starts = [at for at, (gap, _) in enumerate(placed) if gap or not at]
    return [
        Run(placed[start][0], np.stack([values for _, values in placed[start:end]], axis=1))
        for start, end in zip(starts, [*starts[1:], len(placed)], strict=False)
    ]
