"""Runs independent trainings side by side, in a process each."""

import multiprocessing
import operator
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

Out = TypeVar("Out")


def side_by_side(jobs: Sequence[Callable[[], Out]]) -> list[Out]:
    """The jobs are pickled, so each is a `partial` of a module's function."""
    workers = min(len(jobs), int(os.environ.get("DOZEWATCH_WORKERS", os.cpu_count() or 1)))
    if workers <= 1:
        return [job() for job in jobs]
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(operator.call, jobs))
