"""Chooses the settings that start a doze, and those that ask, on people who are not scored."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..data.holdout import FOLDS, TEST
from . import tables
from .scoring import Result, Rule, Rules, Trial
from .tables import Figure

CHOSEN_ON = {part: [fold for fold in FOLDS if fold != part] for part in (*FOLDS, TEST)}
"""Each fold's rules come from the other two, and the test's from all three."""
NEAR_ODDS = 0.5
"""A rule's figures are averaged over the thresholds this near to its own. They rest on a handful of
false dozes, so the best single point would be the luckiest one."""


@dataclass(frozen=True)
class Search:
    grid: list[Rule]
    budgets: dict[Figure, float]
    merits: dict[Figure, float]
    """What each is multiplied by, to make it a share."""

    def attempt(
        self, trial: Trial, parts: Iterable[str], alarm: Rule | None = None
    ) -> dict[Rule, list[Result]]:
        """Each rule of the grid as the alarm's, or as the rule for questions beside `alarm`."""
        own = trial.only({figure.kind for figure in (*self.budgets, *self.merits)})
        grid = [Rules(alarm, rule) if alarm else Rules(rule) for rule in self.grid]
        return dict(zip(self.grid, own.score(dict.fromkeys(parts, grid)), strict=True))

    def choose(self, tried: dict[Rule, list[Result]], parts: Iterable[str]) -> Rule:
        """The best on the people of `parts`, of those that overrun the budgets least."""
        wanted = set(parts)
        figures = {
            rule: {
                figure: figure.of([result for result in results if result.part in wanted])
                for figure in (*self.budgets, *self.merits)
            }
            for rule, results in tried.items()
        }

        def rank(rule: Rule) -> tuple[float, float, float]:
            near = [
                own
                for other, own in figures.items()
                if replace(other, threshold=rule.threshold) == rule
                and abs(other.threshold - rule.threshold) <= NEAR_ODDS
            ]
            mean = {f: np.mean([own[f] for own in near]) for f in figures[rule]}
            overrun = np.nansum([np.maximum(0, mean[f] - most) for f, most in self.budgets.items()])
            merit = np.nansum([mean[f] * scale for f, scale in self.merits.items()])
            return -float(overrun), float(merit), rule.threshold

        return max(tried, key=rank)


ALARM = Search(
    [
        Rule(quarters / 4, limit, kick)
        # A lower limit needs a threshold so high that a sleeper's faint evidence stays below it.
        for limit, kick, quarters in product((20, 40), (2, 3, 4), range(3, 17))
    ],
    # The aim for the one driver is 2 an hour, at which half an hour often has two by chance.
    {tables.FALSE_DOZES: 1, tables.GAZE_DOZES: 4.1},
    {
        tables.IN_2S: 1,
        tables.IN_3S: 1,
        tables.IN_6S: 1,
        tables.IN_30S: 1,
        tables.SPLICED_F1: 1,
        tables.NO_EDGE: 0.01,
    },
)
QUESTION = Search(
    [
        Rule(halves / 2, limit, kick)
        for limit, kick, halves in product((2, 6), (0, 2, 4), range(-2, 8))
    ],
    {tables.QUESTIONS: 14},
    {tables.ASKED_3S: 1, tables.ASKED_6S: 1, tables.ASKED_10S: 1},
)


def choose_alarms(trial: Trial) -> dict[str, Rule]:
    tried = ALARM.attempt(trial, FOLDS)
    return {part: ALARM.choose(tried, others) for part, others in CHOSEN_ON.items()}


def choose_question(trial: Trial, part: str, alarm: Rule) -> Rule:
    return QUESTION.choose(QUESTION.attempt(trial, CHOSEN_ON[part], alarm), CHOSEN_ON[part])
