"""The tests of the installed wheel. PackageTests in MtlSi.Cli.Tests builds it, installs it and runs them."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

SPECS = Path(__file__).parents[2] / "specs"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Work in a folder with an awkward name, with a cache of its own."""
    place = tmp_path / "étude 1"
    place.mkdir()
    monkeypatch.chdir(place)
    monkeypatch.setenv("MTLSI_CACHE", str(tmp_path / "cache"))
    return place


@pytest.fixture
def command():
    """Run the command that the wheel put on the path."""

    def run(*arguments):
        done = subprocess.run(["mtlsi", *map(str, arguments)], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def meats(folder):
    """Copy the Tecator example into the folder, and return its data."""
    shutil.copytree(SPECS / "meats", folder / "meats")
    for name in ("meats.yaml", "meats.lock.json"):
        shutil.copy(SPECS / name, folder)
    return pd.read_csv("meats/meats.csv", float_precision="round_trip")


@pytest.fixture
def people():
    """Two outcomes that depend strongly on a and on the group, with numbers that need all 17 digits."""
    random = np.random.default_rng(1)
    frame = pd.DataFrame(random.normal(size=(120, 3)), columns=["a", "b", "c"])
    frame["group"] = np.tile(["low", "mid", "mid", "high"], 30)
    shift = frame["group"].map({"low": 0, "mid": 3, "high": 6})
    frame["y"] = 2 * frame["a"] + shift + random.normal(size=120)
    frame["z"] = -frame["a"] + shift + random.normal(size=120)
    return frame


@pytest.fixture
def spec():
    return {"version": 1, "tasks": ["y", "z"], "split": "none", "selection": {"penalty": 2}, "compare": []}


@pytest.fixture
def scans():
    """A stack of connectivity matrices with its ids, its regions, and scores in another order."""
    random = np.random.default_rng(2)
    halves = random.normal(size=(80, 5, 5))
    matrices = halves + halves.transpose(0, 2, 1)
    ids = [f"s{number}" for number in range(80)]
    scores = pd.DataFrame({"subject": ids, "y": matrices[:, 0, 1], "z": matrices[:, 0, 1]})
    scores[["y", "z"]] += random.normal(size=(80, 2)) / 4
    regions = pd.DataFrame({"name": list("ABCDE"), "network": ["front"] * 2 + ["back"] * 3})
    return {
        "edges": {"file": matrices, "ids": ids, "connectome": {"regions": regions}},
        "scores": {"file": scores[::-1], "id": "subject"},
    }
