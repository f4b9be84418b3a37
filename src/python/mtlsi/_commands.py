"""The commands of the program, as functions."""

from __future__ import annotations

import os
from collections.abc import Sequence

from mtlsi import _call
from mtlsi._arguments import Arguments, Data, FilePath, Spec
from mtlsi._errors import InputError, MtlsiWarning
from mtlsi._result import Result


def run(
    spec: Spec,
    data: Data | None = None,
    out: FilePath | None = None,
    *,
    jobs: int | None = None,
    cache: FilePath | None = None,
    quiet: bool = False,
) -> Result:
    """Run an analysis or a study.

    Args:
        spec: The path of a spec, or a dict of its keys. A dict with no version has version 2.
        data: In place of the spec's files: a DataFrame, an array or a path, or a dict of them by source.
        out: A folder for the result files. Without it they are only kept in memory.
        jobs: The most threads to use. It changes no result.
        cache: A folder for finished stages. Without it, data in memory are not cached, and files are cached as usual.
        quiet: Whether to hide progress and notes. Warnings are always raised.
    """
    return compute("run", spec, data, {"out": out, "jobs": jobs, "cache": cache}, quiet=quiet)


def calibrate(
    spec: Spec,
    data: Data | None = None,
    out: FilePath | None = None,
    *,
    jobs: int | None = None,
    cache: FilePath | None = None,
    quiet: bool = False,
) -> Result:
    """Measure how often the intervals hold on these data. The arguments are those of run; see the table summary."""
    return compute("calibrate", spec, data, {"out": out, "jobs": jobs, "cache": cache}, quiet=quiet)


def lock(spec: FilePath, *, jobs: int | None = None, quiet: bool = False) -> str:
    """Record a spec's settings, data and results in a file beside it, and say what was written."""
    return _on_file("lock", spec, jobs, quiet=quiet)


def verify(spec: FilePath, *, jobs: int | None = None, quiet: bool = False) -> str:
    """Recompute a locked spec. Say that it matches, or raise MtlsiError with the differences."""
    return _on_file("verify", spec, jobs, quiet=quiet)


def compute(
    command: str,
    spec: Spec,
    data: Data | None,
    options: dict[str, object],
    *,
    quiet: bool,
    told: Sequence[MtlsiWarning] = (),
    depth: int = 2,
) -> Result:
    """Run or calibrate. The last two arguments are those of _call.warn."""
    if hasattr(spec, "shape"):
        raise InputError(f"the spec comes first and then the data, as in {command}(spec, data)")
    with _call.private_folder() as folder:
        arguments = Arguments(folder)
        request = {
            "command": command,
            "spec": arguments.encode(spec),
            "data": arguments.encode(data, ("data",)),
            **{name: arguments.encode(value, (name,)) for name, value in options.items()},
        }
        reply = _call.call(folder, request, quiet=quiet)
        result = Result(reply, arguments.attachments)
    result.warnings = _call.warn(reply, depth, told)
    return result


def _on_file(command: str, spec: object, jobs: int | None, *, quiet: bool) -> str:
    if not isinstance(spec, (str, os.PathLike)):
        raise InputError(f"{command} needs the path of a spec, which the save method of a result gives")
    with _call.private_folder() as folder:
        reply = _call.call(folder, {"command": command, "spec": os.fspath(spec), "jobs": jobs}, quiet=quiet)
    _call.warn(reply, depth=2)
    return str(reply["text"])
