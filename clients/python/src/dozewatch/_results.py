"""The consumers of the result topics."""

import inspect
import time
from typing import Generic, Self, TypeVar

from confluent_kafka import (
    OFFSET_BEGINNING,
    Consumer,
    KafkaError,
    KafkaException,
    Message,
    TopicPartition,
)

from dozewatch._connection import ANSWER_S, LOG, SLOW_ANSWER_S, Config, Connection
from dozewatch._errors import DozewatchError
from dozewatch._records import Alert, Episode, Question, Status
from dozewatch._repeats import Repeats
from dozewatch._wire import Codec, partition_of

R = TypeVar("R", Alert, Episode, Question, Status)

_TOPICS = {Alert: "alerts", Episode: "episodes", Question: "questions", Status: "status"}
_LOOK_FOR_PARTITIONS_S = 5.0
# When a driver's records move to another partition, this many of its last are read.
_MOVE_LOOKBACK = 1000
_NO_LEADER_YET = {
    KafkaError.NOT_LEADER_FOR_PARTITION,
    KafkaError.LEADER_NOT_AVAILABLE,
    KafkaError.OFFSET_NOT_AVAILABLE,
    KafkaError.UNKNOWN_TOPIC_OR_PART,
    KafkaError._UNKNOWN_PARTITION,
}


class Results(Generic[R]):
    """An iterator over a result topic, from where it stood when this was made.

    It waits through outages. Close it, or use it as a context manager.
    """

    def __init__(
        self,
        kind: type[R],
        connection: Connection,
        subject: str | None,
        lookback: int | None,
        follow: bool,
    ) -> None:
        self._kind: type[R] = kind
        self._codec = Codec(f"{kind.__name__}Record")
        self._connection = connection
        self._topic = connection.topic(_TOPICS[kind])
        self._key = None if subject is None else subject.encode()
        self._from_start = lookback is None
        self._follow = follow
        self._repeats = Repeats()
        self._assigned: set[int] = set()
        self._at_end: set[int] = set()
        self._ends: dict[int, int] = {}
        self._consumer = connection.client(
            Consumer,
            {
                # librdkafka wants a name, but no group is joined and nothing is committed.
                "group.id": connection.topic("python"),
                "enable.auto.commit": False,
                "auto.offset.reset": "earliest",
                "isolation.level": "read_committed",
                "enable.partition.eof": not follow,
            },
        )
        self._looked = time.monotonic()
        try:
            self._assign(lookback, ANSWER_S)
        except DozewatchError:
            self.close()
            raise

    def poll(self, timeout_s: float) -> R | None:
        """The next record, or None if none comes in time."""
        deadline = time.monotonic() + timeout_s
        while not self._has_ended():
            if self._follow and time.monotonic() - self._looked > _LOOK_FOR_PARTITIONS_S:
                self._look_for_partitions()
            message = self._consumer.poll(min(0.2, max(0.0, deadline - time.monotonic())))
            record = None if message is None else self._record(message)
            if record is not None or time.monotonic() >= deadline:
                return record
        return None

    def close(self) -> None:
        self._consumer.close()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> R:
        while not self._has_ended():
            record = self.poll(1)
            if record is not None:
                return record
        raise StopIteration

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _has_ended(self) -> bool:
        return not self._follow and self._at_end >= self._assigned

    def _assign(self, lookback: int | None, patience_s: float) -> None:
        count = self._connection.partitions(self._consumer, self._topic, patience_s)
        # After partitions were added, the job goes on writing to a driver's old one for minutes.
        # Only the statuses are too many to read whole, and missing ones show.
        wanted = (
            {partition_of(self._key, count)}
            if self._key is not None and self._kind is Status and not self._from_start
            else set(range(count))
        )
        try:
            added = [self._start(it, lookback, patience_s) for it in wanted - self._assigned]
            if added:
                self._consumer.incremental_assign(added)
        except KafkaException as error:
            raise self._failure(error) from None
        self._assigned |= wanted

    def _start(self, number: int, lookback: int | None, patience_s: float) -> TopicPartition:
        if lookback is None and self._follow:
            return TopicPartition(self._topic, number, OFFSET_BEGINNING)
        ends = self._first_and_end(TopicPartition(self._topic, number), patience_s)
        self._ends[number] = ends[1]
        first = ends[0] if lookback is None else max(ends[0], ends[1] - lookback)
        return TopicPartition(self._topic, number, first)

    def _first_and_end(self, partition: TopicPartition, patience_s: float) -> tuple[int, int]:
        """A partition that is new, or has lost its broker, has no leader for a moment."""
        deadline = time.monotonic() + patience_s
        while True:
            try:
                return self._consumer.get_watermark_offsets(partition, SLOW_ANSWER_S)
            except KafkaException as error:
                if error.args[0].code() not in _NO_LEADER_YET or time.monotonic() >= deadline:
                    raise
            time.sleep(0.1)

    def _look_for_partitions(self) -> None:
        try:
            self._assign(None if self._key is None else _MOVE_LOOKBACK, 0)
        except DozewatchError as error:
            LOG.info("%s", error)
        self._looked = time.monotonic()

    def _record(self, message: Message) -> R | None:
        error = message.error()
        if error is not None:
            if error.code() == KafkaError._PARTITION_EOF:
                self._at_end.add(message.partition() or 0)
            elif error.fatal() or error.code() == KafkaError.TOPIC_AUTHORIZATION_FAILED:
                raise self._failure(error)
            return None
        # librdkafka reports an end only after an empty fetch, which a busy topic never gives.
        partition = message.partition() or 0
        if not self._follow and (message.offset() or 0) + 1 >= self._ends[partition]:
            self._at_end.add(partition)
        if self._key is not None and message.key() != self._key:
            return None
        try:
            record = self._kind(**self._codec.decode(message.value() or b""))
        except ValueError as fault:
            LOG.warning(
                "Skipping offset %s of %s-%s: %s",
                message.offset(),
                self._topic,
                message.partition(),
                fault,
            )
            return None
        return record if self._repeats.is_new(record) else None

    def _failure(self, error: KafkaError | KafkaException) -> DozewatchError:
        return DozewatchError(f"cannot read {self._topic}: {self._connection.describe(error)}")


class _Follower(Generic[R]):
    """Opens one result topic. `alerts` and the three like it are of this class."""

    def __init__(self, name: str, kind: type[R], summary: str) -> None:
        self._kind: type[R] = kind
        self.__name__ = name
        self.__doc__ = f"{summary}\n\n{inspect.getdoc(self.__call__)}"

    def __call__(
        self,
        servers: str,
        *,
        subject: str | None = None,
        from_start: bool = False,
        follow: bool = True,
        topic_prefix: str = "dozewatch",
        config: Config = None,
    ) -> Results[R]:
        """Connects, and returns an iterator over the topic's records.

        Args:
            servers: the Kafka brokers, as `host:port,host:port`.
            subject: only this driver's.
            from_start: begin with what the topic already holds.
            follow: false to stop at the topic's end.
            topic_prefix: that of the job.
            config: librdkafka's settings, or a properties file, for SASL and TLS.
        """
        connection = Connection(servers, topic_prefix, config)
        return Results(self._kind, connection, subject, None if from_start else 0, follow)


alerts = _Follower("alerts", Alert, "Each alert once, as it is raised.")
episodes = _Follower("episodes", Episode, "Each finished doze, once the job has committed it.")
questions = _Follower(
    "questions", Question, "Each question when it is asked, and with its outcome."
)
statuses = _Follower("statuses", Status, "Each session's state, every second and on change.")
