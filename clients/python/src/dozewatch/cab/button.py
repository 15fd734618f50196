"""The driver's "I am awake": any key, or SIGUSR1 from a wired button."""

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

# A key that is held down or stuck repeats, and must count only once.
_RELEASED_S = 0.7


class Button:
    def __init__(self) -> None:
        self._pressed = False
        self._last = -float("inf")
        if sys.platform != "win32":
            signal.signal(signal.SIGUSR1, lambda *_: self._press())

    def was_pressed(self) -> bool:
        """Since the last call."""
        pressed = self._pressed
        if pressed:
            self._pressed = False
        return pressed

    @contextlib.contextmanager
    def reading_keys(self) -> Iterator[None]:
        with _single_keys():
            threading.Thread(target=self._read, daemon=True).start()
            yield

    def _press(self) -> None:
        now = time.monotonic()
        self._pressed |= now - self._last > _RELEASED_S
        self._last = now

    def _read(self) -> None:
        with contextlib.suppress(OSError):
            while os.read(0, 4096):
                self._press()
                time.sleep(0.05)


@contextlib.contextmanager
def _single_keys() -> Iterator[None]:
    """With no wait for Enter, and no Ctrl-S that would hold the bell back."""
    with contextlib.ExitStack() as restore:
        if sys.platform != "win32":
            import termios

            def apply(settings: list[Any]) -> None:
                with contextlib.suppress(termios.error):
                    termios.tcsetattr(0, termios.TCSANOW, settings)

            with contextlib.suppress(termios.error, OSError):
                if os.tcgetpgrp(0) == os.getpgrp():
                    before, single = termios.tcgetattr(0), termios.tcgetattr(0)
                    single[0] &= ~termios.IXON
                    single[3] &= ~(termios.ICANON | termios.ECHO)
                    restore.callback(apply, before)
                    apply(single)
        yield
