"""The pilot of docs/depot.md word for word, on two hosts that are network namespaces."""

import json
import re
import shlex
import signal
import sys
from pathlib import Path

import psutil
import pytest
from network import Host, wire
from stack import ROOT, Stack, until

PAGE = (ROOT / "docs/depot.md").read_text().split("## Run a pilot")[1].split("\n## ")[0]
COMMANDS = "".join(re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)).splitlines()
READ = """
import sys
from confluent_kafka import Consumer, TopicPartition
from dozewatch._connection import Connection
for name in "samples alerts episodes status vigilance dead-letters".split():
    consumer = Connection("", "dozewatch", sys.argv[1]).client(Consumer, {"group.id": "test"})
    topic = "dozewatch." + name
    error = consumer.list_topics(topic, 30).topics[topic].error
    if not error:
        consumer.assign([TopicPartition(topic, number, 0) for number in range(4)])
        while (error := consumer.poll(30).error()) and error.name().startswith("GROUP"):
            pass
    print(name, error.name() if error else "WAS_READ")
"""


class Installation(Host):
    def __init__(self, stack, name):
        super().__init__(stack, name)
        self.clone = self.folder = self.home / "dozewatch"
        self.clone.mkdir()
        for entry in ("dozewatch", "clients"):
            (self.clone / entry).symlink_to(ROOT / entry)
        self.env |= {"JAVA_OPTS": "-XX:TieredStopAtLevel=1"}
        self.env["PATH"] = f"{self.home}/bin:{self.env['PATH']}:{Path(sys.executable).parent}"
        self.env = {k: v for k, v in self.env.items() if not re.match("PYTHONPATH|DOZEWATCH_", k)}

    def file(self, name):
        return Path(f"/proc/{self.pid}/root{self.clone}/{name}")


@pytest.fixture
def hosts(tmp_path):
    with Stack(tmp_path) as stack:
        depot, vehicle = Installation(stack, "depot"), Installation(stack, "vehicle")
        wire(depot, vehicle)
        (depot.clone / "depot").mkdir()
        depot.run("mount -t tmpfs -o size=2g disk depot")
        # The depot has no SSH server.
        scp = vehicle.home / "bin/scp"
        scp.parent.mkdir()
        scp.write_text(f'#!/bin/sh\nexec cp -p "{depot.home}/${{1#depot.example:}}" "$2"\n')
        scp.chmod(0o755)
        vehicle.env |= {"PIPX_HOME": f"{vehicle.home}/pipx", "PIPX_BIN_DIR": str(scp.parent)}
        vehicle.env |= {"PIPX_MAN_DIR": f"{vehicle.home}/man", "PIP_NO_COMPILE": "0"}
        yield depot, vehicle


def desk(depot, browser):
    """What the page is sent, checking the depot's certificate."""
    address = re.search(r"`(https://.*?)`", PAGE)[1] + "events/fleet"
    token = depot.file("depot/token").read_text().strip()
    (browser.clone / "address").write_text(f'url = "{address}?token={token}"')
    trusted = browser.clone / "depot.crt"
    trusted.write_text(depot.file("depot/tls/depot.example_authority.crt").read_text())
    curl = f"curl -sN --noproxy '*' --cacert {trusted} -K address --retry 200 --retry-delay 1"
    stream = browser.start(f"{curl} --retry-all-errors")

    def newest():
        events = re.findall(r"data: (\{.*\})\n", stream.text())
        return json.loads(events[-1]) if events else {"drivers": [], "trouble": ""}

    return newest


def states(page):
    return {row["key"]["subject"]: row["state"] for row in page["drivers"]}


