"""Holds back some of a user's data, and compares the old models with the new on it."""

import json
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.io import savemat

from .. import model_folder
from ..clsa.fitting import probabilities
from ..clsa.search import part_of, split_in_time
from ..data.corpus import Corpus, Recording
from ..method import RATE_HZ, TASKS
from .scoring import dozewatch
from .tables import table

ONE_IN = 4
"""So much is held back."""
SLACK = 0.02
"""A share that falls by no more than this is no worse."""


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    is_count_of_faults: bool = False

    def is_worse_than(self, other: "Figure", slack: float = SLACK) -> bool:
        if self.is_count_of_faults:
            return self.value > other.value
        return self.value < other.value - slack

    def __str__(self) -> str:
        return f"{self.value:.{0 if self.is_count_of_faults else 2}f}"


def _split_recordings(recordings: tuple[Recording, ...]) -> tuple[list[Recording], list[Recording]]:
    """Whole recordings where there are enough; otherwise the last dozes of each."""
    kept: list[Recording] = []
    held: list[Recording] = []
    if len(recordings) >= ONE_IN:
        # Those with a doze come first, so that both parts have some.
        for i, recording in enumerate(sorted(recordings, key=lambda r: not r.closures)):
            (held if i % ONE_IN == 1 else kept).append(recording)
        return kept, held
    for recording in recordings:
        closures = recording.closures
        if len(closures) < 2:
            kept.append(recording)
            continue
        first_held = len(closures) - max(1, len(closures) // ONE_IN)
        cut = round((closures[first_held - 1].ed + closures[first_held].sd) / 2 * RATE_HZ)
        start, end = recording.marked_samples()
        kept.append(part_of(recording, start, cut))
        held.append(part_of(recording, cut, end))
    return kept, held


def hold_back(corpus: Corpus) -> tuple[Corpus, Corpus]:
    """What to learn from, and what to judge by. The first teaches every model that all would."""
    kept, held = _split_recordings(corpus.recordings)
    kept_windows, held_windows = split_in_time(Corpus(corpus.windows), ONE_IN - 1, ONE_IN)
    splits = [
        (
            Corpus(tuple(w for w in kept_windows.windows if len(w.rows)), tuple(kept)),
            replace(held_windows, recordings=tuple(held)),
        )
    ]
    if len(corpus.people) >= ONE_IN:
        strangers = corpus.people[1::ONE_IN]
        splits.insert(0, (corpus.without(strangers), corpus.only(strangers)))
    for taught, judged in splits:
        if all(taught.teaches(task) for task in TASKS if corpus.teaches(task)):
            return taught, judged
    return corpus, Corpus()


def _write(recording: Recording, path: Path) -> None:
    part = part_of(recording, *recording.marked_samples())
    savemat(path, {"VEOG": part.veog, "O2": part.eeg, "fs": float(RATE_HZ)})
    marks = "".join(f"{closure.sd:.3f},{closure.ed:.3f}\n" for closure in part.closures)
    path.with_suffix(".marks.csv").write_text("sd,ed\n" + marks)


def _of_recordings(held_back: Corpus, models: Path) -> list[Figure]:
    if not held_back.recordings:
        return []
    with tempfile.TemporaryDirectory() as folder:
        for number, recording in enumerate(held_back.recordings):
            _write(recording, Path(folder) / f"held-back-{number}.mat")
        pooled = json.loads(dozewatch("evaluate", folder, "--models", models, "--json"))["pooled"]
    false = Figure(f"False dozes in {pooled['hours'] * 60:.1f} min", pooled["false_dozes"], True)
    if not pooled["marks"]:
        return [false]
    warned = pooled["warned_within_s"]
    return [
        Figure(f"Found, of {pooled['marks']} marked dozes", pooled["recall"]),
        *(Figure(f"Warned of within {s} s", share) for s, share in warned.items()),
        false,
    ]


def _of_windows(held_back: Corpus, models: Path) -> list[Figure]:
    figures = []
    for task in TASKS:
        for positive in (True, False):
            if rows := [own for own in held_back.rows(task, positive) if len(own)]:
                scores = probabilities(model_folder.load(models, task), np.concatenate(rows))
                name = f"Right, of {len(scores)} {'' if positive else 'no-'}{task.name} windows"
                figures.append(Figure(name, float(((scores >= 0.5) == positive).mean())))
    return figures


def loses_nothing(corpus: Corpus, before: Path, after: Path) -> bool:
    """Whether `after` finds as many marked dozes, as early, with no more false ones."""
    old, new = (_of_recordings(corpus, models) for models in (before, after))
    has_dozes = any(not was.is_count_of_faults and was.value > 0 for was in old)
    return has_dozes and not any(
        now.is_worse_than(was, 0) for was, now in zip(old, new, strict=True)
    )


def report(held_back: Corpus, before: Path, after: Path) -> None:
    old, new = (_of_recordings(held_back, m) + _of_windows(held_back, m) for m in (before, after))
    if not old:
        print(
            "warning: too little data to hold any back; the models are untested.", file=sys.stderr
        )
        return
    rows = [[now.name, was, now] for was, now in zip(old, new, strict=True)]
    print("\n" + table(["On the data held back", "Before", "After"], rows), flush=True)
    if worse := [now.name for was, now in zip(old, new, strict=True) if now.is_worse_than(was)]:
        print(
            f"warning: the new models are worse in: {'; '.join(worse)}. "
            "Keep the old ones, or fit again with more marked data.",
            file=sys.stderr,
        )
