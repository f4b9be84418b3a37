"""Survival and ordinal tasks."""

import mtlsi
import numpy as np
import pandas as pd
import pytest


@pytest.mark.filterwarnings("ignore::mtlsi.MtlsiWarning")
def test_ordered_categories_are_ordinal_and_risks_come_at_the_times_asked_for(people):
    people["grade"] = pd.cut(people["y"], 3, labels=["low", "mid", "high"])
    people["days"] = pd.to_timedelta(np.random.default_rng(2).exponential(100 * np.exp(-people["a"])), unit="D")
    people["died"] = people.index % 5 > 0
    tasks = ["grade", {"name": "death", "response": "died", "time": "days"}]
    result = mtlsi.run({"version": 3, "tasks": tasks, "predictors": "a + b"}, people, quiet=True)

    of_a = result.coefficients.query("predictor == 'a'")
    assert list(of_a["family"]) == ["ordinal", "survival"]
    assert (of_a["lower"] > 0).all()
    predicted = result.predict(people, times=np.array([30, 90])).set_index("task")
    assert (predicted.loc["death", "risk_30"] < predicted.loc["death", "risk_90"]).all()
    np.testing.assert_allclose(predicted.loc["grade", ["chance_low", "chance_mid", "chance_high"]].sum(axis=1), 1)
    with pytest.raises(mtlsi.InputError, match="times must be finite numbers"):
        result.predict(people, times="a year")
