"""What the estimators take from scikit-learn, in one form for its releases before and since 1.6."""

from __future__ import annotations

from typing import Any

import numpy as np

try:
    from sklearn import base
    from sklearn.utils import multiclass, validation
except ImportError as error:
    raise ImportError("mtlsi.Regressor and mtlsi.Classifier need scikit-learn; install it, or use mtlsi.run") from error

BaseEstimator: Any = base.BaseEstimator
ClassifierMixin: Any = base.ClassifierMixin
RegressorMixin: Any = base.RegressorMixin
check_classification_targets = multiclass.check_classification_targets
check_is_fitted = validation.check_is_fitted

_IS_RECENT = hasattr(validation, "validate_data")


def check_features(estimator: Any, features: object, *, reset: bool) -> None:
    """Record the number and names of the columns, or hold them to those of the fit."""
    if _IS_RECENT:
        validation.validate_data(estimator, features, reset=reset, skip_check_array=True)
    else:
        estimator._check_feature_names(features, reset=reset)
        estimator._check_n_features(features, reset=reset)


def as_array(values: object, *, gaps: bool, **options: object) -> Any:
    """Return a dense array with no infinite value, or raise scikit-learn's usual error."""
    options["ensure_all_finite" if _IS_RECENT else "force_all_finite"] = "allow-nan" if gaps else True
    return validation.check_array(values, dtype=[np.float64, np.float32], **options)
