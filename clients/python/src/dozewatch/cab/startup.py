"""From the flags to a running cab: the detector first, then the headset, then the uplink."""

import argparse
import contextlib
import hashlib
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta

from dozewatch import DozewatchError, _properties
from dozewatch._chunks import Session
from dozewatch._connection import Connection
from dozewatch.cab import command, rate
from dozewatch.cab.acquisition import Acquisition, Listener
from dozewatch.cab.arguments import LONGEST_WAIT_S, WAIT_WITHOUT_DETECTOR_S
from dozewatch.cab.button import Button
from dozewatch.cab.channels import Choice, Montage
from dozewatch.cab.console import UsageError, tell
from dozewatch.cab.detection import Detection
from dozewatch.cab.detector import Detector
from dozewatch.cab.dialogue import Dialogue
from dozewatch.cab.downlink import Downlink
from dozewatch.cab.headset import Disconnected, Headset
from dozewatch.cab.links import Links
from dozewatch.cab.simulated import SimulatedHeadset
from dozewatch.cab.speaker import Speaker
from dozewatch.cab.spool import Spool
from dozewatch.cab.uplink import Uplink

_USUAL_START_S = 5.0
_DEMO_S, _DEMO_WITH_DESK_S = 40, 600
_NO_DETECTOR = "no detector was found (`dozewatch` on the PATH, or --detector)"

Connect = Callable[[], Connection]


@contextlib.contextmanager
def running(
    args: argparse.Namespace, stopping: threading.Event, listeners: list[Listener]
) -> Iterator[Links]:
    button, speaker = Button(), Speaker(args.on_alert, args.on_notice, args.on_question)
    with contextlib.ExitStack() as ending:
        ending.callback(speaker.finish)
        connect, words = _kafka(args), _detector_command(args)
        headset = None if args.command == "demo" else _headset(args)
        detector = _start_detector(args, words, connect is not None, speaker, stopping)
        if detector:
            ending.callback(detector.stop)
            listeners = [detector.send, *listeners]
        headset = headset or SimulatedHeadset(words, _DEMO_WITH_DESK_S if connect else _DEMO_S)
        ending.callback(headset.disconnect)
        acquisition = _await_headset(args, headset, speaker, stopping)
        uplink = _uplink(args, connect(), detector is not None) if connect else None
        tell(f"Sending to {connect().servers}." if connect else "Not sending to a depot.")
        detection: Detection
        if detector:
            detection, depot = detector, uplink
        else:
            assert connect and uplink
            detection, depot = Downlink(connect, acquisition.session, uplink), None
        dialogue = _dialogue(args, detection, speaker)
        if uplink:
            ending.callback(uplink.stop)
            listeners = [*listeners, uplink.send]
        # Before the uplink, whose last flush can take a while.
        ending.callback(detection.stop)
        acquisition.start(listeners, dialogue, any_pace=bool(args.playback and args.rate))
        ending.callback(acquisition.stop)
        yield Links(acquisition, detection, depot, dialogue, speaker, button, stopping)
    if uplink and args.command != "check":
        _account_for(uplink)


def _account_for(uplink: Uplink) -> None:
    if uplink.left_on_disk:
        tell("Samples that have not reached the depot are kept, and go with the next run.")
    if uplink.lost_s:
        raise DozewatchError(f"{uplink.lost_s:.1f} s of samples were lost in an outage.")


def _dialogue(args: argparse.Namespace, detection: Detection, speaker: Speaker) -> Dialogue | None:
    """The job cannot ask for a cab, since a slow network would use up the time to answer."""
    if args.no_questions:
        return None
    if not detection.can_ask:
        tell("warning: no questions are asked, since that takes a newer detector on board.")
        return None
    if args.on_alert and not args.on_question:
        tell(
            "warning: questions chime through the loudspeaker, not through --on-alert. "
            "If the driver cannot hear it, pass --on-question or --no-questions."
        )
    return Dialogue(speaker)


def _kafka(args: argparse.Namespace) -> Connect | None:
    if not args.bootstrap_servers and not args.kafka_config:
        return None
    try:
        # Read once, since it may be a pipe from a secret store.
        config = _properties.read(args.kafka_config) if args.kafka_config else None
        if not config and not args.bootstrap_servers:
            # As the systemd unit gives it for a vehicle that has no depot.
            tell(f"warning: {args.kafka_config} has no settings.")
            return None
        Connection(args.bootstrap_servers, args.topic_prefix, config)
    except (DozewatchError, ValueError) as error:
        raise UsageError(
            f"{error} (see --bootstrap-servers, --topic-prefix and --kafka-config)"
        ) from None
    return lambda: Connection(args.bootstrap_servers, args.topic_prefix, config)


