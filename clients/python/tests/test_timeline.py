import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dozewatch.cab.headset import Block
from dozewatch.cab.timeline import Timeline

RATE = 250
ALL = np.arange(20 * RATE)


def errors(kept, stamps, counter=None, timeline=None):
    """Each sample's value is its true index. Returns how far off each was placed."""
    timeline, runs = timeline or Timeline(RATE), []
    arrival = np.floor(np.maximum.accumulate(stamps) * 10)
    for part in np.split(np.arange(len(kept)), np.flatnonzero(np.diff(arrival)) + 1):
        block = Block(
            kept[None, part].astype(float), stamps[part], None if counter is None else counter[part]
        )
        runs += timeline.add(block, stamps[part[-1]])
    placed, index = [], 0
    for run in runs + timeline.finish(stamps[-1]):
        index += run.gap
        placed += list(index + np.arange(run.samples.shape[1]) - run.samples[0])
        index += run.samples.shape[1]
    assert len(placed) == len(set(kept))
    return np.array(placed)


def without(start, count):
    return np.delete(ALL, slice(start, start + count))


def in_bursts(kept, size, seed):
    jitter = np.random.default_rng(seed).exponential(0.005, len(ALL))[kept // size]
    return np.maximum.accumulate((kept // size + 1) * size / RATE + jitter)


@given(st.integers(300, 3000), st.integers(0, 1500), st.floats(-200e-6, 200e-6))
def test_sample_times_show_every_loss_and_drift_is_none(start, count, drift):
    kept = without(start, count)

    assert not errors(kept, 50 + kept / RATE * (1 + drift)).any()


@given(st.integers(1, 125), st.integers(0, 99), st.floats(-2e-3, 2e-3))
def test_bursts_a_stall_and_drift_are_no_gap(size, seed, drift):
    stamps = in_bursts(ALL, size, seed) * (1 + drift)
    stamps[2000:2500] = stamps[2500]

    assert not errors(ALL, stamps).any()


@given(st.integers(30, 300), st.integers(2, 100), st.integers(0, 99))
def test_times_of_arrival_show_a_loss_to_within_their_jitter(packet, packets, seed):
    kept = without(10 * packet, 10 * packets)

    assert np.abs(errors(kept, in_bursts(kept, 10, seed))).max() <= 4


@given(st.integers(600, 3000), st.integers(1, 900), st.integers(1, 30))
def test_a_counter_shows_losses_exactly_even_of_whole_turns(start, count, size):
    kept = without(start, count)
    if count % 256 != 255:  # That looks like a repeat, and costs one more sample.
        assert not errors(kept, in_bursts(kept, size, 0), kept % 256.0).any()


@pytest.mark.parametrize(
    "counter",
    [lambda i: 2 * i % 256, lambda i: i // 12, lambda i: 101 + i // 2 % 100],
    ids=["in twos", "per packet", "from 101"],
)
def test_other_boards_counters(counter):
    kept = without(1200, 12)

    assert not errors(kept, in_bursts(kept, 12, 0), counter(kept).astype(float)).any()


def test_repeated_samples_are_dropped():
    kept = np.sort(np.concatenate([ALL, ALL[500::100]]))

    assert not errors(kept, in_bursts(kept, 5, 0), kept % 256.0).any()


def test_after_a_reconnect_our_own_clock_gives_the_gap():
    timeline = Timeline(RATE)
    block = Block(np.zeros((2, 25)), np.arange(25) / RATE)
    timeline.add(block, 100.0)
    timeline.restart()

    assert [run.gap for run in timeline.add(block, 103.1)] == [3 * RATE]
