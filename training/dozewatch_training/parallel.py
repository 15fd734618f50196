"""Runs independent trainings side by side, in a process each."""

import multiprocessing
import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

In = TypeVar("In")
Out = TypeVar("Out")


def side_by_side(work: Callable[[In], Out], items: list[In]) -> list[Out]:
    workers = min(len(items), int(os.environ.get("DOZEWATCH_WORKERS", os.cpu_count() or 1)))
    if workers <= 1:
        return [work(item) for item in items]
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(work, items))
