"""Makes the cab heard: by the user's commands, or else by sound, or else by the bell."""

import json

from dozewatch import Question
from dozewatch.cab.alarm import Sounding
from dozewatch.cab.command import Command
from dozewatch.cab.console import ring, say
from dozewatch.cab.sound import ALARMS, CHIME, NOTICE, PROMPT, Sound, Wave

_BELL_EVERY_S = {1: 1.0, 2: 0.5, 3: 0.2}
_COMMAND_EVERY_S = {1: 2.0, 2: 1.5, 3: 1.0}
_NOTICE_EVERY_S = 30.0
_WORDS = {
    "EYES_CLOSED": "your eyes are shut",
    "CLOSED_3S": "your eyes have been shut for 3 s",
    "CLOSED_6S": "your eyes have been shut for 6 s",
    "SLEEP_ONSET": "you are falling asleep",
    "SIGNAL_LOST": "the signal stopped with your eyes shut",
}


class Speaker:
    def __init__(
        self, on_alert: str | None, on_notice: str | None, on_question: str | None
    ) -> None:
        self._on_alert = None if on_alert is None else Command("--on-alert", on_alert)
        self._on_notice = None if on_notice is None else Command("--on-notice", on_notice)
        self._on_question = None if on_question is None else Command("--on-question", on_question)
        self._sound = Sound()
        self._alert_id = ""
        self._cause: str | None = None
        self._rung = self._commanded = self._noticed = -float("inf")

    @property
    def has_only_the_bell(self) -> bool:
        return self._on_alert is None and not self._sound.works

    def trouble(self) -> str:
        """Why an alarm would go unheard.

        One who starts with no sound at all has chosen the bell, unless they ask for notices.
        """
        needs_sound = not self._on_alert or self._on_alert.has_failed
        if needs_sound and (self._sound.has_played or self._on_notice) and not self._sound.works:
            return f"the alarm cannot be heard ({self._sound.fault})"
        return ""

    def alarm(self, sounding: Sounding | None, now: float) -> None:
        """Call it often, also with None."""
        if self._on_question and not self._on_question.has_failed and self._on_question.tend(now):
            self._play(CHIME)
        command = self._on_alert
        if command:
            command.tend(now)
        if sounding is None:
            self._sound.repeat(None)
            if self._alert_id:
                # A notice that the alarm has drowned is due again.
                self._alert_id, self._noticed = "", -float("inf")
            return
        alert, level = sounding.alert, sounding.level
        is_new, self._alert_id = alert.id != self._alert_id, alert.id
        if command and (
            is_new or (not command.is_busy and now - self._commanded >= _COMMAND_EVERY_S[level])
        ):
            self._commanded = now
            command.start(alert.to_json(), level, now)
        is_ours = not command or command.has_failed
        self._sound.repeat(ALARMS[level] if is_ours else None)
        if is_new:
            say(f"WAKE UP: {_WORDS.get(alert.kind, 'a doze')}.")
        bell_is_due = is_new or now - self._rung >= _BELL_EVERY_S[level]
        if is_ours and bell_is_due and not self._sound.works:
            self._rung = now
            ring()

    def notice(self, cause: str, now: float) -> None:
        """An empty cause means watched."""
        command = self._on_notice
        if command and not command.has_failed and command.tend(now):
            self._play(NOTICE)
        changed, was_told = cause != self._cause, bool(self._cause)
        self._cause = cause
        due = bool(cause) and (not was_told or now - self._noticed >= _NOTICE_EVERY_S)
        if changed or due:
            say(f"You are not watched: {cause}." if cause else "Watching.")
        if due:
            self._noticed = now
            self._signal(command, json.dumps({"watched": False, "cause": cause}), NOTICE, now)

    def chime(self, question: Question | None, now: float) -> None:
        say("Chime. Are you awake? Blink twice, or press a key.")
        text = question.to_json() if question else json.dumps({"cause": "CAB"})
        self._signal(self._on_question, text, CHIME, now)

    def prompt(self, step: str) -> None:
        say(step)
        self._play(PROMPT)

    def finish(self) -> bool:
        """Ends what still runs. Returns whether the commands worked."""
        commands = [own for own in (self._on_alert, self._on_notice, self._on_question) if own]
        for own in commands:
            if own.finish() and own is self._on_notice:
                self._play(NOTICE)
        self._sound.close()
        return not any(own.has_failed for own in commands)

    def _signal(self, command: Command | None, text: str, wave: Wave, now: float) -> None:
        if command:
            command.tend(now)
            command.start(text, 1, now)
        if not command or command.has_failed:
            self._play(wave)

    def _play(self, wave: Wave) -> None:
        if self._sound.works:
            self._sound.play(wave)
        else:
            ring()
