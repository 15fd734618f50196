"""The three detection tasks, and the types that the other modules share."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float64]
Labels = NDArray[np.int64]
Rng = np.random.Generator

REPOSITORY = Path(__file__).parents[2]
DOZEWATCH = REPOSITORY / "dozewatch"

RATE_HZ = 100
"""The rate of the conditioned signal, in training and in the product."""


class BadInput(Exception):
    """Something the user can mend; shown as one line."""


@dataclass(frozen=True)
class Task:
    name: str
    window_s: float
    event_s: float
    """Where in a positive window the event lies."""

    @property
    def samples(self) -> int:
        return round(self.window_s * RATE_HZ)


ALPHA = Task("alpha", 1.0, 0.5)
RISING = Task("rising", 1.5, 0.5)
FALLING = Task("falling", 1.0, 0.5)
TASKS = (ALPHA, RISING, FALLING)
