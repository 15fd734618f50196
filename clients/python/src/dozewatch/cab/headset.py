"""What the cab needs of a source of samples."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from dozewatch.cab.counter import Cycle

Floats = NDArray[np.float64]

READ_EVERY_S = 0.03
"""An alarm can wait this long for its deciding sample."""


class Disconnected(Exception):
    """The headset is not there. It may come back."""


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str
    scale: float = 1.0
    """Of one count, in that unit."""


@dataclass(frozen=True)
class Layout:
    name: str
    rate_hz: float
    """As stated, which can be wrong or 0."""
    channels: tuple[Channel, ...]
    rate_is_fixed: bool = False
    counter_cycles: tuple[Cycle, ...] = ()


@dataclass(frozen=True)
class Block:
    """Samples as they came, a row for each channel. The stamps may be times of arrival."""

    samples: Floats
    stamps: Floats
    counter: Floats | None = None


class Headset(Protocol):
    def connect(self) -> Layout: ...

    def read(self) -> Block | None:
        """What has come within `READ_EVERY_S`; None at the end of a recording."""

    def disconnect(self) -> None: ...
