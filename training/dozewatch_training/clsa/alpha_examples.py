"""Training windows for the alpha model."""

from collections.abc import Callable

import numpy as np
from scipy.signal import detrend, lfilter
from scipy.special import expit

from ..data.conditioning import read_at
from ..data.corpus import Corpus, Recording
from ..data.pool import Pool, by_person, chance, cut, log_uniform, pops
from ..method import ALPHA, RATE_HZ, BadInput, Rng, Signal

TIME = np.arange(ALPHA.samples) / RATE_HZ


def alpha_share(rows: Signal) -> Signal:
    """The 8 to 13 Hz share of the power between 3 and 30 Hz, for 1 s rows."""
    power = np.abs(np.fft.rfft(detrend(rows) * np.hanning(rows.shape[1]))) ** 2
    return np.asarray(power[:, 8:14].sum(axis=1) / (power[:, 3:31].sum(axis=1) + 1e-12))


def _unit(rows: Signal) -> Signal:
    """Scaled by the fast part, which drift does not sway."""
    rows = rows - rows.mean(axis=1, keepdims=True)
    return np.asarray(rows / ((rows[:, 4:] - rows[:, :-4]).std(axis=1, keepdims=True) + 1e-9))


def _windows(
    corpus: Corpus, spans: Callable[[Recording], list[tuple[float, float]]]
) -> list[Signal]:
    return by_person((r.person, cut(r.eeg, spans(r), ALPHA.samples, 20)) for r in corpus.recordings)


class AlphaExamples:
    def __init__(self, corpus: Corpus) -> None:
        marked = _windows(corpus, lambda r: [c.alpha for c in r.closures if c.alpha])
        faded = _windows(
            corpus, lambda r: [(c.alpha[1] + 0.5, c.ed - 1) for c in r.closures if c.alpha]
        )
        shut = _windows(corpus, lambda r: [(c.sd + 0.5, c.ed) for c in r.closures if not c.alpha])
        opened = _windows(corpus, lambda r: [(a + 0.5, b) for a, b in r.open_stretches()])
        # Closed eyes are not alpha throughout, nor open eyes free of it: drop the contradictions.
        present = [*corpus.rows(ALPHA, True), *marked]
        present += [rows[alpha_share(rows) > 0.45] for rows in shut]
        absent = [*corpus.rows(ALPHA, False), *faded]
        absent += [rows[alpha_share(rows) < 0.5] for rows in opened]
        self.present = Pool(_unit(rows) for rows in present)
        self.absent = Pool(_unit(rows) for rows in absent)
        if not self.present or not self.absent:
            raise BadInput("the alpha model needs windows both with and without alpha")

    def positives(self, rng: Rng, count: int) -> Signal:
        background = self.absent.draw(rng, count)
        real = self.present.draw(rng, count) + background * rng.uniform(0, 0.7, (count, 1))
        phase = 2 * np.pi * rng.uniform(8.5, 12.5, (count, 1)) * TIME
        phase += rng.uniform(0, 7, (count, 1)) + rng.normal(0, 0.08, phase.shape).cumsum(axis=1)
        drawn = background + np.sin(phase) * log_uniform(rng, 0.6, 2.5, count)
        rows = np.where(chance(rng, 0.7, count), real, drawn)
        return self._recorded(rng, self._spliced(rng, rows, self.absent, 0.35))

    def negatives(self, rng: Rng, count: int) -> Signal:
        rows = self.absent.draw(rng, count)
        return self._recorded(rng, self._spliced(rng, rows, self.present, 0.25))

    @staticmethod
    def _spliced(rng: Rng, rows: Signal, other: Pool, most_s: float) -> Signal:
        """Gives some rows a start from the other class, so that scores cross at an epoch's ends."""
        count = len(rows)
        fade = expit((rng.uniform(0, most_s, (count, 1)) - TIME) / 0.02) * chance(rng, 0.2, count)
        return np.asarray(rows * (1 - fade) + other.draw(rng, count) * fade)

    @staticmethod
    def _recorded(rng: Rng, rows: Signal) -> Signal:
        count = len(rows)
        speed = log_uniform(rng, 0.9, 1.18, count)
        padded = np.pad(rows, ((0, 0), (10, 10)), mode="reflect")
        rows = read_at(padded, 60 + (TIME - 0.5) * speed * RATE_HZ)
        rows = np.where(chance(rng, 0.5, count), rows[:, ::-1], rows)
        rows = rows + rng.standard_normal(rows.shape) * log_uniform(rng, 0.02, 0.5, count)
        slow = lfilter([0.3], [1, -0.97], rng.standard_normal(rows.shape))
        eye = expit((TIME - rng.uniform(0, 1, (count, 1))) / log_uniform(rng, 0.03, 0.1, count))
        rows += slow * rng.uniform(0, 0.8, (count, 1)) * chance(rng, 0.3, count)
        rows += eye * rng.normal(0, 4, (count, 1)) * chance(rng, 0.1, count)
        rows += pops(rng, 0.08, count, ALPHA.samples) * log_uniform(rng, 2, 15, count)
        return np.asarray(rows * log_uniform(rng, 3, 100, count) * rng.choice([-1, 1], (count, 1)))
