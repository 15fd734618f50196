"""Writes a model folder: ONNX graphs and manifest for the product, weights for fine-tuning."""

import hashlib
import io
import json
import warnings
from dataclasses import asdict
from pathlib import Path

import torch
from torch import Tensor, nn

from .lean import Lean
from .method import REPOSITORY, BadInput, Task
from .network import Clsa, Shape
from .tracker.network import Tracker, from_file, to_json

FORMAT = 2
TRACKER = "tracker.json"
THRESHOLDS = {"low": 0.996, "normal": 0.993, "high": 0.98}
"""The tracker's probability of shut eyes that starts a doze, at each --sensitivity."""
SHIPPED = REPOSITORY / "detection/src/main/resources/dozewatch/models"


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
    digest = hashlib.sha256()
    for model in models:
        task, rate_hz = model.task, model.shape.rate_hz
        example = torch.zeros(1, round(task.window_s * rate_hz))
        graph = export_graph(Lean(model), example, ["probabilities"])
        (folder / f"{task.name}.onnx").write_bytes(graph)
        weights = {"shape": asdict(model.shape), "state": model.state_dict()}
        torch.save(weights, folder / f"{task.name}.pt")
        digest.update(graph)
        entries[task.name] = {
            "file": f"{task.name}.onnx",
            "rate_hz": rate_hz,
            "window_s": task.window_s,
            "threshold": 0.5,
            "sha256": hashlib.sha256(graph).hexdigest(),
        }
    contents: dict[str, object] = {"models": entries}
    if tracker is not None:
        layers = to_json(tracker)
        (folder / TRACKER).write_bytes(layers)
        digest.update(layers)
        checksum = hashlib.sha256(layers).hexdigest()
        contents["tracker"] = {"file": TRACKER, "thresholds": thresholds, "sha256": checksum}
    version = f"{name}-{digest.hexdigest()[:8]}"
    manifest = {"format": 1 if tracker is None else FORMAT, "version": version, **contents}
    (folder / "manifest.json").write_text(json.dumps(manifest, indent=2) + "\n")


def load(folder: Path, task: Task) -> Clsa:
    path = folder / f"{task.name}.pt"
    if not path.is_file():
        raise BadInput(f"{path} is missing; start from a folder that this tool wrote")
    weights = torch.load(path, weights_only=True)
    model = Clsa(task, Shape(**weights["shape"]))
    model.load_state_dict(weights["state"])
    return model.eval()


def load_tracker(folder: Path) -> Tracker:
    """A folder of format 1 has none, and runs with the shipped one."""
    return from_file((folder if (folder / TRACKER).exists() else SHIPPED) / TRACKER)
