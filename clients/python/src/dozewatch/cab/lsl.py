"""Headsets on the Lab Streaming Layer."""

import time
from typing import Any

import numpy as np
import pylsl
from pylsl import util

from dozewatch.cab.console import UsageError
from dozewatch.cab.headset import Block, Channel, Disconnected, Layout

_LOOK_S = 1.5
_ANSWER_S = 5.0
_DEAD_S = 10.0


def describe_all() -> list[str]:
    lines = []
    for found in pylsl.resolve_streams(_LOOK_S):
        try:
            layout = _layout(pylsl.StreamInlet(found, recover=False).info(_ANSWER_S))
        except (util.LostError, util.TimeoutError):
            continue
        names = ", ".join(channel.name or "?" for channel in layout.channels)
        lines.append(
            f"{layout.name} ({found.type()} on {found.hostname()}), {layout.rate_hz:g} Hz: {names}"
        )
    return lines


class LslHeadset:
    def __init__(self, wanted: str) -> None:
        self._wanted = wanted
        self._host = ""
        self._inlet: Any = None
        self._heard = 0.0

    def connect(self) -> Layout:
        found = [stream for stream in pylsl.resolve_streams(_LOOK_S) if self._fits(stream)]
        if not found:
            raise Disconnected(f"no LSL stream {self._wanted or 'of the type EEG'} was found")
        if len(found) > 1:
            listed = ", ".join(f"{s.name()} (source {s.source_id()})" for s in found)
            raise UsageError(
                f"several LSL streams fit: {listed}. Pass --lsl with a name or a source."
            )
        if found[0].channel_format() == pylsl.cf_string:
            raise UsageError(f"the LSL stream {found[0].name()} holds text, not samples.")
        # LSL's own recovery would hide a sender whose clock has started again.
        self._inlet = pylsl.StreamInlet(found[0], recover=False)
        try:
            layout = _layout(self._inlet.info(_ANSWER_S))
            self._inlet.open_stream(_ANSWER_S)
        except (util.LostError, util.TimeoutError):
            raise Disconnected("the LSL stream does not answer") from None
        # After a break, the next vehicle's headset must not be taken for this one.
        self._wanted = self._wanted or layout.name
        self._host = found[0].hostname()
        self._heard = time.monotonic()
        return layout

    def read(self) -> Block:
        try:
            samples, stamps = self._inlet.pull_chunk(timeout=0.1, max_samples=4096)
        except util.LostError:
            raise Disconnected("the LSL stream has stopped") from None
        if len(stamps):
            self._heard = time.monotonic()
        elif time.monotonic() - self._heard > _DEAD_S:
            raise Disconnected("the LSL stream sends nothing")
        rows = np.array(samples, np.float64).reshape(-1, self._inlet.channel_count).T
        return Block(rows, np.array(stamps, np.float64))

    def disconnect(self) -> None:
        self._inlet = None

    def _fits(self, stream: Any) -> bool:  # noqa: ANN401 - pylsl has no types
        if self._host and stream.hostname() != self._host:
            return False
        if self._wanted:
            return self._wanted in (stream.name(), stream.source_id())
        return stream.type().upper() in ("EEG", "EXG")


def _layout(info: Any) -> Layout:  # noqa: ANN401 - pylsl has no types
    channels = []
    described = info.desc().child("channels").child("channel")
    for _ in range(info.channel_count()):
        channels.append(Channel(described.child_value("label"), described.child_value("unit")))
        described = described.next_sibling("channel")
    return Layout(info.name(), info.nominal_srate(), tuple(channels))
