"""Scores MtlSi's predictions beside RidgeCV's and cv.glmnet's on the same five folds, and prints a Markdown table.

It needs numpy, pandas and scikit-learn, and R with glmnet and data.table.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from problems import Matrix, Problem, public, shipped
from sklearn.linear_model import RidgeCV
from sklearn.metrics import roc_auc_score
from sklearn.preprocessing import StandardScaler

PEERS = ["RidgeCV", "glmnet, ridge", "glmnet, lasso"]


def by_mtlsi(problem: Problem, program: str, folder: Path) -> tuple[NDArray[np.int64], Matrix]:
    """Each row's fold, and its predictions by the others."""
    parts = {"x": problem.x, "y": problem.y, "c": problem.covariates}
    tables = [pd.DataFrame(values).add_prefix(prefix) for prefix, values in parts.items() if values is not None]
    pd.concat(tables, axis=1).to_csv(folder / "data.csv", index=False)
    spec = {
        "version": 3,
        "data": "data.csv",
        "tasks": "y*",
        "predictors": "x*",
        **({} if problem.covariates is None else {"covariates": "c*"}),
        "preprocess": {"pca": problem.components or "none"},
        "evaluate": {"folds": 5},
        "report": {"formats": []},
    }
    (folder / "spec.yaml").write_text(json.dumps(spec))
    command = [program, "run", str(folder / "spec.yaml"), "--cache", str(folder / "cache")]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    rows = pd.read_csv(folder / "results" / "spec" / "rows.csv")
    return rows["fold"].to_numpy(), rows[[f"predicted_y{k}" for k in range(problem.y.shape[1])]].to_numpy()


def by_peers(x: Matrix, y: Matrix, new: Matrix, is_binary: bool, folder: Path) -> list[Matrix]:
    scaler = StandardScaler().fit(x)
    ridge = RidgeCV(alphas=np.logspace(-4, 7, 56), alpha_per_target=True).fit(scaler.transform(x), y)
    for name, values in {"x": x, "y": y, "new": new}.items():
        np.savetxt(folder / f"{name}.csv", values, delimiter=",", fmt="%.10g")
    script = Path(__file__).with_name("glmnet.R")
    subprocess.run(["Rscript", str(script), str(folder), "binomial" if is_binary else "gaussian"], check=True)
    of_glmnet = [np.loadtxt(folder / f"{alpha}.csv", delimiter=",", ndmin=2) for alpha in (0, 1)]
    return [ridge.predict(scaler.transform(new)), *of_glmnet]


def scores(problem: Problem, program: str, folder: Path) -> Matrix:
    """Of MtlSi and then of each peer, as means over the tasks. R2 is of what any covariates leave."""
    folds, own = by_mtlsi(problem, program, folder)
    basis = np.column_stack([np.ones(len(folds)), *([] if problem.covariates is None else [problem.covariates])])
    errors, left, areas = [], [], []
    for fold in np.unique(folds):
        held = folds == fold
        x, y = (one - basis @ np.linalg.lstsq(basis[~held], one[~held], None)[0] for one in (problem.x, problem.y))
        if problem.is_binary():
            predictions = [own[held], *by_peers(x[~held], problem.y[~held], x[held], True, folder)]
            areas.append([roc_auc_score(problem.y[held], one) for one in predictions])
        else:
            peers = by_peers(x[~held], y[~held], x[held], False, folder)
            errors.append([problem.y[held] - own[held], *(y[held] - one for one in peers)])
            left.append(y[held])
    if problem.is_binary():
        return np.asarray(np.mean(areas, axis=0))
    unexplained = (np.concatenate(errors, axis=1) ** 2).sum(axis=1) / (np.concatenate(left) ** 2).sum(axis=0)
    return np.asarray(1 - unexplained.mean(axis=1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="mtlsi", help="the command to score")
    parser.add_argument("--data", type=Path, help="a folder with the public data, to score those too")
    parser.add_argument("--only", default="", help="scores just the problems with this in their name")
    options = parser.parse_args()
    found: dict[str, list[Matrix]] = {}
    for problem in chain(public(options.data) if options.data else [], shipped()):
        if options.only in problem.name:
            with tempfile.TemporaryDirectory() as folder:
                found.setdefault(problem.name, []).append(scores(problem, options.program, Path(folder)))

    table = {name: np.mean(replications, axis=0) for name, replications in found.items()}
    table["mean"] = np.mean(list(table.values()), axis=0)
    print("| data | MtlSi |", " | ".join(PEERS), "| lead |\n" + "|---" * (len(PEERS) + 3) + "|")
    for name, row in table.items():
        print(f"| {name} |", " | ".join(f"{score:.3f}" for score in row), f"| {row[0] - row[1:].max():+.3f} |")


if __name__ == "__main__":
    main()
