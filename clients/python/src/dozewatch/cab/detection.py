"""Whatever judges the samples: the detector on board, or else the job at the depot."""

import queue
import threading

from dozewatch import Alert, Question, Status

News = Alert | Question | Status


class Detection:
    def __init__(self, name: str) -> None:
        self.name = name
        self.can_ask = False
        self.fault = ""
        """Why it does not run, until it does again. A connection's troubles are less certain."""
        self._news: queue.SimpleQueue[News] = queue.SimpleQueue()
        self._stopping = threading.Event()

    def next(self, timeout_s: float) -> News | None:
        try:
            return self._news.get(timeout=timeout_s)
        except queue.Empty:
            return None

    def trouble(self) -> str:
        return self.fault

    def is_busy(self) -> bool:
        """Whether it is known to have more to say of the samples so far."""
        return False

    def stop(self) -> None:
        self._stopping.set()
