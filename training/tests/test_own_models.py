import json
from dataclasses import replace

import numpy as np
import pytest
import torch
from scipy.io import savemat

from dozewatch_training import model_folder
from dozewatch_training.__main__ import main
from dozewatch_training.clsa import screens, search
from dozewatch_training.clsa.fitting import Schedule
from dozewatch_training.clsa.network import SHAPES
from dozewatch_training.data.corpus import Closure, Corpus, Recording, Windows, read_own
from dozewatch_training.method import ALPHA, FALLING, REPOSITORY, RISING, TASKS
from dozewatch_training.validation import before_after
from dozewatch_training.validation.scoring import dozewatch

QUICK = ["--epochs", "1", "--batches", "2", "--drives", "3"]


@pytest.fixture(autouse=True)
def one_worker(monkeypatch):
    monkeypatch.setenv("DOZEWATCH_WORKERS", "1")


def differs_from_shipped(folder, task):
    own, shipped = (model_folder.load(f, task).parameters() for f in (folder, model_folder.SHIPPED))
    return not all(map(torch.equal, own, shipped))


def tracker_differs_from_shipped(folder):
    own, shipped = (
        model_folder.load_tracker(f).parameters() for f in (folder, model_folder.SHIPPED)
    )
    return not all(map(torch.equal, own, shipped))


@pytest.mark.parametrize("flags", [[], ["--from", "shipped"]])
def test_fits_the_three_models_and_the_tracker_to_a_marked_recording(drive, tmp_path, flags):
    out = tmp_path / "anna"

    assert main(["fit", str(drive.parent), "--out", str(out), *QUICK, *flags]) == 0

    assert json.loads((out / "manifest.json").read_text())["version"].startswith("anna-")
    assert all(differs_from_shipped(out, task) for task in TASKS)
    assert tracker_differs_from_shipped(out)
    assert main(["fit", str(drive), "--out", str(out)]) == 2
    assert (out / "rising-screen.onnx").exists() == bool(flags)


def test_screens_that_lose_a_detection_are_not_kept(drive, tmp_path, monkeypatch):
    def blind(folder):
        with model_folder.edited_manifest(folder) as manifest:
            for entry in manifest["models"].values():
                entry["threshold"] = 1 - 1e-9

    monkeypatch.setattr(screens, "copy_shipped", blind)
    out = tmp_path / "out"

    assert main(["fit", str(drive), "--out", str(out), "--from", "shipped", *QUICK]) == 0

    models = json.loads((out / "manifest.json").read_text())["models"]
    assert {entry["threshold"] for entry in models.values()} == {0.5}


def test_the_authors_layout_trains_only_the_models_that_it_has_windows_for(data, tmp_path):
    windows = str(data / "driving/S1")

    assert main(["fit", windows, "--out", str(tmp_path), "--from", "shipped", *QUICK]) == 0

    assert [t for t in TASKS if differs_from_shipped(tmp_path, t)] == [RISING, FALLING]
    assert not tracker_differs_from_shipped(tmp_path)
    assert not list(tmp_path.glob("*-screen.onnx"))


