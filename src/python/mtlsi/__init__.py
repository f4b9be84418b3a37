"""Confidence intervals that hold after selecting predictors for several related outcomes.

>>> result = mtlsi.run({"tasks": ["reading", "memory"]}, frame)
>>> result.coefficients
"""

from mtlsi._commands import calibrate, lock, run, verify
from mtlsi._errors import InputError, MtlsiError, MtlsiWarning
from mtlsi._result import Result

__all__ = ["InputError", "MtlsiError", "MtlsiWarning", "Result", "calibrate", "lock", "run", "verify"]
