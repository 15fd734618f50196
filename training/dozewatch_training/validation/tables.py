"""Prints the figures as the model card's tables."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ..holdout import TEST
from . import cases, measures
from .measures import Measure
from .scoring import Result

GROUPS: dict[str, Callable[[Result], bool]] = {
    "Cross-validated": lambda result: result.part != TEST,
    "Test": lambda result: result.part == TEST,
    "Both": lambda result: True,
}


@dataclass(frozen=True)
class Figure:
    kind: str
    name: str
    measure: Measure
    digits: int = 1


FALSE_DOZES = Figure(cases.OPEN_EYES, "false dozes per hour", measures.false_per_hour)
FALSE_TIME = Figure(cases.OPEN_EYES, "% of the time in dozes", measures.percent_in_dozes, 2)
REAL_F1 = Figure(cases.REAL, "F1", measures.f1, 2)
REAL_ALERT = Figure(cases.REAL, "first alert, s", measures.first_alert)
NO_EDGE = Figure(cases.NO_EDGE, "% covered", measures.percent_in_dozes, 0)
COLD = Figure(cases.COLD, "% covered", measures.percent_in_dozes, 0)
SPLICED_F1 = Figure(cases.SPLICED, "F1", measures.f1, 2)
SPLICED_ALERT = Figure(cases.SPLICED, "first alert, s", measures.first_alert, 2)

MAIN = [FALSE_DOZES, FALSE_TIME, REAL_F1, REAL_ALERT, NO_EDGE, COLD, SPLICED_F1, SPLICED_ALERT]
BY_SOURCE = [FALSE_DOZES, REAL_F1, NO_EDGE, COLD]
REAL_DATA = [
    FALSE_DOZES,
    FALSE_TIME,
    Figure(cases.OPEN_EYES, "% called `AWAKE`", measures.percent_awake, 0),
    Figure(cases.UNSURE, "dozes per hour", measures.false_per_hour),
    REAL_F1,
    Figure(cases.REAL, "% typed Doze2", measures.percent_doze2, 0),
    REAL_ALERT,
    Figure(cases.REAL, "`sd` error, s", measures.error("sd"), 2),
    Figure(cases.REAL, "`ed` error, s", measures.error("ed"), 2),
    Figure(cases.UCI, "F1", measures.f1, 2),
    COLD,
    Figure(cases.COLD, "% called `AWAKE`", measures.percent_awake, 0),
    Figure(cases.COLD, "first alert, s", measures.first_warning, 0),
]
JOINED_DATA = [
    NO_EDGE,
    Figure(cases.NO_EDGE, "% called `AWAKE`", measures.percent_awake, 0),
    Figure(cases.NO_EDGE, "first alert, s", measures.first_warning, 0),
    Figure(cases.SEAM, "% in dozes", measures.percent_in_dozes),
    SPLICED_F1,
    Figure(cases.SPLICED, "type right", measures.type_right, 2),
    SPLICED_ALERT,
    *(Figure(f"{cases.SPLICED}, {name}", "F1", measures.f1, 2) for name in cases.AMPLIFIERS),
]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def _cell(figure: Figure, results: list[Result], with_interval: bool = True) -> str:
    def text(value: float) -> str:
        return "never" if math.isinf(value) else f"{value:.{figure.digits}f}"

    value = figure.measure(results) if results else math.nan
    if math.isnan(value):
        return "-"
    span = measures.interval(figure.measure, results) if with_interval else None
    return text(value) + (f" ({text(span[0])} to {text(span[1])})" if span else "")


def _size(results: list[Result]) -> str:
    if not results:
        return "-"
    people, marks = len({r.case.person for r in results}), measures.marks(results)
    return f"{people}; " + (f"{marks:.0f} marks" if marks else f"{measures.hours(results):.1f} h")


def _groups(results: list[Result], kind: str, source: str | None = None) -> list[list[Result]]:
    own = [r for r in results if r.case.kind == kind and source in (None, r.case.source)]
    return [list(filter(belongs, own)) for belongs in GROUPS.values()]


def print_figures(figures: list[Figure], results: list[Result]) -> None:
    header("Data", "Figure", *GROUPS)
    last = ""
    for figure in figures:
        groups = _groups(results, figure.kind)
        is_new = figure.kind != last
        is_variant = figure.kind.startswith(f"{cases.SPLICED},")
        if is_new and not is_variant:
            row(figure.kind, "people; size", *map(_size, groups))
        name = figure.kind if is_variant else ""
        row(name, figure.name, *(_cell(figure, group) for group in groups))
        last = figure.kind


def print_sources(results: list[Result]) -> None:
    header("Figure", "Source", "People; size", *GROUPS)
    for figure in BY_SOURCE:
        name = f"{figure.kind}, {figure.name}"
        for source in sorted({r.case.source for r in results if r.case.kind == figure.kind}):
            groups = _groups(results, figure.kind, source)
            row(name, f"`{source}`", _size(groups[-1]), *(_cell(figure, g) for g in groups))
            name = ""


def print_variants(title: str, variants: dict[str, list[Result]]) -> None:
    header(title, *variants)
    for figure in MAIN:
        cells = [
            " / ".join(_cell(figure, group, False) for group in _groups(results, figure.kind)[:2])
            for results in variants.values()
        ]
        row(f"{figure.kind}, {figure.name}", *cells)
