"""Finds the blinks in a whole recording of open eyes, to make training examples of."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from ..method import Labels, Signal

MIN_HEIGHT_UV = 35.0
MIN_TIMES_NOISE = 4.5


def blink_peaks(veog: Signal) -> tuple[Labels, Signal]:
    """Their samples, and how far each rises in the quarter second before."""
    smooth = gaussian_filter1d(veog, 2)
    rise = smooth - np.concatenate([smooth[:25], smooth[:-25]])
    pulse = smooth - gaussian_filter1d(veog, 20)
    noise = 1.48 * np.median(np.abs(pulse))
    peaks, _ = find_peaks(pulse, max(MIN_HEIGHT_UV / 2, MIN_TIMES_NOISE * noise), distance=40)
    peaks = peaks[rise[peaks] > MIN_HEIGHT_UV]
    return peaks, rise[peaks]
