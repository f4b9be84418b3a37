"""Analyses as estimators of scikit-learn."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar, Union

import numpy as np
import pandas as pd

from mtlsi import _columns, _commands, _model, _samples, _sklearn
from mtlsi._errors import InputError
from mtlsi._result import Result

Terms = Union[str, Sequence[str], None]
Self = TypeVar("Self", bound="Estimator")

# What only the report needs. None of it changes the model or the coefficients.
WITHOUT_REPORT: dict[str, dict[str, object]] = {
    "inference": {"associations": False, "pairs": False, "sharing": False},
    "evaluate": {"cross_validation": False, "vary_pca": False, "halves": 0, "other_draws": 0},
    "report": {"formats": [], "calibration": False, "template": None},
}


class Estimator(_sklearn.BaseEstimator):  # type: ignore[misc]
    """What the regressor and the classifier share."""

    def __init__(
        self,
        *,
        pca: int | float | str | None = None,
        keep: Terms = None,
        covariates: Terms = None,
        cluster: str | None = None,
        spec: Mapping[str, Any] | None = None,
        n_jobs: int | None = None,
    ) -> None:
        """Take the settings of an analysis, which has version 3 of the spec.

        Args:
            pca: The number of components, a share of the variance, or "auto".
            keep: Terms of X's columns that always get an interval. An array's columns are column_1, column_2, ...
            covariates: Terms that are adjusted for, and get no interval.
            cluster: The column of X that names each row's family, site or subject.
            spec: Any other keys of a spec, such as {"inference": {"level": 0.9}}.
            n_jobs: The most threads to use; by default one for each core. It changes no result.
        """
        self.pca = pca
        self.keep = keep
        self.covariates = covariates
        self.cluster = cluster
        self.spec = spec
        self.n_jobs = n_jobs

    def fit(self: Self, X: Any, y: Any) -> Self:
        """Fit a task for each column of y. The cross-validation and the report wait until result_ is asked for."""
        # A fit that fails must not leave the earlier one to answer.
        for name in vars(self).keys() & {"_fit", "_whole"}:
            delattr(self, name)
        features = _samples.features(X, gaps=self._takes_gaps(), least_rows=2)
        self._columns = _samples.feature_names(features)
        outcomes, self._is_vector = _samples.outcomes(y, self._columns)
        _samples.check_pairing(X, y, (len(features), len(outcomes)))
        _sklearn.check_features(self, features, reset=True)
        responses, tasks = self._tasks(outcomes)

        self._keys = self._spec_of(tasks)
        self._data = {"X": features, "Y": responses}
        brief = {section: {**self._section(section), **keys} for section, keys in WITHOUT_REPORT.items()}
        self._fit = self._run({**self._keys, **brief})
        return self

    @property
    def result_(self) -> Result:
        """The whole analysis, with the intervals, the held-out scores and the report. It is run when first read."""
        _sklearn.check_is_fitted(self)
        if "_whole" not in vars(self):
            whole = self._run(self._keys, earlier=self._fit)
            if whole._stamp != self._fit._stamp:
                raise InputError("X or y have changed since the fit; fit again")
            self._whole = whole
        return self._whole

    @property
    def coef_(self) -> Any:
        """The slopes by which it predicts, for each outcome and column. They are not the estimates of result_."""
        _sklearn.check_is_fitted(self)
        return self._shaped(_model.linear_form(self._fit, self._columns)[0])

    @property
    def intercept_(self) -> Any:
        """The intercepts that go with coef_."""
        _sklearn.check_is_fitted(self)
        return self._shaped(_model.linear_form(self._fit, self._columns)[1])

    def get_support(self, indices: bool = False, *, discoveries: bool = False) -> Any:
        """Return a mask of X's columns that are selected or kept for some outcome, or only of the discoveries."""
        _sklearn.check_is_fitted(self)
        mask = _model.support(self._fit, self._columns, discoveries=discoveries)
        return np.flatnonzero(mask) if indices else mask

    def __dir__(self) -> list[str]:
        # To show an estimator, scikit-learn and debuggers read all that is listed here, which must not start a run.
        return [name for name in object.__dir__(self) if name != "result_" or "_whole" in vars(self)]

    def __sklearn_is_fitted__(self) -> bool:
        return "_fit" in vars(self)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = True
        tags.input_tags.allow_nan = self._takes_gaps()
        return tags

    def _more_tags(self) -> dict[str, object]:
        return {"multioutput": True, "allow_nan": self._takes_gaps()}

    def _tasks(self, outcomes: pd.DataFrame) -> tuple[pd.DataFrame, list[dict[str, object]]]:
        """Return the responses as the program is to read them, and the spec's tasks."""
        raise NotImplementedError

    def _shaped(self, by_task: Any) -> Any:
        return by_task

    def _section(self, name: str) -> Mapping[str, Any]:
        if self.spec is not None and not isinstance(self.spec, Mapping):
            raise InputError(f"spec needs a dict of keys, not {self.spec!r}; for the path of a spec use mtlsi.run")
        keys = (self.spec or {}).get(name) or {}
        if not isinstance(keys, Mapping):
            raise InputError(f"spec: '{name}' needs a dict of its keys, not {keys!r}")
        return keys

    def _takes_gaps(self) -> bool:
        return bool(self._section("preprocess").get("incomplete", "error") != "error")

    def _spec_of(self, tasks: list[dict[str, object]]) -> dict[str, Any]:
        others = dict(self.spec or {})
        own: dict[str, Any] = {"version": 3, "data": None, "tasks": tasks}
        terms = {"keep": self.keep, "covariates": self.covariates}
        own |= {key: value for key, value in terms.items() if value is not None}
        if twice := sorted(own.keys() & others.keys()):
            raise InputError(f"spec: the estimator writes '{twice[0]}' itself; leave it out, or use mtlsi.run")
        for section, key, value in [("preprocess", "pca", self.pca), ("noise", "cluster", self.cluster)]:
            if value is None:
                continue
            if key in self._section(section):
                raise InputError(f"spec: '{section}.{key}' is also given as the parameter {key}; give it once")
            others[section] = {**self._section(section), key: value}
        return own | others

    def _run(self, keys: dict[str, Any], earlier: Result | None = None) -> Result:
        jobs = None if self.n_jobs == -1 else self.n_jobs
        told = earlier.warnings if earlier else []
        return _commands.compute("run", keys, self._data, {"jobs": jobs}, quiet=True, told=told, depth=3)

    def _means(self, X: Any) -> Any:
        _sklearn.check_is_fitted(self)
        features = _samples.features(X, gaps=self._takes_gaps())
        _sklearn.check_features(self, features, reset=False)

        # As scikit-learn has just warned, columns are matched by position if only one side has names.
        if isinstance(features, pd.DataFrame) != isinstance(self._data["X"], pd.DataFrame):
            features = pd.DataFrame(features).set_axis(self._columns, axis=1)
        means = self._fit.predict({"X": features}, wide=True).to_numpy()
        if (lacking := np.flatnonzero(np.isnan(means).any(axis=1))).size > 0:
            raise InputError(
                f"{lacking.size} rows of X have no prediction, first that at position {lacking[0]}: they hold NaN, or "
                "fail 'where'; leave them out, or fit with spec={'preprocess': {'incomplete': 'impute'}}"
            )
        return means


