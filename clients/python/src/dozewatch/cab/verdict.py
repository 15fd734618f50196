"""What a check has seen, and what that says about the set-up."""

import math
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from dozewatch import Alert, Status
from dozewatch._chunks import Chunk
from dozewatch.cab.alarm import FRESH_S
from dozewatch.cab.headset import Floats
from dozewatch.cab.watch import FAULTS

BLINKS_FROM_S, BLINKS_UNTIL_S = 12.0, 30.0

_FEWEST_BLINKS = 3
_SLOWEST_ALARM_S = 6.0
_MOST_BAD_SHARE = 0.2
_SMALLEST_BLINK_UV = 40.0
_LOPSIDED = 1.5
_LARGEST_SWING_UV = 20_000.0
"""Of a typical second. Detection calls samples beyond ten volts missing, and cannot see this."""


@dataclass(frozen=True)
class Heard:
    alert: Alert
    delay_s: float


@dataclass
class Trial:
    chunks: list[Chunk] = field(default_factory=list)
    statuses: list[Status] = field(default_factory=list)
    alerts: list[Heard] = field(default_factory=list)
    shut_from_s: float = math.inf
    shut_until_s: float = math.inf
    broke_off: str = ""
    headset_fault: str = ""
    alarm_failed: bool = False
    remarks: list[str] = field(default_factory=list)
    """Of what the driver's protection does not depend on."""

    @property
    def rate_hz(self) -> float:
        return self.chunks[0].session.rate_hz

    def veog(self, from_s: float = 0, until_s: float = math.inf) -> Floats:
        """Without its missing samples."""
        own = [c for c in self.chunks if from_s <= c.first_sample / self.rate_hz < until_s]
        veog = np.concatenate([np.empty(0), *(chunk.samples[0] for chunk in own)])
        return np.asarray(veog[np.isfinite(veog)])

    def judged_s(self) -> float:
        return self.statuses[-1].at if self.statuses else 0.0

    def alert(self) -> Heard | None:
        """The first that was raised while the eyes were to be shut."""
        for heard in self.alerts:
            if (
                heard.alert.kind == "EYES_CLOSED"
                and self.shut_from_s <= heard.alert.at <= self.shut_until_s
            ):
                return heard
        return None


@dataclass(frozen=True)
class Finding:
    topic: str
    ok: bool | None
    """None when another fault kept it from being judged."""
    words: str


def judge(trial: Trial) -> list[Finding]:
    if trial.broke_off and trial.judged_s() < 10:
        return [Finding("Check", False, f"broke off: {trial.broke_off}.")]
    unit = _unit(trial)
    contact = _contact(trial) if unit.ok else Finding("Contact", None, "not judged.")
    if not contact.ok and unit.ok:
        unit = Finding("Unit", None, "not judged.")
    polarity = _polarity(trial) if contact.ok else Finding("Polarity", None, "not judged.")
    headset = [Finding("Headset", False, f"{trial.headset_fault}.")] if trial.headset_fault else []
    return [*headset, contact, unit, polarity, _alert(trial)]


def _unit(trial: Trial) -> Finding:
    suspect = _share(trial, [status.unit_suspect for status in trial.statuses])
    if suspect > _MOST_BAD_SHARE or _swing_uv(trial) > _LARGEST_SWING_UV:
        return Finding(
            "Unit",
            False,
            "wrong: the signal is far too large or too small for microvolts. "
            "Pass --unit mV, --unit V or what the headset sends.",
        )
    return Finding("Unit", True, "right.")


def _contact(trial: Trial) -> Finding:
    faults = []
    for name, qualities in (
        ("eye channel (VEOG)", [status.veog_quality for status in trial.statuses]),
        ("back-of-head channel (O2)", [status.eeg_quality for status in trial.statuses]),
    ):
        if _share(trial, [quality != "GOOD" for quality in qualities]) > _MOST_BAD_SHARE:
            worst = Counter(q for q in qualities if q != "GOOD").most_common(1)[0][0]
            faults.append(f"the {name} {FAULTS[worst]}")
    if (
        not faults
        and _share(trial, [s.state == "NO_SIGNAL" for s in trial.statuses]) > _MOST_BAD_SHARE
    ):
        faults.append("the signal keeps breaking off")
    if faults:
        return Finding(
            "Contact", False, f"bad: {' and '.join(faults)}. Check the electrodes and leads."
        )
    return Finding("Contact", True, "good on both channels.")


def _polarity(trial: Trial) -> Finding:
    veog = trial.veog(BLINKS_FROM_S, BLINKS_UNTIL_S)
    up_uv, down_uv = (_blink_uv(sign * veog, trial.rate_hz) for sign in (1, -1))
    if trial.statuses[-1].veog_inverted or down_uv > max(_SMALLEST_BLINK_UV, _LOPSIDED * up_uv):
        return Finding(
            "Polarity",
            False,
            "inverted: blinks point down. Swap the eye leads, or add or drop --invert-veog.",
        )
    was_awake = any(status.state == "AWAKE" for status in trial.statuses)
    if not was_awake or up_uv < max(_SMALLEST_BLINK_UV, _LOPSIDED * down_uv):
        return Finding(
            "Polarity",
            False,
            "unclear: no firm blinks. Blink harder, or move the eye electrode closer to the eye.",
        )
    return Finding("Polarity", True, "right.")


def _alert(trial: Trial) -> Finding:
    heard = trial.alert()
    if trial.broke_off:
        return Finding("Alert", False, f"the check broke off: {trial.broke_off}.")
    # `sd` is good to a few tenths of a second.
    if any(own.alert.sd < trial.shut_from_s - 0.5 for own in trial.alerts):
        return Finding(
            "Alert",
            False,
            "raised while your eyes were to be open. If they were, expect false alarms.",
        )
    if heard is None:
        return Finding("Alert", False, "none was raised when you shut your eyes.")
    if heard.delay_s > FRESH_S:
        return Finding("Alert", False, f"raised, but it took {heard.delay_s:.0f} s to come back.")
    if trial.alarm_failed:
        return Finding("Alert", False, "raised, but the --on-alert command failed.")
    took_s = heard.alert.at - heard.alert.sd + heard.delay_s
    took = f"the alarm came {took_s:.1f} s after your eyes shut."
    if took_s > _SLOWEST_ALARM_S:
        return Finding("Alert", False, f"{took} That is too late; try --sensitivity high.")
    return Finding("Alert", True, took)


def _share(trial: Trial, holds: list[bool]) -> float:
    """Of the time, since a change brings statuses between the seconds."""
    spans = np.diff([status.at for status in trial.statuses])
    return float(spans[holds[:-1]].sum() / spans.sum())


def _swing_uv(trial: Trial) -> float:
    veog, second = trial.veog(), round(trial.rate_hz)
    seconds = veog[: len(veog) // second * second].reshape(-1, second)
    return float(np.median(np.ptp(seconds, axis=1))) if len(seconds) else 0.0


def _blink_uv(veog: Floats, rate_hz: float) -> float:
    """How far the VEOG reaches above both of its values 0.2 s away, at several times."""
    step = round(rate_hz / 50)
    coarse = veog[: len(veog) // step * step].reshape(-1, step).mean(axis=1)
    heights = coarse[10:-10] - np.maximum(coarse[:-20], coarse[20:])
    height = 0.0
    for _ in range(_FEWEST_BLINKS if len(heights) else 0):
        at = int(np.argmax(heights))
        height = float(heights[at])
        heights[max(0, at - 25) : at + 25] = 0
    return height
