"""Confidence intervals that hold after selecting predictors for several related outcomes.

>>> result = mtlsi.run({"version": 3, "tasks": ["reading", "memory"]}, frame)
>>> result.coefficients
>>> mtlsi.Regressor(pca=10).fit(X, Y).result_
"""

import importlib
from typing import TYPE_CHECKING

from mtlsi._commands import calibrate, lock, run, verify
from mtlsi._errors import InputError, MtlsiError, MtlsiWarning
from mtlsi._result import Result

if TYPE_CHECKING:
    from mtlsi._estimators import Classifier as Classifier
    from mtlsi._estimators import Regressor as Regressor
else:

    def __getattr__(name: str) -> type:
        # scikit-learn is optional, and slow to import.
        if name in ("Classifier", "Regressor"):
            return getattr(importlib.import_module("mtlsi._estimators"), name)
        raise AttributeError(f"module 'mtlsi' has no attribute '{name}'")


# Without the estimators, so that a star import needs no scikit-learn.
__all__ = ["InputError", "MtlsiError", "MtlsiWarning", "Result", "calibrate", "lock", "run", "verify"]
