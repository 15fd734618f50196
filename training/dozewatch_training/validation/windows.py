"""How well the CLSA models score the drivers' labelled windows."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from .. import model_folder
from ..clsa.alpha_examples import alpha_share
from ..clsa.fitting import FINE_TUNING, fit, probabilities
from ..clsa.search import split_in_time
from ..data.corpus import Corpus
from ..method import ALPHA, Signal
from ..parallel import side_by_side
from .scoring import dozewatch
from .tables import table

DRIVERS = ("S1", "S4", "S5", "S7")


def edge_table(data: Path, strangers: dict[str, Path]) -> str:
    """`strangers` has each driver's models that never saw them."""
    rows = []
    for task in ("rising", "falling"):
        hits = []
        for driver, models in strangers.items():
            windows = data / f"driving/{driver}/{driver}_Positive_{task}.mat"
            scores = dozewatch("score", task, windows, "--rate", 1000, "--models", models)
            hits.append(np.array(scores.split(), dtype=float) >= 0.5)
        rows.append([task, *(f"{found.mean():.3f}" for found in [*hits, np.concatenate(hits)])])
    return table(["Recall", *strangers, "All"], rows)


def _accuracy(corpus: Corpus, score: Callable[[Signal], Signal], threshold: float = 0.5) -> float:
    """Balanced: the mean of the two classes' recall."""
    present, absent = (score(np.concatenate(corpus.rows(ALPHA, kind))) for kind in (True, False))
    return float(((present >= threshold).mean() + (absent < threshold).mean()) / 2)


def _band_power_accuracy(train: Corpus, test: Corpus) -> float:
    best = max(np.arange(0.05, 0.95, 0.01), key=lambda t: _accuracy(train, alpha_share, t))
    return _accuracy(test, alpha_share, float(best))


def alpha_table(corpus: Corpus, strangers: dict[str, Path]) -> str:
    """Fine-tuned on one half of the driver's windows and scored on the other, both ways round."""
    rows = []
    for driver, fold in strangers.items():
        own = corpus.only([driver])
        if not (own.rows(ALPHA, True) and own.rows(ALPHA, False)):
            continue
        halves = [split_in_time(own, half, 2) for half in range(2)]
        tuned = side_by_side(
            [partial(fit, ALPHA, train, fold, FINE_TUNING, f"{driver}: ") for train, _ in halves]
        )
        scored = [(model_folder.load(fold, ALPHA), own)]
        scored += [(model, test) for model, (_, test) in zip(tuned, halves, strict=True)]
        unseen, *fine = (_accuracy(test, partial(probabilities, model)) for model, test in scored)
        figures = (
            unseen,
            np.mean(fine),
            _band_power_accuracy(corpus.without([driver]), own),
            np.mean([_band_power_accuracy(train, test) for train, test in halves]),
        )
        rows.append([driver, *(f"{figure:.3f}" for figure in figures)])
    return table(
        ["Alpha accuracy", "CLSA, unseen", "CLSA, fine-tuned", "Band, unseen", "Band, own"], rows
    )