def test_a_pilot_runs_as_its_page_says(hosts, tmp_path):
    depot, vehicle = hosts
    serve, add, fetch, install, demo = COMMANDS
    installing = vehicle.start(install, offline=False)
    server = depot.start(serve, DOZEWATCH_LOG="info").expect("The depot is running")
    depot.run(add)
    vehicle.run(fetch)
    assert installing.wait() == 0, installing.text()
    cab = vehicle.start(demo).expect("WAKE UP")
    page = desk(depot, vehicle)
    until("the desk's alarm", lambda: page().get("alarms", {}).get("live"))
    assert page()["trouble"] == ""

    # Killed in mid-doze. The desk's page comes back with its old token.
    cab.expect("Eyes open.", times=cab.text().count("Eyes open.") + 1)
    until("open eyes", lambda: states(page())["demo"] not in ("DOZING", "ASLEEP"))
    until("a doze", lambda: states(page())["demo"] in ("DOZING", "ASLEEP"))
    server.kill()
    cab.expect("Samples wait for the depot")
    server = depot.start(serve, DOZEWATCH_LOG="info").expect("The depot is running")
    cab.expect("The depot is back.")

    # No login, a wrong one, and one that is removed while it sends.
    depot.run(add.replace("lorry7", "lorry8"))
    vehicle.run(fetch.replace("lorry7", "lorry8"))
    login = vehicle.file("lorry7.properties").read_text()
    vehicle.file("wrong.properties").write_text(login.replace('password="', 'password="x'))
    other = demo.partition(" --kafka-config")[0] + " --subject other"
    second = vehicle.start(f"{other} --kafka-config lorry8.properties")
    refused = {
        "seems to need a login": vehicle.start(f"{other} --bootstrap-servers depot.example:9092"),
        "refuses this login": vehicle.start(f"{other} --kafka-config wrong.properties"),
    }
    until("the second vehicle", lambda: "other" in states(page()))
    process_list = str([process.info for process in psutil.process_iter(["cmdline"])])
    depot.run("./dozewatch vehicle remove depot lorry8")
    for words, stranger in refused.items():
        stranger.expect(words).expect("WAKE UP").kill()
    reading = vehicle.run(
        shlex.join([sys.executable, "-c", READ, "lorry7.properties"]),
        PYTHONPATH=str(ROOT / "clients/python/src"),
    )
    assert reading.split()[1::2] == ["TOPIC_AUTHORIZATION_FAILED"] * 6
    second.expect("refuses this login")
    until("its silence", lambda: states(page())["other"] == "SILENT")
    second.kill()

    cab.signal(signal.SIGINT)
    assert cab.wait() == 0 and cab.text().count("Samples wait") == 1, cab.text()
    sounded = cab.text().count("WAKE UP: your eyes are shut.")
    until("the drive's end", lambda: states(page())["demo"] == "ENDED")

    def stored():
        history = "./dozewatch history --store depot/fleet.db --subject demo --format json"
        found = json.loads(depot.run(history))
        return found if len(found) >= sounded else None

    episodes = until("the history", stored)
    assert len({episode["id"] for episode in episodes}) == len(episodes) == sounded >= 3
    assert {episode["end_reason"] for episode in episodes[:-1]} <= {"EYES_OPENED"}

    depot.run("fallocate -l 1850MiB depot/ballast")
    until("the page's warning", lambda: "disk is nearly full" in page()["trouble"])
    depot.start("dd if=/dev/zero of=depot/rest").wait()
    vehicle.start(demo)
    assert server.wait() == 1 and "dozewatch: " in server.text()
    assert depot.start(serve).expect("is full").wait() == 2

    files = [*tmp_path.glob("*/dozewatch/lorry*"), depot.file("depot/office.properties")]
    secrets = [re.search('password="(.*)"', file.read_text())[1] for file in files]
    secrets.append(depot.file("depot/token").read_text().strip())
    secrets.append(depot.file("depot/tls/depot.example.key").read_text().splitlines()[1][-16:])
    said = process_list + "".join(log.read_text() for log in tmp_path.glob("*.log"))
    assert "KafkaConfig values" in said and not [secret for secret in secrets if secret in said]
    assert not re.search(r'password="\w', said)
