"""The tracker's training loop. Its memory carries on through a drive; its gradients do not."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional
from torch.optim.lr_scheduler import LambdaLR
from torch.optim.swa_utils import AveragedModel
from tqdm import tqdm

from ..data.corpus import Corpus
from ..model_folder import load_tracker
from .drives import Composer
from .examples import ALPHA, HOPS, SHUT, SHUT_FOR, WAS_SHUT, WEIGHT, Examples, columns, prepare
from .network import CUES, IN_DOZE, Memory, Tracker

BATCH = 32
SPAN_HOPS = 300
WAKES_UP = 0.03
"""The share of spans before which the memory is lost, as when a job resumes with other models."""
ALARM_ODDS = 3.5
"""A second loss looks closely at the odds near these, where a doze starts."""
AVERAGED_SHARE = 0.5
"""The tracker is the mean of the weights over this last part of the run, so that it depends less on
the last drives."""

TRAITS = (
    "DELTA_OVER_BETA",
    "USUAL_ALPHA_SCORE",
    "USUAL_ALPHA_OVER_THETA",
    "USUAL_ALPHA_OVER_BETA",
    "USUAL_ALPHA_SPREAD",
    "VEOG_LEVELS",
    "VEOG_DELTA_OVER_MUSCLE",
    "BLINK_OVER_NOISE",
    "BLINK_HEIGHT",
)
"""The cues that say most about who the person is. Each drive's cues are a little off throughout,
and these by more, so that none can name them."""


@dataclass(frozen=True)
class TrackerSchedule:
    drives: int = 4400
    """Of five minutes each."""
    epochs: int = 5
    learning_rate: float = 0.008
    seed: int = 0


FINE_TUNING = TrackerSchedule(drives=96, epochs=3, learning_rate=0.0004)


def _loss(outputs: Tensor, truth: Tensor) -> Tensor:
    known, wanted = ~truth.isnan(), truth.nan_to_num()
    odds = [SHUT, WAS_SHUT, ALPHA]
    losses = functional.binary_cross_entropy_with_logits(
        outputs[..., odds], wanted[..., odds], reduction="none"
    )
    dating = functional.smooth_l1_loss(
        outputs[..., SHUT_FOR], wanted[..., SHUT_FOR], reduction="none", beta=0.1
    )
    # With the odds and the classes' weights shifted alike, true odds still have the least loss.
    above, shut = outputs[..., SHUT] - ALARM_ODDS, wanted[..., SHUT]
    alarming = functional.binary_cross_entropy_with_logits(
        above, shut, shut + (1 - shut) * math.exp(ALARM_ODDS), reduction="none"
    )
    total = (losses * known[..., odds]).sum(2) + 0.3 * dating * known[..., SHUT_FOR] + alarming / 2
    return (total * wanted[..., WEIGHT]).mean()


def _optimisers(model: Tracker, rate: float) -> list[torch.optim.Optimizer]:
    """Muon takes the hidden layers much further than Adam in the same time."""
    named = dict(model.named_parameters())
    hidden = [named.pop(n) for n in ("dense.weight", "lstm.weight_ih_l0", "lstm.weight_hh_l0")]
    return [
        torch.optim.Muon(hidden, rate, weight_decay=0.1, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(named.values(), rate, weight_decay=0),
    ]


def fit(model: Tracker, examples: Examples, schedule: TrackerSchedule, label: str = "") -> Tracker:
    torch.manual_seed(schedule.seed)
    # Gradients die away over a span, and the CPU is a hundred times slower on what is left of them.
    torch.set_flush_denormal(True)
    drives = len(examples.cues)
    steps = schedule.epochs * -(-drives // BATCH) * -(-HOPS // SPAN_HOPS)
    optimisers = _optimisers(model, schedule.learning_rate)
    paces = [
        LambdaLR(
            optimiser, lambda step: min((step + 1) / 50, 1, max(0.3, 1.5 * (1 - step / steps)))
        )
        for optimiser in optimisers
    ]
    progress = tqdm(range(schedule.epochs), desc=f"{label}tracker", mininterval=2)
    blur = torch.full((CUES,), 0.08)
    blur[columns(examples.names, *TRAITS)] = 0.25
    mean = AveragedModel(model)
    model.train()
    for _ in progress:
        losses = []
        for batch in torch.split(torch.randperm(drives), BATCH):
            memory: Memory | None = None
            offsets = blur * torch.randn(len(batch), CUES)
            for first in range(0, HOPS, SPAN_HOPS):
                span = slice(first, first + SPAN_HOPS)
                cues = examples.cues[batch, span].transpose(0, 1).float()
                cues = functional.pad(cues + offsets, (0, 1))
                truth = examples.truth[batch, span].transpose(0, 1).float()
                wakes = torch.rand(len(batch)) < (WAKES_UP if first else 0.25)
                cues[0, :, CUES] = IN_DOZE * wakes * truth[0, :, WAS_SHUT]
                if memory is not None:
                    kept = ~wakes[None, :, None]
                    memory = (memory[0].detach() * kept, memory[1].detach() * kept)
                outputs, memory = model(cues, memory)
                loss = _loss(outputs, truth)
                model.zero_grad()
                torch.autograd.backward(loss)
                torch.nn.utils.clip_grad_norm_(model.parameters(), 1.0)
                for optimiser, pace in zip(optimisers, paces, strict=True):
                    optimiser.step()
                    pace.step()
                losses.append(loss.item())
            if paces[0].last_epoch > (1 - AVERAGED_SHARE) * steps:
                mean.update_parameters(model)
        progress.set_postfix(loss=f"{sum(losses) / len(losses):.3f}", refresh=False)
    torch.set_flush_denormal(False)
    model.load_state_dict(mean.module.state_dict())
    return model.eval()


def train_tracker(
    corpus: Corpus,
    scorers: Path,
    schedule: TrackerSchedule,
    start: Path | None = None,
    label: str = "",
) -> Tracker:
    """It learns to weigh the scores of the folder `scorers`, from the folder `start` or afresh."""
    torch.set_num_threads(1)
    torch.manual_seed(schedule.seed)
    model = load_tracker(start) if start else Tracker()
    composer = Composer(corpus, np.random.default_rng(schedule.seed))
    return fit(model, prepare(composer, schedule.drives, scorers), schedule, label)
