"""What a run gives."""

from __future__ import annotations

import html
import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mtlsi import _call, _files, _notebooks, _wide
from mtlsi._arguments import Arguments, Attachment, Data, FilePath
from mtlsi._errors import InputError, MtlsiWarning

SPEC_FILE = "spec.yaml"
MODEL_FILE = "model.json"


class Result:
    """The results of a run, all in memory. Each CSV file is an attribute, such as coefficients or summary."""

    tables: dict[str, pd.DataFrame]
    """Every table that the run wrote, by name."""

    files: dict[str, bytes]
    """Every file that the run wrote, by its path in the results folder."""

    findings: str
    """What the command prints."""

    spec: str
    """The spec, as YAML."""

    warnings: list[MtlsiWarning]
    """The warnings that the run raised."""

    def __init__(self, reply: _call.Reply, attachments: dict[str, Attachment]) -> None:
        self.tables = _tables(reply["tables"])
        self.files = {name: Path(reply["folder"], name).read_bytes() for name in reply["files"]}
        self.findings = reply["text"]
        self.spec = reply["spec"]
        self.warnings = []
        self._attachments = attachments
        self._readings = _tables(reply.get("readings", []))
        self._stamp: str = reply["stamp"]
        self._saved_results: str = reply["saved_results"]

    @property
    def report(self) -> str | None:
        """The HTML report, which a notebook shows for the result itself; None if the spec asks for none."""
        return self.files["report.html"].decode() if "report.html" in self.files else None

    @property
    def details(self) -> dict[str, Any]:
        """The content of results.json."""
        return dict(json.loads(self.files["results.json"]))

    def predict(self, new: Data, times: ArrayLike = (), *, wide: bool = False) -> pd.DataFrame:
        """Score new subjects, given as the data of the run were. There is a row for each subject and task.

        A survival task gets a column for the risk of its event by each of the times. With wide, there is a column
        for each task instead, and a row for each of the new table, on its index; several sources give one for each id.
        """
        wanted = np.ravel(np.asarray(times))
        if wanted.dtype.kind not in "iuf" or not np.isfinite(wanted).all():
            raise InputError("times must be finite numbers, on the scale of the task's time, such as [365, 1825]")
        if wide and wanted.size > 0:
            raise InputError("wide has one column for each task, and so no risks; leave out either wide or times")
        if MODEL_FILE not in self.files:
            raise InputError("a study or a calibration fits no model to predict with; use the result of mtlsi.run")
        with _call.private_folder() as folder:
            self._write_inputs(folder, with_subjects=False)
            (folder / MODEL_FILE).write_bytes(self.files[MODEL_FILE])
            formats = [attachment.newest_format for attachment in self._attachments.values()]
            data = Arguments(folder, min(formats, default=_files.NEWEST_FORMAT)).encode(new, ("data",))
            request = {"command": "predict", "spec": str(folder / SPEC_FILE), "data": data, "times": wanted.tolist()}
            reply = _call.call(folder, request, quiet=False)
        _call.warn(reply, depth=1)
        long = _tables(reply["tables"])["predictions"]
        if not wide:
            return long
        return _wide.by_task(long, reply, [task["name"] for task in self.details["tasks"]], new)

    def save(self, folder: FilePath) -> Path:
        """Write the spec, its data and its results to a new or empty folder, and return the path of the spec."""
        target = Path(folder).resolve()
        if target.exists() and (target.is_file() or any(target.iterdir())):
            raise InputError(f"{folder}: this is not an empty folder, and nothing is overwritten; choose another")
        target.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            reply = self._fill(target)
        except BaseException:
            _empty(target)
            raise
        _call.warn(reply, depth=1)
        return target / SPEC_FILE

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"this result has no table '{name}'; its tables are {', '.join(tables)}")
        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        return "\n".join([self.findings, *_notebooks.warning_lines(self.warnings)])

    def _repr_html_(self) -> str | None:
        # The frame keeps the report's styles out of the notebook.
        if self.report is None:
            return None
        style = "width: 100%; height: 80vh; border: 0; background: white"
        return f'<iframe title="Report" style="{style}" srcdoc="{html.escape(self.report)}"></iframe>'

    def _fill(self, target: Path) -> _call.Reply:
        self._write_inputs(target, with_subjects=True)
        for name, content in self.files.items():
            path = target / self._saved_results / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        with _call.private_folder() as folder:
            request: dict[str, object] = {"command": "save", "spec": str(target / SPEC_FILE), "stamp": self._stamp}
            return _call.call(folder, request, quiet=True)

    def _write_inputs(self, folder: Path, *, with_subjects: bool) -> None:
        (folder / SPEC_FILE).write_bytes(self.spec.encode())
        for name, attachment in self._attachments.items():
            if with_subjects or not attachment.holds_subjects:
                _files.write(folder / name, attachment.data, attachment.newest_format)


def _tables(tables: list[dict[str, Any]]) -> dict[str, pd.DataFrame]:
    return {table["name"]: pd.concat(map(_series, table["columns"]), axis=1) for table in tables}


def _series(column: dict[str, Any]) -> pd.Series:
    values = column["values"]
    if column["type"] == "number":
        return pd.Series(np.array(values, dtype=float), name=column["name"])
    if column["type"] == "truth":
        return pd.Series(values, name=column["name"], dtype="boolean" if None in values else bool)
    return pd.Series(values, name=column["name"], dtype=str)


def _empty(folder: Path) -> None:
    for path in folder.iterdir():
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
