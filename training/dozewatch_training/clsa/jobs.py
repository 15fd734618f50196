"""Trains several CLSA models side by side. Each has one thread, so results repeat exactly."""

from dataclasses import dataclass
from pathlib import Path

import torch

from .. import model_folder
from ..data.corpus import Corpus
from ..method import Task
from ..parallel import side_by_side
from .fitting import Schedule, fit
from .network import Clsa, Shape


@dataclass(frozen=True)
class Job:
    task: Task
    corpus: Corpus
    start: Shape | Path
    """A shape to train from scratch, or a model folder to fine-tune."""
    schedule: Schedule
    label: str = ""


def _train(job: Job) -> Clsa:
    torch.set_num_threads(1)
    torch.manual_seed(job.schedule.seed)
    if isinstance(job.start, Path):
        model = model_folder.load(job.start, job.task)
    else:
        model = Clsa(job.task, job.start)
    return fit(model, job.corpus, job.schedule, job.label)


def train_all(jobs: list[Job]) -> list[Clsa]:
    return side_by_side(_train, jobs)
