"""Draws equal-length rows from groups of very different sizes."""

from collections.abc import Iterable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..method import RATE_HZ, Rng, Signal


class Pool:
    """A group counts by the root of its size, so that no long recording drowns the others."""

    def __init__(self, groups: Iterable[Signal]) -> None:
        kept = [group for group in groups if len(group)]
        self.rows = np.concatenate(kept) if kept else np.empty((0, 0))
        weights = np.array([len(g) ** -0.5 for g in kept for _ in range(len(g))])
        self.weights = weights / weights.sum() if kept else weights

    def __bool__(self) -> bool:
        return len(self.rows) > 0

    def draw(self, rng: Rng, count: int) -> Signal:
        return self.rows[rng.choice(len(self.rows), count, p=self.weights)]


def cut(signal: Signal, spans: Iterable[tuple[float, float]], length: int, hop: int) -> Signal:
    """Every row of `length` samples, `hop` apart, that lies inside a span given in seconds."""
    pieces = [signal[max(0, round(a * RATE_HZ)) : max(0, round(b * RATE_HZ))] for a, b in spans]
    rows = [sliding_window_view(p, length)[::hop] for p in pieces if len(p) >= length]
    return np.concatenate(rows) if rows else np.empty((0, length))


def by_person(rows: Iterable[tuple[str, Signal]]) -> list[Signal]:
    """The rows of each person who has any."""
    grouped: dict[str, list[Signal]] = {}
    for person, part in rows:
        grouped.setdefault(person, []).append(part)
    return [own for own in map(np.concatenate, grouped.values()) if len(own)]


def log_uniform(rng: Rng, low: float, high: float, count: int) -> Signal:
    """A column, ready to scale rows."""
    return np.exp(rng.uniform(np.log(low), np.log(high), (count, 1)))


def pops(rng: Rng, share: float, count: int, length: int) -> Signal:
    """An electrode pop in some rows: a ringing spike of about unit height."""
    lag = np.arange(length) - rng.uniform(0, length, (count, 1))
    ring = np.cos(lag * rng.uniform(0.5, 2.2, (count, 1)) + rng.uniform(0, 7, (count, 1)))
    spike = ring / (1 + (lag / rng.uniform(1, 3, (count, 1))) ** 4)
    return np.asarray(spike * chance(rng, share, count))


def chance(rng: Rng, share: float, count: int) -> Signal:
    """A column of ones and zeros."""
    return (rng.random((count, 1)) < share).astype(np.float64)
