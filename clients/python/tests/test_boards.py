"""Recordings of real boards' shapes, through BrainFlow's playback board."""

import numpy as np
import pytest
from headsets import assert_alike, cab_rows
from stack import RATE, cyton_file, data, detect, recording

import dozewatch

ROWS = dict(cab_rows("--board"))


@pytest.fixture(scope="module")
def played(stack, samples, tmp_path_factory):
    """All at once, since each plays in real time."""
    folder = tmp_path_factory.mktemp("boards")
    clean = detect(recording("awkward/clean.mat"), folder)
    cabs = {
        file: stack.cab(
            "run",
            file,
            *(data(f"headsets/{file}") if w == "FILE" else w for w in flags.split()[1:]),
        )
        for file, flags in ROWS.items()
    }
    slow = cyton_file(folder / "slow.csv", samples[:, : 10 * RATE : 2], speed=0.5)[:4]
    cabs["slow"] = stack.cab("run", "slow", *slow)
    cabs["explore"] = stack.cab("run", "explore", *explore_file(folder / "explore.csv"))
    return cabs, clean


def explore_file(path):
    """16 samples share a packet's number, and the motion packets between them use numbers up."""
    samples = recording("awkward/clean.mat")
    rows, index = np.zeros((samples.shape[1], 12)), np.arange(samples.shape[1])
    packet = index // 16
    rows[:, 0], rows[:, 1:3] = (packet + np.floor(packet * 16 / RATE * 20)) % 256, samples.T
    rows[:, 10] = 1.7e9 + index / RATE
    np.savetxt(path, rows, delimiter="\t", fmt="%.17g")
    return ["--board=explore-8-chan", "--playback", path, "--veog=1", "--eeg=2"]


def finished(stack, played, name):
    cab = played[0][name]
    assert cab.wait() == 0, cab.text()
    return stack.episodes(name)


def test_every_row_has_a_test(played):
    assert set(ROWS) == {"ganglion_v2_loss.csv", "wifi_500.csv", "bipolar_input.csv"}


def test_a_ganglions_one_loss_is_one_gap(stack, played):
    assert_alike(finished(stack, played, "ganglion_v2_loss.csv"), played[1], 0.15)
    assert stack.gaps("ganglion_v2_loss.csv") == [pytest.approx((6.03, 6.33), abs=0.01)]


def test_an_explore_loses_nothing(stack, played):
    assert finished(stack, played, "explore") == played[1]


def test_a_board_at_half_its_usual_rate_is_followed(stack, played):
    whole = [e for e in finished(stack, played, "wifi_500.csv") if e[-1] != "SESSION_ENDED"]

    assert_alike(whole, [episode for episode in played[1] if episode[4] < 24.5], 0.15)
    assert "states 1000 Hz, but sends 500 Hz" in played[0]["wifi_500.csv"].text()


def test_a_rate_that_cannot_be_followed_is_a_notice(stack, played):
    assert played[0]["slow"].wait() == 0
    assert "samples a second, not 250 (see --rate)" in played[0]["slow"].text()


def test_a_bipolar_input_can_be_the_veog(stack, played):
    assert finished(stack, played, "bipolar_input.csv") == []
    assert stack.read(dozewatch.statuses, "bipolar_input.csv")[-1].at == pytest.approx(1, abs=0.01)
