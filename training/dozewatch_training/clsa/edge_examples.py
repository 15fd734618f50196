"""Training windows for the rising and falling models.

The labelled edges come from a few amplifiers, and none of them has negatives. So each edge is set
in a longer clip, given neighbours and a real background, and played through a random amplifier.
Real blinks and their rebounds are the hard negatives.
"""

import numpy as np
from scipy.signal import detrend, sosfilt
from scipy.special import expit

from ..data.amplifiers import HIGH_PASSES
from ..data.blinks import blink_peaks
from ..data.conditioning import read_at
from ..data.corpus import Corpus, Recording
from ..data.pool import Pool, by_person, chance, cut, log_uniform, pops
from ..method import FALLING, RATE_HZ, RISING, Rng, Signal, Task

CLIP = 400
EVENT = 250
TIME = (np.arange(CLIP) - EVENT) / RATE_HZ


def _embed(rows: Signal, task: Task) -> Signal:
    before = EVENT - round(task.event_s * RATE_HZ)
    return np.pad(rows, ((0, 0), (before, CLIP - before - task.samples)), mode="edge")


def _unit_height(clips: Signal) -> Signal:
    clips = clips - clips[:, EVENT, None]
    height = np.ptp(clips[:, EVENT - 40 : EVENT + 40], axis=1, keepdims=True)
    return np.asarray(clips / np.maximum(height, 1.0))


def _clips(veog: Signal, times_s: list[float]) -> Signal:
    at = np.array(times_s).reshape(-1, 1) * RATE_HZ + TIME * RATE_HZ
    return np.asarray(veog.take(np.rint(at).astype(np.int64), mode="clip"))


def _real_blinks(corpus: Corpus) -> Pool:
    """Whatever stands out while the eyes are open, with its rebound, in microvolts."""
    traces = [(gaze.person, gaze.veog) for gaze in corpus.gazes]
    traces += [
        (r.person, r.veog[round((a + 0.5) * RATE_HZ) : round(b * RATE_HZ)])
        for r in corpus.recordings
        for a, b in r.open_stretches()
        if b - a > 5
    ]
    found = by_person((p, _clips(v, list(blink_peaks(v)[0] / RATE_HZ))) for p, v in traces)
    return Pool(found)


def _steady(recording: Recording) -> Signal:
    """Clips in which the eyes stay open, or stay shut."""
    spans = [*recording.open_stretches(), *((c.sd, c.ed) for c in recording.closures)]
    return cut(recording.veog, [(a + 0.4, b - 0.4) for a, b in spans], CLIP, 100)


def _marked(recording: Recording, task: Task) -> Signal:
    if task == RISING:
        return _clips(recording.veog, [c.sd for c in recording.closures if c.trust_sd])
    return _clips(recording.veog, [c.ed for c in recording.closures if c.trust_ed])


def real_edges(corpus: Corpus, task: Task) -> Pool:
    """Clips of about unit height, with `sd` or `ed` at EVENT."""
    marked = by_person((r.person, _marked(r, task)) for r in corpus.recordings)
    groups = [*(_embed(rows, task) for rows in corpus.rows(task, True)), *marked]
    return Pool(_unit_height(group) for group in groups)


def drawn_edges(rng: Rng, task: Task, count: int) -> Signal:
    """Unit steps with the lid's overshoot and the eyeball's slow roll."""
    if task == RISING:
        # Drowsy lids also close slowly.
        width = log_uniform(rng, 0.02, 0.13, count)
        t = TIME - 1.5 * width
    else:
        # Drowsy lids open slowly, and `ed` is marked anywhere from mid-fall to its foot.
        width = log_uniform(rng, 0.015, 0.11, count)
        t = TIME + rng.uniform(0.3, 2.5, (count, 1)) * width
    after = np.maximum(t, 0)
    overshoot = rng.uniform(0, 0.8, (count, 1)) * chance(rng, 0.4, count)
    roll = rng.uniform(0, 0.6, (count, 1)) * chance(rng, 0.4, count)
    step = expit(t / width) * (
        1
        + overshoot * np.exp(-after / log_uniform(rng, 0.1, 0.4, count))
        + roll * (1 - np.exp(-after / 0.5))
    )
    return np.asarray(step if task == RISING else -step)


def _blinks(rng: Rng, at_s: Signal) -> Signal:
    t = TIME - at_s
    up = log_uniform(rng, 0.03, 0.08, len(t))
    down = up * rng.uniform(1.0, 2.2, up.shape)
    return np.asarray(np.exp(-0.5 * (t / np.where(t < 0, up, down)) ** 2))


def _swings(rng: Rng, count: int) -> Signal:
    """A loose electrode: as large as an edge or larger, but slower."""
    t = TIME - rng.uniform(-0.7, 0.7, (count, 1))
    width = log_uniform(rng, 0.17, 0.5, count)
    shape = np.where(chance(rng, 0.5, count), expit(t / width), np.exp(-((t / width / 3) ** 2)))
    return np.asarray(shape * rng.normal(0, 3, (count, 1)))


def _moved(clips: Signal, by_s: Signal, speed: Signal | float = 1.0) -> Signal:
    return read_at(clips, EVENT + (TIME - by_s) * speed * RATE_HZ)


def _high_pass(rng: Rng, clips: Signal, share: float) -> Signal:
    clips = clips - clips[:, :1]
    choice = np.where(
        rng.random(len(clips)) < share, rng.integers(len(HIGH_PASSES), size=len(clips)), -1
    )
    for index, sos in enumerate(HIGH_PASSES):
        if (choice == index).any():
            clips[choice == index] = sosfilt(sos, clips[choice == index])
    return clips


