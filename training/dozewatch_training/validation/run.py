"""Trains the models that have not seen each person, scores everyone, and writes the tables."""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from string import Template

from .. import model_folder, model_sets
from ..clsa import screens
from ..data.holdout import FOLDS, TEST, Split
from ..data.public import read_public
from ..method import REPOSITORY, TASKS
from ..model_folder import SHIPPED, THRESHOLDS
from . import cases, scoring, tables, windows
from .cases import Case
from .scoring import Result

TEMPLATE = Path(__file__).with_name("accuracy.template.md")
PAGE = REPOSITORY / "docs/accuracy.md"
CURVE = (0.95, 0.97, 0.985, 0.99, 0.993, 0.998)
"""The lowest thresholds at which warnings in time are set against false dozes."""


def _score(all_cases: list[Case], split: Split, folds: Path, sensitivity: str) -> list[Result]:
    by_scorer: dict[str, list[Case]] = {}
    for case in all_cases:
        by_scorer.setdefault(case.scorer(split), []).append(case)

    def score(scorer: str) -> list[Result]:
        own = by_scorer[scorer]
        figures = scoring.evaluate(own, folds / scorer, sensitivity)
        return [Result(c, split.part(c.person), f) for c, f in zip(own, figures, strict=True)]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [result for results in pool.map(score, by_scorer) for result in results]


def _at_threshold(
    threshold: float, all_cases: list[Case], split: Split, work: Path
) -> list[Result]:
    folds = shutil.copytree(work / "folds", work / "curve", dirs_exist_ok=True)
    for folder in folds.iterdir():
        with model_folder.edited_manifest(folder) as manifest:
            manifest["tracker"]["thresholds"]["normal"] = threshold
    kinds = {figure.kind for figure in tables.CURVE}
    return _score([case for case in all_cases if case.kind in kinds], split, folds, "normal")


def run(data: Path, work: Path, with_test: bool) -> None:
    corpus, split, folds = read_public(data), Split.of(data), work / "folds"
    parts = [*FOLDS, TEST] if with_test else list(FOLDS)
    print(f"Fold models are kept in {folds}; delete it to train them again.", file=sys.stderr)
    model_sets.train(
        [
            model_sets.Order(corpus.without(split.unseen_by(part)), folds / part, f"fold-{part}")
            for part in parts
            if not (folds / part / "manifest.json").exists()
        ]
    )
    wanted = [c for c in cases.write_cases(data, work / "cases") if split.part(c.person) in parts]
    results = {name: _score(wanted, split, folds, name) for name in THRESHOLDS}
    by_sensitivity = {f"`{name}`": own for name, own in results.items()}
    curve = {str(t): _at_threshold(t, wanted, split, work) for t in CURVE}
    drivers = {d: folds / split.part(d) for d in windows.DRIVERS if split.part(d) in parts}
    page = Template(TEMPLATE.read_text(encoding="utf-8")).substitute(
        real=tables.by_data(tables.REAL_DATA, results["normal"]),
        joined=tables.by_data(tables.JOINED_DATA, results["normal"]),
        sources=tables.by_source(results["normal"]),
        sensitivities=tables.by_variant("Cross-validated / test", tables.MAIN, by_sensitivity),
        curve=tables.by_variant("Cross-validated / test", tables.CURVE, curve),
        edges=windows.edge_table(data, drivers),
        alpha=windows.alpha_table(corpus, drivers),
    )
    print(page)
    # Figures without the test's people are for choosing, and must not replace the published ones.
    target = PAGE if with_test else work / PAGE.name
    target.write_text(page, encoding="utf-8")
    print(f"Wrote {target}.", file=sys.stderr)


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
        scored = zip(all_cases, scoring.evaluate(all_cases, folder, "normal"), strict=True)
        results[f"{name.title()} screens"] = [Result(c, split.part(c.person), f) for c, f in scored]
    print(tables.by_variant("Others / test", tables.MAIN, results))