def test_a_folder_of_format_1_is_fine_tuned_into_one_that_the_product_runs(drive, tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    model_folder.save([model_folder.load(model_folder.SHIPPED, t) for t in TASKS], None, old, "v1")

    assert main(["fit", str(drive), "--out", str(new), "--from", str(old), *QUICK]) == 0

    assert json.loads((new / "manifest.json").read_text())["format"] == 4
    assert json.loads(dozewatch("evaluate", drive, "--models", new, "--json"))["pooled"]["f1"] > 0.9


def test_a_released_folder_of_format_2_is_fine_tuned_and_keeps_its_thresholds(drive, tmp_path):
    old, new = REPOSITORY / "apps/cli/src/test/resources/released/v2/models", tmp_path / "new"

    assert main(["fit", str(drive), "--out", str(new), "--from", str(old), *QUICK]) == 0

    # They were 0.996, 0.993 and 0.98, which the product lowers by 2.5 in log odds.
    lowered = {"low": 0.95336, "normal": 0.92091, "high": 0.80088}
    assert model_folder.load_thresholds(new) == pytest.approx(lowered, abs=1e-5)
    assert json.loads(dozewatch("evaluate", drive, "--models", new, "--json"))["pooled"]["f1"] > 0.9


def test_fit_ends_with_a_table_of_the_dozes_that_it_held_back(drive, tmp_path, capsys):
    assert main(["fit", str(drive), "--out", str(tmp_path / "m"), "--from", "shipped", *QUICK]) == 0

    printed = capsys.readouterr()
    assert "| Found, of 2 marked dozes | 1.00 | 1.00 |" in printed.out
    assert "| Warned of within 3 s | 1.00 | 1.00 |" in printed.out
    assert "worse" not in printed.err


def test_worse_models_get_a_warning(drive, tmp_path, capsys):
    models = [model_folder.load(model_folder.SHIPPED, task) for task in TASKS]
    blind = model_folder.load_tracker(model_folder.SHIPPED)
    blind.head.bias.data -= 100
    model_folder.save(models, blind, tmp_path / "blind", "blind")

    before_after.report(read_own([drive]), model_folder.SHIPPED, tmp_path / "blind")

    printed = capsys.readouterr()
    assert "| Warned of within 6 s | 1.00 | 0.00 |" in printed.out
    assert "worse in: Found, of 10 marked dozes; Warned of within 2 s" in printed.err


@pytest.mark.parametrize(
    ("people", "dozes", "held_dozes"), [("abcd", 3, 3), ("aaaaa", 1, 1), ("a", 8, 2), ("a", 1, 0)]
)
def test_what_is_held_back_is_not_learnt_from(people, dozes, held_dozes):
    closures = tuple(Closure(10 * i + 3, 10 * i + 6) for i in range(dozes))
    signals = np.arange(len(people) * dozes * 1000.0).reshape(len(people), -1)
    recordings = (Recording(p, x, x, closures) for p, x in zip(people, signals, strict=True))

    taught, held = before_after.hold_back(Corpus(recordings=tuple(recordings)))

    parts = [r.veog for r in (*taught.recordings, *held.recordings)]
    assert sorted(np.concatenate(parts)) == list(signals.ravel())
    assert sum(len(r.closures) for r in held.recordings) == held_dozes
    assert people != "abcd" or not set(taught.people) & set(held.people)


def test_given_edge_negatives_are_read(tmp_path):
    savemat(tmp_path / "S9_Negative_norising.mat", {"x": np.ones((4, 375)), "fs": 250.0})

    [rows] = read_own([tmp_path]).rows(RISING, False)

    np.testing.assert_allclose(rows, np.ones((4, 150)))


def test_the_reference_grid_is_the_papers():
    sizes = {(s.filters[0], s.kernels[1], s.lstm_units) for s in search.candidates("reference")}

    assert len(sizes) == 27
    assert {size for point in sizes for size in point} == {50, 150, 250}


def test_the_search_prefers_a_network_that_can_learn(drive):
    able = SHAPES["compact"]
    unable = replace(able, filters=(1, 1), kernels=(1, 1), lstm_units=1)

    best = search.best_shape(read_own([drive]), ALPHA, [unable, able], Schedule(1, 25))

    assert best == able


def test_splits_never_share_a_person_or_overlapping_rows():
    rows = np.arange(200.0).reshape(-1, 1)
    people = Corpus(tuple(Windows(name, RISING, True, rows) for name in "abcdefg"))

    by_person = search.splits(people, RISING)
    in_time = search.splits(people.only("a"), RISING)

    assert len(by_person) == len(in_time) == 5
    assert all(not set(train.people) & set(test.people) for train, test in by_person)
    for train, test in in_time:
        assert np.abs(train.windows[0].rows - test.windows[0].rows.T).min() > 10
