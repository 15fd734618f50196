"""Runs the Java detector as a child process, and starts it again when it dies or hangs."""

import contextlib
import os
import queue
import signal
import subprocess
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import IO, cast

from dozewatch import Alert, Question, Status
from dozewatch._chunks import Chunk, joined
from dozewatch._repeats import Repeats
from dozewatch._wire import Codec
from dozewatch.cab.console import tell
from dozewatch.cab.detection import Detection, News
from dozewatch.cab.frames import framed, read_frames

_HUNG_S = 2.0
_ASK_EVERY_S = 0.25
# In a checkout, the first start builds the product.
_FIRST_START_S = 300.0
_RESTART_S = 20.0
# A new detector is given this much of the past, so that it sees a closure that is under way.
_HISTORY_S = 60.0
_BAD_USAGE = 2
# A detector that can ask finds this in its environment, and writes it back as its first frame.
_QUESTIONS = "DOZEWATCH_QUESTIONS"

_KINDS: list[tuple[Codec, type[News]]] = [
    (Codec("QuestionRecord"), Question),
    (Codec("AlertRecord"), Alert),
    (Codec("StatusRecord"), Status),
]


class _Child:
    """One process. It writes an empty frame when it is ready, and after each that it is sent."""

    def __init__(self, words: list[str], on_record: Callable[[bytes], None]) -> None:
        # In a session of its own, out of the terminal's reach. It ends when its input does.
        pipe, env = subprocess.PIPE, os.environ | {_QUESTIONS: "1"}
        self._process = subprocess.Popen(
            words, stdin=pipe, stdout=pipe, stderr=pipe, env=env, start_new_session=True
        )
        self._on_record = on_record
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._since = time.monotonic()
        self.unanswered = 1
        self.is_ready = self.has_caught_up = False
        self.complaint = ""
        self.ended = threading.Event()
        self._threads = [
            threading.Thread(target=work, args=(cast(IO[bytes], stream),), daemon=True)
            for work, stream in (
                (self._write, self._process.stdin),
                (self._read, self._process.stdout),
                (self._read_errors, self._process.stderr),
            )
        ]
        for thread in self._threads:
            thread.start()

    def send(self, record: bytes) -> None:
        with self._lock:
            self._since = self._since if self.unanswered else time.monotonic()
            self.unanswered += 1
        self._outbox.put(record)

    @property
    def quiet_s(self) -> float:
        """Since its last answer, or since it was asked if that is later."""
        return time.monotonic() - self._since

    def end(self, patience_s: float) -> int:
        self._outbox.put(None)
        try:
            self._process.wait(patience_s)
        except subprocess.TimeoutExpired:
            if os.name == "posix":
                # The whole group, since the command may be a script around the JVM.
                with contextlib.suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
        for thread in self._threads:
            thread.join(1)
        return self._process.wait()

    def _write(self, stream: IO[bytes]) -> None:
        with contextlib.suppress(OSError), stream:
            while (record := self._outbox.get()) is not None:
                stream.write(framed(record))
                stream.flush()

    def _read(self, stream: IO[bytes]) -> None:
        try:
            with stream:
                for record in read_frames(stream):
                    if record:
                        self._on_record(record)
                        continue
                    with self._lock:
                        self._since, self.unanswered = time.monotonic(), self.unanswered - 1
                        self.has_caught_up |= self.is_ready and not self.unanswered
                        self.is_ready = True
        except ValueError as error:
            self.complaint = f"its output is not a detector's: {error}"
        finally:
            self.ended.set()

    def _read_errors(self, stream: IO[bytes]) -> None:
        with stream:
            for line in stream:
                # The indented lines of a stack trace say less than the one above them.
                if line[:1].strip():
                    self.complaint = line.decode(errors="replace").strip()[:500]


class Detector(Detection):
    def __init__(self, command: list[str]) -> None:
        super().__init__("the detector")
        self.has_started = False
        self.is_misused = False
        """It refused its flags, so that trying again cannot help."""
        self._command = command
        self._repeats = Repeats()
        self._lock = threading.Lock()
        self._history: deque[Chunk] = deque()
        self._child: _Child | None = None
        self._thread = threading.Thread(target=self._supervise, daemon=True)
        self._thread.start()

    def send(self, chunk: Chunk) -> None:
        """Never waits."""
        with self._lock:
            self._history.append(chunk)
            oldest = chunk.first_sample - _HISTORY_S * chunk.session.rate_hz
            while self._history[0].first_sample < oldest:
                self._history.popleft()
            if self._child is not None:
                self._child.send(chunk.encode())

    def is_busy(self) -> bool:
        child = self._child
        return bool(child and child.is_ready and child.unanswered) or not self._news.empty()

    def stop(self) -> None:
        super().stop()
        self._thread.join()

    def _supervise(self) -> None:
        while not self._stopping.is_set():
            try:
                was_useful = self._run(_Child(self._command, self._take))
            except OSError as error:
                self.fault, was_useful = f"the detector cannot be started ({error})", False
            if not was_useful:
                self._stopping.wait(1)

    def _run(self, child: _Child) -> bool:
        with self._lock:
            self._child = child
            for chunk in joined(list(self._history)):
                child.send(chunk.encode())
        hangs = False
        while not (hangs or child.ended.wait(0.05) or self._stopping.is_set()):
            if child.is_ready:
                self.has_started, self.fault = True, ""
                if not child.unanswered and child.quiet_s > _ASK_EVERY_S:
                    child.send(b"")
            starting_s = _RESTART_S if self.has_started else _FIRST_START_S
            hangs = child.quiet_s > (_HUNG_S if child.is_ready else starting_s)
        with self._lock:
            self._child = None
            if child.is_ready and not child.has_caught_up:
                # It may be the past itself that the detector fails on.
                self._history.clear()
        if self.has_started:
            self.fault = "the detector hangs" if hangs else "the detector has stopped"
        status = child.end(0 if hangs else 1)
        why = "it does not answer" if hangs else child.complaint or f"exit status {status}"
        if not self.has_started:
            self.is_misused = status == _BAD_USAGE
            self.fault = f"the detector does not start ({why})"
        elif not self._stopping.is_set():
            tell(f"warning: starting the detector again ({why}).")
        return child.has_caught_up

    def _take(self, record: bytes) -> None:
        self.can_ask |= record == _QUESTIONS.encode()
        for codec, kind in _KINDS:
            if record.startswith(codec.header):
                news = kind(**codec.decode(record))
                if self._repeats.is_new(news):
                    self._news.put(news)
