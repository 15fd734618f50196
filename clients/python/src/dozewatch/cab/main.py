"""Wires the headset, the detector, Kafka and the speaker together.

Exits with 0, 2 for bad usage, or 1.
"""

import argparse
import signal
import sys
import threading
import time

from dozewatch import DozewatchError
from dozewatch.cab import arguments, lookout, startup
from dozewatch.cab.check import Check
from dozewatch.cab.console import UsageError, say, tell
from dozewatch.cab.drive import drive
from dozewatch.cab.headset import Disconnected
from dozewatch.cab.verdict import Trial, judge

# A terminal that closes, a stray key or a move to the background would stop the cab. So would a
# wired button that is pressed before the cab listens to it.
_IGNORED = ("SIGHUP", "SIGTSTP", "SIGQUIT", "SIGTTIN", "SIGTTOU", "SIGUSR1")


def main() -> int:
    words, stopping = sys.argv[1:], threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    if not arguments.is_run(words):
        return _attempt(words, stopping)[0]
    for name in set(_IGNORED) & set(dir(signal)):
        signal.signal(getattr(signal, name), signal.SIG_IGN)
    on_notice, cause = arguments.on_notice(words), "it has failed"
    with lookout.posted(on_notice):
        try:
            status, cause = _attempt(words, stopping)
        finally:
            if cause and not stopping.is_set():
                lookout.announce_end(cause, on_notice)
    return status


def _attempt(words: list[str], stopping: threading.Event) -> tuple[int, str]:
    """The exit status, and what went wrong."""
    try:
        args = arguments.parse(words)
        if args.command == "list":
            return _list(args.what), ""
        return _check(args, stopping) if args.command == "check" else _drive(args, stopping), ""
    except SystemExit as refusal:
        return (2, "its flags are wrong") if refusal.code else (0, "")
    except (UsageError, DozewatchError, Disconnected) as error:
        tell(f"dozewatch-cab: {error}")
        return 2 if isinstance(error, UsageError) else 1, str(error).rstrip(".")


def _list(what: str) -> int:
    if what == "boards":
        from dozewatch.cab.board import describe_all
    else:
        from dozewatch.cab.lsl import describe_all
    lines = describe_all()
    for line in lines:
        say(line)
    if not lines:
        tell("No LSL stream was found. For BrainFlow, see `dozewatch-cab list boards`.")
    return 0


def _drive(args: argparse.Namespace, stopping: threading.Event) -> int:
    with startup.running(args, stopping, []) as links, links.button.reading_keys():
        tell('Press any key for "I am awake", and Ctrl-C to stop.')
        try:
            drive(links, is_demo=args.command == "demo")
        finally:
            links.speaker.alarm(None, time.monotonic())
    return 0


def _check(args: argparse.Namespace, stopping: threading.Event) -> int:
    trial = Trial()
    with startup.running(args, stopping, [trial.chunks.append]) as links:
        with links.button.reading_keys():
            Check(links, trial).run()
        return _report(trial)


def _report(trial: Trial) -> int:
    findings = judge(trial)
    for finding in findings:
        say(f"{finding.topic}: {finding.words}")
    for remark in trial.remarks:
        say(remark)
    protected = all(finding.ok for finding in findings)
    say("Ready to drive." if protected else "You would NOT be protected.")
    return 0 if protected else 1
