"""Which labels stand for the VEOG and the O2, as in Java's ChannelRole and EyeElectrodes."""

import re
from dataclasses import dataclass

_DECORATION = {"eeg", "exg", "pol", "ref", "uv", "v", "mv"}
_NO_VOLTAGE = re.compile(
    r"%|\u03c9|(?<![a-z])(sat(uration)?|s[ap]o2|qual(ity)?|[ce]q|imp(edances?)?|[km]?ohms?"
    r"|contact|flow|pow(er)?)(?![a-z])|(sat|quality|impedance)$"
)
_VERTICAL = re.compile(r"\b(v[- ]?eog|eog[- ]?(v|vert|vertical)|veo|vertical)(?=\d?\b)\d?")
_IN_BRACKETS = re.compile(r"(?i).*[(\[]v[)\]]\s*")
_MAY_BE_VOLTS = re.compile(r"(?i)\s*eog[\s_]*[(\[]v[)\]]\s*")
_JOINED_REFERENCE = re.compile(r"\b(?:eeg)?(o[12z]|fp[12z])(?:[am][12]|ref|avg?|le|cz)*\b")
_SITE = re.compile(r"[a-z]{1,2}(\d{1,2}|z)")
_OCCIPITAL = ("o2", "o1", "oz")
_HALF = re.compile(
    r"(?:eeg |eog )?(?:(?:left|right) (?=.* ))?"
    r"(?:(v?eog?|eogv|vertical eog|eog vertical)(?: (?:left|right)(?= ))? ?(\+|-|[a-z]+)"
    r"|([ulr]|[a-z]{5,}) ?(v?eog))"
    r"(?: ?\d| [lr]| left| right)?(?: ref| [am][12]| ?\(.v\))?"
)
_UPPER = {"+", "u", "up", "upper", "top", "t", "above", "a", "sup", "superior"}
_LOWER = {"-", "l", "lo", "low", "lower", "d", "down", "bottom", "b", "below", "inf", "inferior"}
_RIGHT = {"r", "right"}


@dataclass(frozen=True)
class Role:
    label: str
    flag: str
    fallbacks: tuple[str, ...]

    def candidates(self, names: list[str]) -> list[int]:
        """The positions of the names that suit best: none, one, or several that tie."""
        are_volts = sum(bool(_IN_BRACKETS.fullmatch(name)) for name in names) > 1
        lower = _below_eye(names)
        ranks = [
            None
            if at in lower or (are_volts and _MAY_BE_VOLTS.fullmatch(name))
            else self.rank(name)
            for at, name in enumerate(names)
        ]
        best = min((rank for rank in ranks if rank is not None), default=-1)
        return [at for at, rank in enumerate(ranks) if rank == best]

    def rank(self, name: str) -> int | None:
        """0 for the channel itself, and more for a stand-in."""
        first, *rest = words(spelled_alike(name)) or [""]
        if first == self.label.lower():
            return 0
        if first in self.fallbacks:
            return 2 + self.fallbacks.index(first)
        is_pair = len(rest) == 1 and rest[0] in _OCCIPITAL and _SITE.fullmatch(first)
        return 9 + _OCCIPITAL.index(rest[0]) if self is EEG and is_pair else None


VEOG = Role("VEOG", "--veog", ("fp1", "fp2", "fpz"))
EEG = Role("O2", "--eeg", ("o1", "oz"))


def upper_and_lower(names: list[str]) -> list[int]:
    """The electrodes above and below an eye, unless there is a VEOG of its own.

    The forehead stands in for an upper one that is missing.
    """
    upper, lower = [at for at, name in enumerate(names) if _side(name) in _UPPER], _below_eye(names)
    has_own = any(VEOG.rank(name) == 0 and not _side(name) for name in names)
    if not upper and len(lower) == 1 and _is_surely_vertical(names[lower[0]]):
        upper = VEOG.candidates(names)
    return upper + lower if len(upper) == len(lower) == 1 and not has_own else []


def _is_surely_vertical(name: str) -> bool:
    """The one letter of "EOG L" or "EOG D" may as well be for left, or droit."""
    return len(_side(name)) > 1 or bool(re.search("ve|eogv", name.lower()))


def _below_eye(names: list[str]) -> list[int]:
    """Alone, such an electrode shows a closure faintly and upside down."""
    sides = [_side(name) for name in names]
    below = _LOWER - {"l"} if _RIGHT & set(sides) else _LOWER
    return [at for at, side in enumerate(sides) if side in below]


def is_no_voltage(text: str) -> bool:
    return bool(_NO_VOLTAGE.search(text.lower()))


def spelled_alike(name: str) -> str:
    if _MAY_BE_VOLTS.fullmatch(name):
        return "veog"
    return _JOINED_REFERENCE.sub(r"\1", _VERTICAL.sub("veog", name.lower().replace("_", " ")))


def words(name: str) -> list[str]:
    plain = re.sub(r"\b(v[-_ ]eog|eog[-_ ]v)\b", "veog", name.lower())
    if is_no_voltage(plain):
        return [plain]
    found = [word for word in re.findall("[a-z0-9]+", plain) if word not in _DECORATION]
    return found[1:] if found[1:] and found[0] == "eog" else found


def _side(name: str) -> str:
    half = _HALF.fullmatch(re.sub(r"[_.]|-(?=.)", " ", name.lower().strip()))
    side = (half[2] or half[3]) if half else ""
    return side if side in _UPPER | _LOWER | _RIGHT else ""
