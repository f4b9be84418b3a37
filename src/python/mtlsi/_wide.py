"""Predictions with a column for each task."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from mtlsi._call import Reply


def by_task(long: pd.DataFrame, reply: Reply, tasks: list[str], new: object) -> pd.DataFrame:
    """Return the rows of a single source, in its order and on its index, or else the ids that sources share."""
    if "places" in reply:
        rows = np.array(reply["places"], dtype=int)
        index = _own_index(new, reply["row_count"])
    else:
        rows, ids = pd.factorize(long["id"])
        index = pd.Index(ids, name="id")
    values = np.full((len(index), len(tasks)), np.nan)
    values[rows, pd.Index(tasks).get_indexer(long["task"])] = long["predicted"]
    return pd.DataFrame(values, index=index, columns=tasks)


def _own_index(source: object, rows: int) -> pd.Index:
    while isinstance(source, Mapping):
        source = source.get("file", next(iter(source.values())))
    # A table may have its subjects in columns.
    if isinstance(source, (pd.DataFrame, pd.Series)) and len(source) == rows:
        return source.index
    return pd.RangeIndex(rows)