class Regressor(_sklearn.RegressorMixin, Estimator):  # type: ignore[misc]
    """A linear model of one outcome or several, with intervals that hold after selection. y may have gaps."""

    def predict(self, X: Any) -> Any:
        """Return the predictions, in the shape that y had."""
        means = self._means(X)
        return means[:, 0].copy() if self._is_vector else means.copy()

    def _tasks(self, outcomes: pd.DataFrame) -> tuple[pd.DataFrame, list[dict[str, object]]]:
        numbers = _sklearn.as_array(outcomes, gaps=True, input_name="y", copy=True)
        tasks: list[dict[str, object]] = [{"name": name, "family": "gaussian"} for name in outcomes.columns]
        return pd.DataFrame(numbers, columns=outcomes.columns), tasks

    def _shaped(self, by_task: Any) -> Any:
        return by_task[0] if self._is_vector else by_task


class Classifier(_sklearn.ClassifierMixin, Estimator):  # type: ignore[misc]
    """A logistic model of one outcome or several, each of two classes. The odds are those of the later class."""

    def predict(self, X: Any) -> Any:
        """Return the likelier class, in the shape that y had."""
        chances = self._means(X).T
        labels = [classes[(chance > 0.5).astype(int)] for classes, chance in zip(self._classes, chances)]
        if self._is_vector:
            return labels[0]
        # numpy would turn numbers into text beside text.
        are_alike = len({one.dtype.kind for one in labels}) == 1
        return np.column_stack(labels if are_alike else [one.astype(object) for one in labels])

    def predict_proba(self, X: Any) -> Any:
        """Return the chances of both classes; for several outcomes, a list with those of each."""
        chances = [np.column_stack([1 - chance, chance]) for chance in self._means(X).T]
        return chances[0] if len(chances) == 1 else chances

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        tags.classifier_tags.multi_label = True
        return tags

    def _more_tags(self) -> dict[str, object]:
        return {"binary_only": True, "multilabel": True}

    def _tasks(self, outcomes: pd.DataFrame) -> tuple[pd.DataFrame, list[dict[str, object]]]:
        self._classes = [_two_classes(name, values) for name, values in outcomes.items()]
        self.classes_ = self._classes[0] if len(self._classes) == 1 else self._classes
        responses: dict[str, pd.Categorical] = {}
        tasks: list[dict[str, object]] = []
        for (name, values), classes in zip(outcomes.items(), self._classes):
            # As categories, labels such as "NA" and "None" stay labels.
            levels = [_columns.text(label) for label in classes]
            responses[name] = pd.Categorical.from_codes(pd.Index(classes).get_indexer(values), levels)
            tasks.append({"name": name, "family": "binomial", "event": levels[1]})
        return pd.DataFrame(responses), tasks


def _two_classes(name: str, values: pd.Series) -> Any:
    known = np.asarray(values.dropna().tolist())
    _sklearn.check_classification_targets(known)
    classes = np.unique(known)
    if len(classes) != 2:
        count = "1 class" if len(classes) == 1 else f"{len(classes)} classes"
        raise InputError(
            f"Only binary classification is supported. The outcome '{name}' has {count}; "
            "make it two, or give ordered levels to mtlsi.run"
        )
    return classes
