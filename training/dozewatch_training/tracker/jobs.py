"""Trains a tracker to go with a set of CLSA models."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from .. import model_folder
from ..corpus import Corpus
from ..network import Clsa
from . import lessons
from .drives import Composer
from .fitting import Course, fit
from .network import Tracker


@dataclass(frozen=True)
class TrackerJob:
    corpus: Corpus
    scorers: list[Clsa]
    """The three models whose scores it learns to weigh."""
    course: Course
    start: Path | None = None
    """A model folder to fine-tune."""
    label: str = ""


def train_tracker(job: TrackerJob) -> Tracker:
    torch.set_num_threads(1)
    torch.manual_seed(job.course.seed)
    model = model_folder.load_tracker(job.start) if job.start else Tracker()
    composer = Composer(job.corpus, np.random.default_rng(job.course.seed))
    with tempfile.TemporaryDirectory() as folder:
        model_folder.save(job.scorers, model, Path(folder), "scorers")
        prepared = lessons.prepare(composer, job.course.drives, Path(folder))
    return fit(model, prepared, job.course, job.label)
