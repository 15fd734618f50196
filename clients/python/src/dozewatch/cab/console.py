"""Lines for the driver go to standard output, all else to standard error."""

import atexit
import contextlib
import os
import queue
import threading

_MOST_WAITING = 1000


class UsageError(Exception):
    """Something the user can mend. The message names the cause and the fix."""


# A terminal that has stalled or gone away must not stop the samples or the alarm.
_waiting: queue.Queue[tuple[int, str] | threading.Event] = queue.Queue(_MOST_WAITING)


def say(line: str) -> None:
    _put((1, _printable(line) + "\n"))


def tell(line: str) -> None:
    _put((2, _printable(line) + "\n"))


def ring() -> None:
    _put((1, "\a"))


@atexit.register
def flush() -> None:
    _put(written := threading.Event())
    written.wait(2)


def _printable(line: str) -> str:
    """A stream's name must not steer the terminal."""
    return "".join(c if c.isprintable() else f"\\u{ord(c):04x}" for c in line)


def _put(item: tuple[int, str] | threading.Event) -> None:
    with contextlib.suppress(queue.Full):
        _waiting.put_nowait(item)


def _write_all() -> None:
    while True:
        item = _waiting.get()
        if isinstance(item, threading.Event):
            item.set()
            continue
        descriptor, text = item
        with contextlib.suppress(OSError):
            encoding = os.device_encoding(descriptor) or "utf-8"
            os.write(descriptor, text.encode(encoding, "backslashreplace"))


threading.Thread(target=_write_all, daemon=True).start()