def _detector_command(args: argparse.Namespace) -> list[str]:
    """Empty if there is none."""
    if args.detector is not None:
        words = command.split("--detector", args.detector)
    elif found := shutil.which("dozewatch"):
        words = [found]
    else:
        return []
    flags = {"--models": args.models, "--sensitivity": args.sensitivity}
    return [*words, "onboard", *(f"{flag}={value}" for flag, value in flags.items() if value)]


def _start_detector(
    args: argparse.Namespace,
    words: list[str],
    has_broker: bool,
    speaker: Speaker,
    stopping: threading.Event,
) -> Detector | None:
    """None if the job must stand in. A `dozewatch` that is too old to run on board is no error."""
    needs_own = args.detector or args.models or args.sensitivity or args.command == "demo"
    job_will_do = has_broker and not needs_own
    fault = _NO_DETECTOR
    if words:
        detector, started = Detector(words), time.monotonic()
        tries_again = args.command == "run" and not job_will_do
        while not detector.has_started and not stopping.wait(0.02):
            if detector.fault and (detector.is_misused or not tries_again):
                break
            if detector.fault or time.monotonic() - started > _USUAL_START_S:
                speaker.notice(detector.fault or "the detector is starting", time.monotonic())
        if detector.has_started:
            return detector
        fault = detector.fault
        detector.stop()
    if stopping.is_set():
        raise Disconnected("stopped before the detector had started")
    if not job_will_do:
        other_way = "" if has_broker or words or args.command == "demo" else _OR_THE_JOB
        raise UsageError(f"{fault}.{other_way}")
    tell(f"warning: {fault}. The alarm depends on the job, and is silent without a network.")
    return None


_OR_THE_JOB = " Install one, or pass --bootstrap-servers to sound the job's alerts."


def _headset(args: argparse.Namespace) -> Headset:
    if args.board is not None:
        from dozewatch.cab.board import BoardHeadset

        if args.lsl_host:
            raise UsageError("--lsl-host needs --lsl.")
        return BoardHeadset(args.board, args.board_option, args.playback)
    if args.playback or args.board_option:
        raise UsageError("--playback and --board-option need --board.")
    from dozewatch.cab.lsl import LslHeadset

    return LslHeadset(args.lsl, args.lsl_host)


def _await_headset(
    args: argparse.Namespace, headset: Headset, speaker: Speaker, stopping: threading.Event
) -> Acquisition:
    """The cab may be switched on before the headset is."""
    while True:
        try:
            return _open(args, headset)
        except Disconnected as error:
            if args.command == "check":
                raise
            headset.disconnect()
            speaker.notice(f"no signal from the headset ({error})", time.monotonic())
            if stopping.wait(1):
                raise


def _open(args: argparse.Namespace, headset: Headset) -> Acquisition:
    layout = headset.connect()
    choice = Choice(args.veog, args.eeg, args.invert_veog, args.unit, args.veog_unit)
    montage = Montage(layout, choice)
    if args.rate is None and not layout.rate_is_fixed:
        rate_hz, blocks = rate.measure(headset, layout)
    else:
        rate_hz, blocks = layout.rate_hz if args.rate is None else args.rate, []
    read_s = sum(len(block.stamps) for block in blocks) / (rate_hz or 1)
    # Under a name of its own and as a replay, a check is in no record and alarms no desk.
    checking = args.command == "check"
    subject = f"{args.subject} (check)" if checking else args.subject
    try:
        start = datetime.now(UTC) - timedelta(seconds=read_s if blocks else 0)
        session = Session.checked(subject, args.session, start, rate_hz, replay=checking)
    except ValueError as error:
        raise UsageError(str(error)) from None
    tell(f"Reading {layout.name} at {rate_hz:g} Hz as {subject}, session {session.name}.")
    return Acquisition(headset, montage, session, blocks)


def _uplink(args: argparse.Namespace, connection: Connection, is_on_board: bool) -> Uplink:
    """With no detector on board, the driver's own alarm would wait behind a long or slow spool."""
    root = args.spool if is_on_board and args.command == "run" else None
    keep_s = args.buffer_seconds or (LONGEST_WAIT_S if root else WAIT_WITHOUT_DETECTOR_S)
    where = f"{connection.servers} {connection.topic('samples')}"
    destination = hashlib.sha256(where.encode()).hexdigest()[:12]
    try:
        return Uplink(connection, lambda: Spool(root, destination, keep_s), paced=is_on_board)
    except DozewatchError as error:
        raise UsageError(f"{error} (is {args.kafka_config} whole, and for this broker?)") from None
