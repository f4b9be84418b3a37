"""Data in memory mean what they mean in pandas and numpy."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mtlsi


def numbers(result):
    return result.coefficients[["estimate", "lower", "upper", "p_value"]].to_numpy().tolist()


def test_numbers_cross_to_the_last_bit(people, spec):
    predicted = mtlsi.run(spec, people).predict(people)
    assert predicted.query("task == 'y'")["observed"].tolist() == people["y"].tolist()


def test_every_kind_of_column_reads_as_its_csv_does(people, spec):
    people["flag"] = people["a"] + people["b"] > 0
    people["count"] = pd.array([None, *range(119)], dtype="Int64")
    people["day"] = pd.to_datetime(np.tile(["2020-01-01", "2020-06-01", "2020-06-01"], 40))
    people["boxed"] = people.pop("c").astype(object)
    people["word"] = pd.array([None, *["é", "b,c", "b,c"] * 39, "é", "é"], dtype="string")
    people.to_csv("people.csv", index=False)
    spec |= {"preprocess": {"incomplete": "drop-rows"}, "selection": {"penalty": 0.01}}
    assert numbers(mtlsi.run(spec, people)) == numbers(mtlsi.run(spec, "people.csv"))


def test_categories_that_look_like_numbers_or_gaps_stay_categories(people, spec):
    people["group"] = pd.Categorical(people["group"].map({"mid": 1, "low": 2, "high": 3}))
    people["place"] = pd.Categorical(np.tile(["AO", "AO", "NA"], 40))
    result = mtlsi.run({**spec, "selection": {"penalty": 0.01}}, people)
    assert {"group=2", "group=3", "place=NA"} <= set(result.coefficients["predictor"])


def test_the_first_category_that_occurs_is_the_reference(people, spec):
    people["group"] = pd.Categorical(people["group"], categories=["absent", "low", "mid", "high"])
    effects = mtlsi.run(spec, people).coefficients.query("task == 'y'").set_index("predictor")["estimate"]
    assert effects[["group=mid", "group=high"]].tolist() == pytest.approx([3, 6], abs=0.6)
    chosen = mtlsi.run({**spec, "predictors": 'a + factor(group, "high")'}, people)
    assert [one["level"] for one in chosen.details["reference_levels"]] == ["high"]


def test_variable_labels_reach_the_report_unless_the_spec_has_its_own(people, spec):
    people.attrs["column_names_to_labels"] = {"a": "Arm span", "y": "Yield", "b": None}
    result = mtlsi.run({**spec, "labels": {"y": "Harvest"}}, people)
    assert "Arm span" in result.report
    assert "Harvest" in result.findings
    assert "Yield" not in result.report
    assert "a" in set(result.coefficients["predictor"])


def test_long_ids_keep_every_digit_and_an_index_is_no_predictor(people, spec):
    people.index = pd.Index(2**60 + np.arange(120), name="subject")
    result = mtlsi.run({**spec, "data": {"id": "subject"}}, people)
    assert result.rows["subject"].tolist() == [str(number) for number in people.index]
    assert "subject" not in mtlsi.run(spec, people).details["predictors"]


def test_frames_whose_indexes_disagree_are_not_matched_by_position(people, spec):
    outcomes = people[["y", "z"]].sample(frac=1, random_state=1)
    with pytest.raises(mtlsi.InputError, match="cannot be matched by position"):
        mtlsi.run(spec, {"inputs": people[["a", "b"]][::-1], "outcomes": outcomes})


def test_an_array_crosses_in_binary_in_any_layout(people, spec):
    values = people[["a", "b", "c"]].to_numpy().astype(np.float32)
    outcomes = people[["y", "z"]]
    result = mtlsi.run(spec, {"x": np.ascontiguousarray(values), "outcomes": outcomes})
    saved = np.load(result.save("saved").with_name("x.npy"))
    assert saved.dtype == np.float32
    np.testing.assert_array_equal(saved, values)
    for other in (np.asfortranarray(values), np.repeat(values, 2, axis=1)[:, ::2], pd.DataFrame(values)):
        assert numbers(mtlsi.run(spec, {"x": other, "outcomes": outcomes})) == numbers(result)


def test_masked_cells_are_missing(people, spec):
    values = np.ma.masked_greater(people[["a", "b"]].to_numpy(), 2)
    spec["preprocess"] = {"incomplete": "drop-rows"}
    result = mtlsi.run(spec, {"x": values, "outcomes": people[["y", "z"]]})
    assert result.details["tasks"][0]["train_rows"] == 120 - values.mask.any(axis=1).sum() < 120


def test_a_stack_of_matrices_is_joined_by_id_and_predicts(scans, spec):
    result = mtlsi.run(spec, scans)
    planted = result.coefficients.query("predictor == 'A~B'")
    assert planted["estimate"].tolist() == pytest.approx([1, 1], abs=0.1)
    predicted = result.predict({"edges": {"file": scans["edges"]["file"][:2], "ids": ["new1", "new2"]}})
    assert predicted["id"].tolist() == ["new1", "new2"] * 2


def test_data_replace_a_specs_file_and_keep_its_other_settings(people, spec):
    Path("study").mkdir()
    people[["a", "b"]].to_csv("study/inputs.csv", index=False)
    Path("study/spec.yaml").write_text(
        "version: 1\ndata:\n  inputs: inputs.csv\n  outcomes: { file: gone.sav, missing: [-9] }\ntasks: [y, z]\n"
        "split: none\nselection: { penalty: 2 }\n"
    )
    outcomes = people[["y", "z"]].copy()
    outcomes.loc[:4, "y"] = -9
    result = mtlsi.run("study/spec.yaml", {"outcomes": outcomes})
    assert [task["train_rows"] for task in result.details["tasks"]] == [115, 120]
    with pytest.raises(mtlsi.InputError, match=r"no source 'outcome'.*did you mean 'outcomes'"):
        mtlsi.run("study/spec.yaml", {"outcome": outcomes})
    with pytest.raises(mtlsi.InputError, match="must be given by name"):
        mtlsi.run("study/spec.yaml", outcomes)


def test_numpy_and_pandas_values_serve_in_a_spec(people, spec):
    spec |= {"predictors": people.columns[:3], "split": None, "seed": np.int64(3)}
    spec["selection"] = {"penalty": np.linspace(1, 2, 4)}
    assert mtlsi.run(spec, people).tuning["penalty"].tolist() == np.linspace(1, 2, 4).tolist()


def test_what_is_not_data_is_refused_by_name(people, spec):
    cases = [
        (people.assign(nested=[[1]] * 120), "'nested' holds lists"),
        (people.assign(wave=1j), "'wave' holds complex"),
        (people.to_numpy(), "must hold real numbers"),
        ([[1, 2], [3, 4]], "a list cannot be used"),
        (people[:0], "0 rows"),
    ]
    for data, message in cases:
        with pytest.raises(mtlsi.InputError, match=message):
            mtlsi.run(spec, data)
