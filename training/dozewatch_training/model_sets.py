"""Trains whole model folders from scratch, by the recipe of the shipped one."""

from dataclasses import dataclass
from pathlib import Path

from . import model_folder
from .corpus import Corpus
from .fitting import Schedule
from .jobs import Job, side_by_side, train_all
from .method import TASKS
from .network import SHAPES
from .tracker.fitting import Course
from .tracker.jobs import TrackerJob, train_tracker


@dataclass(frozen=True)
class Order:
    corpus: Corpus
    folder: Path
    name: str


def train(orders: list[Order], thresholds: dict[str, float] = model_folder.THRESHOLDS) -> None:
    jobs = [
        Job(task, order.corpus, SHAPES["compact"], Schedule(), f"{order.name}: ")
        for order in orders
        for task in TASKS
    ]
    trained = iter(train_all(jobs))
    tracker_jobs = [
        TrackerJob(order.corpus, [next(trained) for _ in TASKS], Course(), label=f"{order.name}: ")
        for order in orders
    ]
    trackers = side_by_side(train_tracker, tracker_jobs)
    for order, job, tracker in zip(orders, tracker_jobs, trackers, strict=True):
        model_folder.save(job.scorers, tracker, order.folder, order.name, thresholds)
