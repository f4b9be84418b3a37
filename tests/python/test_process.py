"""Errors, warnings, progress and interrupts are Python's own, and no data stay behind."""

import os
import signal
import stat
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from types import SimpleNamespace

import pytest

import mtlsi

ENDLESS = """
import mtlsi, pandas
spec = {"version": 1, "tasks": ["y", "z"], "calibrate": {"replications": 100000}}
try:
    mtlsi.calibrate(spec, pandas.read_pickle("people.pickle"))
except KeyboardInterrupt:
    print("interrupted")
"""
STILL_WRITING = """
import sys, time, mtlsi._call
with mtlsi._call.private_folder() as folder:
    (folder / "data.frame").write_text("the first half")
    print("done", file=sys.stderr, flush=True)
    time.sleep(600)
"""


def children(process):
    return [int(line) for line in subprocess.check_output(["pgrep", "-P", str(process.pid)]).split()]


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return state[:1] not in ("", "Z")


def wait_for_start(pid):
    """More than a pipe holds can be written only once the program reads its input."""
    Path(f"/proc/{pid}/fd/0").write_bytes(bytes(2 << 20))


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_mistake_is_a_value_error_at_the_line_of_the_users_file(people):
    Path("mine.yaml").write_text("version: 1\ntasks: [y, zz]\n")
    with pytest.raises(ValueError, match=r"^mine\.yaml:2:12: unknown column 'zz'"):
        mtlsi.run("mine.yaml", people)
    with pytest.raises(mtlsi.InputError, match=r"^spec: unknown key 'taks'; did you mean 'tasks'"):
        mtlsi.run({"version": 1, "taks": ["y"]}, people)
    with pytest.raises(mtlsi.InputError, match="the spec comes first"):
        mtlsi.run(people, "mine.yaml")
    with pytest.raises(mtlsi.InputError, match="jobs needs a whole number"):
        mtlsi.run("mine.yaml", people, jobs=0)


def test_a_warning_has_its_code_and_points_at_the_call(people, spec):
    people.loc[0, "b"] = None
    with pytest.warns(mtlsi.MtlsiWarning) as caught:
        result = mtlsi.run({**spec, "where": "b < 10"}, people, quiet=True)
    assert "where-undecided" in [one.message.code for one in caught]
    assert {one.filename for one in caught} == {__file__}
    assert [str(warning) for warning in result.warnings] == [str(one.message) for one in caught]


def test_progress_shows_unless_quiet(people, spec, capsys):
    mtlsi.run(spec, people)
    assert "select: done in" in capsys.readouterr().err
    mtlsi.run(spec, people, quiet=True)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("action", ["default", "ignore"])
def test_a_notebook_has_each_warning_once_and_no_progress_or_note_on_the_index(people, capsys, monkeypatch, action):
    shell = SimpleNamespace(kernel=object())
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    people.loc[1, "b"] = None
    with warnings.catch_warnings(record=True) as shown:
        warnings.simplefilter(action)
        result = mtlsi.run({"version": 3, "tasks": ["y", "z"], "where": "b < 10"}, people[1:])
    page = "".join(str(one.message) for one in shown) + repr(result)
    [undecided] = [str(warning) for warning in result.warnings if warning.code == "where-undecided"]
    assert page.count(undecided) == 1
    assert result.findings in page
    assert capsys.readouterr() == ("", "")


def test_the_package_works_without_scikit_learn_and_says_what_needs_it():
    code = "import sys; sys.modules['sklearn'] = None; from mtlsi import *; import mtlsi; print(run); mtlsi.Regressor"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "function run" in done.stdout
    assert "need scikit-learn; install it" in done.stderr


def test_data_in_memory_reach_no_cache_and_leave_no_file(people, spec, tmp_path, monkeypatch):
    Path("temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", os.path.abspath("temporary"))
    mtlsi.run(spec, people).predict(people)
    with pytest.raises(mtlsi.InputError):
        mtlsi.run({**spec, "tasks": ["absent"]}, people)
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_a_cache_that_is_asked_for_is_used(people, spec):
    mtlsi.run(spec, people, cache="kept")
    assert b'"ran"' not in mtlsi.run(spec, people, cache="kept").files["run.json"]


def test_an_interrupt_stops_the_program_and_removes_the_private_data(people):
    people.to_pickle("people.pickle")
    Path("temporary").mkdir()
    environment = {**os.environ, "TMPDIR": os.path.abspath("temporary")}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", ENDLESS], env=environment, **pipes) as python:
        assert "load: done" in python.stderr.readline()
        [private] = Path("temporary").glob("mtlsi-*")
        mode = stat.S_IMODE(private.stat().st_mode)
        programs = children(python)
        python.send_signal(signal.SIGINT)
        assert python.communicate(timeout=300)[0] == "interrupted\n"
    assert mode == 0o700
    assert not private.exists()
    assert not any(map(is_running, programs))


@pytest.mark.parametrize("moment", ["during", "before"])
@pytest.mark.parametrize("ending", ["killed", "group killed", "all terminated"])
def test_when_python_dies_the_program_stops_and_the_private_data_go(people, ending, moment):
    people.to_pickle("people.pickle")
    Path("temporary").mkdir()
    environment = {**os.environ, "TMPDIR": os.path.abspath("temporary")}
    command = [sys.executable, "-c", ENDLESS if moment == "during" else STILL_WRITING]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, start_new_session=True) as python:
        assert b"done" in python.stderr.readline()
        assert list(Path("temporary").glob("mtlsi-*/*.frame"))
        programs = children(python)
        if ending == "killed":
            python.kill()
        elif ending == "group killed":
            os.killpg(python.pid, signal.SIGKILL)
        else:
            for program in programs:
                wait_for_start(program)
                os.kill(program, signal.SIGTERM)
            python.terminate()
    wait_until(lambda: not any(map(is_running, programs)))
    assert list(Path("temporary").glob("mtlsi-*")) == []


def test_a_missing_or_broken_program_is_explained(people, spec, monkeypatch):
    monkeypatch.setenv("MTLSI_PROGRAM", "/bin/false")
    with pytest.raises(mtlsi.MtlsiError, match="status 1 and no reply"):
        mtlsi.run(spec, people)
    monkeypatch.setenv("MTLSI_PROGRAM", "nowhere")
    with pytest.raises(mtlsi.MtlsiError, match="install the wheel"):
        mtlsi.run(spec, people)
