"""Reads labelled windows and marked recordings, conditioned as the product conditions them."""

import csv
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from ..method import ALPHA, FALLING, RATE_HZ, RISING, BadInput, Signal, Task
from .conditioning import resample

WINDOW_FILE = re.compile(r"(positive|negative)_(?:no)?(alpha|rising|falling)", re.IGNORECASE)
MARKED_MARGIN_S = 30.0
"""Marks often cover part of a drive; further out than this, nothing is known."""


@dataclass(frozen=True)
class Windows:
    person: str
    task: Task
    positive: bool
    rows: Signal


@dataclass(frozen=True)
class Closure:
    """Seconds from the start. An edge that is unknown or doubtful is not learnt from."""

    sd: float
    ed: float
    trust_sd: bool = True
    trust_ed: bool = True
    alpha: tuple[float, float] | None = None


@dataclass(frozen=True)
class Recording:
    person: str
    veog: Signal
    eeg: Signal
    closures: tuple[Closure, ...]
    wholly_marked: bool = False

    def marked_samples(self) -> tuple[int, int]:
        if self.wholly_marked or not self.closures:
            return 0, len(self.veog)
        start = self.closures[0].sd - MARKED_MARGIN_S
        end = max(closure.ed for closure in self.closures) + MARKED_MARGIN_S
        return max(0, round(start * RATE_HZ)), min(len(self.veog), round(end * RATE_HZ))

    def open_stretches(self) -> Iterator[tuple[float, float]]:
        start, end = (sample / RATE_HZ for sample in self.marked_samples())
        for closure in self.closures:
            yield start, closure.sd
            start = max(start, closure.ed)
        yield start, end


@dataclass(frozen=True)
class Gaze:
    """The VEOG of open eyes, with no EEG to go with it."""

    person: str
    veog: Signal


@dataclass(frozen=True)
class Sleep:
    """Asleep from first sample to last. It shows no onset, so only the tracker learns from it."""

    person: str
    veog: Signal
    eeg: Signal


@dataclass(frozen=True)
class Corpus:
    windows: tuple[Windows, ...] = ()
    recordings: tuple[Recording, ...] = ()
    gazes: tuple[Gaze, ...] = ()
    sleeps: tuple[Sleep, ...] = ()

    @property
    def people(self) -> list[str]:
        kinds = (self.windows, self.recordings, self.gazes, self.sleeps)
        return sorted({part.person for kind in kinds for part in kind})

    def only(self, people: Iterable[str]) -> "Corpus":
        wanted = set(people)
        return Corpus(
            tuple(w for w in self.windows if w.person in wanted),
            tuple(r for r in self.recordings if r.person in wanted),
            tuple(g for g in self.gazes if g.person in wanted),
            tuple(s for s in self.sleeps if s.person in wanted),
        )

    def without(self, people: Iterable[str]) -> "Corpus":
        return self.only(set(self.people) - set(people))

    def rows(self, task: Task, positive: bool) -> list[Signal]:
        return [w.rows for w in self.windows if w.task == task and w.positive == positive]

    def teaches(self, task: Task) -> bool:
        """Edge negatives can be made up; alpha negatives cannot."""
        positives = self.rows(task, True) or any(r.closures for r in self.recordings)
        return bool(positives and (task != ALPHA or self.rows(task, False) or self.recordings))


def person_of(path: Path) -> str:
    """S4_Positive_alpha is S4, S001R03 is S001, and tutorial-p1-run2 is tutorial-p1."""
    return re.split(r"_|-run\d|(?<=\d)R\d", path.stem)[0]


def _variables(path: Path) -> dict[str, Signal]:
    try:
        contents = loadmat(path)
    except Exception as error:  # SciPy raises a dozen types for a damaged file.
        raise BadInput(f"{path}: not a readable MAT v5 file ({error})") from error
    return {
        name: value.astype(np.float64)
        for name, value in contents.items()
        if isinstance(value, np.ndarray) and value.dtype.kind in "fiu"
    }


