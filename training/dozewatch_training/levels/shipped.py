"""The estimators that come with the product, and what they learn from."""

import tempfile
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..data.corpus import person_of
from ..data.public import files_in
from ..method import REPOSITORY
from ..parallel import side_by_side
from . import fitting, recordings
from .examples import Examples, join, read_epochs
from .networks import RECIPES, Recipe

FOLDER = REPOSITORY / "lib/vigilance/src/main/resources/dozewatch/levels"
NETWORKS = {
    "default": replace(RECIPES["clsa"], epochs=24, with_bands=True, baseline_s=60),
    "cagnn": replace(RECIPES["cagnn"], epochs=20, batch=64, learning_rate=0.005, baseline_s=60),
    "dstcln": replace(RECIPES["dstcln-narrow"], epochs=3, batch=64, baseline_s=60),
}
DECODER_BASELINE_S = 30
"""Shorter than the networks', so that it can be complete when the first 60 s window is."""


def oz_epochs(data: Path, recipe: Recipe) -> Examples:
    paths = files_in(data, "levels/oz")
    return join([read_epochs(path, recipe.window_s, recipe.baseline_s) for path in paths])


def fit_decoder(labelled: Path, out: Path, without: Collection[str] = ()) -> None:
    paths = [path for path in sorted(labelled.glob("*.mat")) if person_of(path) not in without]
    (out / "manifest.json").unlink(missing_ok=True)
    flags = ("--channels", "O2", "--fit-dynamics", "--baseline", DECODER_BASELINE_S)
    recordings.dozewatch("fit-perclos", *paths, *flags, "--out", out)


def _train_network(data: Path, recipe: Recipe, folder: Path) -> None:
    examples = oz_epochs(data, recipe)
    fitting.save(fitting.fit(examples, recipe), examples, recipe, ["O2"], folder)


def train(data: Path) -> None:
    side_by_side([partial(_train_network, data, r, FOLDER / name) for name, r in NETWORKS.items()])
    with tempfile.TemporaryDirectory() as scratch:
        recordings.write_labelled(data, Path(scratch))
        fit_decoder(Path(scratch), FOLDER / "perclos")
