"""Trains whole model folders from scratch, by the recipe of the shipped one."""

import shutil
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import model_folder
from .clsa import screens
from .clsa.fitting import Schedule, fit
from .clsa.network import SHAPES, Clsa
from .data.corpus import Corpus
from .method import TASKS
from .parallel import side_by_side
from .tracker.fitting import TrackerSchedule, train_tracker


@dataclass(frozen=True)
class Order:
    corpus: Corpus
    folder: Path
    name: str
    seed: int = 0
    """The tracker's."""


def finish_with_tracker(order: Order, scorers: Path) -> None:
    """It learns behind the screens, as it will run. The manifest comes last, and means done."""
    schedule = TrackerSchedule(seed=order.seed)
    tracker = train_tracker(order.corpus, scorers, schedule, label=f"{order.name}: ")
    with tempfile.TemporaryDirectory() as work:
        whole = shutil.copytree(scorers, Path(work) / "models")
        model_folder.add_tracker(whole, tracker)
        last = shutil.ignore_patterns(model_folder.MANIFEST)
        shutil.copytree(whole, order.folder, ignore=last, dirs_exist_ok=True)
        shutil.copy(whole / model_folder.MANIFEST, order.folder)


def _finish(order: Order, models: list[Clsa]) -> None:
    with tempfile.TemporaryDirectory() as work:
        folder = Path(work) / "models"
        model_folder.save(models, None, folder, order.name)
        screens.add_to(folder, order.corpus)
        finish_with_tracker(order, folder)


def train(orders: list[Order]) -> None:
    jobs = [
        partial(fit, task, order.corpus, SHAPES["compact"], Schedule(), f"{order.name}: ")
        for order in orders
        for task in TASKS
    ]
    trained = iter(side_by_side(jobs))
    side_by_side([partial(_finish, order, [next(trained) for _ in TASKS]) for order in orders])