def _finite(path: Path, values: Signal) -> Signal:
    if not np.isfinite(values).all():
        raise BadInput(f"{path}: holds NaN or infinite samples; cut them out before training")
    return values


def read_windows(path: Path) -> Windows:
    match = WINDOW_FILE.search(path.stem)
    if match is None:
        raise BadInput(f"{path}: name it like S1_Positive_rising.mat")
    task = {t.name: t for t in (ALPHA, RISING, FALLING)}[match[2].lower()]
    variables = _variables(path)
    matrices = [v for v in variables.values() if v.size > 1]
    if len(matrices) != 1 or matrices[0].ndim != 2:
        raise BadInput(f"{path}: expected one matrix, a window per row; found {list(variables)}")
    rows = _finite(path, matrices[0])
    rate_hz = variables["fs"].item() if "fs" in variables else 1000.0
    if rows.shape[1] != round(task.window_s * rate_hz):
        raise BadInput(
            f"{path}: rows have {rows.shape[1]} samples, but a {task.name} window is "
            f"{task.window_s} s at {rate_hz:g} Hz. For another rate, add a variable fs."
        )
    conditioned = resample(rows, rate_hz)[:, : task.samples]
    return Windows(person_of(path), task, match[1].lower() == "positive", conditioned)


def read_closures(path: Path, duration_s: float) -> tuple[Closure, ...]:
    """Reads the plain form only; `dozewatch export` turns any other into it."""
    closures = []
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = csv.DictReader(file, restval="")
            if not {"sd", "ed"} <= set(rows.fieldnames or ()):
                raise ValueError("the header must name sd and ed")
            for row in rows:
                sd, ed = float(row["sd"]), float(row["ed"] or duration_s)
                if not 0 <= sd < ed <= duration_s + 1:
                    raise ValueError(f"line {rows.line_num} runs backwards or past the recording")
                sure = row.get("quality", "") in ("", "ok")
                alpha = (float(row["sa"]), float(row["ea"])) if row.get("ea") else None
                closures.append(Closure(sd, ed, sure, sure and bool(row["ed"]), alpha))
    except (OSError, ValueError, KeyError) as error:
        raise BadInput(f"{path}: {error}. `dozewatch export` writes marks for training.") from error
    return tuple(sorted(closures, key=lambda closure: closure.sd))


def read_recording(path: Path, eyes: str = "marked") -> Recording:
    """`eyes` is "open" or "closed" throughout, or "marked" in NAME.marks.csv."""
    variables = _variables(path)
    if not {"VEOG", "O2", "fs"} <= variables.keys():
        raise BadInput(
            f"{path}: expected VEOG, O2 and fs; found {list(variables)}. "
            "`dozewatch export` converts a recording."
        )
    rate_hz = variables["fs"].item()
    veog, eeg = (resample(_finite(path, variables[n].ravel()), rate_hz) for n in ("VEOG", "O2"))
    duration_s = len(veog) / RATE_HZ
    closures: tuple[Closure, ...] = ()
    if eyes == "closed":
        closures = (Closure(0.0, duration_s, False, False),)
    elif eyes == "marked":
        closures = read_closures(path.with_suffix(".marks.csv"), duration_s)
    return Recording(person_of(path), veog, eeg, closures)


def read_own(paths: Iterable[Path]) -> Corpus:
    """Window files and marked recordings. In a folder, other MAT files are named and skipped."""
    windows, recordings = [], []
    for path in paths:
        if not path.exists():
            raise BadInput(f"{path}: no such file or folder")
        for file in sorted(path.rglob("*.mat")) if path.is_dir() else [path]:
            if WINDOW_FILE.search(file.stem):
                windows.append(read_windows(file))
            elif file == path or file.with_suffix(".marks.csv").exists():
                recordings.append(read_recording(file))
            else:
                print(f"Skipping {file}: neither windows nor marked.", file=sys.stderr)
    return Corpus(tuple(windows), tuple(recordings))
