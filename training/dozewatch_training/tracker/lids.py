"""The eyes' own part of a composed VEOG, as a DC amplifier would give it. A closure is 1 tall."""

import numpy as np
from scipy.special import expit

from ..clsa.edge_examples import EVENT, TIME, drawn_edges, real_edges
from ..data.corpus import Corpus
from ..method import FALLING, RATE_HZ, RISING, Rng, Signal, Task
from .script import Doze
from .waves import add_at, between, moments, samples

EDGE_SPANS_S = {RISING: (-0.3, 0.6), FALLING: (-0.6, 0.25)}
"""The part of a clip that is the edge itself. Beyond it, the clip shows its amplifier."""


def _slopes(clips: Signal, task: Task) -> Signal:
    """Each edge's change per sample, summing to 1. Those that are mostly artefact are dropped."""
    first, last = EDGE_SPANS_S[task]
    inside = np.clip(np.minimum(TIME[1:] - first, last - TIME[1:]) / 0.15, 0, 1)
    slopes = np.diff(clips) * inside * (1 if task == RISING else -1)
    path = slopes.cumsum(axis=1)
    clean = path[:, -1] > 0.55 * np.ptp(path, axis=1)
    return np.asarray(slopes[clean] / path[clean, -1:])


def _saccade(rng: Rng) -> Signal:
    slope = np.diff(expit(np.arange(-20, 21) / between(rng, 0.7, 3)))
    return np.asarray(slope / slope.sum())


def _spread(change: float, seconds: float) -> Signal:
    count = max(3, samples(seconds))
    return np.asarray(change * np.hanning(count) / np.hanning(count).sum())


class Lids:
    def __init__(self, corpus: Corpus, rng: Rng) -> None:
        self.drawn = {t: _slopes(drawn_edges(rng, t, 300), t) for t in (RISING, FALLING)}
        pools = {task: real_edges(corpus, task) for task in (RISING, FALLING)}
        self.real = {t: _slopes(p.draw(rng, 1000), t) for t, p in pools.items() if p}

    def _edge(self, rng: Rng, task: Task) -> Signal:
        real = self.real.get(task, ())
        edges = self.real[task] if len(real) and rng.random() < 0.7 else self.drawn[task]
        edge: Signal = edges[rng.integers(len(edges))]
        if task == RISING and rng.random() < 0.12:
            # Drowsy lids can take a second to close.
            droop = _spread(1, between(rng, 0.3, 1.2))
            return np.convolve(edge, droop)[len(droop) // 4 :]
        return edge

    def closures(self, rng: Rng, dozes: list[Doze], count: int) -> Signal:
        slopes = np.zeros(count)
        for doze in dozes:
            length_s = (doze.ed - doze.sd) / RATE_HZ
            up = doze.closing if doze.sd >= 0 else 0.0
            down = doze.opening * between(rng, 0.85, 1.3)
            add_at(slopes, doze.sd - EVENT, up * self._edge(rng, RISING))
            add_at(slopes, doze.ed - EVENT, -down * self._edge(rng, FALLING))
            # Under the lids the eyeballs roll on, and then settle back.
            roll = up * rng.uniform(-0.6, 0.4) * (rng.random() < 0.6)
            add_at(slopes, doze.sd + 30, _spread(roll, min(length_s - 0.4, between(rng, 0.8, 4))))
            rest = down - up - roll
            if length_s > 3 and rng.random() < 0.15:
                # Lids that have just shut often quiver.
                for at in rng.uniform(50, min(length_s - 1, 8) * RATE_HZ, rng.integers(1, 5)):
                    quiver = up * rng.uniform(0.1, 0.45)
                    add_at(slopes, doze.sd + int(at), _spread(quiver, rng.uniform(0.12, 0.3)))
                    add_at(slopes, doze.sd + int(at) + 15, _spread(-quiver, rng.uniform(0.2, 0.5)))
            if doze.ea - doze.sa > samples(8) and rng.random() < 0.1:
                # Or they jerk down, which is an opening but for the alpha that goes on.
                jerk = rng.uniform(0.3, 1)
                at = int(rng.uniform(doze.sa + 100, doze.ea - 500))
                add_at(slopes, at, -jerk * _saccade(rng))
                rest += jerk
            if length_s > 6 and rng.random() < 0.7:
                add_at(slopes, doze.sd + 100, _spread(rest, length_s - 1.5))
            else:
                add_at(slopes, doze.ed, _spread(rest, between(rng, 3, 15)))
        return slopes.cumsum()


def looking(rng: Rng, spans: list[tuple[int, int]], count: int) -> Signal:
    """Glances, mostly down at the dashboard, and slow blinks: what a closure must be told from."""
    slopes = np.zeros(count)
    glances, slow_blinks = between(rng, 0.5, 15), between(rng, 0.1, 1.5)
    for first, end in spans:
        free_from = first
        for at in moments(rng, first + 50, end - 100, glances):
            back = min(end - 60, at + samples(between(rng, 0.3, 4)))
            height = rng.uniform(-0.6, 0.2) * rng.uniform(0.3, 1)
            if at > free_from:
                add_at(slopes, at - 20, height * _saccade(rng))
                add_at(slopes, back - 20, -height * _saccade(rng))
                free_from = back
        for at in moments(rng, first + 50, end - 150, slow_blinks):
            height = rng.uniform(0.5, 1.1)
            add_at(slopes, at, _spread(height, rng.uniform(0.15, 0.3)))
            add_at(slopes, at + int(rng.uniform(15, 40)), _spread(-height, rng.uniform(0.2, 0.4)))
    return slopes.cumsum()


def blinking(rng: Rng, spans: list[tuple[int, int]], count: int, per_minute: float) -> Signal:
    """Drawn blinks of about unit height."""
    signal = np.zeros(count)
    usual_up = between(rng, 3.5, 7)
    t = np.arange(-30, 60)
    for first, end in spans:
        for at in moments(rng, first + 30, end - 50, per_minute):
            up = usual_up * between(rng, 0.8, 1.25)
            shape = np.exp(-0.5 * (t / np.where(t < 0, up, up * rng.uniform(1, 2))) ** 2)
            add_at(signal, at - 30, shape * between(rng, 0.7, 1.3))
    return signal
