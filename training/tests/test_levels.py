import json
import subprocess
from dataclasses import replace

import numpy as np
import pytest
import torch
from scipy.io import loadmat, savemat
from simulated_levels import write_drive

from dozewatch_training.__main__ import main
from dozewatch_training.levels import fitting
from dozewatch_training.levels.baseline import equalise
from dozewatch_training.levels.dstcln import Dstcln
from dozewatch_training.levels.examples import join, read_epochs, read_recording
from dozewatch_training.levels.networks import RECIPES
from dozewatch_training.method import DOZEWATCH

MONTAGE = (
    "Fp1,Fp2,F7,F3,Fz,F4,F8,FT7,FC3,FCz,FC4,FT8,T3,C3,Cz,C4,T4,"
    "TP7,CP3,CPz,CP4,TP8,T5,P3,Pz,P4,T6,O1,Oz,O2"
)


def product_levels(recording, folder):
    command = [DOZEWATCH, "detect", recording, "--estimator", folder, "--levels", "--format=json"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def assert_java_matches_pytorch(model, recipe, channels, recording, folder):
    expected = model.outputs(read_recording(recording, recipe, channels, []).inputs)
    levels = product_levels(recording, folder)
    for index, name in enumerate(recipe.outputs):
        assert {level["outputs"][index]["name"] for level in levels} == {name}
        actual = np.array([level["outputs"][index]["values"] for level in levels])
        np.testing.assert_allclose(actual, expected[index].reshape(len(actual), -1), atol=1e-4)
    return expected


@pytest.mark.parametrize(("network", "files"), [("cagnn", 10), ("dstcln-narrow", 3), ("dstcln", 1)])
def test_trains_on_thirty_real_channels_and_matches_from_java(data, tmp_path, network, files):
    paths = sorted((data / "levels/30ch").glob("*.mat"))[:files]
    recipe = replace(RECIPES[network], epochs=1, window_s=min(RECIPES[network].window_s, 3))
    recipe = replace(recipe, hop_s=recipe.window_s)
    examples = join([read_epochs(path, recipe.window_s) for path in paths])
    if network == "dstcln":
        examples = examples.where(np.arange(len(examples.labels)) % 9 == 0)
    channels = MONTAGE.split(",")
    model = fitting.fit(examples, recipe)
    fitting.save(model, examples, recipe, channels, tmp_path / "model")
    signal = np.hstack(loadmat(paths[0])["eeg"][:3])
    savemat(tmp_path / "d.mat", {**dict(zip(channels, signal, strict=True)), "fs": 128.0})
    (tmp_path / "d.levels.csv").write_text("from,to,level\n0,9,1")

    outputs = assert_java_matches_pytorch(
        model, recipe, channels, tmp_path / "d.mat", tmp_path / "model"
    )

    if network == "cagnn":
        assert outputs[1].shape[1:] == (16,)
        np.testing.assert_allclose(outputs[2], outputs[2].transpose(0, 2, 1), atol=1e-6)


@pytest.mark.parametrize("classes", [2, 5])
def test_dstcln_has_the_shapes_of_table_1(classes):
    network, x, shapes = Dstcln(30, classes).eval(), torch.zeros(1, 1, 30, 100), []
    with torch.no_grad():
        for block in network.blocks:
            x = block(x)
            shapes.append((x.shape[2], x.shape[1], x.shape[3]))

        assert shapes == [(30, 32, 92), (30, 64, 84), (30, 128, 76), (9, 128, 76), (1, 256, 76)]
        assert [2 * lstm.hidden_size for lstm in network.lstms] == [512, 512, 256, 256]
        assert network(torch.zeros(1, 30, 100))[0].shape == (1, classes)


def test_the_mlp_learns_simulated_levels_and_matches_from_java_with_or_without_ecg(tmp_path):
    recipe, channels = RECIPES["mlp"], ["Fp1", "Fp2"]
    orders = [[0, 1, 2, 0, 2, 1], [2, 0, 1, 1, 0, 2], [1, 2, 0, 2, 1, 0]]
    drives = [write_drive(tmp_path / f"p{i}.mat", i, order) for i, order in enumerate(orders)]
    examples = join([read_recording(drive, recipe, channels, []) for drive in drives])
    model = fitting.fit(examples, recipe)
    fitting.save(model, examples, recipe, channels, tmp_path / "model")

    for with_ecg in (True, False):
        stranger = write_drive(tmp_path / "stranger.mat", 9, [2, 1, 0, 1], with_ecg)
        assert_java_matches_pytorch(model, recipe, channels, stranger, tmp_path / "model")
        unseen = read_recording(stranger, recipe, channels, [])
        assert np.isnan(unseen.inputs[:, -1]).all() != with_ecg
        assert fitting.accuracy(model, unseen) >= 0.75


def test_the_baseline_of_epochs_mirrors_the_products(data, tmp_path):
    recording = tmp_path / "d.mat"
    recording.write_bytes((data / "people/open/mumtaz-p02_open.mat").read_bytes())
    (tmp_path / "d.levels.csv").write_text("from,to,level\n0,400,0")
    plain = read_recording(recording, RECIPES["clsa"], ["O2"], []).inputs.astype(np.float64)

    relative = read_recording(recording, replace(RECIPES["clsa"], baseline_s=60), ["O2"], []).inputs

    first = len(plain) - len(relative)
    np.testing.assert_allclose(
        relative, equalise(plain[first:], plain[first - 20 : first]), atol=0.01
    )


def test_the_baselines_epochs_are_no_examples(data):
    whole, rest = (read_epochs(data / "levels/oz/p07.mat", 3, seconds) for seconds in (0, 60))

    assert np.bincount(whole.labels).tolist() == [51, 51]
    assert np.bincount(rest.labels).tolist() == [31, 51]


def test_one_command_trains_validates_and_writes_a_usable_folder(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("DOZEWATCH_WORKERS", "1")
    drives = [write_drive(tmp_path / f"p{seed}.mat", seed, [0, 1]) for seed in range(2)]
    command = ["levels", "clsa", str(tmp_path), "--channels", "Fp2", "--epochs", "1"]

    assert main([*command, "--out", str(tmp_path / "own"), "--validate"]) == 0

    assert "2 held-out people" in capsys.readouterr().out
    assert {level["estimator"] for level in product_levels(drives[0], tmp_path / "own")} == {"own"}
    assert main([*command, "--out", str(tmp_path / "other"), "--channels", "Cz"]) == 2
