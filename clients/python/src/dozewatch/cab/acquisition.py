"""Reads the headset in a thread of its own, and hands its samples on as chunks."""

import bisect
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dozewatch._chunks import Chunk, Session
from dozewatch.cab.channels import Montage
from dozewatch.cab.console import UsageError, tell
from dozewatch.cab.dialogue import Dialogue
from dozewatch.cab.headset import Block, Disconnected, Headset
from dozewatch.cab.rate import RateWatch
from dozewatch.cab.timeline import Run, Timeline

_QUIET_S = 2.0
_REMEMBERED_READS = 4000

Listener = Callable[[Chunk], None]


class Acquisition:
    def __init__(
        self, headset: Headset, montage: Montage, session: Session, already_read: list[Block]
    ) -> None:
        self.session = session
        self._headset = headset
        self._montage = montage
        self._already_read = already_read
        self._listeners: list[Listener] = []
        self._dialogue: Dialogue | None = None
        self._timeline = Timeline(session.rate_hz, montage.layout.counter_cycles)
        self._rate: RateWatch | None = None
        self._next_sample = 0
        self._started = self._heard = time.monotonic()
        self._lock = threading.Lock()
        self._reads: deque[tuple[float, float]] = deque(maxlen=_REMEMBERED_READS)
        self._break = ""
        self._failure: Exception | None = None
        self._stopping = threading.Event()

    def start(self, listeners: list[Listener], dialogue: Dialogue | None, any_pace: bool) -> None:
        """No listener may wait. `any_pace` is for a recording whose rate the user has given."""
        self._listeners, self._dialogue = listeners, dialogue
        self._rate = None if any_pace else RateWatch(self.session.rate_hz)
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def position_s(self) -> float:
        """The session's time at the newest sample."""
        return self._next_sample / self.session.rate_hz

    def has_ended(self) -> bool:
        """A recording has. Raises what stopped the thread otherwise."""
        if self._failure is not None:
            raise self._failure
        return not self._thread.is_alive()

    def age_s(self, session_s: float) -> float:
        """How long ago that moment of the session was read from the headset."""
        with self._lock:
            at = bisect.bisect_left(self._reads, (session_s, 0.0))
            read = self._reads[min(at, len(self._reads) - 1)][1] if self._reads else self._started
        return time.monotonic() - read

    def trouble(self) -> str:
        if time.monotonic() - self._heard > _QUIET_S:
            return f"no signal from the headset{f' ({self._break})' if self._break else ''}"
        return self._rate.trouble if self._rate else ""

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()

    def _run(self) -> None:
        try:
            for block in self._already_read:
                self._take(block)
            while not self._stopping.is_set() and self._read():
                pass
            self._send(self._timeline.finish(time.monotonic()))
            if self._next_sample:
                self._hand_on(Chunk.ending(self.session, self._next_sample))
        except Exception as error:
            self._failure = error
        finally:
            self._headset.disconnect()

    def _read(self) -> bool:
        try:
            block = self._headset.read()
        except Disconnected as error:
            self._send(self._timeline.finish(self._heard))
            self._reconnect(str(error))
            return True
        if block is not None and len(block.stamps):
            self._take(block)
            if self._rate:
                self._rate.add(self.position_s, self._heard)
        return block is not None

    def _take(self, block: Block) -> None:
        self._heard, self._break = time.monotonic(), ""
        picked = replace(block, samples=self._montage.apply(block.samples))
        self._send(self._timeline.add(picked, self._heard))

    def _reconnect(self, cause: str) -> None:
        tell(f"warning: {cause}; trying again.")
        self._timeline.restart()
        while True:
            self._break = cause
            self._headset.disconnect()
            if self._stopping.wait(0.5):
                return
            try:
                if self._headset.connect() == self._montage.layout:
                    return
                cause = "it came back with other channels or another rate; start again"
            except (Disconnected, UsageError) as error:
                cause = str(error)

    def _send(self, runs: list[Run]) -> None:
        for run in runs:
            chunk = Chunk(self.session, self._next_sample + run.gap, run.samples.astype(np.float32))
            self._next_sample = chunk.end_sample
            with self._lock:
                self._reads.append((self.position_s, time.monotonic()))
            for part in chunk.split():
                self._hand_on(self._dialogue.add_to(part) if self._dialogue else part)

    def _hand_on(self, chunk: Chunk) -> None:
        for listener in self._listeners:
            listener(chunk)
