"""Mirrors the product's Equaliser, for files of epochs. A test holds the two together."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import convolve1d

from ..method import RATE_HZ, Signal

BINS = 30
LEVEL_UV = 10.0
TAPER = np.hanning(RATE_HZ + 1)[:-1]


def log_power(windows: Signal) -> Signal:
    """Of the last axis, at 1 Hz, 2 Hz and so on."""
    seconds = sliding_window_view(windows, RATE_HZ, -1)[..., :: RATE_HZ // 2, :]
    spectra = np.fft.rfft((seconds - seconds.mean(-1, keepdims=True)) * TAPER)[..., 1 : BINS + 1]
    return np.asarray(np.log((abs(spectra) ** 2).mean(-2) / (TAPER**2).sum() + 1e-9))


def equalise(windows: Signal, baseline: Signal) -> Signal:
    """Both are (windows, channels, samples). The baseline itself would come out white."""
    gains = np.zeros((windows.shape[1], RATE_HZ // 2 + 1))
    gains[:, 1 : BINS + 1] = LEVEL_UV * np.exp(-log_power(baseline).mean(0) / 2)
    taps = (np.roll(np.fft.irfft(gains), RATE_HZ // 2, 1) * TAPER)[:, 1:]
    centred = windows - windows.mean(2, keepdims=True)
    return np.stack(
        [convolve1d(centred[:, i], own, mode="mirror") for i, own in enumerate(taps)], 1
    )
