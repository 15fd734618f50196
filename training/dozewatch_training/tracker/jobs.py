"""Trains a tracker to go with a set of CLSA models."""

from pathlib import Path

import numpy as np
import torch

from .. import model_folder
from ..data.corpus import Corpus
from . import examples
from .drives import Composer
from .fitting import TrackerSchedule, fit
from .network import Tracker


def train_tracker(
    corpus: Corpus,
    scorers: Path,
    schedule: TrackerSchedule,
    start: Path | None = None,
    label: str = "",
) -> Tracker:
    """It learns to weigh the scores of the folder `scorers`, from the folder `start` or afresh."""
    torch.set_num_threads(1)
    torch.manual_seed(schedule.seed)
    model = model_folder.load_tracker(start) if start else Tracker()
    composer = Composer(corpus, np.random.default_rng(schedule.seed))
    return fit(model, examples.prepare(composer, schedule.drives, scorers), schedule, label)
