"""The figures as Markdown tables."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, dataclass, replace

from ..data.holdout import FOLDS, TEST
from . import cases, measures
from .measures import Measure, OverPeople
from .scoring import Result, Rule

TYPES = ("Doze1", "Doze2")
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

    def of(self, results: list[Result]) -> float:
        """NaN if none is of its kind."""
        own = [result for result in results if result.case.kind == self.kind]
        return self.measure(own) if own else math.nan


IN_2S, IN_3S, IN_6S, IN_30S = (
    Figure(cases.REAL, f"warned of within {s} s", OverPeople(measures.warned_within(s)), 2)
    for s in (2, 3, 6, 30)
)
FALSE_DOZES = Figure(cases.OPEN_EYES, "false dozes per hour", measures.false_per_hour)
GAZE_DOZES = replace(FALSE_DOZES, kind=cases.GAZE)
FALSE_TIME = Figure(cases.OPEN_EYES, "% of the time in dozes", measures.percent_in_dozes, 2)
REAL_F1 = Figure(cases.REAL, "F1", measures.f1, 2)
NO_EDGE = Figure(cases.NO_EDGE, "% covered", measures.percent_in_dozes, 0)
COLD = Figure(cases.COLD, "% covered", measures.percent_in_dozes, 0)
SPLICED_F1 = Figure(cases.SPLICED, "F1", measures.f1, 2)
AWAKE = "% called `AWAKE`"
SLEEP_AWAKE = Figure(cases.SLEEP, AWAKE, OverPeople(measures.percent_awake))

MAIN = [IN_3S, IN_6S, IN_30S, FALSE_DOZES, FALSE_TIME, GAZE_DOZES, NO_EDGE, COLD, SPLICED_F1]
BY_SOURCE = [IN_3S, FALSE_DOZES, SLEEP_AWAKE, NO_EDGE, COLD]
REAL_DATA = [
    IN_2S,
    IN_3S,
    IN_6S,
    IN_30S,
    REAL_F1,
    Figure(cases.REAL, "% typed Doze1", measures.percent_typed("Doze1"), 0),
    Figure(cases.REAL, "% typed Doze2", measures.percent_typed("Doze2"), 0),
    Figure(cases.REAL, "`sd` error, s", measures.error("sd"), 2),
    Figure(cases.REAL, "`ed` error, s", measures.error("ed"), 2),
    replace(IN_6S, kind=cases.CUED),
    FALSE_DOZES,
    FALSE_TIME,
    Figure(cases.OPEN_EYES, AWAKE, measures.percent_awake, 0),
    Figure(cases.UNSURE, "dozes per hour", measures.false_per_hour),
    SLEEP_AWAKE,
    Figure(cases.SLEEP, "% covered", OverPeople(measures.percent_in_dozes), 0),
    Figure(cases.COLD, AWAKE, measures.percent_awake),
    COLD,
    Figure(cases.COLD, "first alert, s", measures.first_warning, 0),
]
JOINED_DATA = [
    NO_EDGE,
    Figure(cases.NO_EDGE, AWAKE, measures.percent_awake, 0),
    Figure(cases.NO_EDGE, "first alert, s", measures.first_warning, 0),
    Figure(cases.SEAM, "% in dozes", measures.percent_in_dozes),
    Figure(cases.INTO_SLEEP, "% covered", OverPeople(measures.percent_in_dozes), 0),
    Figure(
        cases.INTO_SLEEP,
        "% covered, once the closure was warned of",
        OverPeople(measures.percent_in_dozes_once_warned),
        0,
    ),
    GAZE_DOZES,
    replace(FALSE_DOZES, kind=cases.LONG),
    SPLICED_F1,
    *(Figure(cases.SPLICED, f"{t} typed right", measures.type_right(t), 2) for t in TYPES),
    Figure(cases.SPLICED, "first alert, s", measures.first_alert, 2),
    *(Figure(f"{cases.SPLICED}, {name}", "F1", measures.f1, 2) for name in cases.AMPLIFIERS),
    replace(SPLICED_F1, kind=cases.OTHER_EEG),
    *(Figure(cases.OTHER_EEG, f"{t} typed right", measures.type_right(t), 2) for t in TYPES),
]
ASKED_3S, ASKED_6S, ASKED_10S = (
    Figure(
        cases.REAL,
        f"asked or warned within {s} s",
        OverPeople(measures.warned_within(s, "asked_or_warned_within_s")),
        2,
    )
    for s in (3, 6, 10)
)
QUESTIONS = Figure(cases.OPEN_EYES, "questions per hour", OverPeople(measures.questions_per_hour))
_MOST_ASKED = OverPeople(measures.questions_per_hour, measures.ninth_decile)
MAIN_WITH_QUESTIONS = [ASKED_3S, ASKED_6S, ASKED_10S, QUESTIONS]
WITH_QUESTIONS = [
    ASKED_3S,
    ASKED_6S,
    ASKED_10S,
    IN_6S,
    IN_30S,
    QUESTIONS,
    Figure(cases.OPEN_EYES, "90th percentile over people", _MOST_ASKED),
    FALSE_DOZES,
    replace(QUESTIONS, kind=cases.LONG),
    replace(QUESTIONS, kind=cases.GAZE),
    GAZE_DOZES,
    *(
        figure
        for kind in (cases.ASKED_SHUT, cases.ASKED_SLEEP)
        for figure in (
            Figure(kind, "alarm or notice within 70 s", measures.sounds_within(70), 2),
            Figure(kind, "first alarm or notice, s", measures.first_sound, 0),
            Figure(kind, "% of questions answered", measures.percent_answered),
            Figure(kind, "% covered", OverPeople(measures.percent_in_dozes), 0),
        )
    ),
    SPLICED_F1,
]


def table(names: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [names, ["---"] * len(names), *rows]
    return "\n".join("| " + " | ".join(map(str, cells)) + " |" for cells in lines)


def _cell(figure: Figure, results: list[Result], with_interval: bool = True) -> str:
    def text(value: float) -> str:
        return "never" if math.isinf(value) else f"{value:.{figure.digits}f}"

    value = figure.of(results)
    if math.isnan(value):
        return "-"
    span = measures.interval(figure.measure, results) if with_interval else None
    return text(value) + (f" ({text(span[0])} to {text(span[1])})" if span else "")


def _size(results: list[Result]) -> str:
    if not results:
        return "-"
    people, marks = len({r.case.person for r in results}), measures.marks(results)
    if results[0].case.kind in (cases.ASKED_SHUT, cases.ASKED_SLEEP):
        return f"{people}; {len(results)} recordings"
    hours = measures.counted_hours(results)
    return f"{people}; " + (f"{marks:.0f} marks" if marks else f"{hours:.1f} h")


def _groups(results: list[Result], kind: str, source: str | None = None) -> list[list[Result]]:
    own = [r for r in results if r.case.kind == kind and source in (None, r.case.source)]
    return [list(filter(belongs, own)) for belongs in GROUPS.values()]


def by_data(figures: list[Figure], results: list[Result]) -> str:
    rows = []
    last = ""
    for figure in figures:
        groups = _groups(results, figure.kind)
        is_new = figure.kind != last
        is_variant = figure.kind.startswith(f"{cases.SPLICED},")
        if is_new and not is_variant:
            rows.append([figure.kind, "people; size", *map(_size, groups)])
        name = figure.kind if is_variant else ""
        rows.append([name, figure.name, *(_cell(figure, group) for group in groups)])
        last = figure.kind
    return table(["Data", "Figure", *GROUPS], rows)


def by_source(results: list[Result]) -> str:
    rows = []
    for figure in BY_SOURCE:
        name = f"{figure.kind}, {figure.name}"
        for source in sorted({r.case.source for r in results if r.case.kind == figure.kind}):
            groups = _groups(results, figure.kind, source)
            cells = [_cell(figure, group) for group in groups]
            rows.append([name, f"`{source}`", _size(groups[-1]), *cells])
            name = ""
    return table(["Figure", "Source", "People; size", *GROUPS], rows)


def of_rules(alarms: dict[str, Rule], questions: dict[str, Rule]) -> str:
    def cell(rule: Rule) -> str:
        return ", ".join(f"{value:g}" for value in astuple(rule))

    names = {part: f"fold {part}" for part in FOLDS} | {TEST: "the test, and the product"}
    rows = [[name, cell(alarms[part]), cell(questions[part])] for part, name in names.items()]
    return table(["Chosen for", "Alarm: threshold, limit, kick", "Question: the same"], rows)


def by_variant(
    figures: list[Figure], variants: dict[str, list[Result]], others: str = "Cross-validated"
) -> str:
    rows = []
    for figure in figures:
        cells = [
            " / ".join(_cell(figure, group, False) for group in _groups(results, figure.kind)[:2])
            for results in variants.values()
        ]
        rows.append([f"{figure.kind}, {figure.name}", *cells])
    return table([f"{others} / test", *variants], rows)
