"""The forms that the topics' values take, and Java's choice of partition."""

import io
import json
from datetime import datetime
from importlib.resources import files
from typing import Any

import fastavro
from fastavro.schema import fingerprint, to_parsing_canonical_form


class Codec:
    def __init__(self, name: str) -> None:
        schema = json.loads(files("dozewatch").joinpath(f"schemas/{name}.avsc").read_bytes())
        self._name = name
        self._fields = schema["fields"]
        self._schema = fastavro.parse_schema(schema)
        # fastavro gives the fingerprint's bytes in the order of the wire.
        self.header = b"\xc3\x01" + bytes.fromhex(
            fingerprint(to_parsing_canonical_form(schema), "CRC-64-AVRO")
        )

    def encode(self, record: dict[str, Any]) -> bytes:
        out = io.BytesIO()
        out.write(self.header)
        fastavro.schemaless_writer(out, self._schema, record)
        return out.getvalue()

    def decode(self, value: bytes) -> dict[str, Any]:
        """Any form that the job writes. Raises ValueError for anything else."""
        try:
            return self._from_json(value) if value.startswith(b"{") else self._from_avro(value)
        except (ArithmeticError, EOFError, LookupError, TypeError, ValueError) as error:
            raise ValueError(f"not a {self._name}: {error!r}") from None

    def _from_avro(self, value: bytes) -> dict[str, Any]:
        if value.startswith(b"\0"):
            # A registry's framing. The id needs no lookup: a result topic's schema is frozen.
            body = io.BytesIO(value[5:])
        elif value.startswith(self.header):
            body = io.BytesIO(value[len(self.header) :])
        else:
            raise ValueError("it has another schema")
        record = fastavro.schemaless_reader(body, self._schema)
        if body.read(1) or not isinstance(record, dict):
            raise ValueError("bytes are left over")
        return record

    def _from_json(self, value: bytes) -> dict[str, Any]:
        given = json.loads(value)
        record = {}
        for field in self._fields:
            name, kind = field["name"], field["type"]
            record[name] = given[name] if name in given else field["default"]
            if isinstance(kind, dict) and "logicalType" in kind:
                record[name] = datetime.fromisoformat(record[name])
        if not fastavro.validate(record, self._schema, raise_errors=False):
            raise ValueError("a field has the wrong type")
        return record


def partition_of(key: bytes, partitions: int) -> int:
    """Where Kafka's Java producer puts a key. librdkafka does not offer its own to consumers."""
    mask, mix = 0xFFFFFFFF, 0x5BD1E995
    digest = 0x9747B28C ^ len(key)
    whole = len(key) & ~3
    for at in range(0, whole, 4):
        word = int.from_bytes(key[at : at + 4], "little") * mix & mask
        digest = (digest * mix ^ (word ^ word >> 24) * mix) & mask
    if key[whole:]:
        digest = (digest ^ int.from_bytes(key[whole:], "little")) * mix & mask
    digest = (digest ^ digest >> 13) * mix & mask
    return ((digest ^ digest >> 15) & 0x7FFFFFFF) % partitions
