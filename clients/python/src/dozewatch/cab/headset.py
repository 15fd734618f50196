"""What the cab needs of a source of samples."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Disconnected(Exception):
    """The headset is not there. It may come back."""


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str


@dataclass(frozen=True)
class Layout:
    name: str
    rate_hz: float
    channels: tuple[Channel, ...]


@dataclass(frozen=True)
class Block:
    """Samples as they came, a row for each channel. The stamps may be times of arrival."""

    samples: Floats
    stamps: Floats
    counter: Floats | None = None


class Headset(Protocol):
    def connect(self) -> Layout: ...

    def read(self) -> Block | None:
        """What has come within about a tenth of a second; None at the end of a recording."""

    def disconnect(self) -> None: ...
