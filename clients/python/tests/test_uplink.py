"""The spool, and its way to a broker that lets a vehicle do nothing but write samples."""

import contextlib
import itertools
import json
import os
import re
import resource
import signal
import time
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from confluent_kafka import admin
from hypothesis import given
from hypothesis import strategies as st
from stack import ON_BOARD, RATE, ROOT, Notes, Stack, cyton_file, until

import dozewatch
from dozewatch._chunks import Chunk, Session, joined
from dozewatch._connection import Connection
from dozewatch.cab import spool as spools
from dozewatch.cab import uplink as uplinks
from dozewatch.cab.frames import read_frames
from dozewatch.cab.spool import Spool
from dozewatch.cab.uplink import CATCH_UP_SPEED, Uplink

SESSION = Session.checked("anna", "monday", datetime.now(UTC), RATE, False)


def chunks(seconds, session=SESSION):
    """Each sample's value is its index."""
    index = np.arange(seconds * RATE, dtype=np.float32)
    return [
        Chunk(session, at, np.stack([index[at : at + 25]] * 2)) for at in range(0, len(index), 25)
    ]


def filled(root, seconds, destination="depot", keep_s=3600):
    spool = Spool(root, destination, keep_s)
    for chunk in chunks(seconds):
        spool.add(chunk)
    return spool


def drained(spool):
    sent = []
    while batch := spool.waiting():
        sent += batch
        spool.delivered(batch)
    return sent


def indexes(sent):
    return [int(value) for chunk in sent for value in chunk.samples[0]]


def test_samples_wait_for_their_owner_alone_and_go_once_delivered(tmp_path):
    assert filled(tmp_path / "spool", 17).close()
    assert not any(path.stat().st_mode & 0o077 for path in tmp_path.rglob("*"))
    assert drained(Spool(tmp_path / "spool", "elsewhere", 3600)) == []

    later = Spool(tmp_path / "spool", "depot", 3600)
    sent = drained(later)

    assert indexes(sent) == list(range(17 * RATE))
    assert [chunk.last for chunk in sent].index(True) == len(sent) - 1
    assert not later.close() and not list((tmp_path / "spool").iterdir())


def test_a_running_cabs_samples_are_left_to_it(tmp_path):
    running = filled(tmp_path, 12)

    assert drained(Spool(tmp_path, "depot", 3600)) == []
    assert indexes(drained(running)) == list(range(12 * RATE))


@given(st.integers(1, 3000), st.sampled_from([b"", b"\0" * 99, b"\xff" * 9]))
def test_a_torn_segment_gives_what_is_whole_and_ends_the_session(tmp_path_factory, cut, junk):
    root = tmp_path_factory.mktemp("torn")
    filled(root, 8).close()
    newest = max(root.glob("*/*.chunks"))
    size = len(chunks(8)[-1].encode()) + 4
    newest.write_bytes(
        newest.read_bytes()[: -cut if not junk else -(cut // size + 1) * size] + junk
    )

    sent = drained(Spool(root, "depot", 3600))

    assert indexes(sent) == list(range(len(indexes(sent)))) and sent[-1].last
    assert len(indexes(sent)) >= 8 * RATE - 25 * (cut // size + 1)


def test_a_power_cut_that_emptied_the_newest_segment_still_ends_the_session(tmp_path):
    filled(tmp_path, 8).close()
    max(tmp_path.glob("*/*.chunks")).write_bytes(b"")

    assert drained(Spool(tmp_path, "depot", 3600))[-1].last


def test_samples_expire_on_disk_and_while_running(tmp_path, monkeypatch):
    filled(tmp_path, 12, "elsewhere").close()
    for path in tmp_path.glob("*/*.chunks"):
        os.utime(path, (0, time.time() - 3601))
    spool = filled(tmp_path, 12)
    later = time.monotonic() + 3700
    monkeypatch.setattr(spools.time, "monotonic", lambda: later)
    spool.expire()

    assert spool.lost_s == pytest.approx(12)
    assert not spool.close() and not list(tmp_path.iterdir())


def test_what_the_disk_refuses_waits_in_memory(tmp_path):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, before[1]))
    try:
        spool = filled(tmp_path, 12)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)

    assert not list(tmp_path.glob("*/*.chunks"))
    assert indexes(drained(spool)) == list(range(12 * RATE))


