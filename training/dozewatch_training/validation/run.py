"""Trains the models that have not seen each person, scores everyone, and prints the tables."""

import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from string import Template

from .. import model_folder, model_sets
from ..clsa import screens
from ..data.holdout import FOLDS, TEST, Split
from ..data.public import read_public
from ..method import REPOSITORY, TASKS, BadInput
from ..model_folder import SENSITIVITIES, SHIPPED
from ..parallel import side_by_side
from . import cases, scoring, tables, windows
from .cases import Case
from .rules import ALARM, QUESTION, Search, shifted
from .scoring import Result, Rule, Rules

TEMPLATE = Path(__file__).with_name("report.template.md")
PUBLISHED_FOLDS = REPOSITORY / "training/folds"
"""The models behind the model card. Another processor trains others, as another seed does."""
CURVE = sorted({-2, -1.5, -0.25, 0.25, *SENSITIVITIES.values()})
"""The shifts of the threshold at which warnings in time are set against false dozes."""
SEEDS = (0, 1, 2)


def _score(
    all_cases: list[Case], split: Split, folds: Path, by_part: dict[str, list[Rules]]
) -> list[list[Result]]:
    """Under the first rule of each case's part, then under the second, and so on."""
    results: list[list[Result]] = [[] for _ in next(iter(by_part.values()))]
    for scorer in by_part:
        for part, own_rules in by_part.items():
            own = [
                c for c in all_cases if (c.scorer(split), split.part(c.person)) == (scorer, part)
            ]
            if own:
                for found, figures in zip(
                    results, scoring.try_rules(own, folds / scorer, own_rules), strict=True
                ):
                    found += [Result(c, part, f) for c, f in zip(own, figures, strict=True)]
    return results


def _choose(
    all_cases: list[Case], split: Split, folds: Path, with_questions: bool
) -> dict[str, Rules]:
    """Each fold's rules come from the other two, and the test's from all three."""

    def tried(search: Search, parts: Iterable[str], grid: list[Rules]) -> dict[Rule, list[Result]]:
        own = [case for case in all_cases if case.kind in search.kinds]
        scored = _score(own, split, folds, dict.fromkeys(parts, grid))
        return dict(zip(search.grid, scored, strict=True))

    alarms = tried(ALARM, FOLDS, [Rules(rule) for rule in ALARM.grid])
    chosen = {}
    for part in (*FOLDS, TEST):
        others = [fold for fold in FOLDS if fold != part]
        alarm = ALARM.choose(alarms, others)
        chosen[part] = Rules(alarm)
        if with_questions:
            questions = tried(QUESTION, others, [Rules(alarm, rule) for rule in QUESTION.grid])
            chosen[part] = Rules(alarm, QUESTION.choose(questions, others))
    return chosen


def _curve(
    all_cases: list[Case], split: Split, folds: Path, chosen: dict[str, Rules]
) -> dict[float, list[Result]]:
    shifts = {part: [shifted(own, shift) for shift in CURVE] for part, own in chosen.items()}
    return dict(zip(CURVE, _score(all_cases, split, folds, shifts), strict=True))


def _column(shift: float) -> str:
    names = [f"`{name}`" for name, odds in SENSITIVITIES.items() if odds == shift]
    return " ".join([f"{shift:+g}", *names])


def run(data: Path, work: Path, with_test: bool, published: bool) -> None:
    corpus, split = read_public(data), Split.of(data)
    folds = PUBLISHED_FOLDS if published else work / "folds"
    parts = [*FOLDS, TEST] if with_test else list(FOLDS)
    print(f"Fold models are kept in {folds}; delete it to train them again.", file=sys.stderr)
    model_sets.train(
        [
            model_sets.Order(corpus.without(split.unseen_by(part)), folds / part, f"fold-{part}")
            for part in parts
            if not (folds / part / model_folder.MANIFEST).exists()
        ]
    )
    all_cases = cases.write_cases(data, work / "cases")
    print("Choosing the rules.", file=sys.stderr)
    chosen = _choose(all_cases, split, folds, with_questions=True)
    print("Scoring everyone.", file=sys.stderr)
    curve = _curve(all_cases, split, folds, {part: Rules(chosen[part].alarm) for part in parts})
    to_ask = [c for c in all_cases if c.kind in {f.kind for f in tables.WITH_QUESTIONS}]
    asked = _curve(to_ask, split, folds, {part: chosen[part] for part in parts})
    drivers = {d: folds / split.part(d) for d in windows.DRIVERS if split.part(d) in parts}
    report = Template(TEMPLATE.read_text(encoding="utf-8")).substitute(
        rules=tables.of_rules(chosen),
        real=tables.by_data(tables.REAL_DATA, curve[0]),
        joined=tables.by_data(tables.JOINED_DATA, curve[0]),
        questions=tables.by_data(tables.WITH_QUESTIONS, asked[0]),
        question_curve=tables.by_variant(
            "Cross-validated / test",
            [tables.ASKED_3S, tables.ASKED_6S, tables.ASKED_10S, tables.QUESTIONS],
            {_column(s): own for s, own in asked.items()},
        ),
        sources=tables.by_source(curve[0]),
        curve=tables.by_variant(
            "Cross-validated / test", tables.MAIN, {_column(s): own for s, own in curve.items()}
        ),
        edges=windows.edge_table(data, drivers),
        alpha=windows.alpha_table(corpus, drivers),
    )
    print(report, end="")


def run_seeds(data: Path, work: Path) -> None:
    """The folds' trackers from other seeds, behind the same CLSA models, with their own rules."""
    corpus, split = read_public(data), Split.of(data)
    homes = {seed: work / (f"folds-seed-{seed}" if seed else "folds") for seed in SEEDS}
    if not all((homes[0] / part / model_folder.MANIFEST).exists() for part in FOLDS):
        raise BadInput(f"{homes[0]} lacks the fold models. Run `train validate` first.")
    side_by_side(
        [
            partial(
                model_sets.finish_with_tracker,
                model_sets.Order(
                    corpus.without(split.unseen_by(part)), home / part, f"fold-{part}", seed
                ),
                homes[0] / part,
            )
            for seed, home in homes.items()
            for part in FOLDS
            if not (home / part / model_folder.MANIFEST).exists()
        ]
    )
    all_cases, results = cases.write_cases(data, work / "cases"), {}
    for seed, home in homes.items():
        chosen = _choose(all_cases, split, home, with_questions=False)
        by_part = {part: [chosen[part]] for part in FOLDS}
        (results[f"Seed {seed}"],) = _score(all_cases, split, home, by_part)
    print(tables.by_variant("Cross-validated / test", tables.MAIN, results))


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
    print(tables.by_variant("Others / test", tables.MAIN, results))
