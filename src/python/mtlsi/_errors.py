"""The program's errors and warnings, as Python's."""


class MtlsiError(Exception):
    """The run failed, or verify found a difference."""


class InputError(MtlsiError, ValueError):
    """The spec or the data are wrong."""


class MtlsiWarning(UserWarning):
    """Something that may change how far the numbers can be trusted. Its code is a stable name, as in results.json."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
