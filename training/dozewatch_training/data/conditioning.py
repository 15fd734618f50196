"""Mirrors the product's Resampler and WindowStretcher. ModelParityTest holds them together."""

import math

import numpy as np
from scipy.special import i0

from ..method import RATE_HZ, Signal

CUTOFF_HZ = 39.0
HALF_WIDTH_S = 0.1
KAISER_BETA = 5.65
PHASE_GRID_HZ = 25600.0


def resample(x: Signal, rate_hz: float) -> Signal:
    """Low-passes the last axis and samples it at RATE_HZ, with no delay. Ends are held."""
    half = math.ceil(HALF_WIDTH_S * rate_hz)
    phases = math.ceil(PHASE_GRID_HZ / rate_hz)
    offsets = np.arange(-half + 1, half + 1)
    lag = offsets[None, :] - np.arange(phases)[:, None] / phases
    kernel = np.sinc(2 * CUTOFF_HZ * lag / rate_hz) * i0(
        KAISER_BETA * np.sqrt(1 - (lag / half) ** 2)
    )
    kernel /= kernel.sum(axis=1, keepdims=True)

    length = x.shape[-1]
    count = math.ceil(length * RATE_HZ / rate_hz)
    ticks = np.floor(np.arange(count) * (rate_hz * phases / RATE_HZ) + 0.5).astype(np.int64)
    centre, phase = np.divmod(ticks, phases)
    out = np.zeros((*x.shape[:-1], count))
    for tap, offset in enumerate(offsets):
        out += x[..., np.clip(centre + offset, 0, length - 1)] * kernel[phase, tap]
    return out


def read_at(rows: Signal, positions: Signal) -> Signal:
    """Each row at its own fractional positions, by linear interpolation. Ends are held."""
    last = rows.shape[1] - 1
    clipped = np.clip(positions, 0, last)
    left = np.minimum(clipped.astype(np.int64), last - 1)
    share = clipped - left
    lower, upper = np.take_along_axis(rows, left, 1), np.take_along_axis(rows, left + 1, 1)
    return np.asarray(lower + (upper - lower) * share)


def stretch(windows: Signal, rate_hz: int) -> Signal:
    """Conditioned windows at the rate that a network takes."""
    if rate_hz == RATE_HZ:
        return windows
    positions = np.arange(windows.shape[1] * rate_hz // RATE_HZ) * RATE_HZ / rate_hz
    return read_at(windows, np.tile(positions, (len(windows), 1)))
