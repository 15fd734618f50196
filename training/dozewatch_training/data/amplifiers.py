"""What amplifiers do to a signal."""

import numpy as np
from scipy.signal import butter

from ..method import RATE_HZ, Signal


def high_pass(order: int, hz: float, rate_hz: float = RATE_HZ) -> Signal:
    sections: Signal = butter(order, hz, "highpass", fs=rate_hz, output="sos")
    return sections


HIGH_PASSES = [
    high_pass(order, hz)
    for order, hz in [
        *[(1, 0.1), (1, 0.16), (1, 0.3), (1, 0.5), (1, 1.0)],
        *[(2, 0.1), (2, 0.3), (2, 0.5), (4, 0.5)],
    ]
]
"""From a mild AC coupling to a filter that makes every blink ring."""

HEADSET_HIGH_PASSES = [
    high_pass(1, 0.16),
    high_pass(2, 0.16),
    np.vstack([high_pass(1, 0.16), high_pass(1, 0.05)]),
    np.vstack([high_pass(1, 0.16)] * 2),
]
"""They leave a blink as it is, and turn a closure into a pulse of a second or two."""
