"""Who is set aside for the test, and which fold scores each of the others as a stranger."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from .corpus import person_of

FOLDS = ("a", "b", "c")
TEST = "test"

SCORED_WITH = {"S001": "S1", "S5": "S1", "S079": "S4", "raja-p1": "S005", "warsaw-p2": "warsaw-p1"}
"""They share a fold: the people of an artificial drive, and two who may be one person."""

SEEN = ("S4", "S5", "warsaw-p1", "warsaw-p2")
"""The hash sets them aside, but settings were chosen with their failures in view."""


def is_set_aside(person: str) -> bool:
    return person not in SEEN and int(hashlib.sha256(person.encode()).hexdigest(), 16) % 3 == 0


class Split:
    """The folds are dealt in name order, which spreads each source evenly."""

    def __init__(self, people: Iterable[str]) -> None:
        self.people = sorted(set(people))
        dealt = [p for p in self.people if not is_set_aside(p)]
        self._folds = {person: FOLDS[i % len(FOLDS)] for i, person in enumerate(dealt)}
        for person, other in SCORED_WITH.items():
            if other in self._folds:
                self._folds[person] = self._folds[other]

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
