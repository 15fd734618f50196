"""What one person's recordings offer for composing drives."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d
from scipy.signal import lfilter, sosfilt

from ..data.amplifiers import HIGH_PASSES
from ..data.blinks import blink_peaks
from ..data.corpus import Closure, Corpus, Recording
from ..method import RATE_HZ, Labels, Rng, Signal
from .waves import ALPHA_HZ, THETA_HZ, band, level, samples

SHORTEST_S = 1.5
MAX_BLINK_UV = 650.0
VEOG_MEMORY = 0.995
EEG_MEMORY = 0.95
"""Pieces are joined as steps, each less this share of the sample before, so that a seam has no
jump and the offset between two pieces dies away."""


def _steps(x: Signal, memory: float) -> Signal:
    steps = x[1:] - memory * x[:-1]
    return np.asarray(steps - steps.mean())


def summed(steps: Signal, memory: float) -> Signal:
    return np.asarray(lfilter([1], [1, -memory], steps))


def _stir(veog: Signal) -> Signal:
    """How much the eyes move around each sample."""
    smooth = gaussian_filter1d(veog, 3)
    return np.asarray(maximum_filter1d(np.abs(smooth - gaussian_filter1d(veog, 25)), 90))


class Tape:
    """Stretches of one state laid end to end, as steps, with the two channels in step."""

    def __init__(self, stretches: list[tuple[Signal, Signal]]) -> None:
        self.veog = np.concatenate([_steps(veog, VEOG_MEMORY) for veog, _ in stretches])
        self.eeg = np.concatenate([_steps(eeg, EEG_MEMORY) for _, eeg in stretches])
        self.stir = np.concatenate([_stir(veog)[1:] for veog, _ in stretches])
        eeg = summed(self.eeg, EEG_MEMORY)
        self.alpha = band(self.eeg, ALPHA_HZ)
        self.alpha_uv = level(eeg, ALPHA_HZ)
        self.theta_uv = level(eeg, THETA_HZ)

    def play(self, rng: Rng, count: int, longest_s: float = 90) -> Labels:
        """Places on the tape, in pieces that start and end where the eyes are still."""
        pieces = [np.empty(0, np.int64)]
        while count > 0:
            length = min(count, samples(rng.uniform(0.1, 1) * longest_s))
            starts = rng.integers(len(self.stir), size=4)
            stir = np.maximum(self.stir[starts], self.stir.take(starts + length, mode="wrap"))
            pieces.append((starts[np.argmin(stir)] + np.arange(length)) % len(self.stir))
            count -= length
        return np.concatenate(pieces)


@dataclass(frozen=True)
class Material:
    opened: Tape
    calm: Tape
    """Open eyes between blinks: the VEOG of shut eyes, for a person who never shut them."""
    shut: Tape | None
    blink_uv: float | None
    high_pass: Signal | None
    """The amplifier's own, as far as the blinks show it."""


def _stretches(r: Recording, spans: list[tuple[float, float]]) -> list[tuple[Signal, Signal]]:
    kept = [slice(samples(a), samples(b)) for a, b in spans if b - a >= SHORTEST_S]
    return [(r.veog[span], r.eeg[span]) for span in kept]


def _surely_shut(c: Closure) -> tuple[float, float]:
    return (max(c.sd + 1.5, c.alpha[0]), c.alpha[1]) if c.alpha else (c.sd + 1.5, c.ed - 0.8)


def _calm(stretches: list[tuple[Signal, Signal]]) -> list[tuple[Signal, Signal]]:
    pieces = []
    for veog, eeg in stretches:
        peaks = blink_peaks(veog)[0]
        for first, end in zip([0, *(peaks + 130)], [*(peaks - 40), len(veog)], strict=True):
            if end - first >= samples(0.8):
                pieces.append((veog[first:end], eeg[first:end]))
    return pieces


def _own_high_pass(blinks: Signal) -> Signal | None:
    """The filter, if any, through which a plain pulse looks most like the person's usual blink."""
    usual = np.median(blinks - blinks[:, :10].mean(axis=1, keepdims=True), axis=0)
    t = (np.arange(len(usual)) - 50) / RATE_HZ
    pulses = np.array(
        [
            np.exp(-0.5 * ((t - late) / np.where(t < late, up, up * slower)) ** 2)
            for up in (0.04, 0.06, 0.09)
            for slower in (1.2, 1.8)
            for late in (0, 0.03, 0.06)
        ]
    )

    def likeness(sections: Signal | None) -> float:
        shapes = pulses if sections is None else sosfilt(sections, pulses)
        return float((shapes @ usual / np.linalg.norm(shapes, axis=1)).max())

    candidates: list[Signal | None] = [None, *HIGH_PASSES]
    return max(candidates, key=likeness)


def _material(recordings: tuple[Recording, ...]) -> Material | None:
    opened, shut = [], []
    for r in recordings:
        opened += _stretches(r, [(a + 0.7, b - 0.4) for a, b in r.open_stretches()])
        shut += _stretches(r, [_surely_shut(closure) for closure in r.closures])
    calm = _calm(opened)
    if sum(len(veog) for veog, _ in opened) < samples(10):
        return None
    found = [(veog, *blink_peaks(veog)) for veog, _ in opened]
    heights = np.concatenate([own for _, _, own in found])
    blinks = np.concatenate(
        [veog.take(at[:, None] + np.arange(-50, 150), mode="clip") for veog, at, _ in found]
    )
    known = len(heights) >= 4
    return Material(
        Tape(opened),
        Tape(calm if sum(len(veog) for veog, _ in calm) > samples(5) else shut or opened),
        Tape(shut) if sum(len(veog) for veog, _ in shut) > samples(10) else None,
        min(float(np.percentile(heights, 65)), MAX_BLINK_UV) if known else None,
        _own_high_pass(blinks) if known else None,
    )


def materials(corpus: Corpus) -> list[Material]:
    """Of each person with ten seconds or more of open eyes."""
    found = (_material(corpus.only([p]).recordings) for p in corpus.people)
    return [material for material in found if material is not None]


def sleep_tapes(corpus: Corpus) -> list[Tape]:
    """One for each sleeper."""
    own = (corpus.only([person]).sleeps for person in corpus.people)
    return [Tape([(sleep.veog, sleep.eeg) for sleep in sleeps]) for sleeps in own if sleeps]


def gaze_tape(corpus: Corpus) -> Tape | None:
    return Tape([(gaze.veog, gaze.veog) for gaze in corpus.gazes]) if corpus.gazes else None
