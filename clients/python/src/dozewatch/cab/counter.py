"""Reads lost and repeated samples from a board's packet counter."""

from collections import defaultdict

Cycle = tuple[int, ...]
"""A counter's value at each sample of one turn."""

_BYTE = tuple(range(256))


def _twice(first: int, last: int) -> Cycle:
    return tuple(value for value in range(first, last + 1) for _ in range(2))


# A packet holds two samples, and its number also tells the compression. The second firmware starts
# each turn with one plain sample.
_GANGLION = ((0, *_twice(1, 100)), (0, *_twice(101, 200)), _twice(0, 99), _twice(100, 199))

CYCLES: dict[str, tuple[Cycle, ...]] = {
    "cyton": (_BYTE,),
    "cyton-wifi": (_BYTE,),
    "cyton-daisy": (_BYTE[::2],),
    "ganglion": _GANGLION,
    "ganglion-native": _GANGLION,
    "unicorn": (_BYTE,),
}
"""The lowest byte of each board's counter, as BrainFlow's drivers fill it in.

Other counters are not read. An Explore's also counts its motion packets, and a PiEEG's is the
driver's own, so neither shows what was lost.
"""


class _Reading:
    """The losses that a counter claims if it has this cycle."""

    def __init__(self, cycle: Cycle) -> None:
        self.lap = len(cycle)
        self.misfit = 0.0
        self._cycle = cycle
        self._places: dict[int, list[int]] = defaultdict(list)
        for place, value in enumerate(cycle):
            self._places[value].append(place)
        self._place: int | None = None

    def lost_before(self, value: int) -> int:
        places, last = self._places.get(value), self._place
        if not places or last is None:
            self._place, lost, fits = places[0] if places else None, 0, bool(places)
        else:
            lost = min((place - last - 1) % self.lap for place in places)
            if lost and value == self._cycle[last]:
                lost = -1
            else:
                self._place = (last + lost + 1) % self.lap
            fits = not lost
        self.misfit = self.misfit * 0.995 + (not fits)
        return lost


class PacketCounter:
    """Goes by whichever of a board's cycles has lately fitted best."""

    def __init__(self, cycles: tuple[Cycle, ...]) -> None:
        self._readings = [_Reading(cycle) for cycle in cycles]
        self._repeats = 0
        self.lap = 0
        """The samples in one turn, all of which it can lose unseen; 0 if it is not read."""

    def lost_before(self, value: float) -> int:
        """How many samples are missing before this one; -1 if it is a repeat."""
        claims = [(own.lost_before(round(value) % 256), own) for own in self._readings]
        if not claims:
            return 0
        lost, best = min(claims, key=lambda claim: claim[1].misfit)
        self._repeats = self._repeats + 1 if lost < 0 else 0
        # A counter that stands still counts nothing.
        self.lap = best.lap if self._repeats < 2 else 0
        return lost if self.lap else 0
