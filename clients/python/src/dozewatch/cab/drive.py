"""The loop that runs for the length of a drive."""

import time

from dozewatch import Question, Status
from dozewatch.cab.alarm import Alarm
from dozewatch.cab.console import say
from dozewatch.cab.links import Links
from dozewatch.cab.simulated import SimulatedAnswers
from dozewatch.cab.watch import Watch


def drive(links: Links, is_demo: bool) -> None:
    """Until the cab is stopped, or a recording has ended and been judged."""
    acquisition, detection, dialogue = links.acquisition, links.detection, links.dialogue
    age_s, speaker = acquisition.age_s, links.speaker
    alarm, watch = Alarm(age_s, say), Watch(age_s, detection.name)
    simulated = SimulatedAnswers(dialogue) if is_demo and dialogue else None
    said = ""
    while not links.stopping.is_set() and (not acquisition.has_ended() or detection.is_busy()):
        news = detection.next(0.05)
        now = time.monotonic()
        if links.button.was_pressed():
            alarm.press(now)
            if dialogue:
                dialogue.press()
        if simulated:
            simulated.act(acquisition.position_s, news, now)
        if isinstance(news, Question):
            if dialogue:
                dialogue.hear(news, age_s, now)
        elif news is not None:
            alarm.hear(news, now)
        if isinstance(news, Status):
            watch.hear(news)
        speaker.alarm(alarm.sounding(now), now)
        # A connection may mend in a moment, but a detector that has stopped is said at once.
        cause = watch.cause(links.trouble() or speaker.trouble(), now, bool(detection.fault))
        if cause or watch.has_news:
            speaker.notice(cause, now)
        offline = links.depot.trouble() if links.depot else ""
        # The details in brackets change with every try.
        if (kind := offline.partition(" (")[0]) != said:
            said = kind
            say(f"Samples wait for the depot: {offline}." if offline else "The depot is back.")
