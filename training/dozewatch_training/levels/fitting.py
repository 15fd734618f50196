"""Trains an estimator's network for a fixed number of epochs, and writes its model folder."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from tqdm import tqdm

from ..method import RATE_HZ, BadInput
from ..model_folder import MANIFEST, export_graph, write_file
from ..parallel import side_by_side
from .examples import Examples
from .networks import Recipe

FORMAT = 2
"""Of an estimator's manifest."""

LABELS = {
    2: ["alert", "drowsy"],
    3: ["alert", "moderately drowsy", "extremely drowsy"],
    5: ["very alert", "fairly alert", "neither", "sleepy", "very sleepy"],
}


class Published(nn.Module):
    """The network as the product runs it: probabilities in place of logits."""

    def __init__(self, network: nn.Module) -> None:
        super().__init__()
        self.network = network

    def forward(self, inputs: Tensor) -> tuple[Tensor, ...]:
        logits, *others = self.network(inputs)
        return (torch.softmax(logits, 1), *others)

    def outputs(self, inputs: NDArray[np.float32]) -> list[NDArray[np.float32]]:
        with torch.no_grad():
            parts = [self.eval()(part) for part in torch.split(torch.from_numpy(inputs), 64)]
        return [torch.cat(output).numpy() for output in zip(*parts, strict=True)]


def _varied(windows: Tensor, recipe: Recipe) -> Tensor:
    """Another gain, polarity, direction and starting point: none of them says how drowsy one is."""
    count = len(windows)
    # Against a baseline the amplifier's gain is gone, and only an electrode's drift remains.
    spread = 0.1 if recipe.baseline_s else 0.35
    gain = torch.exp(spread * torch.randn(count, 1, 1)) * torch.randn(count, 1, 1).sign()
    windows = torch.where(torch.rand(count, 1, 1) < 0.5, windows, windows.flip(2))
    return gain * windows.roll(int(torch.randint(windows.shape[2], ())), 2)


def fit(examples: Examples, recipe: Recipe, seed: int = 0, label: str = "") -> Published:
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    inputs, labels = torch.from_numpy(examples.inputs), torch.from_numpy(examples.labels)
    counts = torch.bincount(labels)
    if len(counts) not in LABELS or not counts.all():
        raise BadInput(f"needs windows of each of 2, 3 or 5 classes; they have {counts.tolist()}")
    network = recipe.build(inputs, len(counts))
    optimiser = torch.optim.AdamW(network.parameters(), recipe.learning_rate, weight_decay=0.05)
    pace = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, recipe.epochs)
    for _ in tqdm(range(recipe.epochs), desc=label + recipe.estimator, mininterval=2):
        batches = max(1, len(labels) // recipe.batch)
        for batch in torch.tensor_split(torch.randperm(len(labels)), batches):
            shown = _varied(inputs[batch], recipe) if inputs.ndim == 3 else inputs[batch]
            logits = network(shown)[0]
            optimiser.zero_grad()
            torch.autograd.backward(nn.functional.cross_entropy(logits, labels[batch], 1 / counts))
            nn.utils.clip_grad_norm_(network.parameters(), 2.0)
            optimiser.step()
        pace.step()
    return Published(network).eval()


def accuracy(model: Published, examples: Examples) -> float:
    return float((model.outputs(examples.inputs)[0].argmax(1) == examples.labels).mean())


def balanced_accuracy(model: Published, examples: Examples) -> float:
    """The mean over the classes, so that the baseline's missing epochs do not tilt it."""
    classes = np.unique(examples.labels)
    return float(np.mean([accuracy(model, examples.where(examples.labels == c)) for c in classes]))


Score = Callable[[Published, Examples], float]


def _held_out(examples: Examples, recipe: Recipe, score: Score, seed: int, person: str) -> float:
    model = fit(examples.where(examples.people != person), recipe, seed, f"not {person}: ")
    return score(model, examples.where(examples.people == person))


def leave_one_out(examples: Examples, recipe: Recipe, score: Score, seed: int = 0) -> list[float]:
    """For each person in name order. Nothing is taken from them, not even the number of epochs."""
    people = np.unique(examples.people)
    return side_by_side([partial(_held_out, examples, recipe, score, seed, p) for p in people])


def save(
    model: Published, examples: Examples, recipe: Recipe, channels: list[str], folder: Path
) -> None:
    graph = export_graph(model, torch.from_numpy(examples.inputs[:2]), recipe.outputs)
    folder.mkdir(parents=True, exist_ok=True)
    entry = write_file(folder, "model.onnx", graph)
    name = folder.resolve().name
    window_s = examples.inputs.shape[2] / RATE_HZ if examples.inputs.ndim == 3 else recipe.window_s
    manifest = {
        "format": FORMAT,
        "name": name,
        "version": f"{name}-{entry['sha256'][:8]}",
        "estimator": recipe.estimator,
        "channels": channels,
        "rate_hz": RATE_HZ,
        "window_s": window_s,
        "hop_s": min(recipe.hop_s, window_s),
        "baseline_s": recipe.baseline_s,
        "labels": LABELS[int(examples.labels.max()) + 1],
        **entry,
    }
    (folder / MANIFEST).write_text(json.dumps(manifest, indent=2) + "\n")
