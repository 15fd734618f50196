"""Figures pooled over results, with intervals from resampling people."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .scoring import Result

Measure = Callable[[list[Result]], float]
RESAMPLES = 1000
NOTICE_AFTER_S = 2
"""The cab's patience with a bad signal."""
FEWEST_PEOPLE = 4
"""Fewer get no interval, which would only look precise."""


def _total(results: list[Result], key: str) -> float:
    return float(sum(result.figures[key] for result in results))


def _listed(results: list[Result], key: str) -> list[dict[str, Any]]:
    return [item for result in results for item in result.figures[key]]


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else float("nan")


def _median(values: list[float]) -> float:
    return float(np.median(values)) if values else float("nan")


def _mean(values: Iterable[float]) -> float:
    known = [value for value in values if not math.isnan(value)]
    return _ratio(sum(known), len(known))


def hours(results: list[Result]) -> float:
    return _total(results, "hours")


def marks(results: list[Result]) -> float:
    return _total(results, "marks")


def false_per_hour(results: list[Result]) -> float:
    return _ratio(_total(results, "false_dozes"), hours(results))


def f1(results: list[Result]) -> float:
    return _ratio(2 * _total(results, "matched"), marks(results) + _total(results, "detections"))


def _by_person(results: list[Result]) -> list[list[Result]]:
    grouped: dict[str, list[Result]] = {}
    for result in results:
        grouped.setdefault(result.case.person, []).append(result)
    return list(grouped.values())


def ninth_decile(values: Iterable[float]) -> float:
    return float(np.nanquantile(list(values), 0.9))


@dataclass(frozen=True)
class OverPeople:
    """A measure taken of each person and then averaged, so that no one counts for more."""

    measure: Measure
    combine: Callable[[Iterable[float]], float] = _mean

    def __call__(self, results: list[Result]) -> float:
        return self.combine(map(self.measure, _by_person(results)))


def _counted_s(result: Result, stretches: Iterable[Sequence[float]]) -> float:
    return sum(
        max(0, min(to_s, last) - max(from_s, first))
        for from_s, to_s in stretches
        for first, last in result.case.spans
    )


def counted_hours(results: list[Result]) -> float:
    return sum(_counted_s(r, [(0, 3600 * r.figures["hours"])]) for r in results) / 3600


def percent_in_dozes(results: list[Result]) -> float:
    inside = sum(_counted_s(r, ((d["sd"], d["ed"]) for d in r.figures["dozes"])) for r in results)
    return 100 * _ratio(inside / 3600, counted_hours(results))


def percent_in_dozes_once_warned(results: list[Result]) -> float:
    """Of the cases in which a doze had been warned of, and still stood, 2 s before the seam."""

    def is_warned(result: Result) -> bool:
        seam_s = result.case.spans[0][0]
        return any(d["alert"] <= seam_s - 2 < d["ed"] for d in result.figures["dozes"])

    return percent_in_dozes(list(filter(is_warned, results)))


def percent_awake(results: list[Result]) -> float:
    awake = sum(_counted_s(result, result.figures["awake"]) for result in results)
    return 100 * _ratio(awake / 3600, counted_hours(results))


def warned_within(limit_s: int, key: str = "warned_within_s") -> Measure:
    def share(results: list[Result]) -> float:
        marked = [result.figures for result in results if result.figures["marks"]]
        in_time = sum(round(f[key][str(limit_s)] * f["marks"]) for f in marked)
        return _ratio(in_time, marks(results))

    return share


def questions_per_hour(results: list[Result]) -> float:
    return _ratio(len(_listed(results, "questions")), hours(results))


def percent_answered(results: list[Result]) -> float:
    """Of the questions that ran their course."""
    questions = _listed(results, "questions")
    return 100 * _mean(q["answered"] for q in questions if q["outcome"] != "WITHDRAWN")


def _first_sound_s(result: Result) -> float:
    """Of an alarm, or of the cab's notice of a bad signal."""
    alarms = [doze["alert"] for doze in result.figures["dozes"]]
    notices = [
        a + NOTICE_AFTER_S for a, b in result.figures["bad_signal"] if b - a >= NOTICE_AFTER_S
    ]
    return float(min([*alarms, *notices], default=math.inf))


def sounds_within(limit_s: int) -> Measure:
    return lambda results: _mean(_first_sound_s(result) <= limit_s for result in results)


def first_sound(results: list[Result]) -> float:
    return _median([_first_sound_s(result) for result in results])


def percent_typed(kind: str) -> Measure:
    def percent(results: list[Result]) -> float:
        typed = sum(row[kind] for r in results for row in r.figures["type_confusion"].values())
        return 100 * _ratio(typed, _total(results, "matched"))

    return percent


def type_right(kind: str) -> Measure:
    """Of the matched marks of that type."""

    def share(results: list[Result]) -> float:
        rows = [result.figures["type_confusion"][kind] for result in results]
        return _ratio(sum(row[kind] for row in rows), sum(sum(row.values()) for row in rows))

    return share


def first_alert(results: list[Result]) -> float:
    """The median over the matched dozes, from the marked `sd`."""
    return _median([d["alert"] - d["mark"]["sd"] for d in _listed(results, "dozes") if "mark" in d])


def first_warning(results: list[Result]) -> float:
    """The median wait for an alert once the eyes are shut. A case with none waits for ever."""
    waits = []
    for result in results:
        from_s = result.case.spans[0][0]
        alerts = [doze["alert"] for doze in result.figures["dozes"] if doze["ed"] > from_s]
        waits.append(max(0, min(alerts, default=math.inf) - from_s))
    return _median(waits)


def error(time: str) -> Measure:
    def median(results: list[Result]) -> float:
        marked = [doze for doze in _listed(results, "dozes") if time in doze.get("mark", {})]
        return _median([abs(doze[time] - doze["mark"][time]) for doze in marked])

    return median


def interval(measure: Measure, results: list[Result]) -> tuple[float, float] | None:
    """The middle 95%."""
    people = _by_person(results)
    if len(people) < FEWEST_PEOPLE:
        return None
    draws = np.random.default_rng(0).integers(len(people), size=(RESAMPLES, len(people)))
    if isinstance(measure, OverPeople):
        # Grouped again, a person who was drawn twice would count once.
        own = np.array([measure.measure(results) for results in people])
        values = [measure.combine(own[draw]) for draw in draws]
    else:
        values = [measure([result for i in draw for result in people[i]]) for draw in draws]
    low, high = np.nanquantile(values, [0.025, 0.975], method="nearest")
    return float(low), float(high)