class EdgeExamples:
    def __init__(self, corpus: Corpus, task: Task) -> None:
        self.task = task
        self.slack_s = 0.08 if task == FALLING else 0.0
        """How much earlier in the window an edge may lie, since people mark `ed` differently."""
        self.opposite = FALLING if task == RISING else RISING
        self.edges = {t: real_edges(corpus, t) for t in (RISING, FALLING)}
        self.given_negatives = Pool(corpus.rows(task, False))
        steady = by_person((r.person, _steady(r)) for r in corpus.recordings)
        self.steady = Pool(steady)
        self.blinks = _real_blinks(corpus)
        self.quiet = Pool(self._quieter_half(clips) for clips in steady)

    @staticmethod
    def _quieter_half(clips: Signal) -> Signal:
        level = detrend(clips)
        swing = np.ptp(level, axis=1)
        kept = level[swing <= np.median(swing)]
        return np.asarray(kept / np.maximum(kept.std(axis=1, keepdims=True), 1e-6))

    def positives(self, rng: Rng, count: int) -> Signal:
        edges = self._in_context(rng, count)
        return self._recorded(rng, edges, rng.uniform(-0.08 - self.slack_s, 0.08, (count, 1)))

    def negatives(self, rng: Rng, count: int) -> Signal:
        n = count // 8 + 1
        off_centre = rng.uniform(0.3, 1.2, (n, 1)) * rng.choice([-1, 1], (n, 1))
        off_centre -= 2 * self.slack_s * (off_centre < 0)
        blinks = _blinks(rng, rng.uniform(-0.6, 0.6, (n, 1)))
        blinks += _blinks(rng, rng.uniform(-1.5, 1.2, (n, 1))) * chance(rng, 0.3, n)
        parts = [
            self._recorded(rng, self._in_context(rng, n), off_centre),
            self._recorded(rng, self._edges(rng, self.opposite, n), rng.uniform(-1.8, 1, (n, 1))),
            self._recorded(rng, blinks, np.zeros((n, 1))),
            self._recorded(rng, _swings(rng, n), np.zeros((n, 1))),
            self._real_negatives(rng, 4 * n),
        ]
        return rng.permutation(np.concatenate(parts))[:count]

    def _real_negatives(self, rng: Rng, count: int) -> Signal:
        parts = []
        if self.given_negatives:
            given = self.given_negatives.draw(rng, count // 2 if self.steady else count)
            parts.append(given * log_uniform(rng, 0.6, 1.6, len(given)))
            count -= len(given)
        if self.blinks:
            clips = _high_pass(rng, self.blinks.draw(rng, count // 2), 0.3)
            clips = clips * log_uniform(rng, 0.6, 2.0, len(clips))
            parts.append(self._window(rng, clips, rng.uniform(-0.9, 0.4, (len(clips), 1))))
            count -= len(clips)
        if self.steady:
            clips = _high_pass(rng, self.steady.draw(rng, count), 0.25)
            clips = clips * log_uniform(rng, 0.5, 2.0, count)
            parts.append(self._window(rng, clips, rng.uniform(-0.3, 1.0, (count, 1))))
        elif count:
            parts.append(self._recorded(rng, np.zeros((count, CLIP)), np.zeros((count, 1))))
        return np.concatenate(parts)

    def _edges(self, rng: Rng, task: Task, count: int) -> Signal:
        drawn = drawn_edges(rng, task, count)
        if not self.edges[task]:
            return drawn
        return np.where(chance(rng, 0.7, count), self.edges[task].draw(rng, count), drawn)

    def _in_context(self, rng: Rng, count: int) -> Signal:
        """An edge, sometimes with a blink or another edge beside it."""
        open_side = -1 if self.task == RISING else 1
        other = self._edges(rng, self.opposite, count)
        neighbour = _moved(other, open_side * rng.uniform(0.3, 1.5, (count, 1)))
        blink = _blinks(rng, open_side * rng.uniform(0.25, 1.0, (count, 1)))
        kind = rng.random((count, 1))
        extra = np.where(kind < 0.15, neighbour, np.where(kind < 0.3, blink, 0.0))
        if self.task == RISING:
            # The briefest dozes are over before the window is.
            reopening = _moved(other, rng.uniform(0.75, 1.2, (count, 1)))
            extra += reopening * (kind > 0.92)
        return self._edges(rng, self.task, count) + extra * rng.uniform(0.6, 1.3, (count, 1))

    def _recorded(self, rng: Rng, clips: Signal, shift_s: Signal) -> Signal:
        """Unit-height clips as some amplifier would give them."""
        count = len(clips)
        background = (
            self.quiet.draw(rng, count) if self.quiet else rng.standard_normal((count, CLIP))
        )
        wander = np.sin(
            2 * np.pi * log_uniform(rng, 0.1, 0.6, count) * TIME + rng.uniform(0, 7, (count, 1))
        )
        clips = _high_pass(rng, clips, 0.45) + background * log_uniform(rng, 0.005, 0.15, count)
        clips += wander * log_uniform(rng, 0.05, 2.0, count) * chance(rng, 0.3, count)
        clips += TIME * rng.laplace(0, 0.35, (count, 1)) * chance(rng, 0.4, count)
        windows = self._window(rng, clips, shift_s)
        windows += pops(rng, 0.08, count, self.task.samples) * log_uniform(rng, 0.3, 5, count)
        return windows * log_uniform(rng, 70, 1000, count)

    def _window(self, rng: Rng, clips: Signal, shift_s: Signal) -> Signal:
        t = np.arange(self.task.samples) / RATE_HZ - self.task.event_s
        speed = log_uniform(rng, 0.8, 1.25, len(clips))
        return read_at(clips, EVENT + (t - shift_s) * speed * RATE_HZ)
