import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dozewatch.cab.counter import CYCLES
from dozewatch.cab.headset import Block
from dozewatch.cab.rate import RateWatch, rate_of
from dozewatch.cab.timeline import Timeline

RATE = 250
ALL = np.arange(20 * RATE)


def errors(kept, stamps, counter=None, board="cyton"):
    """Each sample's value is its true index. Returns how far off each was placed."""
    timeline, runs = Timeline(RATE, CYCLES.get(board, ())), []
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


def ganglion_2(index, first):
    """One plain sample numbered 0, and then a hundred packets of two."""
    place = index % 201
    return np.where(place == 0, 0, first + (place - 1) // 2)


COUNTERS = {
    "cyton-daisy": lambda i: 2 * i % 256,
    "unicorn": lambda i: i + 1,
    "ganglion firmware 2, 18 bits": lambda i: ganglion_2(i, 1),
    "ganglion firmware 2, 19 bits": lambda i: ganglion_2(i, 101),
    "ganglion firmware 3, 18 bits": lambda i: i // 2 % 100,
    "ganglion firmware 3, 19 bits": lambda i: 100 + i // 2 % 100,
}


@pytest.mark.parametrize("board", COUNTERS)
@given(st.integers(300, 3000), st.integers(0, 50))
def test_each_boards_counter_shows_its_lost_packets(board, start, packets):
    counter = COUNTERS[board](ALL)
    starts = np.flatnonzero(np.diff(counter)) + 1
    first = np.searchsorted(starts, start)
    kept = without(starts[first], starts[first + packets] - starts[first])

    assert not errors(kept, in_bursts(kept, 12, 0), counter[kept] * 1.0, board.split()[0]).any()


@pytest.mark.parametrize(("board", "size"), [("explore-8-chan", 16), ("explore-4-chan", 33)])
def test_an_explores_counter_also_counts_its_motion_packets(board, size):
    """They come at 20 Hz. BrainFlow spreads a packet's stamps back to the one before."""
    packet, arrivals = ALL // size, in_bursts(ALL, size, 0)[::size]
    counter = (packet + np.floor(packet * size / RATE * 20)) % 256
    stamps = np.interp(ALL + 1, np.arange(len(arrivals) + 1) * size, [0, *arrivals])

    assert not errors(ALL, stamps, counter, board).any()


def test_a_counter_that_stands_still_drops_no_more_than_a_sample():
    block = Block(np.zeros((2, len(ALL))), ALL / RATE, np.zeros(len(ALL)))
    runs = Timeline(RATE, CYCLES["cyton"]).add(block, 0)

    assert sum(run.samples.shape[1] for run in runs) >= len(ALL) - 1


def stamped_by_chunk(kept, size, jitter_s, seed, stated=RATE):
    """As liblsl's push_chunk: the last sample gets the time, and the stated rate gives the rest."""
    pushed = (kept // size + 1) * size / RATE
    pushed += np.random.default_rng(seed).uniform(0, jitter_s, len(ALL))[kept // size]
    return pushed - (size - 1 - kept % size) / stated


@given(st.integers(5, 240), st.integers(0, 99), st.integers(0, 3))
def test_jittered_chunk_stamps_are_no_gap_but_lost_chunks_are(size, seed, lost):
    jitter_s = 0.3 * size / RATE
    kept = without(10 * size, lost * size * (size > 30))
    wrong = np.abs(errors(kept, stamped_by_chunk(kept, size, jitter_s, seed)))

    assert wrong.max() <= (jitter_s * RATE + 1 if len(kept) < len(ALL) else 0)


@given(st.sampled_from([0, 125, 250, 500, 1000]), st.integers(1, 60), st.integers(0, 99))
def test_the_rate_is_measured_whatever_is_stated(stated, size, seed):
    first = ALL[: 3 * RATE]

    assert rate_of(first / RATE, 0, stated) == RATE
    assert rate_of(in_bursts(first, size, seed), 0, stated) in (RATE, 256)
    assert rate_of(stamped_by_chunk(first, size, 0.02, seed, stated or RATE), 0, stated) in (
        RATE,
        256,
    )
    assert rate_of(first * 4.0, 249, stated) == RATE


def test_a_rate_that_the_stamps_hide_is_told_and_a_stall_is_not():
    steady, halved = RateWatch(RATE), RateWatch(RATE)
    for now in np.arange(0, 30, 0.1):
        if not 5 < now < 8:
            steady.add(now * 0.975, now)
        halved.add(min(now, 10 + now / 2), now)
        assert not steady.trouble

    assert "not 250 (see --rate)" in halved.trouble


def test_repeated_samples_are_dropped():
    kept = np.sort(np.concatenate([ALL, ALL[500::100]]))

    assert not errors(kept, in_bursts(kept, 5, 0), kept % 256.0).any()


def test_after_a_reconnect_our_own_clock_gives_the_gap():
    timeline = Timeline(RATE)
    block = Block(np.zeros((2, 25)), np.arange(25) / RATE)
    timeline.add(block, 100.0)
    timeline.restart()

    assert [run.gap for run in timeline.add(block, 103.1)] == [3 * RATE]
