"""Scores the shipped estimators, each person by a model that never saw them."""

import tempfile
from collections import defaultdict
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ..data.corpus import person_of
from ..data.holdout import SCORED_WITH
from ..data.public import CLOSURES, files_in
from . import fitting, recordings, shipped
from .recordings import Level

DECODER_FOLDS = 5


def drowsy_drivers(data: Path) -> None:
    for name, usual in shipped.NETWORKS.items():
        for recipe in (usual, replace(usual, baseline_s=0)):
            examples = shipped.oz_epochs(data, recipe)
            scores = fitting.leave_one_out(examples, recipe, fitting.balanced_accuracy)
            print(
                f"{name}, baseline of {recipe.baseline_s:g} s: balanced accuracy "
                f"{np.mean(scores):.1%} over {len(scores)} drivers "
                f"({min(scores):.0%} to {max(scores):.0%})",
                flush=True,
            )


def _by_person(levels: list[Level]) -> dict[str, list[Level]]:
    found = defaultdict(list)
    for level in levels:
        found[person_of(Path(level.session))].append(level)
    return found


def _mean(levels: list[Level]) -> float:
    return float(np.mean([level.level for level in levels])) if levels else np.nan


def other_amplifiers(data: Path, scratch: Path) -> None:
    """The shipped networks themselves, through the product: they saw none of these people."""
    paths = files_in(data, "people/open")
    for path in paths:
        recordings.write_joined([path], scratch / path.name, gain=2)
    opened = recordings.levels(paths, shipped.NETWORKS)
    doubled = recordings.levels([scratch / path.name for path in paths], shipped.NETWORKS)
    shut_s = {
        person: recordings.write_joined(own, scratch / f"{person}_joined.mat")[-2]
        for person, own in recordings.open_and_shut(data).items()
    }
    joined = recordings.levels(sorted(scratch.glob("*_joined.mat")), shipped.NETWORKS)
    for name in shipped.NETWORKS:
        people = _by_person(opened[name])
        print(f"{name}: levels for {len(people)} of {len({person_of(p) for p in paths})} people")
        for source in sorted({person.split("-")[0] for person in people}):
            high = [
                [x.level > 0.5 for x in own] for p, own in people.items() if p.startswith(source)
            ]
            print(
                f"  {source}, open eyes: {np.mean(np.concatenate(high)):.1%} of windows above 0.5, "
                f"{np.mean([np.mean(own) for own in high]):.1%} as a mean over {len(high)} people"
            )
        both = _by_person(joined[name])
        rises = [
            _mean([x for x in both[person] if x.from_s >= at])
            > _mean([x for x in both[person] if x.to_s <= at])
            for person, at in shut_s.items()
        ]
        print(f"  shut eyes joined to open ones: higher for {np.mean(rises):.1%} of {len(rises)}")
        louder = _by_person(doubled[name])
        moved = np.abs([_mean(louder[person]) - _mean(own) for person, own in people.items()])
        print(
            f"  twice the gain moves a person's mean level by {np.nanmean(moved):.3f}, "
            f"at most {np.nanmax(moved):.3f}; {np.isnan(moved).sum()} then get none",
            flush=True,
        )


def _perclos(level: Level, closures: list[tuple[float, float]]) -> float:
    shut_s = sum(max(0, min(ed, level.to_s) - max(sd, level.from_s)) for sd, ed in closures)
    return min(1, shut_s / (level.to_s - level.from_s))


def decoder(data: Path, scratch: Path) -> None:
    recordings.write_labelled(data, scratch)
    marked = {path.stem: path for path in files_in(data, *CLOSURES)}
    people = sorted({person_of(path) for path in marked.values()})
    fold_of = {p: people.index(SCORED_WITH.get(p, p)) % DECODER_FOLDS for p in people}
    levels: list[Level] = []
    for fold in range(DECODER_FOLDS):
        own = [person for person in people if fold_of[person] == fold]
        shipped.fit_decoder(scratch, scratch / "perclos", without=own)
        paths = [path for path in marked.values() if person_of(path) in own]
        levels += recordings.levels(paths, [scratch / "perclos"])["perclos"]

    truth = np.array([_perclos(x, recordings.closures(marked[x.session])) for x in levels])
    errors = np.array([x.level for x in levels]) - truth
    low, high = np.array([(x.low, x.high) for x in levels]).T
    whose = [person_of(marked[x.session]) for x in levels]
    by_person = np.array([1 / whose.count(person) for person in whose])
    print(f"perclos: {len(levels)} windows of {len(set(whose))} of {len(people)} marked people")
    for title, weights in (("each person alike", by_person), ("each window alike", None)):
        mean = partial(np.average, weights=weights)
        rmse, guessed = np.sqrt(mean(errors**2)), np.sqrt(mean((truth - mean(truth)) ** 2))
        print(
            f"  {title}: RMSE {rmse:.3f}, {rmse / guessed:.2f} of guessing the mean; the interval "
            f"covers {mean((low <= truth) & (truth <= high)):.1%}, {mean(high - low):.2f} wide"
        )


def run(data: Path) -> None:
    for part in (decoder, other_amplifiers):
        with tempfile.TemporaryDirectory() as scratch:
            part(data, Path(scratch))
    drowsy_drivers(data)
