import json
import random
import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from confluent_kafka import Producer
from confluent_kafka.admin import AdminClient, NewPartitions, NewTopic
from stack import RATE, ROOT, Stack, until

import dozewatch
from dozewatch._wire import partition_of


def test_a_recording_sent_in_pieces_of_any_length_gives_detects_episodes(stack, samples, expected):
    cuts = [0, 0, 1, 2, 3, 5000, *sorted(random.Random(1).sample(range(5001, 15000), 200))]
    with dozewatch.alerts(stack.servers, subject="änna") as alerts:
        with dozewatch.Vehicle(stack.servers, subject="änna", rate_hz=RATE) as vehicle:
            for piece in np.split(samples, cuts, axis=1):
                vehicle.send(veog=piece[0].tolist(), o2=piece[1:])
        first = alerts.poll(60)

    assert stack.episodes("änna") == expected
    assert (first.kind, first.session, first.sd) == ("EYES_CLOSED", vehicle.session, expected[0][1])
    assert (first.at_utc - first.session_start).total_seconds() == first.at


def test_the_same_as_json(stack, samples, expected):
    producer = Producer({"bootstrap.servers": stack.servers, "max.in.flight": 1})
    example = json.loads(
        re.search(r"```json\n(.*?)```", (ROOT / "docs/integration.md").read_text(), re.S)[1]
    )
    for at in range(0, samples.shape[1], 25):
        channels = [
            {"name": name, "samples": row[at : at + 25].tolist()}
            for name, row in zip(("VEOG", "O2"), samples, strict=True)
        ]
        chunk = example | {
            "subject": "gateway",
            "first_sample": at,
            "channels": channels,
            "end_of_session": at + 25 >= samples.shape[1],
        }
        producer.produce("dozewatch.samples", json.dumps(chunk), "gateway")
    assert producer.flush(30) == 0

    assert stack.episodes("gateway") == expected


def test_repeats_rubbish_and_aborted_episodes_are_dropped(stack, samples):
    with dozewatch.Vehicle(stack.servers, "twice", RATE) as vehicle:
        vehicle.send(*samples)
    episodes = stack.episodes("twice")
    alerts, statuses = (
        stack.read(topic, "twice") for topic in (dozewatch.alerts, dozewatch.statuses)
    )
    producer = Producer(
        {
            "bootstrap.servers": stack.servers,
            "partitioner": "murmur2_random",
            "transactional.id": "test",
        }
    )
    producer.init_transactions()
    producer.begin_transaction()
    for topic, records in (("alerts", alerts), ("status", statuses)):
        for value in [b"rubbish", b"{}", None, *(record.to_json() for record in records)]:
            producer.produce(f"dozewatch.{topic}", value, "twice")
    producer.commit_transaction()
    producer.begin_transaction()
    aborted = json.loads(stack.read(dozewatch.episodes, "twice")[0].to_json()) | {"id": "aborted"}
    producer.produce("dozewatch.episodes", json.dumps(aborted), "twice")
    producer.flush()
    producer.abort_transaction()

    assert stack.read(dozewatch.alerts, "twice") == alerts
    assert stack.read(dozewatch.statuses, "twice") == statuses
    assert stack.episodes("twice") == episodes


def test_a_driver_is_followed_into_a_new_partition(stack):
    subject = next(name for name in map(str, range(99)) if partition_of(name.encode(), 5) > 2)
    alert = json.loads((ROOT / "schemas/src/test/resources/released/v1/alerts.json").read_text())
    admin = AdminClient({"bootstrap.servers": stack.servers})
    admin.create_topics([NewTopic("grown.alerts", 3)])["grown.alerts"].result()
    until("the topic", lambda: "grown.alerts" in admin.list_topics().topics)
    with dozewatch.alerts(stack.servers, subject=subject, topic_prefix="grown") as alerts:
        admin.create_partitions([NewPartitions("grown.alerts", 5)])["grown.alerts"].result()
        until(
            "the partitions",
            lambda: len(admin.list_topics().topics["grown.alerts"].partitions) == 5,
        )
        producer = Producer({"bootstrap.servers": stack.servers, "partitioner": "murmur2_random"})
        producer.produce("grown.alerts", json.dumps(alert | {"subject": subject}), subject)
        producer.flush()

        assert alerts.poll(60).subject == subject


