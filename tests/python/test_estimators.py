"""The estimators are the analyses of the equal specs, and work with the rest of scikit-learn."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import mtlsi
from mtlsi import _call

PLAIN = {"inference": {"method": "ols"}, "evaluate": {"predictor": "selected"}}
NUMBERS = ["a", "b", "c"]


def test_an_estimator_gives_the_bytes_of_the_equal_yaml_spec(meats, command):
    command("run", "meats.yaml")
    command("predict", "meats.yaml", "--data", "meats/meats.csv")
    tasks = ["water", "fat", "protein"]
    x = meats.drop(columns=tasks)
    model = mtlsi.Regressor(pca=10).fit(x, meats[tasks])
    predicted = pd.read_csv("results/meats/predictions.csv", float_precision="round_trip")["predicted"]
    np.testing.assert_array_equal(model.predict(x).T.ravel(), predicted)
    np.testing.assert_allclose(x @ model.coef_.T + model.intercept_, model.predict(x), rtol=1e-9)
    for name in [*(f"{table}.csv" for table in model.result_.tables), "model.json"]:
        assert model.result_.files[name] == Path("results/meats", name).read_bytes(), name
    for name in ("coefficients.csv", "model.json"):
        assert model._fit.files[name] == model.result_.files[name], name
    assert len(model.result_.performance) > 0
    assert "<html" in model.result_.report
    with pytest.raises(mtlsi.InputError, match="components are selected and not columns"):
        model.get_support()


def test_a_pipeline_is_cross_validated_as_least_squares_is_and_makes_no_report(people, monkeypatch):
    replies = []
    call = _call.call
    monkeypatch.setattr(_call, "call", lambda *given, **named: replies.append(call(*given, **named)) or replies[-1])
    x, y = people[NUMBERS], people[["y", "z"]]
    ours = cross_val_score(make_pipeline(StandardScaler(), mtlsi.Regressor(spec=PLAIN)), x, y, cv=5)
    np.testing.assert_allclose(ours, cross_val_score(LinearRegression(), x, y, cv=5), rtol=1e-9)
    fits = [reply for reply in replies if "files" in reply]
    assert len(fits) == 5
    assert not any("report.html" in reply["files"] for reply in fits)
    scores = [table for reply in fits for table in reply["tables"] if table["name"] == "performance"]
    assert [table["columns"][0]["values"] for table in scores] == [[]] * 5


def test_a_grid_search_finds_the_components_that_hold_the_signal(people):
    # The signal is in the column of least variance.
    x = people[NUMBERS].to_numpy() * [1, 10, 10]
    search = GridSearchCV(mtlsi.Regressor(), {"pca": [1, 3]}, cv=2, error_score="raise").fit(x, people["y"])
    assert search.best_params_ == {"pca": 3}
    assert search.best_estimator_.coef_.shape == (3,)


def test_slopes_with_covariates_gaps_and_truth_values_are_those_of_least_squares(people):
    x = people[NUMBERS].assign(high=people["group"] == "high", y=people["b"] ** 2, family=np.arange(120) // 2)
    y = people[["y", "z"]].to_numpy(copy=True)
    y[:10, 1] = np.nan
    model = mtlsi.Regressor(keep="high", covariates=["c"], cluster="family", spec=PLAIN).fit(x, y)
    expected = LinearRegression().fit(x.drop(columns="family")[10:], y[10:, 1])
    np.testing.assert_allclose(model.coef_[1], [*expected.coef_, 0], rtol=1e-9)
    np.testing.assert_allclose(model.intercept_[1], expected.intercept_, rtol=1e-9)


def test_the_support_is_by_column_and_a_factor_has_no_slope(people):
    x = people[["b", "group", "a", "c"]].set_axis(np.arange(120)[::-1])
    model = mtlsi.Regressor(keep="b", covariates="c").fit(x, people["y"].to_numpy())
    assert model.get_support().tolist() == [True, True, True, False]
    assert model.get_support(indices=True, discoveries=True).tolist() == [1, 2]
    with pytest.raises(AttributeError, match="'group', which is no numeric column"):
        _ = model.coef_
    restored = pickle.loads(pickle.dumps(model))
    assert restored.score(x, people["y"]) > 0.8


def test_a_classifier_keeps_its_labels_and_is_near_logistic_regression():
    random = np.random.default_rng(3)
    x = random.normal(size=(2000, 2))
    is_later = x @ [[1, 0], [0.5, -1]] + random.logistic(size=(2000, 2)) > 0
    y = pd.DataFrame({"rash": np.where(is_later[:, 0], "None", "NA"), "grade": np.where(is_later[:, 1], 10, 9)})
    model = mtlsi.Classifier(spec=PLAIN).fit(x, y)
    assert [classes.tolist() for classes in model.classes_] == [["NA", "None"], [9, 10]]
    chances, predicted = model.predict_proba(x), model.predict(x)
    for k, task in enumerate(y):
        # Firth's correction is of the order 1 / rows.
        expected = LogisticRegression(C=1e9, tol=1e-10).fit(x, y[task])
        np.testing.assert_allclose(model.coef_[k], expected.coef_[0], atol=0.01)
        np.testing.assert_allclose(chances[k], expected.predict_proba(x), atol=0.005)
        assert predicted[:, k].tolist() == model.classes_[k][chances[k].argmax(axis=1)].tolist()


def test_what_would_give_a_wrong_number_is_refused(people):
    x, y = people[NUMBERS], people["y"]
    for message, model, given in [
        ("same index in different orders", mtlsi.Regressor(), (x, y.sort_values())),
        ("X has 120 rows and y has 119", mtlsi.Regressor(), (x, y[1:])),
        ("X holds the outcome 'y'", mtlsi.Regressor(), (people, y)),
        ("writes 'tasks' itself", mtlsi.Regressor(spec={"tasks": "a"}), (x, y)),
        ("for the path of a spec use mtlsi.run", mtlsi.Regressor(spec="spec.yaml"), (x, y)),
        ("also given as the parameter pca", mtlsi.Regressor(pca=2, spec={"preprocess": {"pca": 1}}), (x, y)),
        ("'group' has 3 classes", mtlsi.Classifier(), (x, people["group"])),
    ]:
        with pytest.raises(mtlsi.InputError, match=message):
            model.fit(*given)

    model = mtlsi.Classifier().fit(x, y > 3)
    with pytest.warns(mtlsi.MtlsiWarning), pytest.raises(mtlsi.InputError, match="first that at position 2"):
        model.predict(x.assign(a=x["a"].where(x.index != 2)))

    array = x.to_numpy(copy=True)
    model = mtlsi.Regressor().fit(array, y)
    array[0, 0] = 0
    with pytest.raises(mtlsi.InputError, match="changed since the fit"):
        _ = model.result_


def test_a_warning_of_the_fit_points_at_it_and_is_not_raised_again(people):
    with pytest.warns(mtlsi.MtlsiWarning) as caught:
        result = mtlsi.Regressor().fit(people[NUMBERS].assign(same=1), people["y"]).result_
    assert [str(one.message) for one in caught] == [str(warning) for warning in result.warnings]
    assert {one.filename for one in caught} == {__file__}
