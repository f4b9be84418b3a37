"""One call of the program, through a request and a reply in a private folder."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import mtlsi_program
from mtlsi import _notebooks
from mtlsi._errors import InputError, MtlsiError, MtlsiWarning

PROTOCOL = 1
WRONG_INPUT = 2
INTERRUPTED = 130
SECONDS_TO_STOP = 5
PRIVATE_MARK = ".mtlsi-private"

Reply = dict[str, Any]


@contextmanager
def private_folder() -> Iterator[Path]:
    """Make a folder that only this user can open, and remove it afterwards, even if Python is killed."""
    with ExitStack() as afterwards, tempfile.TemporaryDirectory(prefix="mtlsi-") as name:
        folder = Path(name).resolve()
        (folder / PRIVATE_MARK).touch()
        afterwards.enter_context(_sweeper(folder))
        yield folder


def call(folder: Path, request: dict[str, object], *, quiet: bool) -> Reply:
    """Give the program a request, and return its reply or raise its error."""
    heading = {"protocol": PROTOCOL, "progress": not _notebooks.is_running()}
    (folder / "request.json").write_text(json.dumps({**heading, **request}), encoding="utf-8")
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


def warn(reply: Reply, depth: int, told: Sequence[MtlsiWarning] = ()) -> list[MtlsiWarning]:
    """Raise a reply's warnings, but for those told before, at the user's line: depth frames above the caller."""
    found = [MtlsiWarning(warning["message"], warning["code"]) for warning in reply["warnings"]]
    new = [warning for warning in found if str(warning) not in map(str, told)]
    with _notebooks.recording(new):
        for warning in new:
            warnings.warn(warning, stacklevel=depth + 2)
    return found


def _program() -> str:
    if not os.path.isfile(mtlsi_program.path()):
        raise MtlsiError(mtlsi_program.absence())
    return mtlsi_program.path()


@contextmanager
def _sweeper(folder: Path) -> Iterator[None]:
    # It acts when its input closes. Apart from our process group and console, it survives what ends those.
    process = subprocess.Popen(
        [_program(), "sweep-private-folder", str(folder)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
    )
    try:
        yield
    finally:
        if process.stdin:
            process.stdin.close()
        _await_end(process)


def _follow(command: list[str], *, quiet: bool) -> tuple[int, str]:
    # A notebook shows only what passes through sys.stderr. The program stops when its input closes.
    lines = []
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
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
            process.terminate()
            _await_end(process)


def _await_end(process: subprocess.Popen[Any]) -> None:
    try:
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()
