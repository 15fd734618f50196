"""Makes alarms and notices heard: by the user's commands, or by the terminal's bell."""

import contextlib
import json
import os
import shlex
import shutil
import subprocess
import tempfile

from dozewatch.cab.alarm import Sounding
from dozewatch.cab.console import UsageError, ring, say, tell

_BELL_EVERY_S = {1: 1.0, 2: 0.5, 3: 0.2}
_COMMAND_EVERY_S = {1: 2.0, 2: 1.5, 3: 1.0}
_NOTICE_EVERY_S = 30.0
_COMMAND_LIMIT_S = 10.0
_WORDS = {
    "EYES_CLOSED": "your eyes are shut",
    "CLOSED_3S": "your eyes have been shut for 3 s",
    "CLOSED_6S": "your eyes have been shut for 6 s",
    "SLEEP_ONSET": "you are falling asleep",
    "SIGNAL_LOST": "the signal stopped with your eyes shut",
}


class Command:
    """A program with its arguments. It gets JSON on standard input, and no shell is involved."""

    def __init__(self, flag: str, line: str) -> None:
        try:
            self._words = shlex.split(line, posix=os.name == "posix")
        except ValueError as error:
            raise UsageError(f"{flag}: {error}.") from None
        if not self._words or shutil.which(self._words[0]) is None:
            raise UsageError(f"{flag}: {line!r} does not start with a program that can be run.")
        self._flag = flag
        self._running: dict[subprocess.Popen[bytes], float] = {}
        self.has_failed = False

    @property
    def is_busy(self) -> bool:
        return bool(self._running)

    def start(self, text: str, level: int, now: float) -> None:
        try:
            # From a file, since a pipe that is not read could block the alarm.
            with tempfile.TemporaryFile() as given:
                given.write(text.encode() + b"\n")
                given.seek(0)
                env = os.environ | {"DOZEWATCH_LEVEL": str(level)}
                self._running[subprocess.Popen(self._words, stdin=given, env=env)] = now
        except OSError as error:
            self._fail(str(error))

    def tend(self, now: float) -> None:
        for process, started in list(self._running.items()):
            status = process.poll()
            if status is not None:
                del self._running[process]
                if status:
                    self._fail(f"it ended with status {status}")
                else:
                    self.has_failed = False
            elif now - started > _COMMAND_LIMIT_S:
                process.kill()

    def finish(self) -> None:
        for process in self._running:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(2)
            process.kill()
            process.wait()
        self.tend(0)

    def _fail(self, why: str) -> None:
        if not self.has_failed:
            tell(f"warning: the {self._flag} command failed, so the bell rings too: {why}")
            ring()
        self.has_failed = True


class Speaker:
    def __init__(self, on_alert: str | None, on_notice: str | None) -> None:
        self._on_alert = None if on_alert is None else Command("--on-alert", on_alert)
        self._on_notice = None if on_notice is None else Command("--on-notice", on_notice)
        self._commands = [c for c in (self._on_alert, self._on_notice) if c is not None]
        self._alert_id = ""
        self._cause: str | None = None
        self._rung = self._commanded = self._noticed = -float("inf")

    def alarm(self, sounding: Sounding | None, now: float) -> None:
        for own in self._commands:
            own.tend(now)
        if sounding is None:
            if self._alert_id:
                say("Eyes open.")
            self._alert_id = ""
            return
        alert, level, command = sounding.alert, sounding.level, self._on_alert
        is_new, self._alert_id = alert.id != self._alert_id, alert.id
        if is_new:
            say(f"WAKE UP: {_WORDS.get(alert.kind, 'a doze')}.")
        if command and (
            is_new or (not command.is_busy and now - self._commanded >= _COMMAND_EVERY_S[level])
        ):
            self._commanded = now
            command.start(alert.to_json(), level, now)
        if (not command or command.has_failed) and (
            is_new or now - self._rung >= _BELL_EVERY_S[level]
        ):
            self._rung = now
            ring()

    def notice(self, cause: str, now: float) -> None:
        """An empty cause means watched."""
        changed, was_told = cause != self._cause, bool(self._cause)
        self._cause = cause
        due = bool(cause) and (not was_told or now - self._noticed >= _NOTICE_EVERY_S)
        if changed or due:
            say(f"You are not watched: {cause}." if cause else "Watching.")
        if due:
            self._noticed = now
            if self._on_notice:
                self._on_notice.start(json.dumps({"watched": False, "cause": cause}), 1, now)
            if not self._on_notice or self._on_notice.has_failed:
                ring()

    def finish(self) -> bool:
        """Ends what still runs. Returns whether the commands worked."""
        for own in self._commands:
            own.finish()
        return not any(own.has_failed for own in self._commands)
