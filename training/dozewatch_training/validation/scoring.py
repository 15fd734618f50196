"""Asks the product about each case."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..method import DOZEWATCH
from .cases import Case


@dataclass(frozen=True)
class Result:
    case: Case
    part: str
    """The fold that the person belongs to, or the test."""
    figures: dict[str, Any]
    """One of the files in `dozewatch evaluate --json`."""


def dozewatch(*args: object) -> str:
    done = subprocess.run(
        [str(DOZEWATCH), *map(str, args)], capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise RuntimeError(f"dozewatch {args[0]} failed: {done.stderr}")
    return done.stdout


def evaluate(cases: list[Case], models: Path, sensitivity: str) -> list[dict[str, Any]]:
    flags = ("--models", models, "--sensitivity", sensitivity, "--json")
    report = json.loads(dozewatch("evaluate", *(case.path for case in cases), *flags))
    by_name = {Path(figures["file"]).name: figures for figures in report["files"]}
    return [by_name[case.path.name] for case in cases]
