"""What a check has seen, and what that says about the set-up."""

import math
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from dozewatch import Alert, Status
from dozewatch.cab.alarm import FRESH_S
from dozewatch.cab.headset import Floats
from dozewatch.cab.watch import FAULTS

_MOST_BAD_SHARE = 0.2
_SMALLEST_BLINK_UV = 40.0
_LOPSIDED = 1.5
_LARGEST_SWING_UV = 20_000.0
"""Of a typical second. The job calls samples beyond ten volts missing, and cannot see this."""


@dataclass(frozen=True)
class Heard:
    alert: Alert
    delay_s: float


@dataclass
class Trial:
    rate_hz: float
    veog: list[Floats] = field(default_factory=list)
    statuses: list[Status] = field(default_factory=list)
    alerts: list[Heard] = field(default_factory=list)
    shut_from_s: float = math.inf
    shut_until_s: float = math.inf
    broke_off: str = ""
    alarm_failed: bool = False

    def add_samples(self, samples: Floats) -> None:
        self.veog.append(samples[0])

    def add_alert(self, alert: Alert, delay_s: float) -> None:
        self.alerts.append(Heard(alert, delay_s))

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
    return [contact, unit, polarity, _alert(trial)]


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
    up_uv, down_uv = _pulses(np.concatenate(trial.veog), trial.rate_hz)
    if trial.statuses[-1].veog_inverted or down_uv > max(_SMALLEST_BLINK_UV, _LOPSIDED * up_uv):
        return Finding(
            "Polarity",
            False,
            "inverted: blinks point down. Swap the eye leads, or add or drop --invert-veog.",
        )
    if not any(status.state == "AWAKE" for status in trial.statuses):
        return Finding(
            "Polarity",
            False,
            "unclear: the job saw no blink. Move the eye electrode closer to the eye.",
        )
    if up_uv < max(_SMALLEST_BLINK_UV, _LOPSIDED * down_uv):
        if trial.alert() is None:
            return Finding("Polarity", None, "unclear: no firm blinks. It may be inverted.")
        return Finding("Polarity", True, "no firm blinks to tell by, but the closure was seen.")
    return Finding("Polarity", True, "right.")


def _alert(trial: Trial) -> Finding:
    heard = trial.alert()
    if trial.broke_off:
        return Finding("Alert", False, f"the check broke off: {trial.broke_off}.")
    if heard is None:
        return Finding("Alert", False, "the job raised none when you shut your eyes.")
    if heard.delay_s > FRESH_S:
        return Finding("Alert", False, f"raised, but it took {heard.delay_s:.0f} s to come back.")
    if trial.alarm_failed:
        return Finding("Alert", False, "raised, but the --on-alert command failed.")
    early = sum(
        h.alert.kind == "EYES_CLOSED" and h.alert.at < trial.shut_from_s for h in trial.alerts
    )
    also = (
        f" It also raised {early} before: if your eyes were open then, expect false alarms."
        if early
        else ""
    )
    return Finding("Alert", True, f"the job raised it when you shut your eyes.{also}")


def _share(trial: Trial, holds: list[bool]) -> float:
    """Of the time, since a change brings statuses between the seconds."""
    spans = np.diff([status.at for status in trial.statuses])
    return float(spans[holds[:-1]].sum() / spans.sum())


def _swing_uv(trial: Trial) -> float:
    veog, second = np.concatenate(trial.veog), round(trial.rate_hz)
    veog = veog[np.isfinite(veog)]
    seconds = veog[: len(veog) // second * second].reshape(-1, second)
    return float(np.median(np.ptp(seconds, axis=1))) if len(seconds) else 0.0


def _pulses(veog: Floats, rate_hz: float) -> tuple[float, float]:
    """How far the VEOG reaches above, and below, both of its values 0.2 s away."""
    veog, step = veog[np.isfinite(veog)], round(rate_hz / 50)
    coarse = veog[: len(veog) // step * step].reshape(-1, step).mean(axis=1)
    before, after = coarse[10:-10] - coarse[:-20], coarse[10:-10] - coarse[20:]
    up, down = np.minimum(before, after), np.minimum(-before, -after)
    return float(np.percentile(up, 99.3)), float(np.percentile(down, 99.3))
