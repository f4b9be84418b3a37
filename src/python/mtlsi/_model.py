"""A fitted model in the terms of X's columns."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
import pandas as pd

from mtlsi._errors import InputError
from mtlsi._result import MODEL_FILE, Result

SIGNS_OF_FITS = {"response_fit": 1, "predictor_fit": -1}


def linear_form(result: Result, columns: list[str]) -> tuple[Any, Any]:
    """Return the slopes by task and column, and the intercepts. A model that has no such form lacks the attribute."""
    model = json.loads(result.files[MODEL_FILE])
    places = {name: place for place, name in enumerate(columns)}

    def place_of(name: str, *, is_number: bool = True) -> int:
        if not is_number or name not in places:
            raise AttributeError(
                f"the model holds '{name}', which is no numeric column of X, so there is not one slope for each "
                "column; see result_.coefficients, or make the columns in a Pipeline"
            )
        return places[name]

    slopes = np.zeros((len(model["tasks"]), len(columns)))
    intercepts = np.zeros(len(model["tasks"]))
    weighted = [place_of(name) for name in model["columns"]]
    for k, task in enumerate(model["tasks"]):
        slopes[k, weighted] = task["weights"]
        effects = [(1, effect) for effect in task["text_predictors"]]
        for fit, sign in SIGNS_OF_FITS.items():
            intercepts[k] += sign * task[fit]["intercept"]
            effects += [(sign, effect) for effect in task[fit]["effects"]]
        for sign, effect in effects:
            place = place_of(effect["name"], is_number=effect["slope"] is not None)
            slopes[k, place] += sign * effect["slope"]
    return slopes, intercepts


def support(result: Result, columns: list[str], *, discoveries: bool) -> Any:
    """Return whether each column has a coefficient of the main method, or one that is a discovery, in some task."""
    details = result.details
    if details["explained_variance"]:
        raise InputError("after a PCA, components are selected and not columns; see result_.coefficients")
    rows = result.coefficients[result.coefficients["method"] == details["main_method"]]
    names = rows["predictor"][rows["discovery"]] if discoveries else rows["predictor"]
    factors = result._readings["predictors"].set_index("predictor")["factor"].dropna().to_dict()
    found = {factors.get(name, name) for name in names}
    if built := sorted(found - set(columns)):
        raise InputError(f"the model holds '{built[0]}', which is no column of X; see result_.coefficients")
    return pd.Index(columns).isin(found)
