"""Trains the models that have not seen each person, scores everyone, and prints the tables."""

import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from string import Template

from .. import model_folder, model_sets
from ..clsa import screens
from ..data.corpus import Corpus
from ..data.holdout import FOLDS, TEST, Split
from ..data.public import read_public
from ..method import REPOSITORY, TASKS, BadInput
from ..model_folder import SENSITIVITIES, SHIPPED
from ..model_sets import Order, finish_with_tracker
from ..parallel import side_by_side
from . import cases, rules, scoring, tables, windows
from .scoring import Result, Rules, Trial

TEMPLATE = Path(__file__).with_name("report.template.md")
PUBLISHED_FOLDS = REPOSITORY / "training/folds"
"""The models behind the model card. Another processor trains others, as another seed does."""
CURVE = sorted({-2, -1.5, -0.25, 0.25, *SENSITIVITIES.values()})
"""The shifts of the threshold at which warnings in time are set against false dozes."""
SEEDS = (0, 1, 2)


def _column(shift: float) -> str:
    names = [f"`{name}`" for name, odds in SENSITIVITIES.items() if odds == shift]
    return " ".join([f"{shift:+g}", *names])


def _curve(trial: Trial, chosen: dict[str, Rules]) -> dict[str, list[Result]]:
    shifts = {part: [own.shifted(shift) for shift in CURVE] for part, own in chosen.items()}
    return dict(zip(map(_column, CURVE), trial.score(shifts), strict=True))


def _untrained(
    corpus: Corpus, split: Split, folds: Path, parts: Iterable[str], seed: int = 0
) -> list[Order]:
    return [
        Order(corpus.without(split.unseen_by(part)), folds / part, f"fold-{part}", seed)
        for part in parts
        if not (folds / part / model_folder.MANIFEST).exists()
    ]


def run(data: Path, work: Path, with_test: bool, published: bool) -> None:
    corpus, split = read_public(data), Split.of(data)
    folds = PUBLISHED_FOLDS if published else work / "folds"
    parts = [*FOLDS, TEST] if with_test else list(FOLDS)
    print(f"Fold models are kept in {folds}; delete it to train them again.", file=sys.stderr)
    model_sets.train(_untrained(corpus, split, folds, parts))
    print("Choosing the rules.", file=sys.stderr)
    trial = Trial(cases.write_cases(data, work / "cases"), split, folds)
    alarms = rules.choose_alarms(trial)
    questions = {part: rules.choose_question(trial, part, own) for part, own in alarms.items()}
    print("Scoring everyone.", file=sys.stderr)
    curve = _curve(trial, {part: Rules(alarms[part]) for part in parts})
    to_ask = trial.only({figure.kind for figure in tables.WITH_QUESTIONS})
    asked = _curve(to_ask, {part: Rules(alarms[part], questions[part]) for part in parts})
    normal = _column(0)
    drivers = {d: folds / split.part(d) for d in windows.DRIVERS if split.part(d) in parts}
    report = Template(TEMPLATE.read_text(encoding="utf-8")).substitute(
        rules=tables.of_rules(alarms, questions),
        real=tables.by_data(tables.REAL_DATA, curve[normal]),
        joined=tables.by_data(tables.JOINED_DATA, curve[normal]),
        questions=tables.by_data(tables.WITH_QUESTIONS, asked[normal]),
        sources=tables.by_source(curve[normal]),
        curve=tables.by_variant(tables.MAIN, curve),
        question_curve=tables.by_variant(tables.MAIN_WITH_QUESTIONS, asked),
        edges=windows.edge_table(data, drivers),
        alpha=windows.alpha_table(corpus, drivers),
    )
    print(report, end="")


def run_seeds(data: Path, work: Path) -> None:
    """The folds' trackers from other seeds, behind the same CLSA models, with their own rules."""
    corpus, split = read_public(data), Split.of(data)
    homes = {seed: work / (f"folds-seed-{seed}" if seed else "folds") for seed in SEEDS}
    if _untrained(corpus, split, homes[0], FOLDS):
        raise BadInput(f"{homes[0]} lacks the fold models. Run `train validate` first.")
    orders = [o for seed in SEEDS for o in _untrained(corpus, split, homes[seed], FOLDS, seed)]
    side_by_side([partial(finish_with_tracker, o, homes[0] / o.folder.name) for o in orders])
    all_cases, results = cases.write_cases(data, work / "cases"), {}
    for seed, home in homes.items():
        trial = Trial(all_cases, split, home)
        alarms = rules.choose_alarms(trial)
        (results[f"Seed {seed}"],) = trial.score({part: [Rules(alarms[part])] for part in FOLDS})
    print(tables.by_variant(tables.MAIN, results))


def run_screens(data: Path, work: Path) -> None:
    """The shipped weights alone, and behind screens that never saw the test's people."""
    split, all_cases = Split.of(data), cases.write_cases(data, work / "cases")
    results = {}
    for name in ("without", "with"):
        folder = work / f"{name}-screens"
        models = [model_folder.load(SHIPPED, task) for task in TASKS]
        model_folder.save(models, model_folder.load_tracker(SHIPPED), folder, name)
        if name == "with":
            screens.add_to(folder, read_public(data).without(split.unseen_by(TEST)))
        scored = zip(all_cases, scoring.evaluate(all_cases, folder), strict=True)
        results[f"{name.title()} screens"] = [Result(c, split.part(c.person), f) for c, f in scored]
    print(tables.by_variant(tables.MAIN, results, "Others"))
