"""Results equal the command's, and can be kept and reproduced."""

import html
import pickle
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mtlsi

# As meats.yaml.
TECATOR = {"version": 3, "tasks": ["water", "fat", "protein"], "preprocess": {"pca": 10}}


def test_tecator_from_a_data_frame_equals_the_command_to_the_last_bit(meats, command):
    command("run", "meats.yaml")
    result = mtlsi.run(TECATOR, meats)
    written = sorted(Path("results/meats").glob("*.csv"))
    assert sorted(result.tables) == [file.stem for file in written]
    for file in written:
        assert result.files[file.name] == file.read_bytes()
    expected = pd.read_csv("results/meats/coefficients.csv", float_precision="round_trip", dtype={"neighbours": str})
    assert len(expected) > 20
    pd.testing.assert_frame_equal(result.coefficients, expected, check_exact=True)


def test_a_dict_with_no_version_keeps_version_2_and_is_told_so(meats, capsys):
    unversioned = mtlsi.run({key: TECATOR[key] for key in ("tasks", "preprocess")}, meats)
    assert "names no version" in capsys.readouterr().err
    second = mtlsi.run({**TECATOR, "version": 2}, meats)
    assert unversioned.files["coefficients.csv"] == second.files["coefficients.csv"]
    assert "names no version" not in capsys.readouterr().err


def test_a_path_writes_what_the_command_writes(meats, command):
    command("run", "meats.yaml")
    mtlsi.run(Path("meats.yaml"), out="mine")
    for name in ("report.html", "results.json"):
        assert Path("mine", name).read_bytes() == Path("results/meats", name).read_bytes()


def test_the_manuals_examples_run(command):
    command("example", "table")
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    names = {}
    exec("".join(block.split("```")[0] for block in page.split("```python")[1:]), names)
    assert Path("analysis/spec.lock.json").exists()
    assert len(names["imaging"].edges) == 2 * 15
    assert names["scores"].shape == (5,)
    assert names["scores"].min() > 0


def test_every_column_has_the_type_that_it_has_in_results_json(people):
    numbered = people.rename(columns={"a": "007", "b": "NA", "c": "=1+1"})
    tasks = [{"name": "1", "response": "y"}, {"name": "true", "response": "z"}]
    binary = mtlsi.run({"tasks": tasks}, numbered.assign(z=1 * (people["z"] > 3)))
    assert binary.overall["event"].fillna("none").tolist() == ["none", "1"]
    result = mtlsi.run({"tasks": tasks, "selection": {"penalty": 0.01}, "compare": ["mle"]}, numbered)
    assert {"007", "NA", "=1+1"} <= set(result.coefficients["predictor"])
    assert list(result.draws.columns) == ["predictor", "1", "true"]
    assert result.draws["1"].dtype == float
    for name in result.tables.keys() & result.details.keys() - {"draws", "rows", "columns"}:
        rows = result.tables[name].astype(object).where(result.tables[name].notna(), None).to_dict("records")
        assert rows == result.details[name], name


def test_predictions_equal_the_commands(meats, command):
    command("run", "meats.yaml")
    command("predict", "meats.yaml", "--data", "meats/meats.csv")
    expected = pd.read_csv("results/meats/predictions.csv", float_precision="round_trip")
    predicted = mtlsi.run(TECATOR, meats).predict(meats.drop(columns=TECATOR["tasks"]))
    assert predicted["predicted"].tolist() == expected["predicted"].tolist()
    assert predicted["observed"].isna().all()


def test_wide_predictions_are_on_the_callers_rows(people, scans, spec):
    people["subject"] = [f"s{number}" for number in range(120, 0, -1)]
    plain = {"inference": {"method": "ols"}, "evaluate": {"predictor": "selected", "cross_validation": False}}
    keys = {"version": 3, "data": {"id": "subject"}, "tasks": ["z", "y"], "predictors": "a", "where": "b < 1"}
    new = people.iloc[[50, 3, 99, 7]].assign(b=[0, 0, 2, 0]).set_axis(["d", "a", "a", "c"])
    wide = mtlsi.run({**keys, **plain}, people).predict(new, wide=True)
    fitted = people[people["b"] < 1]
    lines = {task: np.polyval(np.polyfit(fitted["a"], fitted[task], 1), new["a"]) for task in ("z", "y")}
    expected = pd.DataFrame(lines, index=new.index)
    expected.iloc[2] = np.nan
    pd.testing.assert_frame_equal(wide, expected, rtol=1e-10)

    result = mtlsi.run(spec, scans)
    sources = {"edges": {key: scans["edges"][key] for key in ("file", "ids")}, "scores": scans["scores"]["file"]}
    long = result.predict(sources).pivot(index="id", columns="task", values="predicted")
    np.testing.assert_array_equal(result.predict(sources, wide=True).loc[long.index], long)
    with pytest.raises(mtlsi.InputError, match="no risks"):
        result.predict(sources, times=[1], wide=True)


