"""Trains a user's models from their windows and marked recordings."""

import shutil
import sys
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import model_folder
from .clsa import screens, search
from .clsa.fitting import FINE_TUNING, Schedule, fit
from .clsa.network import SHAPES, Clsa, Shape
from .data.corpus import Corpus
from .method import RATE_HZ, TASKS, BadInput
from .parallel import side_by_side
from .tracker import fitting as tracker_fitting
from .tracker.fitting import TrackerSchedule, train_tracker
from .tracker.material import materials
from .tracker.network import Tracker
from .validation import before_after


@dataclass(frozen=True)
class Request:
    out: Path
    network: str = "compact"
    start: Path | None = None
    """A model folder to fine-tune."""
    search: bool = False
    epochs: int | None = None
    batches: int | None = None
    drives: int | None = None
    seed: int = 0

    def schedule(self) -> Schedule:
        usual = FINE_TUNING if self.start else Schedule()
        # Wide layers diverge at the compact network's learning rate.
        rate = 0.001 if self.network == "reference" else usual.learning_rate
        return Schedule(self.epochs or usual.epochs, self.batches or usual.batches, rate, self.seed)

    def tracker_schedule(self) -> TrackerSchedule:
        usual = tracker_fitting.FINE_TUNING
        drives, epochs = self.drives or usual.drives, self.epochs or usual.epochs
        return TrackerSchedule(drives, epochs, usual.learning_rate, self.seed)


def _tracker(corpus: Corpus, models: list[Clsa], request: Request) -> Tracker:
    """Always fine-tuned: a few people are too few to learn it from scratch."""
    base = request.start or model_folder.SHIPPED
    if not materials(corpus):
        print("No recording with open eyes for the tracker; it stays as it is.", file=sys.stderr)
        return model_folder.load_tracker(base)
    # A reference network would take days over these hours of driving.
    scorers = [
        m if m.shape.rate_hz == RATE_HZ else model_folder.load(model_folder.SHIPPED, m.task)
        for m in models
    ]
    with tempfile.TemporaryDirectory() as folder:
        model_folder.save(scorers, None, Path(folder), "scorers")
        return train_tracker(corpus, Path(folder), request.tracker_schedule(), base)


def _keep_screens(given: Corpus, folder: Path) -> None:
    """A few people are too few to distil screens from, but the shipped ones may still fit."""
    with tempfile.TemporaryDirectory() as scratch:
        screened = shutil.copytree(folder, Path(scratch) / "screened")
        screens.copy_shipped(screened)
        if before_after.loses_nothing(given, folder, screened):
            shutil.copytree(screened, folder, dirs_exist_ok=True)
            print("The shipped screens lose no detection here, and are kept.", file=sys.stderr)
        else:
            print(
                "The data does not show that the shipped screens lose no detection, "
                "so the models have none and run slower.",
                file=sys.stderr,
            )


def train(given: Corpus, request: Request) -> None:
    """A model for which the corpus has no examples is taken over unchanged."""
    if (request.out / "manifest.json").exists():
        raise BadInput(f"{request.out} already holds models. Remove them, or choose another --out.")
    tasks = [task for task in TASKS if given.teaches(task)]
    if not tasks:
        raise BadInput("nothing to learn from: no positive windows and no marked closures")
    base = request.start or model_folder.SHIPPED
    thresholds = model_folder.load_thresholds(base)
    corpus, held_back = before_after.hold_back(given)
    models = {task: model_folder.load(base, task) for task in TASKS}
    schedule = request.schedule()
    jobs = []
    for task in TASKS:
        if task not in tasks:
            print(
                f"Too few examples for the {task.name} model; it stays as it is.", file=sys.stderr
            )
            continue
        start: Shape | Path = request.start or SHAPES[request.network]
        if request.search:
            start = search.best_shape(corpus, task, search.candidates(request.network), schedule)
        jobs.append(partial(fit, task, corpus, start, schedule))
    models.update(zip(tasks, side_by_side(jobs), strict=True))
    trained = list(models.values())
    tracker = _tracker(corpus, trained, request)
    model_folder.save(trained, tracker, request.out, request.out.resolve().name, thresholds)
    if request.start:
        _keep_screens(given, request.out)
    print(f"Wrote {request.out}. Use it with --models.", file=sys.stderr)
    before_after.report(held_back, base, request.out)
