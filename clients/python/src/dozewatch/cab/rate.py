"""The rate at which a headset really sends, which need not be the one that it states."""

import time
from collections import deque

import numpy as np

from dozewatch._chunks import RATES_HZ
from dozewatch.cab.console import UsageError, tell
from dozewatch.cab.headset import Block, Disconnected, Floats, Headset, Layout

_MEASURE_S = 3.0
_FEWEST_SAMPLES = 20
_USUAL_HZ = (100, 125, 128, 200, 250, 256, 300, 500, 512, 600, 1000, 1024, 1600, 2000, 2048, 4096)
# Times of arrival are rough, and lost packets look like a lower rate.
_ROUGH = 0.25
_EXACT = 0.005
_WATCHED_S = 10.0


def measure(headset: Headset, layout: Layout) -> tuple[float, list[Block]]:
    """Also returns the blocks that it has read for that. Raises Disconnected."""
    blocks, span_s = _first_blocks(headset)
    stamps = np.concatenate([np.empty(0), *(block.stamps for block in blocks)])
    arrived = sum(len(block.stamps) for block in blocks[1:])
    rate_hz = rate_of(stamps, arrived / span_s if span_s else 0, layout.rate_hz)
    if not RATES_HZ[0] <= rate_hz <= RATES_HZ[1]:
        raise UsageError(
            f"{layout.name} states {layout.rate_hz:g} Hz and sends {rate_hz:g} Hz, but detection "
            "needs 100 to 4096. Set another rate on the headset, or pass --rate if this is wrong."
        )
    if rate_hz != layout.rate_hz:
        tell(
            f"warning: {layout.name} states {layout.rate_hz:g} Hz, but sends {rate_hz:g} Hz, "
            "which is used. Pass --rate to choose."
        )
    return rate_hz, blocks


def _first_blocks(headset: Headset) -> tuple[list[Block], float]:
    """With the seconds from the first one's arrival to the last one's."""
    blocks: list[Block] = []
    first = last = 0.0
    try:
        while (block := headset.read()) is not None:
            now = time.monotonic()
            if len(block.stamps):
                first, last = first if blocks else now, now
                blocks.append(block)
            if blocks and now - first >= _MEASURE_S:
                break
    except Disconnected:
        # The next read raises it again, and the break becomes a gap.
        if sum(len(block.stamps) for block in blocks) < RATES_HZ[0]:
            raise
    return blocks, last - first


def rate_of(stamps: Floats, arrival_hz: float, stated_hz: float) -> float:
    """By the stamps; by `arrival_hz` where they are no times in seconds."""
    if len(stamps) < _FEWEST_SAMPLES:
        return stated_hz
    step = float(np.median(np.diff(stamps)))
    steps = np.diff(stamps) / step if step > 0 else np.zeros(1)
    is_even = float(np.mean(np.abs(steps - 1) < 0.05)) > 0.995
    if is_even:
        # One step is too coarse, with stamps that count from 1970.
        step *= float(steps[np.abs(steps - 1) < 0.05].mean())
    else:
        # LSL fills in the stamps within a chunk from the stated rate, so only long spans tell.
        lag = len(stamps) // 3
        spans = np.sort(stamps[lag:] - stamps[:-lag])
        step = float(spans[lag // 10 : -lag // 10].mean()) / lag
    timed_hz = 1 / step if step > 0 else 0
    if not RATES_HZ[0] / 10 < timed_hz < RATES_HZ[1] * 10:
        timed_hz, is_even = arrival_hz, False
    if abs(timed_hz - stated_hz) <= (_EXACT if is_even else _ROUGH) * stated_hz:
        return stated_hz
    usual = min(_USUAL_HZ, key=lambda hz: abs(timed_hz / hz - 1))
    return usual if abs(timed_hz / usual - 1) <= (_EXACT if is_even else 0.1) else round(timed_hz)


class RateWatch:
    """Holds the session's time against the computer's clock, which no stamp can mislead."""

    def __init__(self, rate_hz: float) -> None:
        self.trouble = ""
        self._rate_hz = rate_hz
        self._reads: deque[tuple[float, float]] = deque()

    def add(self, position_s: float, now: float) -> None:
        self._reads.append((position_s, now))
        while now - self._reads[0][1] > _WATCHED_S:
            self._reads.popleft()
        signal_s, clock_s = position_s - self._reads[0][0], now - self._reads[0][1]
        is_off = clock_s > 2 and abs(signal_s - clock_s) > 0.15 * clock_s + 0.7
        if not is_off:
            self.trouble = ""
        elif not self.trouble:
            self.trouble = (
                f"the headset sends about {signal_s / clock_s * self._rate_hz:.0f} samples a "
                f"second, not {self._rate_hz:g} (see --rate)"
            )
