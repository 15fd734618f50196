"""Labelled inputs: from recordings by way of the product, or from MAT files of epochs."""

import json
import math
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat, whosmat

from ..data.conditioning import resample
from ..data.corpus import person_of
from ..method import DOZEWATCH, RATE_HZ, BadInput, Labels
from .baseline import equalise
from .networks import Recipe


@dataclass(frozen=True)
class Examples:
    inputs: NDArray[np.float32]
    """(windows, channels, samples), or (windows, features) for the MLP."""
    labels: Labels
    people: NDArray[np.str_]

    def where(self, wanted: NDArray[np.bool_]) -> "Examples":
        return Examples(self.inputs[wanted], self.labels[wanted], self.people[wanted])


def join(parts: list[Examples]) -> Examples:
    if len({part.inputs.shape[1:] for part in parts}) != 1:
        raise BadInput("the files give no windows, or windows of different sizes")
    return Examples(
        np.concatenate([part.inputs for part in parts]),
        np.concatenate([part.labels for part in parts]),
        np.concatenate([part.people for part in parts]),
    )


def holds_epochs(path: Path) -> bool:
    try:
        return {"eeg", "drowsy", "fs"} <= {name for name, _, _ in whosmat(path)}
    except Exception:  # Not MAT v5, so it is for the product's readers to judge.
        return False


def read_epochs(path: Path, window_s: float, baseline_s: float = 0) -> Examples:
    """`eeg` is epochs x channels x samples. A shorter window cuts each epoch into several.

    The baseline is the first alert epochs, which are then no examples.
    """
    contents = loadmat(path)
    eeg, labels = contents["eeg"].astype(np.float64), contents["drowsy"].ravel()
    if eeg.ndim != 3 or len(eeg) != len(labels) or not np.isfinite(eeg).all():
        raise BadInput(f"{path}: eeg must be finite, and epochs x channels x samples")
    epochs = resample(eeg, contents["fs"].item())
    count = math.ceil(baseline_s * RATE_HZ / epochs.shape[2])
    first = np.flatnonzero(labels == 0)[:count]
    if len(first) < count or (count and epochs.shape[2] < RATE_HZ):
        raise BadInput(
            f"{path}: the baseline needs {baseline_s:g} s of alert epochs, of 1 s or more"
        )
    baseline, epochs, labels = epochs[first], np.delete(epochs, first, 0), np.delete(labels, first)
    length = min(epochs.shape[2], round(window_s * RATE_HZ))
    pieces = [
        epochs[..., at : at + length] for at in range(0, epochs.shape[2] - length + 1, length)
    ]
    windows = np.concatenate(pieces)
    return Examples(
        (equalise(windows, baseline) if count else windows).astype(np.float32),
        _classes(np.tile(labels, len(pieces)), path),
        np.full(len(labels) * len(pieces), person_of(path)),
    )


def read_recording(path: Path, recipe: Recipe, channels: list[str], flags: list[str]) -> Examples:
    """The product cuts and conditions the windows, so training sees exactly what the job will."""
    with tempfile.TemporaryDirectory() as scratch:
        values = Path(scratch) / "inputs"
        command = [
            *(DOZEWATCH, "level-inputs", path.resolve(), values, *flags),
            *("--kind", recipe.estimator, "--channels", ",".join(channels)),
            *("--window", recipe.window_s, "--hop", recipe.hop_s, "--baseline", recipe.baseline_s),
        ]
        done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, check=False)
        if done.returncode:
            raise BadInput(f"{path} cannot be used; see above")
        labels = np.array(json.loads(done.stdout))
        inputs = np.fromfile(values, ">f4").astype(np.float32)
    shape = (len(labels), -1) if recipe.estimator == "mlp" else (len(labels), len(channels), -1)
    return Examples(
        inputs.reshape(shape), _classes(labels, path), np.full(len(labels), person_of(path))
    )


def _classes(labels: NDArray[np.float64], path: Path) -> Labels:
    if not ((labels == np.round(labels)) & (labels >= 0) & (labels < 5)).all():
        raise BadInput(f"{path}: levels must be class numbers from 0 (alert) up to at most 4")
    return labels.astype(np.int64)
