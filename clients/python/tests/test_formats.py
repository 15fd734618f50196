import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from stack import ROOT

import dozewatch
from dozewatch import _properties
from dozewatch._repeats import Repeats
from dozewatch._wire import Codec
from dozewatch.cab.channels import Choice, Montage
from dozewatch.cab.console import UsageError
from dozewatch.cab.headset import Channel, Layout
from dozewatch.cab.lsl import _scale
from dozewatch.cab.watch import signal_fault

RELEASED = ROOT / "schemas/src/test/resources/released/v1"
KINDS = {"alerts": dozewatch.Alert, "episodes": dozewatch.Episode, "status": dozewatch.Status}


def released(topic, form):
    kind = KINDS[topic]
    return kind(
        **Codec(f"{kind.__name__}Record").decode((RELEASED / f"{topic}.{form}").read_bytes())
    )


def test_the_schemas_are_the_products():
    own = list((ROOT / "clients/python/src/dozewatch/schemas").iterdir())
    assert len(own) == 5
    for file in own:
        assert file.read_bytes() == (ROOT / "schemas/src/main/avro" / file.name).read_bytes()


@pytest.mark.parametrize("topic", KINDS)
def test_released_records_open_whole_in_both_forms(topic):
    record = released(topic, "bin")

    assert record == released(topic, "json")
    assert (
        json.loads(record.to_json()).keys()
        == json.loads((RELEASED / f"{topic}.json").read_text()).keys()
    )


@pytest.mark.parametrize("topic", KINDS)
def test_a_registrys_framing_needs_no_registry(topic):
    kind, body = KINDS[topic], (RELEASED / f"{topic}.bin").read_bytes()[10:]
    codec = Codec(f"{kind.__name__}Record")

    assert kind(**codec.decode(b"\0\0\0\0\7" + body)) == released(topic, "bin")
    for wrong in (body[:-1], body + b"\0", b""):
        with pytest.raises(ValueError, match="not a"):
            codec.decode(b"\0\0\0\0\7" + wrong)


@given(st.sampled_from(["bin", "json"]), st.integers(1, 60))
def test_a_cut_off_record_is_refused(form, cut):
    with pytest.raises(ValueError, match="not a AlertRecord"):
        Codec("AlertRecord").decode((RELEASED / f"alerts.{form}").read_bytes().rstrip()[:-cut])


def test_the_cab_names_bridged_channels():
    status = replace(
        released("status", "bin"),
        state="NO_SIGNAL",
        veog_quality="UNKNOWN",
        eeg_quality="UNKNOWN",
        veog_inverted=False,
        unit_suspect=False,
    )

    assert signal_fault(status).startswith("bad signal: the eye channel is the same signal as")


def test_repeats_take_bounded_memory():
    repeats, alert = Repeats(capacity=10), released("alerts", "bin")

    assert all(repeats.is_new(replace(alert, id=str(number))) for number in range(100))
    assert not repeats.is_new(replace(alert, id="99"))
    assert len(repeats._seen) == 10


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_a_java_login_is_understood(tmp_path, encoding):
    text = (
        "# ours\r\nsecurity.protocol : SASL_SSL \r\nsasl.jaas.config=a.B required \\\r\n"
        '  username="fleet" password="pä=\\\\"s";'
    )
    (tmp_path / "client").write_bytes(text.encode(encoding))

    assert _properties.for_librdkafka(_properties.read(tmp_path / "client")) == {
        "security.protocol": "SASL_SSL",
        "sasl.username": "fleet",
        "sasl.password": 'pä="s',
    }


def test_half_a_password_is_not_quoted_back(tmp_path):
    (tmp_path / "client").write_text("sasl.password=let\nmein99")

    with pytest.raises(dozewatch.DozewatchError, match="line 2") as refusal:
        _properties.read(tmp_path / "client")
    assert "mein99" not in str(refusal.value)


CHOICES = (ROOT / "lib/recordings/src/test/resources/channel-choices.tsv").read_text().splitlines()


@pytest.mark.parametrize("row", [row for row in CHOICES if not row.startswith("#")])
def test_channels_and_units_are_chosen_as_the_java_readers_do(row):
    described, flags, *expected = row.split("\t")
    cells = [[*channel.split("|"), "", ""] for channel in described.split(",")]
    channels = [
        Channel(name, unit, _scale(factor or "1", name)) for name, unit, factor, *_ in cells
    ]
    layout = Layout("cap", 250, tuple(channels))
    pairs = (flag[2:].split("=") for flag in flags.split())
    choice = Choice(**{name.replace("-", "_"): value for name, value in pairs})

    if "-" in expected:
        with pytest.raises(UsageError, match=["--veog", "--eeg"][expected.index("-")]):
            Montage(layout, choice)
        return
    weights = Montage(layout, choice).apply(np.eye(len(channels)))
    for found, text in zip(weights, expected, strict=True):
        wanted = dict.fromkeys((channel.name for channel in channels), 0.0)
        for sign, term in zip((1, -1), text.split(" minus "), strict=False):
            factor, _, name = term.rpartition("*")
            wanted[name] = sign * float(factor or 1)
        assert list(found) == pytest.approx(list(wanted.values()))


def test_flags_and_units():
    layout = Layout(
        "cap", 250, (Channel("Fp1-Ref", "mV"), Channel("Cheek", "microvolts"), Channel("", "V"))
    )
    samples = np.array([[2.0], [30.0], [1e-6]])

    assert Montage(layout, Choice("fp1-cheek", "3", invert_veog=True)).apply(samples).tolist() == [
        [-1970],
        [1],
    ]
    assert Montage(layout, Choice(eeg="Cheek", unit="0.5uV", veog_unit="V")).apply(
        samples
    ).tolist() == [[2e6], [15]]
    with pytest.raises(UsageError, match=r"--eeg.*Cheek \(number 2\)"):
        Montage(layout, Choice())
