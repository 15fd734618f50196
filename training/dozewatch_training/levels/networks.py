"""The estimators that can be trained. Each network gives logits first, then any other outputs."""

from dataclasses import dataclass
from itertools import pairwise

import torch
from torch import Tensor, nn

from ..clsa.network import SHAPES, Clsa
from ..method import RATE_HZ, Task
from .cagnn import Cagnn
from .dstcln import Dstcln

HEART_FEATURES = 3
BAND_EDGES_HZ = (1, 4, 8, 13, 21, 31)


class Mlp(nn.Module):
    """The three-level MLP of Dachoponchai et al., on the features that the product computes.

    The heart's features are NaN without an ECG. They then count as average, and training hides them
    at random, so that one model serves both kinds of session.
    """

    centre: Tensor
    spread: Tensor
    heart: Tensor

    def __init__(self, examples: Tensor, classes: int) -> None:
        super().__init__()
        features = examples.shape[1]
        centre = examples.nanmean(0).nan_to_num()
        self.register_buffer("centre", centre)
        self.register_buffer("spread", ((examples - centre) ** 2).nanmean(0).nan_to_num().sqrt())
        self.register_buffer("heart", torch.arange(features) >= features - HEART_FEATURES)
        self.layers = nn.Sequential(
            nn.BatchNorm1d(features),
            *(nn.Linear(features, 16), nn.ReLU(), nn.Dropout(0.12), nn.BatchNorm1d(16)),
            *(nn.Linear(16, 8), nn.ReLU(), nn.Dropout(0.46), nn.BatchNorm1d(8)),
            nn.Linear(8, classes),
        )

    def forward(self, features: Tensor) -> tuple[Tensor, ...]:
        # A feature that never varied in training has no meaning to the network.
        unknown = features.isnan() | (self.spread == 0)
        if self.training:
            unknown = unknown | (self.heart & (torch.rand(len(features), 1) < 0.25))
        scaled = ((features - self.centre) / (self.spread + 1e-9)).clamp(-5, 5)
        return (self.layers(scaled.masked_fill(unknown, 0)),)


class ClsaLevels(nn.Module):
    """The doze detector's compact network on one channel, keeping theta and the amplitude."""

    def __init__(self, classes: int) -> None:
        super().__init__()
        self.clsa = Clsa(Task("level", 0, 0), SHAPES["compact"])
        self.clsa.head[-1] = nn.Linear(SHAPES["compact"].lstm_units, classes)

    def forward(self, windows: Tensor) -> tuple[Tensor, ...]:
        return (self.clsa(windows[:, 0]),)


class ClsaAndBands(nn.Module):
    """The mean of two opinions: CLSA's, which sees only shapes, and that of five band powers."""

    basis: Tensor
    bands: Tensor

    def __init__(self, classes: int) -> None:
        super().__init__()
        hz = torch.arange(1, BAND_EDGES_HZ[-1])
        turns = 2 * torch.pi * torch.outer(hz, torch.arange(RATE_HZ)) / RATE_HZ
        basis = torch.cat([turns.cos(), turns.sin()]) * torch.hann_window(RATE_HZ)
        self.register_buffer("basis", basis[:, None])
        bands = [(low <= hz) & (hz < high) for low, high in pairwise(BAND_EDGES_HZ)]
        self.register_buffer("bands", torch.stack(bands, 1).float().repeat(2, 1))
        self.powers = nn.Sequential(nn.BatchNorm1d(len(bands)), nn.Linear(len(bands), classes))
        self.shapes = ClsaLevels(classes)

    def forward(self, windows: Tensor) -> tuple[Tensor, ...]:
        centred = windows - windows.mean(2, keepdim=True)
        parts = nn.functional.conv1d(centred, self.basis, stride=RATE_HZ // 2)
        powers = self.powers(torch.log((parts**2).mean(2) @ self.bands + 1))
        shapes = self.shapes(windows)[0]
        # Each learns alone, so that neither leans on the other.
        share = torch.randint(2, (len(windows), 1)) if self.training else 0.5
        return (share * powers + (1 - share) * shapes,)


@dataclass(frozen=True)
class Recipe:
    estimator: str
    window_s: float
    hop_s: float
    epochs: int
    learning_rate: float
    batch: int
    narrowing: int = 1
    with_bands: bool = False
    baseline_s: float = 0

    @property
    def outputs(self) -> list[str]:
        explained = ["band_attention", "connectivity"] if self.estimator == "cagnn" else []
        return ["probabilities", *explained]

    def build(self, inputs: Tensor, classes: int) -> nn.Module:
        if self.estimator == "mlp":
            return Mlp(inputs, classes)
        if self.estimator == "cagnn":
            return Cagnn(inputs.shape[2], classes)
        if self.estimator == "dstcln":
            return Dstcln(inputs.shape[1], classes, self.narrowing)
        return ClsaAndBands(classes) if self.with_bands else ClsaLevels(classes)


RECIPES = {
    "mlp": Recipe("mlp", 60, 30, 100, 0.01, 50),
    "cagnn": Recipe("cagnn", 5, 5, 30, 0.001, 32),
    "dstcln": Recipe("dstcln", 1, 1, 50, 0.0003, 32),
    "dstcln-narrow": Recipe("dstcln", 1, 1, 15, 0.003, 32, narrowing=16),
    "clsa": Recipe("clsa", 3, 3, 12, 0.005, 64),
}
