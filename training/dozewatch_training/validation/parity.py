"""Records what PyTorch and the NumPy resampler give for generated inputs, for the Java tests."""

import json
from pathlib import Path

import numpy as np
import torch
from scipy.special import expit

from .. import model_folder
from ..clsa.fitting import probabilities
from ..data.conditioning import resample, stretch
from ..method import RATE_HZ, REPOSITORY, TASKS, Signal
from ..tracker.network import CUES, IN_DOZE

SHIPPED = REPOSITORY / "lib/detection/src/test/resources/parity.json"


def _generated(rng: np.random.Generator, rows: int, samples: int, rate_hz: float) -> Signal:
    t = np.arange(samples) / rate_hz
    step = expit((t - rng.uniform(0.35, 0.7, (rows, 1))) / 0.04) * rng.normal(0, 200, (rows, 1))
    wave = np.sin(2 * np.pi * rng.uniform(6, 14, (rows, 1)) * t) * rng.uniform(0, 25, (rows, 1))
    return np.asarray(np.round(step + wave + rng.normal(0, 10, step.shape) + 500, 1))


def tracked(folder: Path, cues: Signal) -> Signal:
    """The tracker's outputs for a run of hops that starts inside a doze."""
    inputs = torch.nn.functional.pad(torch.tensor(cues, dtype=torch.float32), (0, 1))
    inputs[0, CUES] = IN_DOZE
    with torch.no_grad():
        outputs, _ = model_folder.load_tracker(folder)(inputs.unsqueeze(1))
    return np.asarray(outputs[:, 0], dtype=np.float64)


def write(folder: Path, path: Path) -> None:
    rng = np.random.default_rng(7)
    scored = {}
    for model in (model_folder.load(folder, task) for task in TASKS):
        windows = _generated(rng, 12, model.task.samples, RATE_HZ)
        scored[model.task.name] = {
            "windows": windows.tolist(),
            "probabilities": probabilities(model, windows).round(7).tolist(),
        }
    resampled = []
    for rate_hz in (100.0, 128.0, 250.0, 499.7, 1000.0):
        signal = _generated(rng, 1, round(rate_hz * 0.8), rate_hz)[0]
        output = resample(signal, rate_hz).round(4)
        resampled.append({"rate_hz": rate_hz, "input": signal.tolist(), "output": output.tolist()})
    window = _generated(rng, 1, 20, RATE_HZ)
    stretched = {"input": window[0].tolist(), "output": stretch(window, 1000)[0].round(4).tolist()}
    path.parent.mkdir(parents=True, exist_ok=True)
    cues = rng.normal(0, 0.6, (40, CUES)).round(1)
    tracker = {"cues": cues.tolist(), "outputs": tracked(folder, cues).round(5).tolist()}
    contents = {
        "models": scored,
        "tracker": tracker,
        "resampler": resampled,
        "stretcher": stretched,
    }
    path.write_text(json.dumps(contents, separators=(",", ":")) + "\n")
