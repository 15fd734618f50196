"""Simulated multi-channel drives whose theta and heart rhythm follow a known level.

Run as a script, it rewrites the small estimators that the Java integration test uses.
"""

import shutil
import tempfile
from pathlib import Path

import numpy as np
from scipy.io import savemat
from scipy.signal import lfilter

from dozewatch_training.__main__ import main
from dozewatch_training.method import REPOSITORY

RATE = 128


def write_drive(path, seed, levels, with_ecg=True):
    """Two minutes per level."""
    rng = np.random.default_rng(seed)
    level = np.repeat(levels, 120 * RATE)
    t = np.arange(len(level)) / RATE
    variables = {"fs": float(RATE)}
    for name in ("VEOG", "O2", "Fp1", "Fp2"):
        theta = np.sin(2 * np.pi * 6 * t + rng.normal(0, 0.05, len(t)).cumsum())
        variables[name] = lfilter([4], [1, -0.8], rng.standard_normal(len(t))) + 5 * level * theta
    if with_ecg:
        beats = (1.1 + 0.03 * np.sin(0.6 * t) + 0.03 * level * np.sin(1.6 * t)).cumsum() / RATE
        variables["ECG"] = 900 * np.exp(-((((beats % 1) - 0.5) / 0.02) ** 2))
    savemat(path, variables)
    rows = [f"{120 * i},{120 * (i + 1)},{value}" for i, value in enumerate(levels)]
    path.with_suffix(".levels.csv").write_text("\n".join(["from,to,level", *rows]))
    return path


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        drive = write_drive(Path(scratch) / "a.mat", 0, [0, 2, 1, 2, 0, 1])
        for network, window, epochs in (("mlp", 60, 50), ("cagnn", 2, 2), ("dstcln-narrow", 1, 1)):
            out = REPOSITORY / "apps/cli/src/test/resources/estimators" / network
            shutil.rmtree(out, ignore_errors=True)
            flags = f"--channels Fp1,Fp2 --window {window} --epochs {epochs}".split()
            assert main(["levels", network, str(drive), "--out", str(out), *flags]) == 0
