"""Keeps chunks until Kafka has them: on disk if it can, and otherwise in memory.

A run has a folder, which it locks. The folder holds numbered segments of a few seconds each, and a
segment holds framed SampleChunk records. Writing only appends, which spares a memory card.
"""

import contextlib
import os
import shutil
import time
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock

from dozewatch._chunks import Chunk
from dozewatch.cab.console import tell
from dozewatch.cab.frames import framed, read_frames

SEGMENT_S = 5.0

_MEMORY_S = 600.0
# Left for the rest of the vehicle's computer.
_SPARE_BYTES = 50_000_000
_LOCK = "lock"


@dataclass(eq=False)
class _Segment:
    born: float
    path: Path | None
    """None if it is not whole on disk."""
    chunks: list[Chunk] = field(default_factory=list)
    """Empty while it waits on disk alone."""
    delivered: int = 0
    ends_run: bool = False
    """The last of an earlier run, which may have been killed before it could end its session."""


class Spool:
    """For one thread. It takes over what earlier runs left for the same `destination`."""

    def __init__(self, root: Path | None, destination: str, keep_s: float) -> None:
        self.lost_s = 0.0
        self._root, self._keep_s = root, keep_s
        self._folder = root and root / f"{time.time_ns():020}-{os.getpid()}.{destination}"
        self._locks: dict[Path, FileLock] = {}
        self._segments: deque[_Segment] = deque()
        self._open: _Segment | None = None
        self._count = 0
        self._in_memory: deque[_Segment] = deque()
        self._warning = ""
        if root is not None:
            with contextlib.suppress(OSError):
                for folder in sorted(root.glob("[0-9]" * 20 + "-*.*")):
                    self._take_over(folder, folder.suffix == f".{destination}")

    def add(self, chunk: Chunk) -> None:
        if self._open is None or sum(own.seconds for own in self._open.chunks) >= SEGMENT_S:
            self._close_segment()
            self._open = _Segment(time.monotonic(), self._next_path())
            self._segments.append(self._open)
        segment = self._open
        segment.chunks.append(chunk)
        if segment.path is not None:
            try:
                with open(segment.path, "ab", opener=_for_owner) as file:
                    file.write(framed(chunk.encode()))
            except OSError as error:
                self._warn_of_disk(error.strerror or str(error))
                _delete(segment.path)
                segment.path = None
        if chunk.last:
            self._close_segment()

    def waiting(self) -> list[Chunk]:
        """The oldest that Kafka lacks, of one segment. Tell `delivered` before you ask again."""
        while self._segments:
            oldest = self._segments[0]
            if not oldest.chunks:
                oldest.chunks = _load(oldest)
            if oldest.delivered < len(oldest.chunks) or oldest is self._open:
                return oldest.chunks[oldest.delivered :]
            self._remove(oldest)
        return []

    def delivered(self, chunks: list[Chunk]) -> None:
        """Unless they have expired meanwhile."""
        if self._segments:
            oldest = self._segments[0]
            if any(own is chunks[0] for own in oldest.chunks):
                oldest.delivered += len(chunks)

    def expire(self) -> None:
        now = time.monotonic()
        while self._segments and now - self._segments[0].born > self._keep_s + SEGMENT_S:
            self._lose(self._segments[0])
        while self._root is not None and len(self._in_memory) * SEGMENT_S > _MEMORY_S:
            self._lose(self._in_memory[0])

    def close(self) -> bool:
        """Returns whether samples stay on disk. Those in memory are lost."""
        self._close_segment()
        self.waiting()
        while self._in_memory:
            self._lose(self._in_memory[0])
        for folder in list(self._locks):
            self._release(folder)
        return bool(self._segments)

    def _take_over(self, folder: Path, is_ours: bool) -> None:
        """Another destination's samples are not sent, but they expire all the same."""
        with contextlib.suppress(OSError):
            self._lock(folder)
            segments = []
            for path in sorted(folder.glob("*.chunks")):
                age_s = max(0, time.time() - path.stat().st_mtime)
                if age_s > self._keep_s:
                    _delete(path)
                    self._warn(f"samples that had waited for over {self._keep_s:g} s were deleted.")
                elif is_ours and path.stat().st_size:
                    segments.append(_Segment(time.monotonic() - age_s, path))
                elif is_ours:
                    _delete(path)
            self._segments += segments
            if segments:
                segments[-1].ends_run = True
            else:
                self._release(folder)

    def _lock(self, folder: Path) -> None:
        lock = FileLock(folder / _LOCK, timeout=0, mode=0o600, thread_local=False)
        lock.acquire()
        self._locks[folder] = lock

    def _release(self, folder: Path) -> None:
        self._locks.pop(folder).release()
        if not any(folder.glob("*.chunks")):
            _delete(folder / _LOCK)
            with contextlib.suppress(OSError):
                folder.rmdir()

    def _next_path(self) -> Path | None:
        if self._root is None or self._folder is None:
            return None
        try:
            self._root.mkdir(0o700, parents=True, exist_ok=True)
            self._folder.mkdir(0o700, exist_ok=True)
            if self._folder not in self._locks:
                self._lock(self._folder)
            if shutil.disk_usage(self._folder).free < _SPARE_BYTES:
                self._warn_of_disk("the disk is nearly full")
                return None
        except OSError as error:
            self._warn_of_disk(error.strerror or str(error))
            return None
        self._count += 1
        return self._folder / f"{self._count:09}.chunks"

    def _close_segment(self) -> None:
        segment, self._open = self._open, None
        if segment is None:
            return
        if segment.path is None:
            self._in_memory.append(segment)
        elif segment is not self._segments[0]:
            # It will wait, and a vehicle's power goes without warning.
            with contextlib.suppress(OSError), segment.path.open("ab") as file:
                os.fsync(file.fileno())
                segment.chunks = []

    def _lose(self, segment: _Segment) -> None:
        if segment is self._open:
            self._close_segment()
        unsent = (segment.chunks or _load(segment))[segment.delivered :]
        self._remove(segment)
        if unsent:
            self.lost_s += sum(chunk.seconds for chunk in unsent)
            self._warn("the oldest samples can wait no longer, and become a gap.")

    def _remove(self, segment: _Segment) -> None:
        self._segments.remove(segment)
        if segment.path is None:
            self._in_memory.remove(segment)
            return
        _delete(segment.path)
        if segment.ends_run:
            self._release(segment.path.parent)

    def _warn_of_disk(self, cause: str) -> None:
        self._warn(f"samples wait in memory, since {self._root} cannot be written: {cause}.")

    def _warn(self, warning: str) -> None:
        if warning not in self._warning:
            self._warning += warning
            tell(f"warning: {warning}")


def _load(segment: _Segment) -> list[Chunk]:
    chunks: list[Chunk] = []
    if segment.path is not None:
        try:
            with segment.path.open("rb") as file:
                for record in read_frames(file):
                    chunks.append(Chunk.decode(record))
        except (OSError, ValueError) as error:
            tell(f"warning: part of {segment.path} is damaged, and becomes a gap: {error}")
    if segment.ends_run and chunks and not chunks[-1].last:
        chunks.append(Chunk.ending(chunks[-1].session, chunks[-1].end_sample))
    return chunks


def _for_owner(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


def _delete(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()
