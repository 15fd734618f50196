"""Measures a depot under TLS: bench_depot.py RECORDING.mat DOZEWATCH [DRIVERS] [SECONDS]."""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import psutil
from scipy.io import loadmat

import dozewatch

T = TypeVar("T")
WARM_UP_S = 60


def patiently(attempt: Callable[[], T]) -> T:
    for _ in range(600):
        with contextlib.suppress(dozewatch.DozewatchError):
            return attempt()
        time.sleep(0.1)
    return attempt()


def first_status_s(serve: list[str], login: Path, subject: str) -> tuple[psutil.Popen, float]:
    """From the command, with a vehicle that keeps trying."""
    started = time.monotonic()
    depot = psutil.Popen(serve, stdout=subprocess.DEVNULL)
    with patiently(lambda: dozewatch.Vehicle("", subject, 250, config=login)) as vehicle:
        vehicle.send(veog=np.zeros(1000), o2=np.zeros(1000))
    with dozewatch.statuses("", subject=subject, from_start=True, config=login) as statuses:
        next(statuses)
    return depot, time.monotonic() - started


def disk_mb(folder: Path) -> float:
    total = 0
    for path in folder.rglob("*"):
        with contextlib.suppress(FileNotFoundError):
            total += path.stat().st_blocks * 512
    return total / 1e6


def main(recording: str, command: str, drivers: str = "100", seconds: str = "360") -> None:
    file = loadmat(recording)
    samples, rate_hz = np.vstack([file["VEOG"], file["O2"]]), round(file["fs"].item())
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as undo:
        login, figures = Path(name, "office.properties"), {}
        serve = [command, "serve", name, "--host=localhost"]
        depot, figures["first_status_s"] = first_status_s(serve, login, "first")
        depot.kill()
        depot.wait()
        depot, figures["after_kill_s"] = first_status_s(serve, login, "again")
        undo.callback(depot.wait)
        undo.callback(depot.terminate)
        fleet = [
            undo.enter_context(dozewatch.Vehicle("", f"driver-{n}", rate_hz, config=login))
            for n in range(int(drivers))
        ]
        started, resident, step = time.monotonic(), [], rate_hz // 10
        for tick in range(10 * int(seconds)):
            time.sleep(max(0, started + tick / 10 - time.monotonic()))
            for number, vehicle in enumerate(fleet):
                at = tick * step + 997 * number + np.arange(step)
                veog, o2 = samples.take(at, axis=1, mode="wrap")
                vehicle.send(veog=veog, o2=o2)
            resident.append(depot.memory_info().rss / 1e6)
            if tick == 10 * WARM_UP_S:
                before = disk_mb(Path(name)), sum(depot.cpu_times()[:2])
        measured_s = time.monotonic() - started - WARM_UP_S
        figures |= {
            "generator_late_s": measured_s + WARM_UP_S - int(seconds),
            "resident_mb": max(resident),
            "disk_mb_per_hour": (disk_mb(Path(name)) - before[0]) * 3600 / measured_s,
            "percent_of_a_core": 100 * (sum(depot.cpu_times()[:2]) - before[1]) / measured_s,
        }
        print(json.dumps({key: round(value, 1) for key, value in figures.items()}, indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
