"""Wires the headset, Kafka and the speaker together. Exits with 0, 2 for bad usage, or 1."""

import argparse
import signal
import sys
import threading
import time

from dozewatch import DozewatchError, Vehicle, _properties
from dozewatch._connection import Connection
from dozewatch.cab import arguments
from dozewatch.cab.channels import Choice, Montage
from dozewatch.cab.check import Check
from dozewatch.cab.console import UsageError, ring, say, tell
from dozewatch.cab.downlink import Downlink
from dozewatch.cab.drive import drive
from dozewatch.cab.headset import Disconnected, Headset, Layout
from dozewatch.cab.speaker import Speaker
from dozewatch.cab.uplink import Uplink
from dozewatch.cab.verdict import Trial, judge

_LAST_FLUSH_S = 10.0


def main() -> int:
    args = arguments.parse(sys.argv[1:])
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    try:
        return _list(args.what) if args.command == "list" else _stream(args, stopping)
    except ModuleNotFoundError as error:
        extra = "lsl" if error.name == "pylsl" else "brainflow"
        tell(
            f"dozewatch-cab: {error.name} is missing. "
            f"Install this package with its extra [{extra}]."
        )
        return 2
    except UsageError as error:
        tell(f"dozewatch-cab: {error}")
        return 2
    except (DozewatchError, Disconnected) as error:
        tell(f"dozewatch-cab: {error}")
        return 1
    except Exception:
        if args.command == "run":
            say("You are not watched: dozewatch-cab has failed.")
            ring()
        raise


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


def _headset(args: argparse.Namespace) -> Headset:
    if args.board is not None:
        from dozewatch.cab.board import BoardHeadset

        return BoardHeadset(args.board, args.board_option, args.playback)
    if args.playback or args.board_option:
        raise UsageError("--playback and --board-option need --board.")
    from dozewatch.cab.lsl import LslHeadset

    return LslHeadset(args.lsl)


def _await(headset: Headset, speaker: Speaker, stopping: threading.Event) -> Layout:
    """The cab may be switched on before the headset is."""
    while True:
        try:
            return headset.connect()
        except Disconnected as error:
            speaker.notice(f"no signal from the headset ({error})", time.monotonic())
            if stopping.wait(1):
                raise


def _stream(args: argparse.Namespace, stopping: threading.Event) -> int:
    checking = args.command == "check"
    speaker = Speaker(args.on_alert, args.on_notice)
    try:
        # Read once, since it may be a pipe from a secret store.
        config = _properties.read(args.kafka_config) if args.kafka_config else None
        Connection(args.bootstrap_servers, args.topic_prefix, config)
    except (DozewatchError, ValueError) as error:
        raise UsageError(
            f"{error} (see --bootstrap-servers, --topic-prefix and --kafka-config)"
        ) from None
    headset = _headset(args)
    layout = headset.connect() if checking else _await(headset, speaker, stopping)
    try:
        montage = Montage(
            layout, Choice(args.veog, args.eeg, args.invert_veog, args.unit, args.veog_unit)
        )
        vehicle = Vehicle(
            args.bootstrap_servers,
            # Under a name of its own and as a replay, a check is in no record and alarms no desk.
            f"{args.subject} (check)" if checking else args.subject,
            layout.rate_hz,
            session=args.session,
            replay=checking,
            topic_prefix=args.topic_prefix,
            config=config,
            buffer_s=args.buffer_seconds,
            offline=True,
        )
    except (UsageError, DozewatchError, ValueError) as error:
        headset.disconnect()
        raise UsageError(str(error)) from None
    tell(
        f"Sending {layout.name} at {layout.rate_hz:g} Hz as {vehicle.subject}, "
        f"session {vehicle.session}."
    )
    downlink = Downlink(
        lambda: Connection(args.bootstrap_servers, args.topic_prefix, config),
        vehicle.subject,
        vehicle.session,
    )
    trial = Trial(layout.rate_hz)
    uplink = Uplink(headset, layout, montage, vehicle, trial.add_samples if checking else None)
    try:
        if checking:
            Check(uplink, downlink, speaker, stopping).run(trial)
        else:
            drive(uplink, downlink, speaker, stopping)
    finally:
        uplink.stop()
        downlink.stop()
        speaker.finish()
    status = _report(trial) if checking else 0
    vehicle.close(1 if trial.broke_off else _LAST_FLUSH_S)
    return status


def _report(trial: Trial) -> int:
    findings = judge(trial)
    for finding in findings:
        say(f"{finding.topic}: {finding.words}")
    protected = all(finding.ok for finding in findings)
    say("Ready to drive." if protected else "You would NOT be protected.")
    return 0 if protected else 1
