"""Which labels stand for the VEOG and the O2, by the table that Java's LabelRules reads too."""

import re
from dataclasses import dataclass
from importlib.resources import files

_TABLE = files("dozewatch.cab").joinpath("channel-labels.tsv").read_text("utf-8")
_ROWS = (line.split("\t") for line in _TABLE.splitlines() if "\t" in line)
_RULES = {name: re.compile(pattern) for name, pattern in _ROWS}


@dataclass(frozen=True)
class Role:
    label: str
    flag: str

    def candidates(self, names: list[str]) -> list[int]:
        """The positions of the names that suit best: none, one, or several that tie."""
        are_volts = sum(_is("in-volts", name) for name in names) > 1
        lower = _below_eye(names)
        ranks = [
            None
            if at in lower or (are_volts and _is("vertical-or-volts", name))
            else self.rank(name)
            for at, name in enumerate(names)
        ]
        best = min((rank for rank in ranks if rank is not None), default=-1)
        return [at for at, rank in enumerate(ranks) if rank == best]

    def rank(self, name: str) -> int | None:
        """0 for the channel itself, and more for a stand-in."""
        electrodes = _RULES[self.label].pattern.split("|")
        first, *rest = words(spelled_alike(name)) or [""]
        if first in electrodes:
            return electrodes.index(first)
        is_pair = len(rest) == 1 and rest[0] in electrodes and _is("site", first)
        return len(electrodes) + electrodes.index(rest[0]) if self is EEG and is_pair else None


VEOG = Role("VEOG", "--veog")
EEG = Role("O2", "--eeg")


def upper_and_lower(names: list[str]) -> list[int]:
    """The electrodes above and below an eye, unless there is a VEOG of its own.

    The forehead stands in for an upper one that is missing.
    """
    upper, lower = _on("upper", names), _below_eye(names)
    has_own = any(VEOG.rank(name) == 0 and not _side(name) for name in names)
    if not upper and len(lower) == 1 and _is_surely_vertical(names[lower[0]]):
        upper = VEOG.candidates(names)
    return upper + lower if len(upper) == len(lower) == 1 and not has_own else []


def _is_surely_vertical(name: str) -> bool:
    """The one letter of "EOG L" or "EOG D" may as well be for left, or droit."""
    return len(_side(name)) > 1 or bool(_RULES["says-vertical"].search(name.lower()))


def _below_eye(names: list[str]) -> list[int]:
    """Alone, such an electrode shows a closure faintly and upside down."""
    l_is_left = _on("right", names)
    return [at for at in _on("lower", names) if not (l_is_left and _side(names[at]) == "l")]


def is_no_voltage(text: str) -> bool:
    return bool(_RULES["no-voltage"].search(text.lower()))


def spelled_alike(name: str) -> str:
    if _is("vertical-or-volts", name):
        return "veog"
    plain = _RULES["vertical"].sub("veog", name.lower().replace("_", " "))
    return _RULES["joined-reference"].sub(r"\1", plain)


def words(name: str) -> list[str]:
    plain = _RULES["veog-in-two-words"].sub("veog", name.lower())
    if is_no_voltage(plain):
        return [plain]
    found = [word for word in re.findall("[a-z0-9]+", plain) if not _is("decoration", word)]
    return found[1:] if found[1:] and found[0] == "eog" else found


def _on(where: str, names: list[str]) -> list[int]:
    return [at for at, name in enumerate(names) if _is(where, _side(name))]


def _side(name: str) -> str:
    at_eye = _RULES["at-eye"].fullmatch(_RULES["separator"].sub(" ", name.lower().strip()))
    side = (at_eye[2] or at_eye[3]) if at_eye else ""
    return side if any(_is(where, side) for where in ("upper", "lower", "right")) else ""


def _is(rule: str, text: str) -> bool:
    return bool(_RULES[rule].fullmatch(text))
