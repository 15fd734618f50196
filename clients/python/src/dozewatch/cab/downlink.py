"""Brings one session's alerts and statuses from Kafka, for a cab with no detector on board."""

import threading
from collections.abc import Callable

from dozewatch import Alert, Results, Status
from dozewatch._chunks import Session
from dozewatch._connection import Connection
from dozewatch.cab.detection import Detection
from dozewatch.cab.uplink import Uplink

# Kafka may first answer after the job has raised an alert, so reading starts this far back.
_LOOKBACK = 1000


class Downlink(Detection):
    def __init__(self, connect: Callable[[], Connection], session: Session, uplink: Uplink) -> None:
        super().__init__("the job")
        # An earlier run may have had the same name.
        self._session, subject = (session.name, session.start), session.subject
        self._uplink = uplink
        self._troubles = ["no connection to the broker"] * 2
        openers = (
            lambda: Results(Alert, connect(), subject, _LOOKBACK, follow=True),
            lambda: Results(Status, connect(), subject, _LOOKBACK, follow=True),
        )
        self._threads = [
            threading.Thread(target=self._follow, args=numbered, daemon=True)
            for numbered in enumerate(openers)
        ]
        for thread in self._threads:
            thread.start()

    def trouble(self) -> str:
        """The job judges only the samples that reach it."""
        return self._uplink.trouble() or self._troubles[0] or self._troubles[1]

    def stop(self) -> None:
        super().stop()
        for thread in self._threads:
            thread.join(2)

    def _follow(
        self, number: int, open_topic: Callable[[], Results[Alert] | Results[Status]]
    ) -> None:
        while not self._stopping.is_set():
            try:
                with open_topic() as results:
                    while not self._stopping.is_set():
                        record = results.poll(0.5)
                        self._troubles[number] = ""
                        if record and (record.session, record.session_start) == self._session:
                            self._news.put(record)
            # Whatever the fault, the driver must hear that alerts cannot come.
            except Exception as error:
                self._troubles[number] = str(error) or repr(error)
                self._stopping.wait(1)
