"""The loop that runs for the length of a drive."""

import threading
import time

from dozewatch import Status
from dozewatch.cab.alarm import Alarm
from dozewatch.cab.downlink import Downlink
from dozewatch.cab.speaker import Speaker
from dozewatch.cab.uplink import Uplink
from dozewatch.cab.watch import Watch


def drive(uplink: Uplink, downlink: Downlink, speaker: Speaker, stopping: threading.Event) -> None:
    """Until `stopping` is set, or a recording ends."""
    alarm, watch = Alarm(uplink.age_s), Watch(uplink.age_s)
    while not stopping.is_set() and not uplink.has_ended():
        news = downlink.next(0.05)
        now = time.monotonic()
        if news is not None:
            alarm.hear(news, now)
        if isinstance(news, Status):
            watch.hear(news)
        speaker.alarm(alarm.sounding(now), now)
        trouble = uplink.trouble() or downlink.trouble()
        cause = watch.cause(trouble, now)
        if cause or watch.has_news:
            speaker.notice(cause, now)
