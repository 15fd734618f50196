"""Records on a byte stream, each after its length as four big-endian bytes."""

from collections.abc import Iterator
from typing import IO

_LONGEST = 1 << 20


def framed(record: bytes) -> bytes:
    return len(record).to_bytes(4, "big") + record


def read_frames(stream: IO[bytes]) -> Iterator[bytes]:
    """Up to the end, which for a writer that was killed can lie inside a frame."""
    while len(head := stream.read(4)) == 4:
        length = int.from_bytes(head, "big")
        if length > _LONGEST:
            raise ValueError(f"{head!r} starts no record")
        record = stream.read(length)
        if len(record) < length:
            return
        yield record
