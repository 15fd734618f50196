"""The training loop: fresh balanced examples every epoch, half of the negatives mined."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from tqdm import tqdm

from .. import model_folder
from ..data.conditioning import stretch
from ..data.corpus import Corpus
from ..method import ALPHA, Signal, Task
from .alpha_examples import AlphaExamples
from .edge_examples import EdgeExamples
from .network import Clsa, Shape

BATCH = 150
MINED_FROM = 4
"""Mined negatives are the hardest of this many times as many."""


@dataclass(frozen=True)
class Schedule:
    epochs: int = 16
    batches: int = 160
    learning_rate: float = 0.006
    seed: int = 0


FINE_TUNING = Schedule(epochs=3, learning_rate=0.001)


def examples_for(corpus: Corpus, task: Task) -> AlphaExamples | EdgeExamples:
    return AlphaExamples(corpus) if task == ALPHA else EdgeExamples(corpus, task)


def _tensor(model: Clsa, windows: Signal) -> Tensor:
    return torch.from_numpy(stretch(windows, model.shape.rate_hz).astype(np.float32))


def _at_once(model: Clsa) -> int:
    """Attention is quadratic: a full batch of the reference network would need tens of GB."""
    return 2048 if model.shape.pool_stride > 1 else 4


def probabilities(model: Clsa, windows: Signal) -> Signal:
    model.eval()
    with torch.no_grad():
        parts = [model(part) for part in torch.split(_tensor(model, windows), _at_once(model))]
    return np.asarray(torch.softmax(torch.cat(parts), 1)[:, 1], dtype=np.float64)


def fit(
    task: Task, corpus: Corpus, start: Shape | Path, schedule: Schedule, label: str = ""
) -> Clsa:
    """`start` is a shape to train from scratch, or a model folder to fine-tune."""
    # With one thread, results repeat exactly.
    torch.set_num_threads(1)
    torch.manual_seed(schedule.seed)
    model = model_folder.load(start, task) if isinstance(start, Path) else Clsa(task, start)
    rng = np.random.default_rng(schedule.seed)
    torch.manual_seed(schedule.seed)
    examples = examples_for(corpus, task)
    optimiser = torch.optim.AdamW(model.parameters(), weight_decay=0.02)
    pace = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, schedule.learning_rate, total_steps=schedule.epochs * schedule.batches + 1
    )
    half = schedule.batches * BATCH // 2
    progress = tqdm(range(schedule.epochs), desc=f"{label}{task.name}", mininterval=2)
    for epoch in progress:
        negatives = examples.negatives(rng, half)
        if task != ALPHA and epoch >= max(1, schedule.epochs // 4):
            candidates = examples.negatives(rng, MINED_FROM * half // 2)
            hardest = np.argsort(-probabilities(model, candidates))[: half // 2]
            negatives[: half // 2] = candidates[hardest]
        windows = _tensor(model, np.concatenate([negatives, examples.positives(rng, half)]))
        labels = torch.arange(2).repeat_interleave(half)
        model.train()
        total = 0.0
        for batch in torch.split(torch.randperm(2 * half), BATCH):
            optimiser.zero_grad()
            for part in torch.split(batch, _at_once(model)):
                loss = torch.nn.functional.cross_entropy(model(windows[part]), labels[part])
                torch.autograd.backward(loss * len(part) / BATCH)
                total += loss.item() * len(part)
            torch.nn.utils.clip_grad_norm_(model.parameters(), 2.0)
            optimiser.step()
            pace.step()
        progress.set_postfix(loss=f"{total / (2 * half):.3f}", refresh=False)
    return model.eval()
