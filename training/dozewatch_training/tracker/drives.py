"""Composes training drives from a person's own open and shut stretches.

Two things must give nothing away. Seams: they also fall where nothing changes, and the EEG's lie
apart from the VEOG's. The source: everyone dozes equally often, those who were never recorded with
shut eyes on borrowed alpha, and every drive goes through a random amplifier.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.signal import sosfilt

from ..data.amplifiers import HEADSET_HIGH_PASSES
from ..data.corpus import Corpus, Recording
from ..method import RATE_HZ, BadInput, Rng, Signal
from . import artefacts, composed_eeg, lids
from .material import VEOG_MEMORY, Material, gaze_tape, materials, sleep_tapes, summed
from .script import Doze, write_script
from .sleep import drawn_sleep, real_sleep
from .waves import between, gate, level, recoloured, samples

LENGTH = samples(300)
FASTEST = 1.12
"""Drives are played up to this much faster or slower, which moves the alpha's frequency."""
PLAIN = 0.5
"""This share is spared wandering, tired eyes and most artefacts. A tracker that knows only troubled
drives doubts a clear closing edge in a calm one."""
RECORDED = 0.1


@dataclass(frozen=True)
class Drive:
    """A value per sample."""

    veog: Signal
    eeg: Signal
    shut: Signal
    alpha: Signal
    """1 in a closure's alpha epoch, 0 in the rest of it, and NaN where that is moot."""
    due: Signal
    """How much a wrong answer counts. A closure with no edge is not due at once, or every burst of
    open eyes' alpha would have to count as one."""


def _open_spans(dozes: list[Doze], count: int) -> list[tuple[int, int]]:
    ends = [0, *(min(count, max(0, at)) for doze in dozes for at in (doze.sd, doze.ed)), count]
    return [(a, b) for a, b in zip(ends[::2], ends[1::2], strict=True) if b > a]


