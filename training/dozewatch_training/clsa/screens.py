"""Screens: small networks that guess a CLSA's score, so that it runs only where it may matter."""

from pathlib import Path

import numpy as np
import onnxruntime
import torch
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from torch import Tensor, nn

from ..data.corpus import Corpus
from ..method import ALPHA, RATE_HZ, TASKS, Task
from ..model_folder import SHIPPED, edited_manifest, export_graph, write_file
from .fitting import examples_for
from .network import EEG_FLOOR_UV, VEOG_FLOOR_UV

Floats = NDArray[np.float32]

BELOW = {"alpha": 0.7, "rising": 0.1, "falling": 0.1}
"""A guess below this stands. The pairing takes note of an edge from 0.1, and of alpha from 0.8."""
_RECORDED = 700_000
_DRAWN = 50_000
_EPOCHS = {"alpha": 14, "rising": 6, "falling": 6}
"""The tracker reads every alpha score, but only the high ones of the edges."""
_BATCH = 512
_WIDE, _NARROW = 96, 32
_MAX_ODDS = 6.2
_LOW_EDGE_ODDS = -4.5
"""The tracker tells no edge scores apart below -3."""


def _wavelets(samples: int) -> Tensor:
    """Half-second waves at three places, to start from."""
    t = torch.arange(samples) / RATE_HZ
    rows = [
        torch.exp(-(((t - centre) / 0.2) ** 2)) * torch.cos(2 * torch.pi * hz * t + phase)
        for centre in (0.2, 0.5, 0.8)
        for hz in (3, 4.5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 17, 20, 23, 27, 31)
        for phase in (0, torch.pi / 2)
    ]
    return torch.stack(rows) / 5


class Screen(nn.Module):
    """Maps windows to the two classes' probabilities, with matrix products alone."""

    def __init__(self, task: Task) -> None:
        super().__init__()
        self.is_alpha = task == ALPHA
        self.filters = nn.Linear(task.samples, _WIDE if self.is_alpha else _WIDE // 2, bias=False)
        if self.is_alpha:
            self.filters.weight.data = _wavelets(task.samples)
        self.rest = nn.Sequential(
            nn.Linear(self.filters.out_features, 2 * _NARROW),
            nn.ReLU(),
            nn.Linear(2 * _NARROW, _NARROW),
            nn.ReLU(),
            nn.Linear(_NARROW, 2),
        )

    def logits(self, windows: Tensor) -> Tensor:
        weights = self.filters.weight - self.filters.weight.mean(1, keepdim=True)
        filtered = (windows - windows[:, :1]) @ weights.T
        sizes = filtered.abs()
        # As pooling, because ONNX Runtime's ReduceMean rounds by a row's place in the batch.
        scale = nn.functional.adaptive_avg_pool1d(sizes.unsqueeze(1), 1).squeeze(1)
        floor = EEG_FLOOR_UV if self.is_alpha else VEOG_FLOOR_UV / 2
        logits: Tensor = self.rest((sizes if self.is_alpha else filtered) / (scale + floor))
        return logits

    def forward(self, windows: Tensor) -> Tensor:
        return torch.softmax(self.logits(windows), 1)


def _windows(corpus: Corpus, task: Task, rng: np.random.Generator) -> Floats:
    """Recorded ones at random gains, with each recording as likely as any other, and drawn ones."""
    signals = [r.eeg if task == ALPHA else r.veog for r in corpus.recordings]
    parts = []
    for signal in signals:
        views = sliding_window_view(signal, task.samples)
        picked = views[rng.integers(len(views), size=_RECORDED // len(signals))]
        gains = np.exp(rng.normal(0, 0.5, (len(picked), 1)))
        parts.append(((picked - picked[:, :1]) * gains).astype(np.float32))
    examples = examples_for(corpus, task)
    for drawn in (examples.positives(rng, _DRAWN), examples.negatives(rng, _DRAWN)):
        parts.append((drawn - drawn[:, :1]).astype(np.float32))
    return np.concatenate(parts)


def _odds(graph: bytes, windows: Floats) -> Tensor:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(graph, options)
    parts = np.array_split(windows, len(windows) // 128)
    scores = np.concatenate([session.run(None, {"windows": part})[0][:, 1] for part in parts])
    return torch.from_numpy(scores).logit(1e-6)


def distil(graph: bytes, task: Task, corpus: Corpus) -> Screen:
    """Learns the log odds that a CLSA's ONNX graph gives."""
    torch.set_num_threads(1)
    torch.manual_seed(0)
    windows = _windows(corpus, task, np.random.default_rng(0))
    lowest = -_MAX_ODDS if task == ALPHA else _LOW_EDGE_ODDS
    inputs, targets = torch.from_numpy(windows), _odds(graph, windows).clamp(lowest, _MAX_ODDS)
    # A low guess loses an edge. Alpha is weighed against the driver's usual, so must have no bias.
    low_guess_cost = 1.0 if task == ALPHA else 3.0
    screen = Screen(task)
    optimiser = torch.optim.AdamW(screen.parameters(), weight_decay=0.01, fused=True)
    steps = _EPOCHS[task.name] * (len(inputs) // _BATCH + 1)
    pace = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.008, total_steps=steps + 1)
    for _ in range(_EPOCHS[task.name]):
        for batch in torch.split(torch.randperm(len(inputs)), _BATCH):
            logits, wanted = screen.logits(inputs[batch]), targets[batch]
            error = logits[:, 1] - logits[:, 0] - wanted
            costs = torch.where((error < 0) & (wanted > -1), low_guess_cost, 1.0)
            optimiser.zero_grad()
            torch.autograd.backward((costs * error**2).mean())
            optimiser.step()
            pace.step()
    return screen.eval()


def copy_shipped(folder: Path) -> None:
    """Gives a folder's models the shipped screens, which were distilled from other weights."""
    with edited_manifest(folder) as manifest:
        for task in TASKS:
            name, entry = f"{task.name}-screen.onnx", manifest["models"][task.name]
            if entry["rate_hz"] == RATE_HZ:
                written = write_file(folder, name, (SHIPPED / name).read_bytes())
                entry["screen"] = {**written, "below": BELOW[task.name]}


def add_to(folder: Path, corpus: Corpus) -> None:
    """Gives each model of a folder its screen, and the folder a new version."""
    with edited_manifest(folder) as manifest:
        for task in TASKS:
            entry = manifest["models"][task.name]
            screen = distil((folder / entry["file"]).read_bytes(), task, corpus)
            graph = export_graph(screen, torch.zeros(1, task.samples), ["probabilities"])
            written = write_file(folder, f"{task.name}-screen.onnx", graph)
            entry["screen"] = {**written, "below": BELOW[task.name]}
