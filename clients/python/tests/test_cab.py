"""The cab with no detector on board, which sounds the job's alerts."""

import os
import signal

import pytest
from confluent_kafka import Producer
from confluent_kafka.admin import AdminClient, NewPartitions
from stack import RATE, Notes, Stack, cyton_file, until

import dozewatch
from dozewatch._wire import partition_of


def test_brainflows_playback_board_gives_detects_episodes(stack, samples, expected, tmp_path):
    cab = stack.cab("run", "played", *cyton_file(tmp_path / "drive.csv", samples, speed=8))

    assert cab.wait() == 0, cab.text()
    assert stack.episodes("played") == expected
    assert "WAKE UP" in cab.text() and "\a" in cab.text() and 'using "Fp1"' in cab.text()
    assert "no detector was found" in cab.text()


def test_a_dozewatch_that_is_too_old_for_the_cab_is_passed_over(stack, samples, tmp_path):
    old = tmp_path / "dozewatch"
    old.write_text("#!/bin/sh\necho \"Unmatched argument at index 0: '$1'\" >&2; exit 2\n")
    old.chmod(0o755)
    board = cyton_file(tmp_path / "drive.csv", samples, speed=8)
    cab = stack.cab("run", "old", *board, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})

    cab.expect("The alarm depends on the job").expect("WAKE UP").kill()


def test_a_status_sounds_while_the_alerts_are_stalled(stack, samples, tmp_path):
    # Consumers wait behind an open transaction, with no error.
    staller = Producer({"bootstrap.servers": stack.servers, "transactional.id": "staller"})
    staller.init_transactions(60)
    cab = stack.cab("run", "stalled", *cyton_file(tmp_path / "drive.csv", samples))
    cab.expect("Watching.")
    staller.begin_transaction()
    try:
        for partition in (
            staller.list_topics("dozewatch.alerts").topics["dozewatch.alerts"].partitions
        ):
            staller.produce("dozewatch.alerts", b"", b"", partition=partition)
        staller.flush()
        cab.expect("WAKE UP").expect("Eyes open.")
    finally:
        staller.abort_transaction(60)
        cab.kill()


def test_alerts_come_after_partitions_were_added(stack, samples, expected, tmp_path):
    subject = next(
        s for s in "abcdefg" if partition_of(s.encode(), 3) != partition_of(s.encode(), 7)
    )
    with dozewatch.Vehicle(stack.servers, "earlier", RATE) as vehicle:
        vehicle.send(*samples)
    until("the job's producer", lambda: stack.read(dozewatch.alerts, "earlier"))
    admin = AdminClient({"bootstrap.servers": stack.servers})
    admin.create_partitions([NewPartitions("dozewatch.alerts", 7)])["dozewatch.alerts"].result()
    heard = Notes(tmp_path / "heard")
    board = cyton_file(tmp_path / "drive.csv", samples, speed=8)

    assert stack.cab("run", subject, *board, "--on-alert", heard.command).wait() == 0
    assert {episode[1] for episode in expected} <= set(heard.dozes())


def test_an_earlier_run_of_that_name_does_not_stand_in_for_a_dead_job(stack, samples, tmp_path):
    vehicle = dozewatch.Vehicle(stack.servers, "again", RATE, session="monday")
    vehicle.send(*samples[:, : 60 * RATE])
    vehicle.flush()
    until("its statuses", lambda: any(s.at > 58 for s in stack.read(dozewatch.statuses, "again")))
    stack.job.signal(signal.SIGSTOP)
    try:
        board = cyton_file(tmp_path / "drive.csv", samples[:, : 10 * RATE])
        cab = stack.cab("run", "again", "--session=monday", *board)
        cab.expect("not watched: no fresh status from the job").kill()
    finally:
        stack.job.signal(signal.SIGCONT)

    assert "Watching." not in cab.text() and "WAKE UP" not in cab.text()


def test_the_alarm_and_the_notices_through_an_outage_of_the_broker_and_of_the_job(
    tmp_path, samples, expected
):
    subject = "$(touch owned); 'anna"
    heard, notices = Notes(tmp_path / "heard"), Notes(tmp_path / "notices")
    with Stack(tmp_path) as own:
        own.start_broker()
        own.start_job()
        board = cyton_file(tmp_path / "drive.csv", samples)
        cab = own.cab(
            "run", subject, *board, "--on-alert", heard.command, "--on-notice", notices.command
        )
        first = until("the alarm", heard.read)[0]
        assert (first["kind"], first["subject"], first["sd"]) == (
            "EYES_CLOSED",
            subject,
            expected[0][1],
        )
        until(
            "the status, which follows the alert",
            lambda: any(s.state == "DOZING" for s in own.read(dozewatch.statuses, subject)),
        )

        cab.expect("Eyes open.")
        own.broker.kill()
        cab.expect("not watched: no connection to the broker")
        own.start_broker()
        cab.expect("Watching.", times=2)
        stale = cab.text().count("not watched: no fresh status from the job")
        own.job.signal(signal.SIGSTOP)
        cab.expect("not watched: no fresh status from the job", times=stale + 1)
        own.job.signal(signal.SIGCONT)

        assert cab.wait() == 0, cab.text()
        assert own.episodes(subject) == expected
        assert {status.veog_quality for status in own.read(dozewatch.statuses, subject)}.isdisjoint(
            {"MISSING"}
        )
    assert "broker" in str(notices.read()) and "job" in str(notices.read())


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--board=nonesuch"], "no board nonesuch"),
        (["--board=synthetic"], "no channel VEOG. Pass --veog"),
        (["--board=synthetic", "--veog=Fz", "--unit=furlongs"], "no unit"),
        (["--board=synthetic", "--veog=Fz", "--on-alert=no-such-program"], "--on-alert"),
        (["--board=synthetic", "--veog=Fz", "--sensitivity=high"], "no detector was found"),
        (["--board=synthetic", "--veog=Fz", "--rate=50"], "100 to 4096 Hz"),
        (["--board=pieeg"], "BUILD_PERIPHERY"),
        (["--board=cyton", "--playback", __file__], "this board writes 24"),
    ],
)
def test_bad_flags_get_a_clear_error(stack, flags, words):
    cab = stack.cab("run", "anna", *flags)

    assert cab.wait() == 2
    assert words in cab.text() and "Traceback" not in cab.text()
