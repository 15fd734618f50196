"""The public recordings as the product takes them: with PERCLOS labels, joined, or amplified."""

import csv
import io
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.io import loadmat, savemat

from ..data.corpus import person_of, read_closures
from ..data.public import CLOSURES, files_in
from ..method import DOZEWATCH, BadInput, Signal

CHANNELS = ("VEOG", "O2")
SPELLS = 6


@dataclass(frozen=True)
class Level:
    session: str
    from_s: float
    to_s: float
    level: float
    low: float
    high: float


def dozewatch(*arguments: object) -> str:
    command = [str(argument) for argument in (DOZEWATCH, *arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise BadInput(done.stderr.strip())
    return done.stdout


def levels(paths: Iterable[Path], estimators: Iterable[object]) -> dict[str, list[Level]]:
    """By estimator, as `dozewatch detect` gives them."""
    flags = [f"--estimator={estimator}" for estimator in estimators]
    printed = dozewatch("detect", *paths, *flags, "--levels", "--format=csv")
    found = defaultdict(list)
    for row in csv.DictReader(io.StringIO(printed)):
        numbers = (float(row[key] or "nan") for key in ("from", "at", "level", "low", "high"))
        found[row["estimator"]].append(Level(row["session"], *numbers))
    return found


def _read(path: Path) -> tuple[Signal, float]:
    contents = loadmat(path)
    return np.stack([contents[name].ravel() for name in CHANNELS]), contents["fs"].item()


def _write(pieces: list[Signal], rate_hz: float, target: Path) -> list[float]:
    """One piece after another, without a step between them. Gives each one's end in seconds."""
    moved = pieces[:1]
    for piece in pieces[1:]:
        moved.append(piece - piece[:, :1] + moved[-1][:, -1:])
    savemat(target, {**dict(zip(CHANNELS, np.hstack(moved), strict=True)), "fs": rate_hz})
    return list(np.cumsum([piece.shape[1] / rate_hz for piece in pieces]))


def write_joined(paths: list[Path], target: Path, gain: float = 1) -> list[float]:
    signals, rates = zip(*map(_read, paths), strict=True)
    (rate_hz,) = set(rates)
    return _write([gain * signal for signal in signals], rate_hz, target)


def _write_alternating(opened: Path, shut: Path, target: Path, rng: np.random.Generator) -> None:
    """Open eyes for the baseline, then spells that each have a PERCLOS of their own."""
    (first, rate_hz), (second, _) = _read(opened), _read(shut)
    pieces = [(False, first)]
    for _ in range(SPELLS):
        perclos, period_s = rng.choice([0, 1, rng.random(), rng.random()]), rng.uniform(10, 25)
        for _ in range(round(rng.uniform(60, 150) / period_s)):
            for signal, share in ((second, perclos), (first, 1 - perclos)):
                if length := round(share * period_s * rate_hz):
                    start = rng.integers(signal.shape[1] - length)
                    pieces.append((signal is second, signal[:, start : start + length]))
    ends = _write([piece for _, piece in pieces], rate_hz, target)
    spans = [(ends[i - 1], ends[i]) for i, (is_shut, _) in enumerate(pieces) if is_shut]
    _write_labels(target, spans, ends[-1])


def open_and_shut(data: Path) -> dict[str, list[Path]]:
    """Of each person who has both: the open-eyed recordings, then the one with shut eyes."""
    opened = files_in(data, "people/open")
    both = {
        person_of(shut): [*(path for path in opened if person_of(path) == person_of(shut)), shut]
        for shut in files_in(data, "people/closed")
    }
    return {person: paths for person, paths in both.items() if len(paths) > 1}


def closures(path: Path) -> list[tuple[float, float]]:
    return [(c.sd, c.ed) for c in read_closures(path.with_suffix(".marks.csv"), np.inf)]


def write_labelled(data: Path, folder: Path) -> None:
    """Marked closures, open eyes, and each person's open and shut eyes spliced in turns."""
    both, rng = open_and_shut(data), np.random.default_rng(0)
    for person, paths in both.items():
        _write_alternating(paths[0], paths[-1], folder / f"{person}_spliced.mat", rng)
    marked = files_in(data, *CLOSURES)
    for path in marked + [p for p in files_in(data, "people/open") if person_of(p) not in both]:
        (end_s,) = write_joined([path], folder / path.name)
        _write_labels(folder / path.name, closures(path) if path in marked else [], end_s)


def _write_labels(recording: Path, shut: list[tuple[float, float]], end_s: float) -> None:
    times = [0, *(min(time, end_s) for closure in shut for time in closure), end_s]
    rows = [
        f"{times[i]},{times[i + 1]},{i % 2}"
        for i in range(len(times) - 1)
        if times[i] < times[i + 1]
    ]
    recording.with_suffix(".levels.csv").write_text("\n".join(["from,to,level", *rows]) + "\n")
