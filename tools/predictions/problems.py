"""The data on which compare.py scores the predictions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
TECATOR = Path(__file__).parents[2] / "specs" / "meats" / "meats.csv"
ROWS, PREDICTORS, TASKS, REPLICATIONS = 400, 100, 4, 5


@dataclass
class Problem:
    """Problems of one name are replications, whose scores are averaged."""

    name: str
    x: Matrix
    y: Matrix
    components: int | None = None
    covariates: Matrix | None = None

    def is_binary(self) -> bool:
        return len(np.unique(self.y)) == 2


def shipped() -> Iterator[Problem]:
    meats = pd.read_csv(TECATOR)
    yield Problem("Tecator", numbers(meats.filter(like="x_")), numbers(meats[["water", "fat", "protein"]]), 10)
    for family in ("Gaussian", "binary"):
        for signal in ("sparse and shared", "sparse, not shared", "dense", "null"):
            for replication in range(REPLICATIONS):
                x, y = simulated(signal, np.random.default_rng(replication))
                yield Problem(f"{family}, {signal}", x, y if family == "Gaussian" else (y > 0.5).astype(np.float64))


def simulated(signal: str, random: np.random.Generator) -> tuple[Matrix, Matrix]:
    """Neighbours correlate at 0.5, the errors at 0.3, and any signal is a third of the variance."""
    x = random.normal(size=(ROWS, PREDICTORS))
    for j in range(1, PREDICTORS):
        x[:, j] = 0.5 * x[:, j - 1] + np.sqrt(0.75) * x[:, j]
    effects = random.normal(size=(PREDICTORS, TASKS))
    if signal.startswith("sparse"):
        ranks = random.random((PREDICTORS, 1 if signal.endswith("and shared") else TASKS)).argsort(axis=0)
        effects *= ranks < 6
    mean = x @ effects
    mean *= 0 if signal == "null" else np.sqrt(0.5) / mean.std(axis=0)
    errors = np.sqrt(0.7) * random.normal(size=(ROWS, TASKS)) + np.sqrt(0.3) * random.normal(size=(ROWS, 1))
    return x, mean + errors


def public(folder: Path) -> Iterator[Problem]:
    """The public data that docs/prediction.md credits, which cannot be shipped."""
    students = pd.read_csv(folder / "students" / "student-por.csv", sep=None, engine="python")
    grades = ["G1", "G2", "G3"]
    yield Problem("students", numbers(students.drop(columns=grades)), numbers(students[grades]))
    for name in ("yeast", "mice"):
        x, y = (numbers(pd.read_csv(folder / name / f"{side}.csv")) for side in "XY")
        yield Problem(name, x, y)

    def aomic(file: str) -> pd.DataFrame:
        return pd.read_csv(folder / "aomic" / file, sep="\t", index_col=0)

    sides = [aomic(f"data-cortical_type-aparc_measure-thickness_hemi-{side}.tsv") for side in ("lh", "rh")]
    thickness = pd.concat([side.filter(regex="(?<!MeanThickness)_thickness$") for side in sides], axis=1)
    outcomes = ["age", "BMI", "raven_score"]
    adults = thickness.join(aomic("participants.tsv")[outcomes]).dropna()
    yield Problem("AOMIC", numbers(adults[thickness.columns]), numbers(adults[outcomes]))

    subjects = np.loadtxt(folder / "abide" / "subjects.txt", dtype=int)
    people = pd.read_csv(folder / "abide" / "phenotypes.csv", index_col="SUB_ID").loc[subjects]
    edges = np.load(folder / "abide" / "tangent.npy").astype(np.float64)
    covariates = numbers(people[["SITE_ID", "SEX", "func_mean_fd"]])
    yield Problem("ABIDE", edges, numbers(people[["VIQ", "PIQ", "AGE_AT_SCAN"]]), 100, covariates)


def numbers(table: pd.DataFrame) -> Matrix:
    return np.asarray(pd.get_dummies(table, drop_first=True), dtype=np.float64)
