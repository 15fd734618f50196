"""The guided minute before a drive. Its steps go by the signal's own time."""

import threading
import time

from dozewatch import Alert, Status
from dozewatch.cab.alarm import Sounding
from dozewatch.cab.console import ring, say
from dozewatch.cab.downlink import Downlink
from dozewatch.cab.speaker import Speaker
from dozewatch.cab.uplink import Uplink
from dozewatch.cab.verdict import Trial

_LOOK_S = 12.0
_BLINK_S = 18.0
_SHORTEST_SHUT_S = 5.0
_LONGEST_SHUT_S = 20.0
_OPEN_S = 10.0
_GIVE_UP_S = 8.0


class Check:
    def __init__(
        self, uplink: Uplink, downlink: Downlink, speaker: Speaker, stopping: threading.Event
    ) -> None:
        self._uplink = uplink
        self._downlink = downlink
        self._speaker = speaker
        self._stopping = stopping

    def run(self, trial: Trial) -> None:
        say("1. Sit still and look ahead.")
        self._wait(trial, _LOOK_S)
        self._prompt(trial, "2. Blink firmly, every two seconds.")
        self._wait(trial, _LOOK_S + _BLINK_S)
        self._prompt(trial, "3. Shut your eyes, and keep them shut until the alarm or the bell.")
        trial.shut_from_s = self._uplink.position_s
        self._wait(trial, trial.shut_from_s + _SHORTEST_SHUT_S)
        self._wait(trial, trial.shut_from_s + _LONGEST_SHUT_S, until_alert=True)
        trial.shut_until_s = self._uplink.position_s
        if (heard := trial.alert()) is not None:
            self._speaker.alarm(Sounding(heard.alert, 1), time.monotonic())
        self._prompt(trial, "4. Open your eyes, look ahead, and blink now and then.")
        self._wait(trial, trial.shut_until_s + _OPEN_S)
        trial.alarm_failed = not self._speaker.finish()

    def _prompt(self, trial: Trial, step: str) -> None:
        if not trial.broke_off:
            say(step)
            ring()

    def _wait(self, trial: Trial, until_s: float, until_alert: bool = False) -> None:
        """Until the headset, and then the job, has got that far."""
        while not trial.broke_off and not (until_alert and trial.alert()):
            if self._uplink.position_s >= until_s and trial.judged_s() >= until_s - 2:
                return
            news = self._downlink.next(0.05)
            if isinstance(news, Alert):
                trial.add_alert(news, self._uplink.age_s(news.at))
            elif isinstance(news, Status):
                trial.statuses.append(news)
            elif self._stopping.is_set():
                trial.broke_off = "it was interrupted"
            elif self._uplink.has_ended() and self._uplink.age_s(self._uplink.position_s) > 3:
                # A recording may end before the last step does.
                if trial.alert() is None:
                    trial.broke_off = "the recording ended"
                return
            elif self._uplink.age_s(trial.judged_s()) > _GIVE_UP_S:
                trial.broke_off = (
                    self._uplink.trouble()
                    or self._downlink.trouble()
                    or "no fresh status from the job"
                )
