"""Who is set aside for the test, and which fold scores each of the others as a stranger."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from .corpus import person_of

FOLDS = ("a", "b", "c")
TEST = "test"

SPLICED_OVER = {"S1": "S001", "S4": "S079", "S5": "S001"}
"""A spliced drive is two people: a driver's edges, and another's background."""


def is_set_aside(person: str) -> bool:
    return int(hashlib.sha256(person.encode()).hexdigest(), 16) % 3 == 0


class Split:
    """The folds are dealt in name order, which spreads each source evenly."""

    def __init__(self, people: Iterable[str]) -> None:
        self.people = sorted(set(people))
        dealt = [p for p in self.people if not is_set_aside(p)]
        self._folds = {person: FOLDS[i % len(FOLDS)] for i, person in enumerate(dealt)}
        for driver, background in SPLICED_OVER.items():
            if driver in self._folds:
                self._folds[background] = self._folds[driver]

    @staticmethod
    def of(data: Path) -> "Split":
        folders = ("driving", "closures", "eyes-open", "eyes-closed", "people")
        return Split(person_of(p) for folder in folders for p in (data / folder).rglob("*.mat"))

    def part(self, person: str) -> str:
        """A fold, or TEST."""
        return self._folds.get(person, TEST)

    def unseen_by(self, part: str) -> list[str]:
        """Those whom the models for `part` must not learn from."""
        return [p for p in self.people if self.part(p) in (part, TEST)]

    def scorer(self, person: str, spliced: bool = False) -> str:
        """The part whose models never saw this person, nor a spliced drive's background."""
        return self.part(SPLICED_OVER[person] if spliced else person)
