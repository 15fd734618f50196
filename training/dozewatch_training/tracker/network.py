"""The tracker's network, and the file that the product reads it from."""

import json
from pathlib import Path

import torch
from torch import Tensor, nn

from ..method import BadInput

CUES = 80
IN_DOZE = 4.0
"""The input after the cues, for the first step of a network that wakes up inside a doze."""

Memory = tuple[Tensor, Tensor]


class Tracker(nn.Module):
    """Maps cues (hops, drives, CUES + 1) to the four outputs of the product's EyeState."""

    def __init__(self, mixed: int = 64, units: int = 48) -> None:
        super().__init__()
        self.dense = nn.Linear(CUES + 1, mixed)
        self.lstm = nn.LSTM(mixed, units)
        self.head = nn.Linear(units, 4)
        with torch.no_grad():
            # Memories from a fifth of a second to a minute, since a doze can be either.
            spans = torch.logspace(0.3, 2.8, units)
            bias = self.lstm.get_parameter("bias_ih_l0")
            bias[:units], bias[units : 2 * units] = -spans.log() / 2, spans.log()
            self.lstm.get_parameter("bias_hh_l0").zero_()

    def forward(self, cues: Tensor, memory: Memory | None = None) -> tuple[Tensor, Memory]:
        mixed = torch.relu(self.dense(cues))
        # The same units drop out at every hop of a drive, or the LSTM would only average it away.
        kept = nn.functional.dropout(torch.ones_like(mixed[:1]), 0.08, self.training)
        outputs, after = self.lstm(mixed * kept, memory)
        return self.head(outputs), after


def to_json(model: Tracker) -> bytes:
    def layer(weights: Tensor, bias: Tensor) -> dict[str, object]:
        return {
            "weights": weights.T.double().round(decimals=5).tolist(),
            "bias": bias.double().round(decimals=5).tolist(),
        }

    own = model.state_dict()
    layers = {
        "dense": layer(own["dense.weight"], own["dense.bias"]),
        "gates": layer(
            torch.cat([own["lstm.weight_ih_l0"], own["lstm.weight_hh_l0"]], 1),
            own["lstm.bias_ih_l0"] + own["lstm.bias_hh_l0"],
        ),
        "head": layer(own["head.weight"], own["head.bias"]),
    }
    return (json.dumps(layers, separators=(",", ":")) + "\n").encode()


def from_file(path: Path) -> Tracker:
    try:
        layers = json.loads(path.read_bytes())
        weights = {name: torch.tensor(layer["weights"]).T for name, layer in layers.items()}
        biases = {name: torch.tensor(layer["bias"]) for name, layer in layers.items()}
        mixed = len(biases["dense"])
        # Cues that came after it was trained get no weight. The last input is no cue.
        cues, in_doze = weights["dense"][:, :-1], weights["dense"][:, -1:]
        unknown = torch.zeros(mixed, CUES - cues.shape[1])
        weights["dense"] = torch.cat([cues, unknown, in_doze], 1)
        model = Tracker(mixed, weights["head"].shape[1])
        model.load_state_dict(
            {
                **{f"{name}.weight": weights[name] for name in ("dense", "head")},
                **{f"{name}.bias": biases[name] for name in ("dense", "head")},
                "lstm.weight_ih_l0": weights["gates"][:, :mixed],
                "lstm.weight_hh_l0": weights["gates"][:, mixed:],
                "lstm.bias_ih_l0": biases["gates"],
                "lstm.bias_hh_l0": torch.zeros_like(biases["gates"]),
            }
        )
    except (OSError, ValueError, KeyError, TypeError, RuntimeError) as error:
        raise BadInput(f"{path}: not a tracker that this tool wrote ({error})") from error
    return model.eval()
