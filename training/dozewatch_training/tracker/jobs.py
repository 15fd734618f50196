"""Trains a tracker to go with a set of CLSA models."""

from pathlib import Path

import numpy as np
import torch

from .. import model_folder
from ..corpus import Corpus
from . import lessons
from .drives import Composer
from .fitting import Course, fit
from .network import Tracker


def train_tracker(
    corpus: Corpus, scorers: Path, course: Course, start: Path | None = None, label: str = ""
) -> Tracker:
    """It learns to weigh the scores of the folder `scorers`, from the folder `start` or afresh."""
    torch.set_num_threads(1)
    torch.manual_seed(course.seed)
    model = model_folder.load_tracker(start) if start else Tracker()
    composer = Composer(corpus, np.random.default_rng(course.seed))
    return fit(model, lessons.prepare(composer, course.drives, scorers), course, label)
