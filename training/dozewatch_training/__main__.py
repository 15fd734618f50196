"""The `train` command."""

import argparse
import sys
from pathlib import Path

from . import model_folder, model_sets, own_models
from .clsa.network import SHAPES, Clsa
from .data.corpus import read_own
from .data.public import public_data, read_public
from .levels import commands as levels
from .method import REPOSITORY, TASKS, BadInput
from .validation import parity
from .validation import run as validation


def _shipped(_: argparse.Namespace) -> None:
    corpus = read_public(public_data())
    model_sets.train([model_sets.Order(corpus, model_folder.SHIPPED, "compact")])
    parity.write(model_folder.SHIPPED, parity.SHIPPED)


def _reference(_: argparse.Namespace) -> None:
    """Untrained, for `dozewatch bench`. One value per layer keeps the files small when packed."""
    models = [Clsa(task, SHAPES["reference"]) for task in TASKS]
    for model in models:
        for number, parameter in enumerate(model.parameters(), 1):
            parameter.data.fill_(0.001 / number)
    folder = REPOSITORY / "dev/bench/src/main/resources/dozewatch/reference"
    model_folder.save(models, None, folder, "untrained")
    for weights in folder.glob("*.pt"):
        weights.unlink()


def _validate(args: argparse.Namespace) -> None:
    validation.run(public_data(), args.work, not args.without_test, args.published)


def _fit(args: argparse.Namespace) -> None:
    if args.start and (args.search or args.network != "compact"):
        raise BadInput("--from keeps that folder's network, so it excludes --network and --search")
    start = model_folder.SHIPPED if args.start == Path("shipped") else args.start
    request = own_models.Request(
        args.out,
        args.network,
        start,
        args.search,
        args.epochs,
        args.batches,
        args.drives,
        args.seed,
    )
    own_models.train(read_own(args.paths), request)


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="train", description="Trains dozewatch models.")
    parser.set_defaults(action=_shipped)
    commands = parser.add_subparsers(metavar="COMMAND")
    commands.add_parser("shipped", help="train the shipped models again (the default)")

    reference = commands.add_parser("bench-network", help="write the benchmark's reference network")
    reference.set_defaults(action=_reference)

    validate = commands.add_parser("validate", help="measure the accuracy, and print its tables")
    validate.add_argument(
        "--without-test", action="store_true", help="while choosing: leave the test's people unseen"
    )
    validate.add_argument(
        "--published", action="store_true", help="score the models in training/folds; train none"
    )
    validate.set_defaults(action=_validate)

    seeded = commands.add_parser("validate-seeds", help="measure what the tracker's seed changes")
    seeded.set_defaults(action=lambda args: validation.run_seeds(public_data(), args.work))

    screened = commands.add_parser("validate-screens", help="measure what the screens change")
    screened.set_defaults(action=lambda args: validation.run_screens(public_data(), args.work))
    for command in (validate, seeded, screened):
        command.add_argument("--work", type=Path, default=REPOSITORY / "target/validation")

    fit = commands.add_parser("fit", help="train on your own data")
    fit.add_argument("paths", nargs="+", type=Path, help="window files, recordings, or folders")
    fit.add_argument("--out", type=Path, required=True, help="the model folder to write")
    fit.add_argument(
        "--from", dest="start", type=Path, metavar="shipped|DIR", help="models to fine-tune"
    )
    fit.add_argument("--network", choices=SHAPES, default="compact")
    fit.add_argument("--search", action="store_true", help="cross-validate 27 sizes first")
    fit.add_argument("--epochs", type=positive)
    fit.add_argument("--batches", type=positive, help="per epoch, of 150 windows each")
    fit.add_argument("--drives", type=positive, help="composed for the tracker, of 5 minutes each")
    fit.add_argument("--seed", type=int, default=0)
    fit.set_defaults(action=_fit)
    levels.add_commands(commands, positive)
    return parser


def main(argv: list[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    try:
        args.action(args)
    except BadInput as error:
        print(f"train: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
