"""The X and y of an estimator as sources of an analysis, whose rows are matched by position."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from mtlsi import _foreign, _sklearn
from mtlsi._errors import InputError


def features(given: object, *, gaps: bool, least_rows: int = 1) -> Any:
    """Return a table with named columns as a DataFrame with their types, and anything else as an array of numbers."""
    table: Any = _foreign.as_pandas(given)
    if not isinstance(table, pd.DataFrame) or not all(isinstance(name, str) for name in table.columns):
        return _sklearn.as_array(table, gaps=gaps, ensure_min_samples=least_rows)
    # scikit-learn takes truth values for numbers, and pandas.get_dummies makes them.
    truths = {name: float for name, kind in table.dtypes.items() if kind.kind == "b"}
    table = table.astype(truths) if truths else table.copy(deep=False)
    table.index = pd.RangeIndex(len(table))
    return table


def feature_names(table: Any) -> list[str]:
    """Return the names by which a spec and the results know the columns."""
    if isinstance(table, pd.DataFrame):
        return list(table.columns)
    return [f"column_{number}" for number in range(1, table.shape[1] + 1)]


def outcomes(given: object, columns: list[str]) -> tuple[pd.DataFrame, bool]:
    """Return a column for each task, and whether y was a single vector."""
    if given is None:
        raise InputError("this estimator requires y to be passed, but the target y is None")
    values: Any = _foreign.as_pandas(given)
    if not isinstance(values, (pd.DataFrame, pd.Series)):
        values = np.asarray(values)
    if values.ndim not in (1, 2):
        raise InputError(f"y has the shape {values.shape}; give a vector, or a table with a column for each outcome")
    table = pd.DataFrame(values).reset_index(drop=True)
    table.columns = _task_names(list(table.columns), columns)
    return table, values.ndim == 1


def check_pairing(x: object, y: object, rows: tuple[int, int]) -> None:
    """Refuse rows that cannot be, or were not meant to be, matched by position."""
    if rows[0] != rows[1]:
        raise InputError(f"X has {rows[0]} rows and y has {rows[1]}; give both a row for each subject")
    if not isinstance(x, pd.DataFrame) or not isinstance(y, (pd.DataFrame, pd.Series)):
        return
    if not x.index.equals(y.index) and set(x.index) == set(y.index):
        raise InputError("X and y have the same index in different orders; use y.loc[X.index], or reset both")


def _task_names(own: list[Any], columns: list[str]) -> list[str]:
    if all(isinstance(name, str) for name in own):
        if shared := sorted(set(own) & set(columns)):
            raise InputError(f"X holds the outcome '{shared[0]}' too; drop it from X")
        return own

    # The program also finds a name in another case.
    taken = {name.lower() for name in columns}
    names = ["y"] if len(own) == 1 else [f"y{number}" for number in range(1, len(own) + 1)]
    while taken.intersection(names):
        names = [name + "_" for name in names]
    return names
