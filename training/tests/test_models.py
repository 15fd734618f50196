import hashlib
import json
import subprocess

import numpy as np
import onnxruntime
import pytest
import torch
from scipy.io import savemat

from dozewatch_training import model_folder
from dozewatch_training.clsa import screens
from dozewatch_training.clsa.fitting import Schedule, examples_for, fit, probabilities
from dozewatch_training.clsa.network import SHAPES, Clsa
from dozewatch_training.data.conditioning import resample, stretch
from dozewatch_training.data.corpus import Corpus, read_recording
from dozewatch_training.method import ALPHA, DOZEWATCH, RISING, TASKS
from dozewatch_training.validation import parity


@pytest.mark.parametrize(("name", "thousands"), [("compact", 4), ("reference", 152)])
def test_networks_have_the_designed_size(name, thousands):
    assert round(sum(p.numel() for p in Clsa(ALPHA, SHAPES[name]).parameters()) / 1000) == thousands


@pytest.mark.parametrize("name", SHAPES)
def test_export_matches_pytorch_at_any_batch_size(name, tmp_path):
    model = Clsa(ALPHA, SHAPES[name])
    model_folder.save([model], None, tmp_path, "test")
    entry = json.loads((tmp_path / "manifest.json").read_text())["models"]["alpha"]
    graph = (tmp_path / entry["file"]).read_bytes()
    windows = np.random.default_rng(0).normal(500, 30, (3, 100))

    inputs = {"windows": stretch(windows, entry["rate_hz"]).astype(np.float32)}
    [scores] = onnxruntime.InferenceSession(graph).run(None, inputs)

    assert hashlib.sha256(graph).hexdigest() == entry["sha256"]
    np.testing.assert_allclose(scores[:, 1], probabilities(model, windows), atol=1e-5)


def test_the_java_fixture_belongs_to_the_shipped_weights():
    recorded = json.loads(parity.SHIPPED.read_text())
    for task in TASKS:
        example = recorded["models"][task.name]
        scores = probabilities(
            model_folder.load(model_folder.SHIPPED, task), np.array(example["windows"])
        )
        np.testing.assert_allclose(scores, example["probabilities"], atol=1e-4)
    outputs = parity.tracked(model_folder.SHIPPED, np.array(recorded["tracker"]["cues"]))
    np.testing.assert_allclose(outputs, recorded["tracker"]["outputs"], atol=1e-3)
    for example in recorded["resampler"]:
        output = resample(np.array(example["input"]), example["rate_hz"])
        np.testing.assert_allclose(output, example["output"], atol=1e-3)


def test_training_learns_and_repeats_with_its_seed(drive):
    corpus = Corpus(recordings=(read_recording(drive),))
    schedule = Schedule(epochs=2, batches=40)

    first, second = (fit(RISING, corpus, SHAPES["compact"], schedule) for _ in range(2))

    assert all(map(torch.equal, first.parameters(), second.parameters()))
    rng, examples = np.random.default_rng(9), examples_for(corpus, RISING)
    assert (probabilities(first, examples.positives(rng, 200)) > 0.5).mean() > 0.7
    assert (probabilities(first, examples.negatives(rng, 200)) < 0.5).mean() > 0.7


def test_screens_learn_their_models_and_the_product_runs_them(drive, tmp_path, monkeypatch):
    monkeypatch.setattr(screens, "_RECORDED", 20_000)
    monkeypatch.setattr(screens, "_DRAWN", 2_000)
    folder = tmp_path / "models"
    corpus = Corpus(recordings=(read_recording(drive),))
    models = [model_folder.load(model_folder.SHIPPED, task) for task in TASKS]
    model_folder.save(models, None, folder, "screened")

    screens.add_to(folder, corpus)

    windows = corpus.recordings[0].eeg[:5000].reshape(-1, 100)
    screen = onnxruntime.InferenceSession(folder / "alpha-screen.onnx")
    [guesses] = screen.run(None, {"windows": windows.astype(np.float32)})
    assert np.corrcoef(guesses[:, 1], probabilities(models[0], windows))[0, 1] > 0.8
    command = [DOZEWATCH, "detect", drive, "--models", folder]
    assert "screened-" in subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_the_product_runs_a_reference_model_folder(tmp_path):
    models = [Clsa(task, SHAPES["reference"]) for task in TASKS]
    model_folder.save(models, None, tmp_path / "m", "ref")
    veog, eeg = np.random.default_rng(0).normal(0, 20, (2, 2000))
    savemat(tmp_path / "drive.mat", {"VEOG": veog, "O2": eeg, "fs": 1000.0})

    command = [DOZEWATCH, "detect", tmp_path / "drive.mat", "--models", tmp_path / "m"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)

    assert (done.returncode, done.stdout.split()[:2]) == (0, ["subject", "session"]), done.stderr