def test_memory_is_bounded_when_there_is_no_disk(tmp_path):
    (tmp_path / "file").touch()
    spool = filled(tmp_path / "file/spool", 700)
    spool.expire()

    assert 85 <= spool.lost_s <= 100
    assert indexes(drained(spool))[-1] == 700 * RATE - 1


@given(st.sets(st.integers(0, 49)))
def test_joining_keeps_samples_and_gaps(missing):
    kept = [chunk for at, chunk in enumerate(chunks(5)) if at not in missing]
    whole = joined(kept)

    assert indexes(whole) == indexes(kept)
    assert all(indexes([c]) == list(range(c.first_sample, c.end_sample)) for c in whole)


def test_a_backlog_is_never_sent_faster_than_the_benchmark_assumes(stack):
    bench = (ROOT / "dev/bench/src/main/java/dozewatch/bench/Backlog.java").read_text()
    uplink = Uplink(
        Connection(stack.servers, "dozewatch", None), lambda: Spool(None, "", 600), True
    )
    for chunk in chunks(61, replace(SESSION, subject="paced")):
        uplink.send(chunk)
    uplink.stop()

    sent = stack.sent("paced")
    assert indexes(chunk for _, chunk in sent) == list(range(61 * RATE))
    assert all(c.first_sample / RATE < (s - sent[0][0]) * CATCH_UP_SPEED + 8 for s, c in sent)
    assert re.findall(r"(?:SPEED|BURST_S) = (\d+)", bench) == [
        f"{CATCH_UP_SPEED}",
        f"{spools.SEGMENT_S:.0f}",
    ]


@contextlib.contextmanager
def sending(servers, prefix):
    uplink = Uplink(Connection(servers, prefix, None), lambda: Spool(None, "", 600), True)
    uplink.send(chunks(1)[0])
    yield uplink
    uplink.stop()


def test_an_outage_that_outlasts_the_producers_patience_is_still_an_outage(alone, monkeypatch):
    monkeypatch.setattr(uplinks, "_PATIENCE_S", 1)

    with sending(alone.servers, "dozewatch") as uplink:
        assert until("the trouble", uplink.trouble).startswith("no connection to the broker")


def test_a_topic_that_refuses_this_clock_is_named_with_its_setting(stack):
    client = admin.AdminClient({"bootstrap.servers": stack.servers})
    # With no tolerance, the time that a chunk takes to arrive is a clock that is off.
    topic = admin.NewTopic("by-hand.samples", 1, config={"message.timestamp.before.max.ms": "0"})
    client.create_topics([topic])[topic.topic].result()
    advice = r"by-hand\.samples: .*clock.* message\.timestamp\.type=LogAppendTime"

    with sending(stack.servers, "by-hand") as uplink:
        assert re.search(advice, until("the trouble", uplink.trouble))
    held = {"linger.ms": 1000}
    with (
        pytest.raises(dozewatch.DozewatchError, match=advice),
        dozewatch.Vehicle(stack.servers, "anna", RATE, topic_prefix="by-hand", config=held) as cab,
    ):
        cab.send(range(RATE), range(RATE))
        # A chunk that arrived within its own millisecond would be taken.
        time.sleep(0.05)


LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required"
SECURED = [
    "listener.security.protocol.map=CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
    "sasl.enabled.mechanisms=PLAIN",
    "sasl.mechanism.inter.broker.protocol=PLAIN",
    f"listener.name.client.plain.sasl.jaas.config={LOGIN} username=depot password=depot"
    " user_depot=depot user_lorry=lorry;",
    "authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer",
    "super.users=User:depot;User:ANONYMOUS",
]


