"""One call of the program, through a request and a reply in a private folder."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import mtlsi_program
from mtlsi._errors import InputError, MtlsiError, MtlsiWarning

PROTOCOL = 1
WRONG_INPUT = 2
INTERRUPTED = 130
SECONDS_TO_STOP = 5

Reply = dict[str, Any]


@contextmanager
def private_folder() -> Iterator[Path]:
    """Make a folder that only this user can open, and remove it afterwards."""
    with tempfile.TemporaryDirectory(prefix="mtlsi-") as folder:
        yield Path(folder).resolve()


def call(folder: Path, request: dict[str, object], *, quiet: bool) -> Reply:
    """Give the program a request, and return its reply or raise its error."""
    (folder / "request.json").write_text(json.dumps({"protocol": PROTOCOL, **request}), encoding="utf-8")
    status, said = _follow([_program(), "call", str(folder)], quiet=quiet)
    if status == INTERRUPTED:
        raise KeyboardInterrupt
    try:
        reply: Reply = json.loads((folder / "reply.json").read_bytes())
    except (OSError, ValueError):
        raise MtlsiError(f"{_program()} ended with status {status} and no reply:\n{said}") from None
    if status != 0:
        kind = InputError if status == WRONG_INPUT else MtlsiError
        raise kind("\n".join(filter(None, [reply["text"], reply.get("error")])))
    return reply


def warn(reply: Reply, depth: int) -> list[MtlsiWarning]:
    """Raise a reply's warnings at the user's line, which is depth frames above the caller."""
    found = [MtlsiWarning(warning["message"], warning["code"]) for warning in reply["warnings"]]
    for warning in found:
        warnings.warn(warning, stacklevel=depth + 2)
    return found


def _program() -> str:
    if not os.path.isfile(mtlsi_program.path()):
        raise MtlsiError(mtlsi_program.absence())
    return mtlsi_program.path()


def _follow(command: list[str], *, quiet: bool) -> tuple[int, str]:
    # A notebook shows only what passes through sys.stderr.
    lines = []
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            for line in process.stdout or []:
                lines.append(line)
                if not quiet:
                    print(line, end="", file=sys.stderr, flush=True)
            return process.wait(), "".join(lines)
        finally:
            _stop(process)


def _stop(process: subprocess.Popen[str]) -> None:
    process.terminate()
    try:
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()
