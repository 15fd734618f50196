"""Usage: with_registry.py BROKERS REGISTRY_URL SampleChunk.avsc RECORDING.mat"""

import json
import sys
from datetime import UTC, datetime
from pathlib import Path

from confluent_kafka import DeserializingConsumer, SerializingProducer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from scipy.io import loadmat

brokers, url, schema, recording = sys.argv[1:]
registry = SchemaRegistryClient({"url": url})
drive = loadmat(recording, squeeze_me=True)
rate, length, start = float(drive["fs"]), len(drive["O2"]), datetime.now(UTC)

producer = SerializingProducer(
    {
        "bootstrap.servers": brokers,
        "max.in.flight.requests.per.connection": 1,
        "value.serializer": AvroSerializer(registry, Path(schema).read_text()),
    }
)
for first in range(0, length, 100):
    chunk = {
        "subject": "anna",
        "session": "monday",
        "session_start": start,
        "rate_hz": rate,
        "first_sample": first,
        "channels": [
            {"name": name, "samples": drive[name][first : first + 100].astype("<f4").tobytes()}
            for name in ("VEOG", "O2")
        ],
        "end_of_session": first + 100 >= length,
        "replay": True,
    }
    producer.produce("dozewatch.samples", key="anna", value=chunk)
producer.flush()

consumer = DeserializingConsumer(
    {
        "bootstrap.servers": brokers,
        "group.id": "office",
        "auto.offset.reset": "earliest",
        "isolation.level": "read_committed",
        "value.deserializer": AvroDeserializer(registry),
    }
)
consumer.subscribe(["dozewatch.episodes"])
while True:
    if message := consumer.poll(1):
        print(json.dumps(message.value(), default=datetime.isoformat), flush=True)
