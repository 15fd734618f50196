"""The sleep of a composed drive. The real sleepers are few, so it is also drawn."""

import numpy as np

from ..method import RATE_HZ, Rng, Signal
from .material import EEG_MEMORY, VEOG_MEMORY, Tape, summed
from .waves import BETA_HZ, THETA_HZ, add_at, band, between, level, moments, noise, samples


def _k_complex(rng: Rng) -> Signal:
    t = np.arange(-100, 200) / RATE_HZ
    width = between(rng, 0.09, 0.25)
    sharp = np.exp(-0.5 * (t / width) ** 2)
    slow = np.exp(-0.5 * ((t - 2.8 * width) / (1.6 * width)) ** 2)
    return np.asarray(sharp - rng.uniform(0.4, 1) * slow)


def _wave_train(rng: Rng) -> Signal:
    return _burst(rng.uniform(2.5, 7), between(rng, 0.6, 2.2))


def _burst(seconds: float, hz: float) -> Signal:
    count = samples(seconds)
    return np.asarray(np.hanning(count) * np.sin(2 * np.pi * hz * np.arange(count) / RATE_HZ))


def _sleep_waves(rng: Rng, count: int, theta_uv: float, lid_uv: float) -> tuple[Signal, Signal]:
    """What sleep adds to a VEOG and to an EEG whose waking theta has the given size."""
    depth = rng.uniform(0, 1)
    slow = noise(rng, count, (0.5, rng.uniform(1.5, 3)))
    veog = slow * between(rng, 5, 15) * (1 + 3 * depth)
    veog += noise(rng, count, THETA_HZ) * between(rng, 2, 8)
    veog += noise(rng, count, (0.1, 0.4)) * lid_uv * rng.uniform(0, 0.25) * (1 - depth)
    eeg = (0.5 * slow + noise(rng, count, (0.7, 3.5))) * theta_uv * (1 + 3.5 * depth)
    eeg += noise(rng, count, THETA_HZ) * theta_uv * rng.uniform(0.7, 1.6)
    way_up, hz = rng.choice([-1, 1]), rng.uniform(11.5, 14.5)
    for at in moments(rng, 0, count, between(rng, 1, 6)):
        wave = _k_complex(rng) * way_up
        add_at(veog, at, wave * between(rng, 50, 220))
        add_at(eeg, at, wave * theta_uv * rng.uniform(-8, 8))
    for at in moments(rng, 0, count, 8 * depth):
        wave = _wave_train(rng)
        add_at(veog, at, wave * between(rng, 40, 170))
        add_at(eeg, at, wave * theta_uv * rng.uniform(-10, 10))
    for at in moments(rng, 0, count, between(rng, 1, 10)):
        wave = _burst(rng.uniform(0.7, 2.2), hz)
        add_at(veog, at, wave * between(rng, 6, 25))
        add_at(eeg, at, wave * theta_uv * between(rng, 1, 4))
    return veog, eeg


def drawn_sleep(
    rng: Rng, veog: Signal, eeg: Signal, theta_uv: float, lid_uv: float
) -> tuple[Signal, Signal]:
    """The two channels, had their owner been asleep throughout."""
    slow_veog, slow_eeg = _sleep_waves(rng, len(veog), theta_uv, lid_uv)
    return (
        veog + slow_veog - rng.uniform(0, 0.6) * band(veog, BETA_HZ),
        eeg + slow_eeg - rng.uniform(0, 0.5) * band(eeg, BETA_HZ),
    )


def real_sleep(rng: Rng, sleeper: Tape, veog: Signal, eeg: Signal) -> tuple[Signal, Signal]:
    """Another's sleep, mostly at the gain of the two channels that it is to replace.

    It comes either way up, since no blink shows a sleeper's polarity.
    """
    places = sleeper.play(rng, len(veog), 200)
    own_veog = summed(sleeper.veog[places], VEOG_MEMORY) * rng.choice([-1, 1])
    own_eeg = summed(sleeper.eeg[places], EEG_MEMORY)
    if rng.random() < 0.7:
        own_eeg *= level(eeg, BETA_HZ) / level(own_eeg, BETA_HZ) * between(rng, 0.55, 1.2)
        own_veog *= between(rng, 0.8, 2.5)
    return own_veog, own_eeg
