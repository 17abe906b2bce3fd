import datetime
import inspect

import numpy as np
import pandas as pd
import pytest

import svarkit


def test_any_double_comes_back_exactly():
    values = np.random.default_rng(1).integers(0, 2**64, (300, 3), dtype=np.uint64).view(float)
    values[~np.isfinite(values)] = np.nan
    back = svarkit.read_data(values)
    assert list(back.columns) == ["y1", "y2", "y3"]
    np.testing.assert_array_equal(back.to_numpy(), values)


@pytest.mark.parametrize("index, expected", [
    (pd.period_range("2000Q2", periods=3, freq="Q"), ["2000Q2", "2000Q3", "2000Q4"]),
    (pd.to_datetime(["2000-03-31", "2000-06-30", "2000-12-31"]), ["2000Q1", "2000Q2", "2000Q3", "2000Q4"]),
    (pd.date_range("2000-01-01", periods=3, freq="MS", tz="Asia/Tokyo"), ["2000-01", "2000-02", "2000-03"]),
    (pd.period_range("2000-01-03", periods=3, freq="W"), ["2000-01-09", "2000-01-16", "2000-01-23"]),
    ([datetime.date(2000, 1, day) for day in (6, 7, 10)], ["2000-01-06", "2000-01-07", "2000-01-10"]),
    (["2000H2", "2001H1", "2001H2"], ["2000H2", "2001H1", "2001H2"]),
    ([1999, 2000, 2001], ["1999", "2000", "2001"]),
])
def test_dates_in_the_index_or_a_column(index, expected):
    frame = pd.DataFrame({"x": pd.array([1, None, 3], dtype="Int64")}, index=index)
    for data in (frame, frame.rename_axis("date").reset_index(), frame.x):
        back = svarkit.read_data(data)
        assert back.index.astype(str).tolist() == expected
        assert back.x.dropna().tolist() == [1, 3]


@pytest.mark.parametrize("step, skipped", [("W", [40]), ("D", [40]), ("B", range(40, 60))])
def test_skipped_days_and_weeks_are_gaps(step, skipped):
    dates = pd.date_range("2000-01-03", periods=100, freq=step)
    frame = pd.DataFrame({"x": np.random.default_rng(1).normal(size=100)}, dates).drop(dates[list(skipped)])
    with pytest.warns(svarkit.SvarWarning, match="skips the dates"):
        pd.testing.assert_frame_equal(svarkit.read_data(frame), frame.reindex(dates), check_freq=False,
                                      check_names=False)
    with pytest.raises(svarkit.InputError, match=f"no value in {dates[40].date()}"):
        svarkit.run(frame, model=svarkit.model.var(lags=1))


@pytest.mark.parametrize("data, words", [
    (pd.DataFrame({"x": [1.0, 2], "country": ["a", "b"]}), "column 'country'"),
    (pd.DataFrame({"x": [1.0, None, 2]}).dropna(), "numbers skip"),
    (pd.DataFrame({"x": [1.0, np.inf]}), "'x' is infinite"),
    (pd.DataFrame({"x": [1.0, 2]}, index=["2000Q1", "2000Q1"]), "twice"),
    (pd.DataFrame([[1.0, 2]], columns=["x", "x"]), "'x'"),
    (pd.DataFrame({"x": []}), "no rows"),
])
def test_bad_data_are_refused(data, words):
    with pytest.raises(svarkit.InputError, match=words):
        svarkit.read_data(data)


def test_refusals_are_errors_and_doubts_are_warnings(macro):
    with pytest.raises(ValueError, match="Did you mean 'lags'") as refusal:
        svarkit.run(macro, model={"method": "var", "lgas": 2})
    assert refusal.value.key == "model.lgas"
    with pytest.warns(svarkit.SvarWarning) as raised:
        results = svarkit.run(macro, model={"method": "var", "lags": 2}, inference="delta", outputs=[])
    assert [(each.message.code, each.filename) for each in raised] == [("no-effect", __file__)]
    assert results.warnings[0].code == "no-effect"


def test_python_values_are_options(macro):
    checked = svarkit.check(macro, model=svarkit.model.var(lags=np.int64(2), exogenous="inflation"),
                            identification=svarkit.identification.ab(a=np.eye(2), b=[[np.nan, 0], [None, None]]),
                            inference=svarkit.inference.delta(levels=0.5), sample=(macro.index[4], "2000Q4"),
                            outputs=svarkit.output.responses(cumulate="growth", name="mine"))
    assert checked["model"]["variables"] == ["growth", "rate"]
    assert checked["identification"]["b"] == [[None, 0], [None, None]]
    assert checked["data"]["sample"] == ["1966Q1", "2000Q4"]
    assert (checked["outputs"][0]["name"], checked["outputs"][0]["cumulate"]) == ("mine", ["growth"])


def test_an_analysis_file_can_be_changed():
    file = svarkit.installation() / "examples" / "monetary.json"
    results = svarkit.run(analysis=file, outputs="responses", set={"inference.draws": 200, "model.lags": 3})
    assert (results["inference/draws"], results["model/lags"]) == (200, 3)


def test_every_method_has_a_function_with_help():
    for method in svarkit.methods().query("kind != 'draw-executor'").itertuples():
        module = "model" if "estimator" in method.kind else method.kind.replace("exporter", "export").split("-")[-1]
        function = getattr(getattr(svarkit, module), method.method.replace("-", "_"))
        assert method.summary.split()[:3] == function.__doc__.split()[:3]
    assert "lambda_" in inspect.signature(svarkit.prior.minnesota).parameters
    assert svarkit.prior.minnesota(lambda_=0.1) == {"method": "minnesota", "lambda": 0.1}
    with pytest.raises(TypeError, match="lgas"):
        svarkit.model.var(lags=1, lgas=2)
    with pytest.raises(TypeError, match="no option 'lag'. Did you mean 'lags'"):
        svarkit.model.var(lag=4)


def test_transforms_are_formulas(macro):
    series = {"mean": svarkit.transform.moving_mean("2 * rate", 4), "later": svarkit.transform.step(macro.index[2]),
              "cycle": svarkit.transform.hp_cycle("rate", 1600, one_sided=True), "same": "hp_cycle(rate, 1600, true)",
              "factor": svarkit.transform.factor(1, series="rate, growth", scaling="centre")}
    data = svarkit.read_data(macro, series=series)
    np.testing.assert_allclose(data["mean"], 2 * macro.rate.rolling(4).mean())
    assert data.later[:4].tolist() == [0, 0, 1, 1] and data.cycle.equals(data.same)
