"""Lines for the driver go to standard output, all else to standard error."""

import contextlib
import sys
from typing import TextIO


class UsageError(Exception):
    """Something the user can mend. The message names the cause and the fix."""


def say(line: str) -> None:
    _write(sys.stdout, _printable(line) + "\n")


def tell(line: str) -> None:
    _write(sys.stderr, _printable(line) + "\n")


def ring() -> None:
    _write(sys.stdout, "\a")


def _printable(line: str) -> str:
    """A stream's name must not steer the terminal."""
    return "".join(c if c.isprintable() else f"\\u{ord(c):04x}" for c in line)


def _write(stream: TextIO, text: str) -> None:
    # A terminal that has gone away must not stop the samples or the alarm command.
    with contextlib.suppress(OSError):
        stream.write(text.encode(stream.encoding, "backslashreplace").decode(stream.encoding))
        stream.flush()
