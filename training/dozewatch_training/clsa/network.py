"""CLSA: convolutions, an LSTM and additive self-attention."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from ..method import ALPHA, Task

VEOG_FLOOR_UV = 20.0
EEG_FLOOR_UV = 0.2


@dataclass(frozen=True)
class Shape:
    rate_hz: int
    filters: tuple[int, int]
    kernels: tuple[int, int]
    first_stride: int
    pool: int
    pool_stride: int
    lstm_units: int
    attention_units: int


SHAPES = {
    "compact": Shape(100, (16, 16), (11, 5), 2, 2, 2, 16, 8),
    "reference": Shape(1000, (50, 50), (50, 50), 1, 3, 1, 50, 32),
}


def _mean(x: Tensor) -> Tensor:
    """As pooling, because ONNX Runtime's ReduceMean rounds by a row's place in the batch."""
    return nn.functional.adaptive_avg_pool1d(x, 1)


class Normalise(nn.Module):
    """Part of the graph, so a model takes raw microvolts whatever the amplifier's offset."""

    def __init__(self, task: Task, rate_hz: int) -> None:
        super().__init__()
        self.floor = EEG_FLOOR_UV if task == ALPHA else VEOG_FLOOR_UV
        # Eye artefacts in the EEG would otherwise set the scale and hide the alpha.
        self.trend_samples = rate_hz // 5 + 1 if task == ALPHA else 0

    def forward(self, x: Tensor) -> Tensor:
        x = x - x[:, :, :1]
        x = x - _mean(x)
        if self.trend_samples:
            width = self.trend_samples
            x = x - nn.functional.avg_pool1d(x, width, 1, width // 2, count_include_pad=False)
        return x / torch.sqrt(_mean(x * x) + self.floor**2)


class SelfAttention(nn.Module):
    def __init__(self, features: int, units: int) -> None:
        super().__init__()
        self.query = nn.Linear(features, units)
        self.key = nn.Linear(features, units, bias=False)
        self.energy = nn.Linear(units, 1, bias=False)

    def forward(self, x: Tensor) -> Tensor:
        pairs = torch.tanh(self.query(x).unsqueeze(2) + self.key(x).unsqueeze(1))
        return torch.softmax(self.energy(pairs).squeeze(3), 2) @ x


class Clsa(nn.Module):
    """Maps windows (batch, samples) to the two classes' logits."""

    def __init__(self, task: Task, shape: Shape) -> None:
        super().__init__()
        self.task = task
        self.shape = shape
        self.normalise = Normalise(task, shape.rate_hz)
        self.blocks = nn.Sequential(
            self._block(1, 0, shape.first_stride), self._block(shape.filters[0], 1, 1)
        )
        self.lstm = nn.LSTM(shape.filters[1], shape.lstm_units, batch_first=True)
        self.attention = SelfAttention(shape.lstm_units, shape.attention_units)
        self.head = nn.Sequential(nn.Dropout(0.2), nn.Linear(shape.lstm_units, 2))

    def _block(self, inputs: int, index: int, stride: int) -> nn.Module:
        filters, kernel = self.shape.filters[index], self.shape.kernels[index]
        return nn.Sequential(
            nn.Conv1d(inputs, filters, kernel, stride, kernel // 2),
            nn.BatchNorm1d(filters),
            # ELU is monotonic, so pooling first gives the same result for less work.
            nn.MaxPool1d(self.shape.pool, self.shape.pool_stride),
            nn.ELU(),
        )

    def forward(self, windows: Tensor) -> Tensor:
        features = self.blocks(self.normalise(windows.unsqueeze(1)))
        sequence, _ = self.lstm(features.transpose(1, 2))
        logits: Tensor = self.head(self.attention(sequence).mean(1))
        return logits
