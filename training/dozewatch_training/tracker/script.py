"""What happens in a composed drive, before it has any signal. Times are samples."""

from dataclasses import dataclass

from ..method import Rng
from .waves import between, samples


@dataclass(frozen=True)
class Doze:
    sd: int
    sa: int
    ea: int
    ed: int
    """With no alpha, `sa` equals `ea`."""
    closing: float = 1.0
    opening: float = 1.0
    """The size of each edge against the person's usual. 0 is an edge that does not show."""
    sleeps: bool = False
    builds: int = 0
    """How long the alpha takes to come to most of its strength."""


def _edge_size(rng: Rng, unseen: float) -> float:
    kind = rng.random()
    if kind < unseen:
        return 0.0
    return between(rng, 0.3, 0.7) if kind < unseen + 0.08 else between(rng, 0.75, 1.35)


def _doze(rng: Rng, sd: int, brief: float, sluggish: bool) -> Doze:
    """`brief` is the share of dozes as short as those behind a wheel.

    A `sluggish` person's alpha comes late and slowly, or not at all, as in half of the real people.
    """
    length_s = between(rng, 1.0, 6) if rng.random() < brief else between(rng, 4, 100)
    long = length_s > 8
    is_late = length_s > 4 and rng.random() < (0.5 if sluggish else 0.15)
    late_s = between(rng, 1, 6) if is_late else rng.uniform(0.15, 0.9)
    sa_s = min(late_s, length_s * 0.45)
    ea_s = length_s + rng.uniform(-0.4, 0.3)
    if rng.random() < (0.35 if sluggish else 0.05) and length_s > 2.5:
        sa_s = ea_s = 0.0
    elif rng.random() < (0.38 if length_s > 4 else 0.12) and length_s > 2.4:
        ea_s = sa_s + min(between(rng, 1, 8 if rng.random() < 0.7 else 60), length_s - sa_s - 1.2)
    sleeps = length_s - ea_s > 15 and rng.random() < 0.6
    findable = ea_s - sa_s > 6 or sleeps or length_s > 30
    closing = _edge_size(rng, (0.45 if length_s > 20 else 0.2) if long and findable else 0)
    opening = _edge_size(rng, 0.1 if long and length_s - ea_s < 1 else 0.02)
    sa, ea, ed = (sd + samples(time_s) for time_s in (sa_s, ea_s, length_s))
    builds = int(min(samples(between(rng, 1, 8)), (ea - sa) / 2)) if sluggish else 0
    return Doze(sd, sa, ea, ed, closing, opening, sleeps, builds)


def _sleep(rng: Rng, sd: int) -> Doze:
    """Minutes with nothing to go by but the memory of how they began."""
    sa = sd + samples(rng.uniform(0.2, 0.9))
    ea, ed = sa + samples(between(rng, 1.5, 20)), sd + samples(between(rng, 100, 600))
    return Doze(sd, sa, ea, ed, between(rng, 0.75, 1.35), sleeps=rng.random() < 0.75)


def _under_way(rng: Rng) -> Doze:
    """The drive starts with the eyes shut."""
    ed = samples(between(rng, 30, 500))
    kind = rng.random()
    if kind < 0.2:
        return Doze(-200, -200, -200, ed, sleeps=True)
    if kind < 0.4:
        return Doze(-200, -200, int(ed * rng.uniform(0.1, 0.6)), ed, sleeps=rng.random() < 0.5)
    return Doze(-200, -200, ed, ed, opening=_edge_size(rng, 0.1))


def write_script(rng: Rng, count: int) -> list[Doze]:
    dozes = [_under_way(rng)] if rng.random() < 0.22 else []
    if not dozes and rng.random() < 0.25:
        return []
    usual_pause_s = between(rng, 5, 90)
    brief = rng.uniform(0.6, 0.95) if usual_pause_s < 15 else rng.uniform(0.1, 0.7)
    sluggish = rng.random() < 0.43
    brief *= 0.7 if sluggish else 1
    while True:
        last = dozes[-1] if dozes else None
        close_behind = last is not None and last.opening > 0.7 and rng.random() < 0.3 * brief
        pause_s = between(rng, 0.35, 1.5) if close_behind else 2 + rng.exponential(usual_pause_s)
        if last is None and rng.random() < 0.4:
            # While little is known of the driver, which a drive shows only once.
            pause_s = between(rng, 2, 20)
        sd = (last.ed if last else 0) + samples(pause_s)
        if sd >= count:
            return dozes
        falls_asleep = rng.random() < 0.002 * usual_pause_s
        doze = _sleep(rng, sd) if falls_asleep else _doze(rng, sd, brief, sluggish)
        # With hardly a pause between them, only the edges tell two dozes from one.
        if pause_s > 6 or (doze.closing > 0 and (last is None or last.opening > 0)):
            dozes.append(doze)
