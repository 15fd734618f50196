"""The cab's rows of the headsets' table of what is right."""

import csv

import pytest
from stack import DATA


def cab_rows(source):
    table = DATA / "headsets/expected.tsv"
    if not table.exists():
        return []
    with table.open() as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    return [(row["file"], row["flags"]) for row in rows if row["flags"].startswith(f"cab {source}")]


def assert_alike(episodes, clean, within_s):
    """Another rate or a gap can move a time by a hop."""
    assert [episode[0] for episode in episodes] == [episode[0] for episode in clean]
    for time in (1, 4):
        found, wanted = ([episode[time] for episode in own] for own in (episodes, clean))
        assert found == pytest.approx(wanted, abs=within_s)