@pytest.mark.parametrize(
    ("veog", "o2", "message"),
    [
        ([1, 2], [1], "o2 has 1"),
        (np.ones((2, 9)), np.ones((2, 9)), "one row"),
        (["1"], [1], "numbers"),
    ],
)
def test_bad_samples_are_refused(stack, veog, o2, message):
    with (
        dozewatch.Vehicle(stack.servers, "bad", RATE) as vehicle,
        pytest.raises(ValueError, match=message),
    ):
        vehicle.send(veog, o2)


def test_reading_to_the_end_stops_on_a_topic_that_never_rests(stack):
    with dozewatch.Vehicle(stack.servers, "busy", RATE) as vehicle, ThreadPoolExecutor(1) as pool:
        reading = None
        for tenth in range(600):
            vehicle.send(np.zeros(RATE), np.zeros(RATE))
            time.sleep(0.1)
            reading = reading or (
                tenth > 20 and pool.submit(stack.read, dozewatch.statuses, "busy")
            )
            if reading and reading.done():
                break
        stopped = reading.done()
        vehicle.close()

    assert stopped


def test_a_mistyped_prefix_is_an_error(stack):
    with pytest.raises(dozewatch.DozewatchError, match=r"dozewach\.alerts.*prefix"):
        dozewatch.alerts(stack.servers, topic_prefix="dozewach")


def test_what_outwaits_the_buffer_is_reported(tmp_path):
    vehicle = dozewatch.Vehicle(Stack(tmp_path).servers, "lost", RATE, buffer_s=1, offline=True)
    vehicle.send(np.zeros(500), np.zeros(500))

    with pytest.raises(dozewatch.DozewatchError, match=r"2\.0 s of samples were lost"):
        vehicle.close()


def test_sasl_tls_and_json_results(tmp_path, samples, expected):
    store, certificate = tmp_path / "broker.p12", tmp_path / "broker.pem"
    keytool = ["keytool", "-keystore", store, "-storepass", "sesame4", "-alias", "broker"]
    subprocess.check_call(
        [
            *keytool,
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=broker",
            "-ext",
            "san=ip:127.0.0.1",
        ]
    )
    subprocess.check_call([*keytool, "-exportcert", "-rfc", "-file", certificate])
    login = (
        "org.apache.kafka.common.security.plain.PlainLoginModule required "
        'username="fleet" password="hunter 2"'
    )
    trust = ["ssl.truststore.type=PEM", f"ssl.truststore.location={certificate}"]
    config = tmp_path / "client.properties"
    config.write_text(
        "\n".join(
            [
                "security.protocol=SASL_SSL",
                "sasl.mechanism=PLAIN",
                f"sasl.jaas.config={login};",
                *trust,
            ]
        )
    )
    with Stack(tmp_path) as secured:
        secured.start_broker(
            "listener.security.protocol.map=CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms=PLAIN",
            "sasl.mechanism.inter.broker.protocol=PLAIN",
            f'listener.name.client.plain.sasl.jaas.config={login} user_fleet="hunter 2";',
            f"ssl.keystore.location={store}",
            "ssl.keystore.password=sesame4",
            *trust,
        )
        secured.start_job("--kafka-config", config, "--output-format=json")
        with dozewatch.Vehicle(secured.servers, "anna", RATE, config=config) as vehicle:
            vehicle.send(*samples)
        assert secured.episodes("anna", config=config) == expected

        wrong = {
            "security.protocol": "SASL_SSL",
            "sasl.mechanism": "PLAIN",
            "ssl.ca.location": str(certificate),
            "sasl.username": "fleet",
            "sasl.password": "letmein99",
        }
        for connect in (
            lambda: dozewatch.alerts(secured.servers, config=wrong),
            lambda: dozewatch.Vehicle(secured.servers, "anna", RATE, config=wrong),
        ):
            with pytest.raises(dozewatch.DozewatchError, match="Authentication failed") as refusal:
                connect()
            assert "letmein99" not in str(refusal.value)
