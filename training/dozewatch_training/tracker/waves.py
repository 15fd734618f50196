"""Small signal helpers for composing drives. Times are seconds, and signals are at RATE_HZ."""

from functools import cache

import numpy as np
from scipy.fft import next_fast_len
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, sosfilt, sosfiltfilt

from ..method import RATE_HZ, Rng, Signal

ALPHA_HZ = (7.5, 13.0)
THETA_HZ = (3.5, 7.0)
BETA_HZ = (15.0, 35.0)


def samples(seconds: float) -> int:
    return round(seconds * RATE_HZ)


def between(rng: Rng, low: float, high: float) -> float:
    """Log-uniform."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


@cache
def _band_filter(hz: tuple[float, float]) -> Signal:
    sections: Signal = butter(2, hz, "bandpass", fs=RATE_HZ, output="sos")
    return sections


def band(x: Signal, hz: tuple[float, float]) -> Signal:
    return np.asarray(sosfiltfilt(_band_filter(hz), x))


def envelope(x: Signal, seconds: float) -> Signal:
    return np.asarray(np.sqrt(np.maximum(uniform_filter1d(x * x, samples(seconds)), 1e-12)))


def level(x: Signal, hz: tuple[float, float]) -> float:
    """The usual RMS in a band, which artefacts do not sway."""
    return float(np.median(envelope(band(x, hz), 1)))


def noise(rng: Rng, count: int, hz: tuple[float, float]) -> Signal:
    """Of unit RMS."""
    x = sosfilt(_band_filter(hz), rng.standard_normal(count + 500))[500:]
    return np.asarray(x / x.std())


def recoloured(rng: Rng, x: Signal, spread: float, from_hz: float = 0) -> Signal:
    """With a smooth random gain over frequency, whose log has the given spread."""
    knots_hz = np.array([1, 3, 5.5, 10, 15, 22, 35])
    gains = rng.normal(0, spread, len(knots_hz)) * (knots_hz >= from_hz)
    length = next_fast_len(len(x) + 200, real=True)
    curve = np.exp(np.interp(np.fft.rfftfreq(length, 1 / RATE_HZ), knots_hz, gains))
    return np.asarray(np.fft.irfft(np.fft.rfft(x, length) * curve, length)[: len(x)])


def add_at(x: Signal, at: int, shape: Signal) -> None:
    """Adds the part of `shape` that falls inside `x`."""
    first, end = max(0, at), min(len(x), at + len(shape))
    if first < end:
        x[first:end] += shape[first - at : end - at]


def gate(count: int, first: int, end: int, rise: float, fall: float) -> Signal:
    """1 from `first` to `end`, with ramps of the given lengths across those moments."""
    t = np.arange(count)
    return np.asarray(np.clip(np.minimum((t - first) / rise, (end - t) / fall) + 0.5, 0, 1))


def moments(rng: Rng, first: int, end: int, per_minute: float) -> list[int]:
    count = rng.poisson(max(0, end - first) / samples(60) * per_minute)
    return sorted(int(at) for at in rng.uniform(first, max(first, end), count))
