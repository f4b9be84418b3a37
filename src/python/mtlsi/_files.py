"""Writes data that are in memory to files that the program reads to the last bit."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

from mtlsi._errors import InputError

FRAME_HEADING = b"\0MTLSI FRAME 1\n"
LARGEST_EXACT_INTEGER = 2**53

Column = tuple[dict[str, object], Any]


def write(path: Path, data: object) -> None:
    """Write a DataFrame or an array."""
    with path.open("wb") as file:
        if not isinstance(data, pd.DataFrame):
            np.save(file, _plain_array(data), allow_pickle=False)
            return
        columns = _columns(data)
        header = {"rows": len(data), "columns": [description for description, _ in columns]}
        file.write(FRAME_HEADING + json.dumps(header).encode() + b"\n")
        for _, cells in columns:
            file.write(np.ascontiguousarray(cells, dtype="<f8").data)


def _plain_array(data: Any) -> Any:
    if data.dtype.kind not in "biuf":
        raise InputError(f"an array must hold real numbers, not {data.dtype}; give a DataFrame, or use astype(float)")
    # The hidden cells of a masked array are missing values.
    return data.astype(float).filled(np.nan) if hasattr(data, "filled") else data


def _columns(frame: pd.DataFrame) -> list[Column]:
    # pandas.read_spss leaves the variable labels here.
    labels = frame.attrs.get("column_names_to_labels") or {}
    columns = _index_columns(frame)
    for name, values in frame.items():
        description, cells = _column("_".join(map(str, name)) if isinstance(name, tuple) else str(name), values)
        if labels.get(name):
            description["label"] = str(labels[name])
        columns.append((description, cells))

    # Numbered columns get the names that an array's have, since a spec would read 0 as a number.
    if isinstance(frame.columns, pd.RangeIndex):
        for number, (description, _) in enumerate(columns[len(columns) - frame.shape[1] :], start=1):
            description["name"] = f"column_{number}"
    return columns


def _index_columns(frame: pd.DataFrame) -> list[Column]:
    if frame.index.names == [None] and frame.index.equals(pd.RangeIndex(len(frame))):
        return []
    columns: list[Column] = []
    for level, name in enumerate(frame.index.names):
        default = "index" if frame.index.nlevels == 1 else f"level_{level}"
        heading = default if name is None else str(name)
        if heading not in frame.columns:
            description, cells = _column(heading, frame.index.get_level_values(level).to_series())
            columns.append(({**description, "index": True}, cells))
    return columns


def _column(name: str, values: pd.Series) -> Column:
    if isinstance(values.dtype, pd.CategoricalDtype):
        levels = [_text(level) for level in values.cat.categories]
        return {"name": name, "levels": levels}, _places(values.cat.codes.to_numpy())
    if types.is_complex_dtype(values.dtype):
        raise InputError(f"the column '{name}' holds complex numbers; take their real part, or drop it")
    if types.is_float_dtype(values.dtype) or _holds_small_integers(values):
        is_plain = isinstance(values.dtype, np.dtype)
        return {"name": name}, values.to_numpy() if is_plain else values.to_numpy(dtype=float, na_value=np.nan)
    try:
        places, texts = pd.factorize(values)
    except TypeError:
        raise InputError(f"the column '{name}' holds lists or records; make it plain columns, or drop it") from None
    return {"name": name, "texts": [_text(text) for text in texts]}, _places(places)


def _holds_small_integers(values: pd.Series) -> bool:
    # Larger ones are ids, which need every digit.
    if not types.is_integer_dtype(values.dtype):
        return False
    return bool(values.dropna().astype(float).abs().lt(LARGEST_EXACT_INTEGER).all())


def _places(codes: Any) -> Any:
    return np.where(codes < 0, np.nan, codes)


def _text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "TRUE" if value else "FALSE"
    if isinstance(value, (float, np.floating)):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, pd.Timestamp):
        return str(value).removesuffix(" 00:00:00")
    return str(value)