def test_a_saved_folder_moves_and_is_reproduced_by_the_command(scans, spec, command):
    result = mtlsi.run(spec, scans)
    result.save("saved")
    Path("saved").rename("moved")
    command("run", "moved/spec.yaml", "--out", "again")
    assert Path("again/results.json").read_bytes() == result.files["results.json"]
    assert Path("moved/results/spec/report.html").read_bytes() == Path("again/report.html").read_bytes()


def test_saving_copies_the_files_that_the_spec_names(meats, command):
    result = mtlsi.run("meats.yaml")
    saved = result.save("saved")
    shutil.rmtree("meats")
    command("run", saved)
    assert Path("saved/results/spec/coefficients.csv").read_bytes() == result.files["coefficients.csv"]


def test_saving_overwrites_nothing_and_refuses_data_that_changed(scans, spec, folder):
    result = mtlsi.run(spec, scans)
    Path("notes.txt").write_text("mine")
    with pytest.raises(mtlsi.InputError, match="not an empty folder"):
        result.save(folder)
    scans["edges"]["file"][0] *= 2
    with pytest.raises(mtlsi.InputError, match="changed since the run"):
        result.save("saved")
    assert not any(Path("saved").iterdir())


def test_a_column_added_after_the_run_is_not_saved(people, spec):
    result = mtlsi.run(spec, people)
    people["later"] = 1.0
    assert b"later" not in result.save("saved").with_name("data.frame").read_bytes()


def test_lock_and_verify(people, spec):
    saved = mtlsi.run(spec, people).save("saved")
    assert "spec.lock.json" in mtlsi.lock(saved)
    assert mtlsi.verify(saved).startswith("Verified")
    saved.write_text(saved.read_text().replace("penalty: 2", "penalty: 3"))
    with pytest.raises(mtlsi.MtlsiError, match=r"setting selection\.penalty"):
        mtlsi.verify(saved)


def test_calibration_equals_the_commands(people, spec, command):
    result = mtlsi.calibrate({**spec, "calibrate": {"replications": 10}}, people)
    command("calibrate", result.save("saved"), "--out", "again")
    expected = pd.read_csv("again/summary.csv", float_precision="round_trip")
    np.testing.assert_array_equal(result.summary["coverage"], expected["coverage"])
    assert result.summary["coverage"].notna().any()
    with pytest.raises(mtlsi.InputError, match="fits no model"):
        result.predict(people)


def test_a_notebook_gets_the_report_in_a_frame(people, spec):
    result = mtlsi.run({**spec, "title": 'The "title" <b>'}, people, out="out")
    inner = result._repr_html_().split('srcdoc="')[1].split('"')[0]
    assert html.unescape(inner) == Path("out/report.html").read_text(encoding="utf-8")
    assert 'The "title" <b>' in repr(result)


def test_a_result_survives_pickling(people, spec):
    result = mtlsi.run(spec, people)
    restored = pickle.loads(pickle.dumps(result))
    np.testing.assert_array_equal(restored.predict(people)["predicted"], result.predict(people)["predicted"])
    with pytest.raises(AttributeError, match=r"no table 'coefs'.*coefficients"):
        _ = restored.coefs


def test_whole_terms_and_curves_are_data_frames_and_a_spline_predicts():
    random = np.random.default_rng(1)
    people = pd.DataFrame({"age": random.uniform(-2, 2, 200), "site": random.choice(list("abc"), 200)})
    people["y"] = people.age**2 + random.normal(scale=0.3, size=200)
    result = mtlsi.run({"version": 3, "keep": "spline(age, 4)", "tasks": ["y"]}, people)
    assert result.terms[["term", "df"]].to_numpy().tolist() == [["spline(age, 4)", 4], ["site", 2]]
    assert result.terms.p_value[0] < 1e-6
    assert np.corrcoef(result.curves.estimate, result.curves["value"] ** 2)[0, 1] > 0.99
    assert np.corrcoef(result.predict(people).predicted, people.age**2)[0, 1] > 0.99
