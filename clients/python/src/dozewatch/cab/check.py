"""The guided minute before a drive. Its steps go by the signal's own time."""

import time
from collections.abc import Callable

from dozewatch import Alert, Question, Status
from dozewatch.cab.alarm import Sounding
from dozewatch.cab.console import say
from dozewatch.cab.dialogue import Dialogue
from dozewatch.cab.links import Links
from dozewatch.cab.verdict import BLINKS_FROM_S, BLINKS_UNTIL_S, Heard, Trial

_LONGEST_SHUT_S = 20.0
_ALARM_S = 1.5
_OPEN_S = 10.0
_GIVE_UP_S = 8.0
_READING_S = 5.0
_OUTCOME_WITHIN_S = 6.0
_TRIES = 2
_ANSWERED = {"ANSWERED_BY_KEY": "a key", "ANSWERED_BY_BLINKS": "two blinks"}


class Check:
    def __init__(self, links: Links, trial: Trial) -> None:
        self._links, self._speaker = links, links.speaker
        self._trial = trial
        self._chimes = False
        self._outcome: Question | None = None

    def run(self) -> None:
        trial, acquisition = self._trial, self._links.acquisition
        say("1. Sit still and look ahead.")
        self._wait(BLINKS_FROM_S)
        self._prompt("2. Blink firmly, every two seconds.")
        self._wait(BLINKS_UNTIL_S)
        trial.headset_fault = acquisition.trouble()
        self._prompt(
            "3. Shut your eyes, and keep them shut until the alarm or the next tone."
            + (" Ignore a soft chime." if self._links.dialogue else "")
        )
        trial.shut_from_s = acquisition.position_s
        # A question that gets no chime is withdrawn, so only in this step can one raise the alarm.
        self._chimes = True
        self._wait(trial.shut_from_s + _LONGEST_SHUT_S, trial.alert)
        self._chimes = False
        heard = trial.alert()
        # An alert is dated by the end of its hop, which can lie just beyond the newest sample.
        trial.shut_until_s = max(acquisition.position_s, heard.alert.at if heard else 0)
        if heard is not None:
            self._speaker.alarm(Sounding(heard.alert, 1), time.monotonic())
            self._links.stopping.wait(_ALARM_S)
            self._speaker.alarm(None, time.monotonic())
        self._prompt("4. Open your eyes, look ahead, and blink now and then.")
        self._wait(trial.shut_until_s + _OPEN_S)
        if self._links.dialogue and not trial.broke_off:
            self._teach_the_chime(self._links.dialogue)
        self._remark()
        trial.alarm_failed = not self._speaker.finish()

    def _teach_the_chime(self, dialogue: Dialogue) -> None:
        """A driver who fails is protected all the same, so it ends in a remark."""
        acquisition = self._links.acquisition
        step = (
            "5. When the detector is unsure, it chimes. Answer within 3 s with two firm blinks or "
            "any key, or the alarm starts. Try it at the next chime."
        )
        for _ in range(_TRIES):
            say(step)
            self._wait(acquisition.position_s + _READING_S)
            if acquisition.has_ended() or self._trial.broke_off:
                break
            self._outcome = None
            dialogue.chime(None, time.monotonic())
            self._wait(acquisition.position_s + _OUTCOME_WITHIN_S, lambda: self._outcome)
            if remark := _answer_remark(self._outcome):
                self._trial.remarks.append(remark)
                return
            step = "No answer was seen. Open your eyes, blink, and try once more."
        self._trial.remarks.append(
            "Question: no answer was seen. If blinks do not work for you, keep a key or the "
            "button within reach, or pass --no-questions."
        )

    def _hear(self, question: Question) -> None:
        if self._chimes and self._links.dialogue:
            self._links.dialogue.hear(question, self._links.acquisition.age_s, time.monotonic())
        elif question.outcome not in ("PENDING", "WITHDRAWN"):
            self._outcome = question

    def _remark(self) -> None:
        if self._speaker.has_only_the_bell:
            self._trial.remarks.append("Sound: only the terminal's bell. Be sure that you hear it.")
        if depot := self._links.depot:
            trouble = depot.trouble()
            self._trial.remarks.append(
                f"Depot: {trouble or 'no answer yet'}. The alarm does not need it."
                if trouble or not depot.has_delivered
                else "Depot: the samples reach the broker."
            )

    def _prompt(self, step: str) -> None:
        if not self._trial.broke_off:
            self._speaker.prompt(step)

    def _wait(self, until_s: float, or_until: Callable[[], object] = lambda: False) -> None:
        """Until the headset, and then detection, has got that far."""
        trial, acquisition = self._trial, self._links.acquisition
        while not trial.broke_off and not or_until():
            if acquisition.position_s >= until_s and trial.judged_s() >= until_s - 2:
                return
            news = self._links.detection.next(0.05)
            if self._links.button.was_pressed() and self._links.dialogue:
                self._links.dialogue.press()
            if isinstance(news, Question):
                self._hear(news)
            elif isinstance(news, Alert):
                trial.alerts.append(Heard(news, acquisition.age_s(news.at)))
            elif isinstance(news, Status):
                trial.statuses.append(news)
            elif self._links.stopping.is_set():
                trial.broke_off = "it was interrupted"
            elif acquisition.has_ended() and acquisition.age_s(acquisition.position_s) > 3:
                # A recording may end before the last step does.
                if trial.alert() is None:
                    trial.broke_off = "the recording ended"
                return
            elif acquisition.age_s(trial.judged_s()) > _GIVE_UP_S:
                stale = f"no fresh status from {self._links.detection.name}"
                trial.broke_off = self._links.trouble() or stale


def _answer_remark(question: Question | None) -> str:
    if question is None or not question.answered:
        return ""
    return f"Question: answered by {_ANSWERED[question.outcome]} after {question.waited_s:.1f} s."
