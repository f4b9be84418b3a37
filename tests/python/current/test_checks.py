"""scikit-learn's own checks of an estimator, and what only its current release and polars do."""

import os
import warnings

import numpy as np
import pytest
import sklearn
from joblib import Parallel, delayed
from sklearn.base import clone
from sklearn.utils import estimator_checks, estimator_html_repr

import mtlsi

# Each check that is not passed, with what its error says.
NO_NOISE = "perfectly, so its noise cannot be estimated"
EXCEPTIONS = {
    "Regressor": {"check_regressors_no_decision_function": NO_NOISE},
    "Classifier": {"check_classifiers_multilabel_output_format_decision_function": "does not have a decision_function"},
}
if sklearn.__version__.startswith("1.2."):
    EXCEPTIONS["Regressor"]["check_estimators_dtypes"] = NO_NOISE


def checks_of(estimator):
    if hasattr(estimator_checks, "estimator_checks_generator"):
        return estimator_checks.estimator_checks_generator(estimator)
    return estimator_checks.check_estimator(estimator, generate_only=True)


def checks_to_run(name):
    """Each call takes a process. So unless asked, the checks that both share run once, on the code that both share."""
    checks = list(checks_of(getattr(mtlsi, name)(n_jobs=1)))
    if name == "Regressor" or os.environ.get("MTLSI_ALL_CHECKS"):
        return checks
    shared = {check.func for _, check in checks_of(mtlsi.Regressor())}
    return [(estimator, check) for estimator, check in checks if check.func not in shared]


def outcome(estimator, check):
    warnings.simplefilter("ignore", mtlsi.MtlsiWarning)
    try:
        check(estimator)
    except Exception as error:
        return check.func.__name__, f"{type(error).__name__}: {error}"
    return check.func.__name__, None


@pytest.mark.parametrize("name", EXCEPTIONS)
def test_the_estimator_checks_pass_but_for_those_listed(name, monkeypatch):
    # The workers read it as they start, and without it the check of the array API skips.
    monkeypatch.setenv("SCIPY_ARRAY_API", "1")
    outcomes = Parallel(n_jobs=2)(delayed(outcome)(clone(estimator), check) for estimator, check in checks_to_run(name))
    assert f"check_{name.lower()}s_train" in dict(outcomes)
    errors = {check: error for check, error in outcomes if error is not None}
    assert errors.keys() == EXCEPTIONS[name].keys(), errors
    for check, reason in EXCEPTIONS[name].items():
        assert reason in errors[check]


def test_showing_an_estimator_starts_no_run(people, monkeypatch):
    model = mtlsi.Regressor().fit(people[["a", "b"]], people["y"])
    runs = []
    monkeypatch.setattr(mtlsi._call, "call", lambda *given, **named: runs.append(given))
    assert "coef_" in estimator_html_repr(model)
    assert runs == []


def test_frames_of_polars_fit_and_predict_as_those_of_pandas(people):
    import polars as pl

    frame = pl.DataFrame({name: values.tolist() for name, values in people.items()})
    x, y = ["a", "b", "group"], ["y", "z"]
    model = mtlsi.Regressor().fit(frame[x], frame[y])
    expected = mtlsi.Regressor().fit(people[x], people[y]).predict(people[x])
    assert model.feature_names_in_.tolist() == x
    np.testing.assert_array_equal(model.predict(frame[x]), expected)
    np.testing.assert_array_equal(model.result_.predict(frame, wide=True)[y], expected)
    assert mtlsi.Classifier().fit(frame[x], frame["y"] > 3).score(frame[x], frame["y"] > 3) > 0.8
