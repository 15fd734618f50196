"""Writes a model folder: ONNX graphs and manifest for the product, weights for fine-tuning."""

import hashlib
import io
import json
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import torch
from scipy.special import expit, logit
from torch import Tensor, nn

from .clsa.fused import FusedClsa
from .clsa.network import Clsa, Shape
from .method import REPOSITORY, BadInput, Task
from .tracker.network import Tracker, from_file, to_json


def _probability(odds: float) -> float:
    return round(float(expit(odds)), 8)


FORMAT = 4
MANIFEST = "manifest.json"
TRACKER = "tracker.json"
THRESHOLD_ODDS = 3.0
"""As `train validate` chooses it for the test."""
SENSITIVITIES = {"low": 0.75, "normal": 0, "high": -0.75}
"""What each --sensitivity adds to that."""
THRESHOLDS = {name: _probability(THRESHOLD_ODDS + odds) for name, odds in SENSITIVITIES.items()}
EARLIER_EXCESS_ODDS = 2.5
"""What the product takes off the thresholds of a folder before format 4."""
SHIPPED = REPOSITORY / "lib/detection/src/main/resources/dozewatch/models"


def export_graph(module: nn.Module, example: Tensor, outputs: list[str]) -> bytes:
    """An ONNX graph with one input, `windows`, and a free batch axis."""
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # The tracing exporter keeps the LSTM as one fused node.
        torch.onnx.export(
            module.eval(),
            (example,),
            buffer,  # type: ignore[arg-type]
            input_names=["windows"],
            output_names=outputs,
            dynamic_axes={name: {0: "batch"} for name in ["windows", *outputs]},
            opset_version=17,
            dynamo=False,
        )
    return buffer.getvalue()


def save(
    models: list[Clsa],
    tracker: Tracker | None,
    folder: Path,
    name: str,
    thresholds: dict[str, float] = THRESHOLDS,
) -> None:
    """Without a tracker the folder has format 1, and the product lends it the shipped one."""
    folder.mkdir(parents=True, exist_ok=True)
    entries = {}
    for model in models:
        task, rate_hz = model.task, model.shape.rate_hz
        example = torch.zeros(1, round(task.window_s * rate_hz))
        graph = export_graph(FusedClsa(model), example, ["probabilities"])
        weights = {"shape": asdict(model.shape), "state": model.state_dict()}
        torch.save(weights, folder / f"{task.name}.pt")
        entries[task.name] = {
            **write_file(folder, f"{task.name}.onnx", graph),
            "rate_hz": rate_hz,
            "window_s": task.window_s,
            "threshold": 0.5,
        }
    _write_manifest(folder, {"format": 1, "version": f"{name}-", "models": entries})
    if tracker is not None:
        add_tracker(folder, tracker, thresholds)


def _write_manifest(folder: Path, manifest: dict[str, Any]) -> None:
    """Its version ends in a digest of all the rest, and so of every file."""
    digest = hashlib.sha256(json.dumps({**manifest, "version": ""}).encode()).hexdigest()
    manifest["version"] = f"{manifest['version'].rsplit('-', 1)[0]}-{digest[:8]}"
    (folder / MANIFEST).write_text(json.dumps(manifest, indent=2) + "\n")


@contextmanager
def edited_manifest(folder: Path) -> Iterator[dict[str, Any]]:
    manifest = json.loads((folder / MANIFEST).read_text())
    yield manifest
    _write_manifest(folder, manifest)


def write_file(folder: Path, name: str, contents: bytes) -> dict[str, str]:
    """Returns its entry for the manifest."""
    (folder / name).write_bytes(contents)
    return {"file": name, "sha256": hashlib.sha256(contents).hexdigest()}


def add_tracker(folder: Path, tracker: Tracker, thresholds: dict[str, float] = THRESHOLDS) -> None:
    with edited_manifest(folder) as manifest:
        entry = write_file(folder, TRACKER, to_json(tracker))
        manifest |= {"format": FORMAT, "tracker": {**entry, "thresholds": thresholds}}


def load(folder: Path, task: Task) -> Clsa:
    path = folder / f"{task.name}.pt"
    if not path.is_file():
        raise BadInput(f"{path} is missing; start from a folder that this tool wrote")
    weights = torch.load(path, weights_only=True)
    model = Clsa(task, Shape(**weights["shape"]))
    model.load_state_dict(weights["state"])
    return model.eval()


def _with_tracker(folder: Path) -> Path:
    """A folder of format 1 has none, and runs with the shipped one."""
    return folder if (folder / TRACKER).exists() else SHIPPED


def load_tracker(folder: Path) -> Tracker:
    return from_file(_with_tracker(folder) / TRACKER)


def load_thresholds(folder: Path) -> dict[str, float]:
    path = _with_tracker(folder) / MANIFEST
    try:
        manifest = json.loads(path.read_text())
        excess = EARLIER_EXCESS_ODDS if manifest["format"] < 4 else 0
        return {
            name: _probability(max(0, logit(p) - excess))
            for name, p in manifest["tracker"]["thresholds"].items()
        }
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise BadInput(f"{path}: it has no thresholds for the tracker ({error})") from error
