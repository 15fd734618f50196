"""Figures pooled over results, with intervals from resampling people."""

from collections.abc import Callable

import numpy as np

from .scoring import Result

Measure = Callable[[list[Result]], float]
RESAMPLES = 1000
FEWEST_PEOPLE = 4
"""Fewer get no interval, which would only look precise."""


def _total(results: list[Result], key: str) -> float:
    return float(sum(result.figures[key] for result in results))


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else float("nan")


def _median(values: list[float]) -> float:
    return float(np.median(values)) if values else float("nan")


def hours(results: list[Result]) -> float:
    return _total(results, "hours")


def marks(results: list[Result]) -> float:
    return _total(results, "marks")


def false_per_hour(results: list[Result]) -> float:
    return _ratio(_total(results, "false_dozes"), hours(results))


def f1(results: list[Result]) -> float:
    return _ratio(2 * _total(results, "matched"), marks(results) + _total(results, "detections"))


def percent_in_dozes(results: list[Result]) -> float:
    inside = sum(
        max(0, doze["ed"] - max(doze["sd"], result.case.from_s))
        for result in results
        for doze in result.figures["dozes"]
    )
    return 100 * _ratio(inside, 3600 * hours(results) - sum(r.case.from_s for r in results))


def percent_awake(results: list[Result]) -> float:
    awake = sum(
        max(0, to_s - max(from_s, result.case.from_s))
        for result in results
        for from_s, to_s in result.figures["awake"]
    )
    return 100 * _ratio(awake, 3600 * hours(results) - sum(r.case.from_s for r in results))


def percent_doze2(results: list[Result]) -> float:
    deep = sum(row["Doze2"] for r in results for row in r.figures["type_confusion"].values())
    return 100 * _ratio(deep, _total(results, "matched"))


def type_right(results: list[Result]) -> float:
    right = sum(r.figures["type_confusion"][t][t] for r in results for t in ("Doze1", "Doze2"))
    return _ratio(right, _total(results, "matched"))


def first_alert(results: list[Result]) -> float:
    """The median over the matched dozes, from the marked `sd`."""
    dozes = [doze for result in results for doze in result.figures["dozes"] if "mark" in doze]
    return _median([doze["alert"] - doze["mark"]["sd"] for doze in dozes])


def first_warning(results: list[Result]) -> float:
    """The median wait for an alert once the eyes are shut. A case with none waits for ever."""
    waits = [
        min(
            (
                max(0, d["alert"] - r.case.from_s)
                for d in r.figures["dozes"]
                if d["ed"] > r.case.from_s
            ),
            default=float("inf"),
        )
        for r in results
    ]
    return _median(waits)


def error(time: str) -> Measure:
    return lambda results: _median(
        [
            abs(doze[time] - doze["mark"][time])
            for result in results
            for doze in result.figures["dozes"]
            if time in doze.get("mark", {})
        ]
    )


def interval(measure: Measure, results: list[Result]) -> tuple[float, float] | None:
    """The middle 95%."""
    by_person: dict[str, list[Result]] = {}
    for result in results:
        by_person.setdefault(result.case.person, []).append(result)
    people = list(by_person.values())
    if len(people) < FEWEST_PEOPLE:
        return None
    draws = np.random.default_rng(0).integers(len(people), size=(RESAMPLES, len(people)))
    values = [measure([result for i in draw for result in people[i]]) for draw in draws]
    low, high = np.nanquantile(values, [0.025, 0.975], method="nearest")
    return float(low), float(high)
