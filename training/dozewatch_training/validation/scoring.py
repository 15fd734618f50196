"""Asks the product about each case."""

import json
import subprocess
from dataclasses import astuple, dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from ..data.holdout import Split
from ..method import DOZEWATCH
from .cases import Case


@dataclass(frozen=True)
class Rule:
    """The settings of the product's StartRule, in log odds."""

    threshold: float
    limit: float
    kick: float

    def shifted(self, odds: float) -> "Rule":
        return replace(self, threshold=self.threshold + odds)


@dataclass(frozen=True)
class Rules:
    alarm: Rule
    question: Rule | None = None
    """With None, nobody is asked."""

    def shifted(self, odds: float) -> "Rules":
        """As --sensitivity does, which moves both thresholds."""
        return Rules(self.alarm.shifted(odds), self.question and self.question.shifted(odds))


@dataclass(frozen=True)
class Result:
    case: Case
    part: str
    """The fold that the person belongs to, or the test."""
    figures: dict[str, Any]
    """One of the files in `dozewatch evaluate --json`."""


def dozewatch(*args: object) -> str:
    done = subprocess.run(
        [str(DOZEWATCH), *map(str, args)], capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise RuntimeError(f"dozewatch {args[0]} failed: {done.stderr}")
    return done.stdout


def _in_order(cases: list[Case], report: str) -> list[dict[str, Any]]:
    by_name = {Path(figures["file"]).name: figures for figures in json.loads(report)["files"]}
    return [by_name[case.path.name] for case in cases]


def evaluate(cases: list[Case], models: Path) -> list[dict[str, Any]]:
    paths = (case.path for case in cases)
    return _in_order(cases, dozewatch("evaluate", *paths, "--models", models, "--json"))


def _try_rules(cases: list[Case], models: Path, rules: list[Rules]) -> list[list[dict[str, Any]]]:
    """For each, what `evaluate` would give if they were the product's. All ask, or none."""
    pairs = (rule for own in rules for rule in (own.alarm, own.question or own.alarm))
    settings = ",".join(str(value) for rule in pairs for value in astuple(rule))
    flags = ["--settings", settings, *(["--ask"] if rules[0].question else [])]
    paths = (case.path for case in cases)
    reports = dozewatch("try-rules", *paths, "--models", models, *flags)
    return [_in_order(cases, report) for report in reports.splitlines()]


@dataclass(frozen=True)
class Trial:
    """Cases, and the models for each part of the split, which score those whom they never saw."""

    cases: list[Case]
    split: Split
    folds: Path

    def only(self, kinds: set[str]) -> "Trial":
        return replace(self, cases=[case for case in self.cases if case.kind in kinds])

    def score(self, by_part: dict[str, list[Rules]]) -> list[list[Result]]:
        """Under the first rule of each case's part, then under the second, and so on."""
        results: list[list[Result]] = [[] for _ in next(iter(by_part.values()))]
        for scorer, part in product(by_part, by_part):
            strangers = (case for case in self.cases if case.scorer(self.split) == scorer)
            if own := [case for case in strangers if self.split.part(case.person) == part]:
                reports = _try_rules(own, self.folds / scorer, by_part[part])
                for found, figures in zip(results, reports, strict=True):
                    found += [Result(c, part, f) for c, f in zip(own, figures, strict=True)]
        return results