def login(folder, user):
    (folder / user).write_text(
        "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\n"
        f'sasl.jaas.config={LOGIN} username="{user}" password="{user}";'
    )
    return folder / user


def let_the_lorry_write(stack, config):
    client = Connection(stack.servers, "dozewatch", config).client(admin.AdminClient, {})
    rule = admin.AclBinding(
        *("TOPIC", "dozewatch.samples", "LITERAL", "User:lorry", "*", "WRITE", "ALLOW")
    )
    client.create_acls([rule])[rule].result()


def spooled(folder):
    found = []
    for path in sorted(folder.glob("dozewatch/spool/*/*.chunks")):
        with path.open("rb") as file:
            found += map(Chunk.decode, read_frames(file))
    return found


def test_a_drive_reaches_the_store_through_an_outage_and_a_kill(tmp_path, samples):
    depot, heard = login(tmp_path, "depot"), Notes(tmp_path / "heard")
    flags = [*ON_BOARD, "--kafka-config", login(tmp_path, "lorry"), "--on-alert", heard.command]
    flags += ["--on-question", "true"]
    with Stack(tmp_path) as own:
        own.start_broker(*SECURED)
        own.start_job("--kafka-config", depot)
        let_the_lorry_write(own, depot)
        board = cyton_file(tmp_path / "long.csv", np.hstack([samples] * 5), speed=4)
        cab = own.cab("run", "anna", *board, *flags).expect("Watching.")
        until("the first samples", lambda: own.read(dozewatch.statuses, "anna", config=depot))
        own.broker.kill()
        cab.expect("Samples wait for the depot: no connection")
        cab.expect("Eyes open.", times=cab.text().count("Eyes open.") + 1)
        before = cab.text()
        cab.kill()
        on_disk = spooled(tmp_path)

        cab = own.cab(
            "run",
            "anna",
            *cyton_file(tmp_path / "drive.csv", np.hstack([samples] * 5), speed=4),
            *flags,
        )
        cab.expect("Samples wait for the depot")
        own.start_broker(*SECURED)
        store = ["--store", tmp_path / "fleet.db"]
        kafka = ["--bootstrap-servers", own.servers, "--kafka-config", depot]
        own.dozewatch("dashboard", *kafka, *store, "--port=0")
        cab.expect("The depot is back.")
        until(
            "the spool to empty",
            lambda: len(list(tmp_path.glob("dozewatch/spool/*/*.chunks"))) <= 1,
        )
        cab.expect("Eyes open.", times=cab.text().count("Eyes open.") + 1).signal(signal.SIGTERM)
        assert cab.wait() == 0, cab.text()

        def stored():
            history = own.dozewatch("history", *store, "--format=json")
            found = json.loads(history.text()) if history.wait() == 0 else []
            return found if len(found) >= len(sounded) else None

        sounded = {alert["episode_id"] for alert in heard.read()}
        assert sorted(episode["id"] for episode in until("the store", stored)) == sorted(sounded)
        sent = [chunk for _, chunk in own.sent("anna", config=depot)]

    assert "\a" not in before + cab.text() and "not watched" not in before + cab.text()
    assert on_disk and not spooled(tmp_path)
    lengths = []
    for _, drive in itertools.groupby(sent, lambda chunk: chunk.session):
        whole = np.full((2, 5 * samples.shape[1]), np.nan)
        for chunk in drive:
            whole[:, chunk.first_sample : chunk.end_sample] = chunk.samples[:2]
        assert chunk.last and (whole == np.hstack([samples] * 5))[:, : chunk.end_sample].all()
        lengths.append(chunk.end_sample)
    assert len(lengths) == 2 and lengths[0] == on_disk[-1].end_sample
