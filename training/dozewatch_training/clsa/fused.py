"""A trained CLSA rearranged for ONNX Runtime: the same function in about 60% of the time."""

import torch
from torch import Tensor, nn
from torch.nn.utils.fusion import fuse_conv_bn_eval

from .network import Clsa


class _Elu(nn.Module):
    """ONNX Runtime's own takes three times as long."""

    def forward(self, x: Tensor) -> Tensor:
        return torch.maximum(x, torch.exp(x.clamp(max=0)) - 1)


def _as_2d(block: nn.Sequential) -> nn.Module:
    """ONNX Runtime has its blocked SIMD kernels for 2-D convolution and pooling only."""
    conv, norm, pool, _ = block
    assert isinstance(conv, nn.Conv1d) and isinstance(norm, nn.BatchNorm1d)
    assert isinstance(pool, nn.MaxPool1d)
    fused = fuse_conv_bn_eval(conv, norm)
    width = conv.kernel_size[0]
    wide = nn.Conv2d(
        conv.in_channels, conv.out_channels, (1, width), (1, conv.stride[0]), (0, width // 2)
    )
    wide.weight, wide.bias = nn.Parameter(fused.weight.unsqueeze(2)), fused.bias
    size, stride = (int(n) for n in torch.tensor([pool.kernel_size, pool.stride]))
    return nn.Sequential(wide, nn.MaxPool2d((1, size), (1, stride)), _Elu())


class FusedClsa(nn.Module):
    """Maps windows to the two classes' probabilities."""

    def __init__(self, model: Clsa) -> None:
        super().__init__()
        self.model = model.eval()
        blocks = [block for block in model.blocks if isinstance(block, nn.Sequential)]
        self.blocks = nn.Sequential(*map(_as_2d, blocks))

    def forward(self, windows: Tensor) -> Tensor:
        model, attention = self.model, self.model.attention
        features = self.blocks(model.normalise(windows.unsqueeze(1)).unsqueeze(2)).squeeze(2)
        # With time outermost, the pairs are sums of long rows and not of eight numbers at a time.
        sequence = model.lstm(features.transpose(1, 2))[0].transpose(0, 1)
        pairs = attention.query(sequence).unsqueeze(1) + attention.key(sequence).unsqueeze(0)
        energies = attention.energy(torch.tanh(pairs)).squeeze(3).permute(2, 0, 1)
        weights = torch.softmax(energies, 2).mean(1, keepdim=True)
        return torch.softmax(model.head((weights @ sequence.transpose(0, 1)).squeeze(1)), 1)
