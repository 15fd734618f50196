"""The public data behind the shipped models."""

import csv
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..method import RATE_HZ, REPOSITORY, BadInput
from .corpus import WINDOW_FILE, Corpus, Gaze, Sleep, read_recording, read_windows

OPEN = ("people/open", "eyes-open")
CLOSED = ("people/closed", "eyes-closed")
CLOSURES = ("closures", "people/closures")

LONGEST_BLINK_S = 0.7
"""A longer one is on its way to a doze, and no example of open eyes."""


def public_data() -> Path:
    return Path(os.environ.get("DOZEWATCH_DATA", REPOSITORY.parent / "shared/data"))


def files_in(root: Path, *folders: str) -> list[Path]:
    return [path for folder in folders for path in sorted((root / folder).glob("*.mat"))]


def _gazes(path: Path) -> Iterator[Gaze]:
    """The file's O2 is a forehead channel, so only its VEOG is kept."""
    recording = read_recording(path, "open")
    start = 0
    with path.with_suffix(".blinks.csv").open(newline="") as file:
        for blink in csv.DictReader(file):
            from_s, to_s = float(blink["from"]), float(blink["to"])
            if to_s - from_s > LONGEST_BLINK_S:
                yield Gaze(recording.person, recording.veog[start : round((from_s - 1) * RATE_HZ)])
                start = round((to_s + 1) * RATE_HZ)
    yield Gaze(recording.person, recording.veog[start:])


def sleepers(root: Path) -> dict[Path, list[tuple[float, float]]]:
    """Each recording of sleep, with the spans in seconds that are scored as such."""
    found = {}
    for path in files_in(root, "people/sleep"):
        if (scored := path.with_suffix(".asleep.csv")).exists():
            with scored.open(newline="") as file:
                found[path] = [(float(r["from"]), float(r["to"])) for r in csv.DictReader(file)]
    return found


def _sleeps(path: Path, scored: list[tuple[float, float]]) -> Iterator[Sleep]:
    """What comes before the first scored span is very likely sleep too, and four times as long."""
    recording = read_recording(path, "closed")
    for from_s, to_s in [(0, scored[0][1]), *scored[1:]]:
        span = slice(round(from_s * RATE_HZ), round(to_s * RATE_HZ))
        yield Sleep(recording.person, recording.veog[span], recording.eeg[span])


def read_public(root: Path) -> Corpus:
    """Spliced drives, the one sleep onset, the unsure and uci's video labels stay out."""
    for folder in ("driving", "people"):
        if not (root / folder).is_dir():
            raise BadInput(f"{root}: no {folder}/ folder there. Set DOZEWATCH_DATA.")
    windows = [p for p in sorted(root.glob("driving/*/*.mat")) if WINDOW_FILE.search(p.stem)]
    marked = [p for p in files_in(root, *CLOSURES) if not p.stem.startswith("uci")]
    gazes = [gaze for path in files_in(root, "people/blinks") for gaze in _gazes(path)]
    return Corpus(
        tuple(read_windows(p) for p in windows),
        (
            *(replace(read_recording(p), wholly_marked=True) for p in marked),
            *(read_recording(p, "open") for p in files_in(root, *OPEN)),
            *(read_recording(p, "closed") for p in files_in(root, *CLOSED)),
        ),
        tuple(gaze for gaze in gazes if len(gaze.veog) > 10 * RATE_HZ),
        tuple(sleep for path, scored in sleepers(root).items() for sleep in _sleeps(path, scored)),
    )
