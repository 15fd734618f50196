"""The paper's search: filters, kernel sizes and LSTM units, by five-fold cross-validation."""

import itertools
import sys
from dataclasses import replace
from functools import partial

import numpy as np

from ..data.corpus import Closure, Corpus, Recording
from ..method import RATE_HZ, Task
from ..parallel import side_by_side
from .fitting import Schedule, examples_for, fit, probabilities
from .network import SHAPES, Clsa, Shape

FOLDS = 5
OVERLAPPING_ROWS = 10
"""Neighbouring rows can share 90% of their samples, so this many beside a test block go."""
GRIDS = {
    "compact": ((8, 16, 32), (5, 11, 21), (8, 16, 32)),
    "reference": ((50, 150, 250), (50, 150, 250), (50, 150, 250)),
}


def candidates(network: str) -> list[Shape]:
    base = SHAPES[network]
    return [
        replace(
            base,
            filters=(filters, filters),
            kernels=(kernel, kernel * base.kernels[1] // base.kernels[0]),
            lstm_units=units,
        )
        for filters, kernel, units in itertools.product(*GRIDS[network])
    ]


def part_of(recording: Recording, start: int, end: int) -> Recording:
    from_s, to_s = start / RATE_HZ, end / RATE_HZ
    closures = tuple(
        Closure(
            max(c.sd, from_s) - from_s,
            min(c.ed, to_s) - from_s,
            c.trust_sd and c.sd > from_s + 1,
            c.trust_ed and c.ed < to_s - 1,
            (c.alpha[0] - from_s, c.alpha[1] - from_s) if c.alpha else None,
        )
        for c in recording.closures
        if c.ed > from_s and c.sd < to_s
    )
    return Recording(
        recording.person, recording.veog[start:end], recording.eeg[start:end], closures
    )


def split_in_time(corpus: Corpus, fold: int, folds: int) -> tuple[Corpus, Corpus]:
    """Training and test data for one person: the test data is one unbroken block of each file."""

    def block(length: int) -> tuple[int, int]:
        return length * fold // folds, length * (fold + 1) // folds

    train_windows, test_windows, train_parts, test_parts = [], [], [], []
    for windows in corpus.windows:
        start, end = block(len(windows.rows))
        left_out = slice(max(0, start - OVERLAPPING_ROWS), end + OVERLAPPING_ROWS)
        train_windows.append(replace(windows, rows=np.delete(windows.rows, left_out, axis=0)))
        test_windows.append(replace(windows, rows=windows.rows[start:end]))
    for recording in corpus.recordings:
        low, high = recording.marked_samples()
        start, end = (low + at for at in block(high - low))
        train_parts += [part_of(recording, a, b) for a, b in ((low, start), (end, high)) if b > a]
        test_parts.append(part_of(recording, start, end))
    return (
        Corpus(tuple(train_windows), tuple(train_parts)),
        Corpus(tuple(test_windows), tuple(test_parts)),
    )


def splits(corpus: Corpus, task: Task) -> list[tuple[Corpus, Corpus]]:
    """By person wherever two or more can be scored; otherwise in time."""
    people = [person for person in corpus.people if corpus.only([person]).teaches(task)]
    if len(people) < 2:
        return [split_in_time(corpus, fold, FOLDS) for fold in range(FOLDS)]
    groups = [people[fold::FOLDS] for fold in range(min(FOLDS, len(people)))]
    return [(corpus.without(group), corpus.only(group)) for group in groups]


def _loss(model: Clsa, corpus: Corpus, count: int) -> float:
    rng, examples = np.random.default_rng(0), examples_for(corpus, model.task)
    right = np.concatenate(
        [
            probabilities(model, examples.positives(rng, count)),
            1 - probabilities(model, examples.negatives(rng, count)),
        ]
    )
    return float(-np.log(np.maximum(right, 1e-6)).mean())


def best_shape(corpus: Corpus, task: Task, shapes: list[Shape], schedule: Schedule) -> Shape:
    folds = splits(corpus, task)
    losses = []
    for number, shape in enumerate(shapes, 1):
        label = f"search {number}/{len(shapes)}: "
        jobs = [partial(fit, task, train, shape, schedule, label) for train, _ in folds]
        models = side_by_side(jobs)
        loss = np.mean([_loss(m, test, 300) for m, (_, test) in zip(models, folds, strict=True)])
        losses.append(loss)
        print(
            f"{task.name}: filters {shape.filters[0]}, kernels {shape.kernels}, "
            f"LSTM {shape.lstm_units}: validation loss {loss:.3f}",
            file=sys.stderr,
        )
    return shapes[int(np.argmin(losses))]
