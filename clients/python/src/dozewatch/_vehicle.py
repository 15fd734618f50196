"""The producer of one driver's session."""

import threading
import time
from datetime import UTC, datetime
from typing import Self

import numpy as np
from confluent_kafka import KafkaError, KafkaException
from numpy.typing import ArrayLike, NDArray

from dozewatch._chunks import Chunk, Session, producer, refusal
from dozewatch._connection import LOG, Config, Connection
from dozewatch._errors import DozewatchError

_SHORTEST_CHUNK_S = 0.05


class Vehicle:
    """Sends one session. As a context manager, it ends the session on exit.

    Args:
        servers: the Kafka brokers, as `host:port,host:port`.
        subject: the driver.
        rate_hz: 100 to 4096.
        session: this drive's name; by default made from the start.
        start: when sample 0 was taken, with its time zone; by default now.
        replay: true for a recording, which then raises no alarm on the fleet page.
        topic_prefix: that of the job.
        config: librdkafka's settings, or a properties file, for SASL and TLS.
        buffer_s: how long samples wait through an outage. Older ones become a gap.
        offline: start without asking whether Kafka answers.
    """

    def __init__(
        self,
        servers: str,
        subject: str,
        rate_hz: float,
        *,
        session: str | None = None,
        start: datetime | None = None,
        replay: bool = False,
        topic_prefix: str = "dozewatch",
        config: Config = None,
        buffer_s: float = 600,
        offline: bool = False,
    ) -> None:
        self._session = Session.checked(
            subject, session, start or datetime.now(UTC), rate_hz, replay
        )
        if not 1 <= buffer_s <= 3600:
            raise ValueError("the buffer must be 1 to 3600 s")
        self.subject = subject
        self.session = self._session.name
        self.rate_hz = float(rate_hz)
        self.lost_s = 0.0
        """The seconds of signal that waited longer than `buffer_s`."""
        self._connection = Connection(servers, topic_prefix, config)
        self._topic = self._connection.topic("samples")
        self._producer = producer(self._connection, buffer_s)
        self._next_sample = 0
        self._held = np.empty((2, 0), "<f4")
        self._lock = threading.Lock()
        self._undelivered: dict[object, float] = {}
        self._refusal = ""
        self._closed = False
        if not offline:
            self._connection.partitions(self._producer, self._topic)

    def send(self, veog: ArrayLike, o2: ArrayLike) -> None:
        """Sends the next samples, in microvolts, with NaN where one is missing.

        Closing the eyes must make `veog` positive. Less than 50 ms waits for the next call.
        """
        channels = [_channel("veog", veog), _channel("o2", o2)]
        if len(channels[0]) != len(channels[1]):
            raise ValueError(f"veog has {len(channels[0])} samples, but o2 has {len(channels[1])}")
        self._require_open()
        self._held = np.hstack([self._held, np.stack(channels)])
        if self._held.shape[1] >= _SHORTEST_CHUNK_S * self.rate_hz:
            self._release()
        self._raise_if_refused()

    def skip(self, samples: int) -> None:
        """Leaves a gap for samples that were lost, so that later ones keep their times."""
        if samples < 0:
            raise ValueError("cannot skip backwards")
        self._require_open()
        self._release()
        self._next_sample += int(samples)

    @property
    def backlog_s(self) -> float:
        """How long the oldest chunk has waited for Kafka to take it. Any thread may ask."""
        self._producer.poll(0)
        with self._lock:
            oldest = next(iter(self._undelivered.values()), None)
        return 0.0 if oldest is None else time.monotonic() - oldest

    def flush(self, timeout_s: float = 30) -> None:
        """Waits until Kafka has everything. Gives up after `timeout_s` without progress."""
        self._release()
        waiting = len(self._producer)
        while left := self._producer.flush(timeout_s):
            if left >= waiting:
                cause = self._connection.last_error or "it does not answer"
                raise DozewatchError(f"{left} chunks have not reached Kafka: {cause}")
            waiting = left
        self._raise_if_refused()

    def close(self, timeout_s: float = 30) -> None:
        """Ends the session. Raises if any of it did not reach Kafka."""
        if self._closed:
            return
        self._closed = True
        self._release()
        if self._next_sample:
            self._produce(Chunk.ending(self._session, self._next_sample))
        self.flush(timeout_s)
        if self.lost_s:
            raise DozewatchError(f"{self.lost_s:.1f} s of samples were lost in an outage.")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        try:
            self.close()
        except DozewatchError as also:
            if error is None:
                raise
            LOG.warning("%s", also)

    def _release(self) -> None:
        held, self._held = self._held, self._held[:, :0].copy()
        for chunk in Chunk(self._session, self._next_sample, held).split():
            self._produce(chunk)

    def _produce(self, chunk: Chunk) -> None:
        seconds, self._next_sample = chunk.seconds, chunk.end_sample
        ticket = object()
        with self._lock:
            self._undelivered[ticket] = time.monotonic()
        while True:
            try:
                self._producer.produce(
                    self._topic,
                    chunk.encode(),
                    self.subject.encode(),
                    on_delivery=lambda error, _: self._settle(ticket, seconds, error),
                )
                break
            except BufferError:
                self._producer.poll(0.1)
            except KafkaException as error:
                self._settle(ticket, seconds, error.args[0])
                break
        self._producer.poll(0)

    def _settle(self, ticket: object, seconds: float, error: KafkaError | None) -> None:
        with self._lock:
            del self._undelivered[ticket]
            if error is not None:
                self.lost_s += seconds
                self._refusal = refusal(self._connection, error) or self._refusal

    def _raise_if_refused(self) -> None:
        why, self._refusal = self._refusal, ""
        if why:
            raise DozewatchError(why)

    def _require_open(self) -> None:
        if self._closed:
            raise ValueError("the session has ended")


def _channel(name: str, values: ArrayLike) -> NDArray[np.float32]:
    given = np.asanyarray(values)
    if given.dtype.kind not in "fiu" or sum(length > 1 for length in given.shape) > 1:
        raise ValueError(f"{name} must be one row of numbers, not {given.dtype} {given.shape}")
    floats = np.array(given, dtype="<f4").ravel()
    if isinstance(given, np.ma.MaskedArray):
        floats[np.broadcast_to(given.mask, given.shape).ravel()] = np.nan
    return floats
