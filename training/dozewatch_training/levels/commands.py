"""The `train levels` and `train default-level` commands."""

import argparse
import shlex
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..data.public import public_data
from ..method import BadInput
from . import fitting, shipped, validation
from .examples import Examples, holds_epochs, join, read_epochs, read_recording
from .networks import RECIPES, Recipe


def _accuracy_on_strangers(examples: Examples, recipe: Recipe, seed: int) -> str:
    people, counts = np.unique(examples.people, return_counts=True)
    if len(people) < 2:
        raise BadInput("--validate needs two or more people; a person is a file's name up to _")
    scores = fitting.leave_one_out(examples, recipe, fitting.accuracy, seed)
    return (
        f"mean over {len(people)} held-out people {np.mean(scores):.1%} "
        f"(from {min(scores):.0%} to {max(scores):.0%}), "
        f"over all windows {np.average(scores, weights=counts):.1%}"
    )


def _files(paths: list[Path]) -> list[Path]:
    """In a folder: files of epochs, and recordings that have NAME.levels.csv beside them."""
    files = []
    for path in paths:
        inside = sorted(path.rglob("*")) if path.is_dir() else []
        headers = [p for p in inside if p.suffix not in (".fdt", ".eeg", ".vmrk") and p.is_file()]
        usable = [p for p in headers if p.with_suffix(".levels.csv").exists() or holds_epochs(p)]
        if path.is_dir() and not usable:
            raise BadInput(f"{path}: no recording there has NAME.levels.csv beside it")
        files += usable or [path]
    return files


def _levels(args: argparse.Namespace) -> None:
    if (args.out / "manifest.json").exists():
        raise BadInput(f"{args.out} already holds a model. Remove it, or choose another --out.")
    if args.baseline % 3 or not 0 <= args.baseline <= 600:
        raise BadInput("--baseline takes a multiple of 3 s, up to 600")
    usual = RECIPES[args.network]
    recipe = replace(
        usual,
        window_s=args.window or usual.window_s,
        hop_s=args.hop or usual.hop_s,
        epochs=args.epochs or usual.epochs,
        baseline_s=args.baseline,
    )
    channels = args.channels.split(",")
    examples = join(
        [
            read_epochs(path, recipe.window_s, recipe.baseline_s)
            if holds_epochs(path) and recipe.estimator != "mlp"
            else read_recording(path, recipe, channels, shlex.split(args.read))
            for path in _files(args.paths)
        ]
    )
    if examples.inputs.ndim == 3:
        if examples.inputs.shape[1] != len(channels):
            raise BadInput(
                f"the epochs have {examples.inputs.shape[1]} channels; name each, in order"
            )
        if examples.inputs.shape[2] % 50 or (recipe.estimator == "clsa" and len(channels) > 1):
            raise BadInput("--window takes multiples of 0.5 s, and clsa takes one channel")
    if args.validate:
        print(f"Accuracy: {_accuracy_on_strangers(examples, recipe, args.seed)}")
    fitting.save(fitting.fit(examples, recipe, args.seed), examples, recipe, channels, args.out)
    print(f"Wrote {args.out}. Use it with --estimator.", file=sys.stderr)


def _shipped(args: argparse.Namespace) -> None:
    if args.validate:
        validation.run(public_data())
    else:
        shipped.train(public_data())


def add_commands(
    commands: "argparse._SubParsersAction[argparse.ArgumentParser]", positive: Callable[[str], int]
) -> None:
    own = commands.add_parser("levels", help="train a drowsiness-level estimator")
    own.add_argument("network", choices=RECIPES)
    own.add_argument("paths", nargs="+", type=Path, help="labelled recordings, epochs, or folders")
    own.add_argument("--out", type=Path, required=True, help="the model folder to write")
    own.add_argument("--channels", required=True, help="EEG channels, such as Fp1,Fp2")
    own.add_argument("--window", type=float, help="seconds (default: the paper's)")
    own.add_argument("--hop", type=float, help="seconds")
    own.add_argument("--baseline", type=float, default=0, help="seconds of each driver's own")
    own.add_argument("--epochs", type=positive)
    own.add_argument("--seed", type=int, default=0)
    own.add_argument("--read", default="", help='dozewatch\'s reading flags: --read="--rate 250"')
    own.add_argument("--validate", action="store_true", help="also score each person, held out")
    own.set_defaults(action=_levels)

    default = commands.add_parser("default-level", help="train the shipped estimators again")
    default.add_argument("--validate", action="store_true", help="score them on strangers instead")
    default.set_defaults(action=_shipped)