class Composer:
    def __init__(self, corpus: Corpus, rng: Rng) -> None:
        self.rng = rng
        self.people = materials(corpus)
        if not self.people:
            raise BadInput("the tracker needs a recording with ten seconds of open eyes")
        self.donors = [
            p.shut for p in self.people if p.shut and p.shut.alpha_uv > 1.5 * p.opened.alpha_uv
        ]
        self.gazes = gaze_tape(corpus)
        self.sleepers = sleep_tapes(corpus)
        self.lids = lids.Lids(corpus, rng)
        self.marked = [r for r in corpus.recordings if any(c.trust_sd for c in r.closures)]
        weights = np.array([2.0 if p.shut else 1.0 for p in self.people])
        self.weights = weights / weights.sum()

    def drive(self) -> Drive:
        rng = self.rng
        speed = between(rng, 1 / FASTEST, FASTEST)
        count = int(LENGTH * speed) + 2
        rough = rng.random() > PLAIN
        whole = self._recorded(count) if self.marked and rng.random() < RECORDED else None
        whole = whole or self._composed(count, rough)
        at = np.arange(min(LENGTH, int((len(whole.veog) - 1) / speed))) * speed
        grid, nearest = np.arange(len(whole.veog)), np.rint(at).astype(np.int64)
        veog, eeg = artefacts.amplified(
            rng, np.interp(at, grid, whole.veog), np.interp(at, grid, whole.eeg), rough
        )
        shut = whole.shut[nearest]
        if rng.random() < 0.25:
            artefacts.interrupt(rng, veog, eeg, np.flatnonzero(np.diff(shut)).tolist())
        return Drive(veog, eeg, shut, whole.alpha[nearest], whole.due[nearest])

    def _recorded(self, count: int) -> Drive | None:
        """Real closures as they were recorded, with all that composing leaves out."""
        person = self.rng.choice(sorted({r.person for r in self.marked}))
        own = [r for r in self.marked if r.person == person]
        recording = own[self.rng.integers(len(own))]
        first, end = recording.marked_samples()
        first += int(self.rng.uniform(0, max(0.4 * (end - first), end - first - count)))
        span = slice(first, min(end, first + count))
        if span.stop - span.start < samples(10):
            return None
        shut, alpha = _marks(recording)
        parts = (recording.veog, recording.eeg, shut, alpha, np.ones(len(shut)))
        return Drive(*(part[span] for part in parts))

    def _pick(self) -> Material:
        return self.people[self.rng.choice(len(self.people), p=self.weights)]

    def _composed(self, count: int, rough: bool) -> Drive:
        rng = self.rng
        head = self._pick()
        # Often another's VEOG, so that no one is known by the pair.
        eyes = self._pick() if rng.random() < (0.5 if rough else 0.2) else head
        if self.gazes and rng.random() < 0.06:
            eyes = replace(eyes, opened=self.gazes, blink_uv=180.0, high_pass=None)
        dozes = write_script(rng, count)
        spans = _open_spans(dozes, count)
        opened = {(a, b): head.opened.play(rng, b - a) for a, b in spans}
        tired = rough and rng.random() < 0.06
        eeg, alpha = composed_eeg.compose(rng, head, self.donors, dozes, opened, count, tired)
        # In most real closures the background goes on unchanged, so a change must not be needed.
        changes = rng.random() < 0.45
        under_lids = eyes.shut if eyes.shut and changes else eyes.calm
        veog = under_lids.veog[under_lids.play(rng, count, 40)]
        if changes and rng.random() < 0.5:
            veog = recoloured(rng, veog, 0.2) * between(rng, 0.8, 1.25)
        shut = np.ones(count)
        for (first, end), places in opened.items():
            own = places if eyes is head else eyes.opened.play(rng, end - first)
            veog[first:end] = eyes.opened.veog[own]
            shut[first:end] = 0
        veog = summed(veog, VEOG_MEMORY)
        moves, lid_uv = self._lids(eyes, veog, dozes, tired)
        if rough:
            moves += lid_uv * artefacts.wander(rng, count)
        for doze in (doze for doze in dozes if doze.sleeps):
            onset = samples(between(rng, 1, 40)) if doze.ea > 0 else 1
            depth = gate(count, doze.ea + onset // 2, doze.ed, onset, 50)
            asleep = self._sleep(head, veog, eeg, lid_uv)
            for awake, replaced in zip((veog, eeg), asleep, strict=True):
                awake += _blend(replaced - awake, depth)
        veog += moves
        due = np.ones(count)
        for doze in (doze for doze in dozes if doze.closing == 0):
            waited_s = np.arange(min(count, doze.ed) - doze.sd) / RATE_HZ
            due[doze.sd : doze.ed] = np.clip((waited_s - 3) / 7, 0, 1)
        return Drive(veog, eeg, shut, alpha, due)

    def _sleep(
        self, head: Material, veog: Signal, eeg: Signal, lid_uv: float
    ) -> tuple[Signal, Signal]:
        rng = self.rng
        if self.sleepers and rng.random() < 0.7:
            return real_sleep(rng, self.sleepers[rng.integers(len(self.sleepers))], veog, eeg)
        return drawn_sleep(rng, veog, eeg, head.opened.theta_uv, lid_uv)

    def _lids(
        self, eyes: Material, veog: Signal, dozes: list[Doze], tired: bool
    ) -> tuple[Signal, float]:
        """What the eyes add to `veog`, and the height of a closure."""
        rng, count = self.rng, len(veog)
        spans = _open_spans(dozes, count)
        blink_uv = eyes.blink_uv or max(between(rng, 55, 250), 7 * level(veog, (1, 8)))
        lid_uv = blink_uv * between(rng, 0.8, 2.6)
        moves = lid_uv * self.lids.closures(rng, dozes, count)
        if rng.random() < 0.35:
            moves += lid_uv * lids.looking(rng, spans, count)
        if tired or rng.random() < 0.15:
            moves += blink_uv * lids.blinking(
                rng, spans, count, between(rng, 18 if tired else 3, 35)
            )
        if eyes.high_pass is not None and rng.random() < 0.5:
            moves = sosfilt(eyes.high_pass, moves)
        elif rng.random() < 0.55:
            moves = sosfilt(HEADSET_HIGH_PASSES[rng.integers(len(HEADSET_HIGH_PASSES))], moves)
        return moves, lid_uv


def _blend(difference: Signal, depth: Signal) -> Signal:
    """`depth` of it, step by step, so that the offset between two signals makes no edge."""
    return summed(depth * np.diff(difference, prepend=difference[0]), 0.999)


def _marks(recording: Recording) -> tuple[Signal, Signal]:
    """Where no alpha epoch is marked, the person was awake and it fills the closure."""
    shut, alpha = np.zeros(len(recording.veog)), np.full(len(recording.veog), np.nan)
    for closure in recording.closures:
        inside = slice(samples(closure.sd), samples(closure.ed))
        shut[inside] = 1
        sa, ea = closure.alpha or (closure.sd + 2, closure.ed)
        alpha[inside] = 0 if closure.alpha else np.nan
        alpha[samples(sa) : samples(ea)] = 1
    return shut, alpha
