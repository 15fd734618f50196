"""Carries the headset's samples to Kafka, in a thread of its own."""

import bisect
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from dozewatch import DozewatchError, Vehicle
from dozewatch.cab.channels import Montage
from dozewatch.cab.console import UsageError, tell
from dozewatch.cab.headset import Disconnected, Floats, Headset, Layout
from dozewatch.cab.timeline import Run, Timeline

_QUIET_S = 2.0
_BACKLOG_S = 3.0
_REFUSAL_S = 5.0
_REMEMBERED_READS = 1200


class Uplink:
    def __init__(
        self,
        headset: Headset,
        layout: Layout,
        montage: Montage,
        vehicle: Vehicle,
        listener: Callable[[Floats], None] | None = None,
    ) -> None:
        self.vehicle = vehicle
        self.position_s = 0.0
        """The session's time at the newest sample."""
        self._headset = headset
        self._layout = layout
        self._montage = montage
        self._listener = listener
        self._timeline = Timeline(layout.rate_hz)
        self._started = self._heard = time.monotonic()
        self._lock = threading.Lock()
        self._reads: deque[tuple[float, float]] = deque(maxlen=_REMEMBERED_READS)
        self._break = ""
        self._refusal = ("", 0.0)
        self._failure: Exception | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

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
        now = time.monotonic()
        if now - self._heard > _QUIET_S:
            return f"no signal from the headset{f' ({self._break})' if self._break else ''}"
        if now < self._refusal[1]:
            return self._refusal[0]
        return "no connection to the broker" if self.vehicle.backlog_s > _BACKLOG_S else ""

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()

    def _run(self) -> None:
        try:
            while not self._stopping.is_set() and self._carry():
                pass
            self._send(self._timeline.finish(time.monotonic()))
        except Exception as error:
            self._failure = error
        finally:
            self._headset.disconnect()

    def _carry(self) -> bool:
        try:
            block = self._headset.read()
        except Disconnected as error:
            self._send(self._timeline.finish(self._heard))
            self._reconnect(str(error))
            return True
        if block is not None and len(block.stamps):
            self._heard, self._break = time.monotonic(), ""
            picked = replace(block, samples=self._montage.apply(block.samples))
            self._send(self._timeline.add(picked, self._heard))
        return block is not None

    def _reconnect(self, cause: str) -> None:
        tell(f"warning: {cause}; trying again.")
        self._timeline.restart()
        while True:
            self._break = cause
            self._headset.disconnect()
            if self._stopping.wait(0.5):
                return
            try:
                if self._headset.connect() == self._layout:
                    return
                cause = "it came back with other channels or another rate; start again"
            except (Disconnected, UsageError) as error:
                cause = str(error)

    def _send(self, runs: list[Run]) -> None:
        for run in runs:
            self.position_s += (run.gap + run.samples.shape[1]) / self._layout.rate_hz
            with self._lock:
                self._reads.append((self.position_s, time.monotonic()))
            if self._listener is not None:
                self._listener(run.samples)
            try:
                if run.gap:
                    self.vehicle.skip(run.gap)
                self.vehicle.send(*run.samples)
            except DozewatchError as error:
                self._refusal = (str(error), time.monotonic() + _REFUSAL_S)
