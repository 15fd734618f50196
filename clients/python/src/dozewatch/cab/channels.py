"""Picks the two channels and their units, by the rules of the Java readers."""

import re
from dataclasses import dataclass

import numpy as np

from dozewatch.cab.console import UsageError, tell
from dozewatch.cab.headset import Floats, Layout
from dozewatch.cab.labels import (
    EEG,
    VEOG,
    Role,
    is_no_voltage,
    spelled_alike,
    upper_and_lower,
    words,
)

_UNIT = re.compile(
    r"(\d*\.?\d+(?:e[-+]?\d+)?)?\s*(n|nano|u|\u00b5|\u03bc|micro|m|milli|)(?:v|volts?)"
)
# Of volts, as MNE-LSL gives a unit.
_POWER_OF_TEN = re.compile("0|-[369]")
_MICROVOLTS = {"n": 1e-3, "nano": 1e-3, "m": 1e3, "milli": 1e3, "": 1e6}


@dataclass(frozen=True)
class Choice:
    """The user's flags."""

    veog: str | None = None
    eeg: str | None = None
    invert_veog: bool = False
    unit: str | None = None
    veog_unit: str | None = None


class Montage:
    """Turns a headset's channels into VEOG and O2, in microvolts."""

    def __init__(self, layout: Layout, choice: Choice) -> None:
        self.layout = layout
        self._names = [channel.name for channel in layout.channels]
        veog = self._pick(VEOG, choice.veog, choice.veog_unit or choice.unit)
        eeg = self._pick(EEG, choice.eeg, choice.unit)
        if veog.keys() == eeg.keys():
            raise UsageError("--veog and --eeg name the same channel.")
        sign = -1 if choice.invert_veog else 1
        self._weights = [{at: sign * weight for at, weight in veog.items()}, eeg]

    def apply(self, samples: Floats) -> Floats:
        return np.stack(
            [sum(samples[at] * weight for at, weight in own.items()) for own in self._weights]
        )

    def _pick(self, role: Role, asked: str | None, unit: str | None) -> dict[int, float]:
        picked = self._by_name(role) if asked is None else self._as_asked(role, asked)
        return {at: sign * self._scale(at, unit) for at, sign in zip(picked, (1, -1), strict=False)}

    def _by_name(self, role: Role) -> list[int]:
        names = ["" if is_no_voltage(c.unit) else c.name for c in self.layout.channels]
        if role is VEOG and (halves := upper_and_lower(names)):
            if role.rank(names[halves[0]]):
                upper, lower = (names[at] for at in halves)
                tell(f'warning: no VEOG channel; using "{upper} - {lower}". Pass --veog to choose.')
            return halves
        at = self._only(role.candidates(names), role.label, role)
        if role.rank(names[at]) != 0:
            tell(
                f'warning: no {role.label} channel; using "{self._names[at]}". '
                f"Pass {role.flag} to choose."
            )
        return [at]

    def _as_asked(self, role: Role, asked: str) -> list[int]:
        if not self._find(asked, by_electrode=False):
            for dash in re.finditer("-", asked):
                pair = [
                    self._find(part, True) for part in (asked[: dash.start()], asked[dash.end() :])
                ]
                if all(pair) and pair[0] != pair[1]:
                    return [self._only(found, asked, role) for found in pair]
        return [self._only(self._find(asked, True), asked, role)]

    def _find(self, asked: str, by_electrode: bool) -> list[int]:
        wanted = _bare(asked)
        numbered = list(enumerate(self._names))
        return (
            [at for at, name in numbered if wanted and name == asked]
            or [at for at, name in numbered if wanted and _bare(name) == wanted]
            or [at for at, _ in numbered if str(at + 1) == wanted]
            or [at for at, name in numbered if words(asked)[1:] and words(name) == words(asked)]
            or [at for at, name in numbered if by_electrode and words(name)[:1] == [wanted]]
            or [
                at
                for at, name in numbered
                if by_electrode and words(spelled_alike(name))[:1] == [wanted]
            ]
        )

    def _only(self, found: list[int], what: str, role: Role) -> int:
        if len(found) == 1:
            return found[0]
        listed = ", ".join(
            f"{name or 'unnamed'} (number {at})" for at, name in enumerate(self._names, 1)
        )
        raise UsageError(
            f"{'several channels fit' if found else 'no channel'} {what}. "
            f"Pass {role.flag} with a name, a number or A-B. {self.layout.name} has {listed}."
        )

    def _scale(self, at: int, asked: str | None) -> float:
        channel = self.layout.channels[at]
        scale = microvolts(asked or channel.unit)
        if not asked and _POWER_OF_TEN.fullmatch(channel.unit.strip()):
            scale = 1e6 * 10.0 ** int(channel.unit)
        if scale is None and asked:
            raise UsageError(f'"{asked}" is no unit. Give uV, mV, V or a multiple such as 0.5uV.')
        if scale is None and channel.unit.strip():
            tell(
                f'warning: {channel.name} has the unit "{channel.unit}", taken as microvolts. '
                "Pass --unit if it is not."
            )
        return (scale or 1.0) * (1 if asked else channel.scale)


def microvolts(unit: str) -> float | None:
    """Per unit of "mV", "microvolts", "100uV" and the like."""
    match = _UNIT.fullmatch(unit.strip().lower())
    return (float(match[1] or 1) * _MICROVOLTS.get(match[2], 1) or None) if match else None


def _bare(name: str) -> str:
    return re.sub(r"^eeg |[\s._]", "", name.lower())
