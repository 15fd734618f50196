"""The recordings that the figures come from: real ones, and those made from them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.io import loadmat, savemat
from scipy.signal import resample_poly, sosfilt

from ..amplifiers import high_pass
from ..corpus import person_of
from ..method import Signal
from ..public import CLOSURES, OPEN, files_in

OPEN_EYES = "Open eyes"
UNSURE = "Unsure"
REAL = "Real closures"
UCI = "`uci`"
NO_EDGE = "No edge"
SEAM = "Seam alone"
COLD = "Cold start"
SPLICED = "Spliced"

JOINED_OPEN_S = 80
JOINED_S = 60

Amplifier = Callable[[Signal, int], tuple[Signal, int]]


def _humming(hz: int) -> Amplifier:
    return lambda x, rate: (
        x + 50e3 + 150 * np.sin(2 * np.pi * hz * np.arange(len(x)) / rate),
        rate,
    )


AMPLIFIERS: dict[str, Amplifier] = {
    "0.16 Hz high-pass": lambda x, rate: (sosfilt(high_pass(1, 0.16, rate), x - x[0]), rate),
    "50 Hz hum, 50 mV offset": _humming(50),
    "60 Hz hum, 50 mV offset": _humming(60),
    "1000 Hz": lambda x, rate: (resample_poly(x, 1000, rate, padtype="edge"), 1000),
}


@dataclass(frozen=True)
class Case:
    kind: str
    person: str
    path: Path
    """With its marks beside it."""
    from_s: float = 0
    """The share of time in dozes counts from here."""

    @property
    def source(self) -> str:
        named = self.person.split("-")[0]
        return "eegmmidb" if self.person.startswith("S0") else named


def _channels(path: Path) -> tuple[Signal, int]:
    contents = loadmat(path)
    return np.vstack([contents["VEOG"], contents["O2"]]).astype(float), int(contents["fs"].item())


class _Writer:
    def __init__(self, folder: Path) -> None:
        self.folder, self.count = folder, 0
        folder.mkdir(parents=True, exist_ok=True)

    def _next(self, original: Path, marks: Path | None) -> Path:
        self.count += 1
        path = self.folder / f"{self.count}-{original.name}"
        path.unlink(missing_ok=True)
        path.with_suffix(".marks.csv").write_bytes(marks.read_bytes() if marks else b"")
        return path

    def link(self, original: Path, marked: bool = False) -> Path:
        path = self._next(original, original.with_suffix(".marks.csv") if marked else None)
        path.symlink_to(original.resolve())
        return path

    def write(self, original: Path, channels: Signal, rate: int, marked: bool = False) -> Path:
        path = self._next(original, original.with_suffix(".marks.csv") if marked else None)
        savemat(path, {"VEOG": channels[0], "O2": channels[1], "fs": float(rate)})
        return path


def _joined(first: Signal, second: Signal) -> Signal:
    """With no jump, which would pass for an edge."""
    return np.hstack([first, second - second[:, :1] + first[:, -1:]])


def _no_edge(data: Path, writer: _Writer) -> Iterator[Case]:
    """A shut minute after the person's open eyes; and an open one, to show what a seam does."""
    for closed in files_in(data, "people/closed"):
        person = person_of(closed)
        opened = data / f"people/open/{person}_open.mat"
        if not opened.exists():
            continue
        (awake, rate), (shut, _) = _channels(opened), _channels(closed)
        lead, minute = awake[:, : JOINED_OPEN_S * rate], JOINED_S * rate
        # From the middle, since a recording can start with its amplifier settling.
        middle = (shut.shape[1] - minute) // 2
        path = writer.write(closed, _joined(lead, shut[:, middle : middle + minute]), rate)
        yield Case(NO_EDGE, person, path, JOINED_OPEN_S)
        path = writer.write(opened, _joined(lead, awake[:, -minute:]), rate)
        yield Case(SEAM, person, path, JOINED_OPEN_S)


def _spliced(data: Path, writer: _Writer) -> Iterator[Case]:
    for path in files_in(data, "spliced"):
        yield Case(SPLICED, path.stem, writer.link(path, True))
        channels, rate = _channels(path)
        for name, amplifier in AMPLIFIERS.items():
            (veog, new_rate), (eeg, _) = (amplifier(channel, rate) for channel in channels)
            altered = writer.write(path, np.vstack([veog, eeg]), new_rate, True)
            yield Case(f"{SPLICED}, {name}", path.stem, altered)


def write_cases(data: Path, folder: Path) -> list[Case]:
    writer = _Writer(folder)
    unmarked = {OPEN_EYES: OPEN, UNSURE: ("people/unsure",), COLD: ("people/closed",)}
    return [
        *(
            Case(kind, person_of(path), writer.link(path))
            for kind, folders in unmarked.items()
            for path in files_in(data, *folders)
        ),
        *(
            Case(UCI if path.stem == "uci-p1" else REAL, person_of(path), writer.link(path, True))
            for path in files_in(data, *CLOSURES)
        ),
        *_no_edge(data, writer),
        *_spliced(data, writer),
    ]
