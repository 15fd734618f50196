"""A simulated driver, whom the detector's own simulator draws: their headset and their answers."""

import io
import math
import subprocess
import time

import numpy as np

from dozewatch import Question
from dozewatch._chunks import Chunk
from dozewatch.cab.detection import News
from dozewatch.cab.dialogue import Dialogue
from dozewatch.cab.frames import read_frames
from dozewatch.cab.headset import READ_EVERY_S, Block, Channel, Layout

_FIRST_CHIME_S = 4.0
_REACTION_S = 1.5


class SimulatedAnswers:
    """Plays one chime before the first doze, and answers each by key."""

    def __init__(self, dialogue: Dialogue) -> None:
        self._dialogue = dialogue
        self._chime_s = _FIRST_CHIME_S
        self._press_s = math.inf

    def act(self, position_s: float, news: News | None, now: float) -> None:
        if isinstance(news, Question):
            self._press_s = news.at + _REACTION_S if news.outcome == "PENDING" else math.inf
        if position_s >= self._chime_s:
            self._chime_s = math.inf
            self._dialogue.chime(None, now)
        if position_s >= self._press_s:
            self._press_s = math.inf
            self._dialogue.press()


class SimulatedHeadset:
    def __init__(self, detector: list[str], seconds: int) -> None:
        words = [*detector, f"--simulate={seconds}"]
        drawn = subprocess.check_output(words, stdin=subprocess.DEVNULL)
        chunks = [Chunk.decode(record) for record in read_frames(io.BytesIO(drawn))]
        self._rate_hz = chunks[0].session.rate_hz
        self._samples = np.hstack([chunk.samples for chunk in chunks]).astype(np.float64)
        self._started = 0.0
        self._next = 0

    def connect(self) -> Layout:
        self._started = time.monotonic()
        channels = (Channel("VEOG", "uV"), Channel("O2", "uV"))
        return Layout("a simulated headset", self._rate_hz, channels, rate_is_fixed=True)

    def read(self) -> Block | None:
        if self._next >= self._samples.shape[1]:
            return None
        time.sleep(READ_EVERY_S)
        due = round((time.monotonic() - self._started) * self._rate_hz)
        indexes = np.arange(self._next, min(due, self._samples.shape[1]))
        self._next = due
        return Block(self._samples[:, indexes], indexes / self._rate_hz)

    def disconnect(self) -> None:
        pass
