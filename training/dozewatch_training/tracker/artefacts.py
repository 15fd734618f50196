"""What a recording suffers whatever the eyes do, so that none of it says anything about them."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import sosfilt

from ..data.amplifiers import HIGH_PASSES
from ..data.pool import pops
from ..method import Rng, Signal
from .waves import BETA_HZ, add_at, band, between, moments, noise, recoloured, samples


def _artefacts(rng: Rng, veog: Signal, eeg: Signal, eeg_uv: float) -> None:
    """Muscle, pops, and an electrode that shifts."""
    count, per_minute = len(veog), between(rng, 0.2, 3)
    for at in moments(rng, 0, count, per_minute):
        length = samples(between(rng, 0.5, 8))
        strength = np.hanning(length) ** 0.5 * between(rng, 1, 8)
        add_at(veog, at, noise(rng, length, (12, 45)) * strength * rng.uniform(0, 6))
        add_at(eeg, at, noise(rng, length, (8, 45)) * strength * eeg_uv)
    for at in moments(rng, 0, count, per_minute):
        pop = pops(rng, 1, 1, 60)[0] * between(rng, 50, 2000)
        add_at(veog, at, pop * (rng.random() < 0.6))
        add_at(eeg, at, pop * rng.uniform(0, 0.5))
    for at in moments(rng, 0, count, per_minute / 2):
        t = np.arange(1500.0)
        jump = (1 - np.exp(-t / between(rng, 1, 60))) * np.exp(-t / between(rng, 40, 300))
        # Mostly down: that must not clear a doze. Up, it is a closure but for the alpha.
        jump *= between(rng, 40, 600) * (1 if rng.random() < 0.04 else -1)
        add_at(veog, at, jump)
        add_at(eeg, at, jump * rng.uniform(-0.5, 0.5))


def wander(rng: Rng, count: int) -> Signal:
    """What a dry or sweating electrode adds to some drives. It can dwarf a closure, which is 1."""
    signal = np.zeros(count)
    if rng.random() < 0.25:
        on = np.clip(noise(rng, count, (0.005, 0.04)) + 0.7, 0, 1.5)
        slow = gaussian_filter1d(noise(rng, count, (0.03, 0.3)), between(rng, 15, 60))
        signal += on * slow * between(rng, 0.3, 4)
    if rng.random() < 0.3:
        signal += noise(rng, count, (0.1, 0.4)) * between(rng, 0.06, 0.3)
        signal += noise(rng, count, (0.5, 8)) * between(rng, 0.02, 0.08)
    return signal


def amplified(rng: Rng, veog: Signal, eeg: Signal, rough: bool) -> tuple[Signal, Signal]:
    """Through another amplifier, with its own filter, gain, noise and drift."""
    count = len(veog)
    veog, eeg = veog - veog[0], eeg - eeg[0]
    eeg_uv = float(np.median(np.abs(band(eeg, BETA_HZ)))) * 1.5
    if rough and rng.random() < 0.5:
        _artefacts(rng, veog, eeg, eeg_uv)
    if rng.random() < 0.2:
        veog += noise(rng, count, (0.005, 0.05)) * between(rng, 50, 1000)
    if rng.random() < (0.3 if rough else 0.1):
        veog = sosfilt(HIGH_PASSES[rng.integers(len(HIGH_PASSES))], veog)
    eeg, veog = recoloured(rng, eeg, 0.25), recoloured(rng, veog, 0.25, from_hz=5)
    if rng.random() < 0.4:
        eeg += noise(rng, count, (1, between(rng, 4, 45))) * eeg_uv * between(rng, 0.3, 1.6)
    if rng.random() < 0.3:
        veog += noise(rng, count, (1, 45)) * between(rng, 2, 12)
    return veog * between(rng, 0.55, 1.9), eeg * between(rng, 0.5, 2.0)


def interrupt(rng: Rng, veog: Signal, eeg: Signal, changes: list[int]) -> None:
    """Gaps and dead channels. Some hide one of the `changes` of the eyes."""
    for _ in range(rng.integers(1, 4)):
        length = samples(between(rng, 0.5, 25))
        at = int(rng.integers(300, len(veog)))
        if changes and rng.random() < 0.4:
            at = max(300, changes[rng.integers(len(changes))] - int(rng.uniform(0, length)))
        kind, span = rng.random(), slice(at, at + length)
        if kind < 0.55:
            veog[span] = eeg[span] = np.nan
        else:
            (veog if kind < 0.78 else eeg)[span] = np.nan if rng.random() < 0.5 else 0
