import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import svarkit


def test_the_estimate_is_least_squares(macro, results):
    y = macro.to_numpy()
    regressors = np.column_stack([y[1:-1], y[:-2], np.ones(len(y) - 2)])
    coefficients = np.linalg.lstsq(regressors, y[2:], rcond=None)[0]
    residuals = y[2:] - regressors @ coefficients
    impact = np.linalg.cholesky(residuals.T @ residuals / (len(residuals) - 7))
    np.testing.assert_allclose(results.array("responses").sel(horizon=1), coefficients[:3].T @ impact, atol=1e-10)
    assert results["model/residuals"].sel(variable="rate", date="1965Q3") == pytest.approx(residuals[0, 2])
    assert results["model/observations"] == 170


def test_frames_are_the_csv_files(results, tmp_path):
    assert tmp_path / "report.html" in results.export(tmp_path)
    for name in ("responses", "forecast", "historical-decomposition"):
        stored = pd.read_csv(tmp_path / f"{name}.estimate.csv", float_precision="round_trip")
        frame = results.frame(name)
        frame = frame.astype({"date": str}) if "date" in frame else frame
        pd.testing.assert_frame_equal(frame, stored, check_exact=True)
    assert results.frame("forecast").date[0] == pd.Period("2008Q1")
    pd.testing.assert_frame_equal(svarkit.load(tmp_path).frame("responses"), results.frame("responses"))


def test_draws_are_those_behind_the_bands(macro, keys, results):
    draws = results.draws("responses")
    assert draws.dims == ("draw", "variable", "shock", "horizon")
    np.testing.assert_allclose(np.sort(draws, axis=0)[5], results.bands("responses").lower.sel(level=0.9), atol=1e-12)
    assert svarkit.run(macro, **keys, keep_draws="responses").draws("responses").equals(draws)
    assert results.draws("model/covariance").shape == (101, 3, 3)


def test_draws_are_refused_once_the_file_has_changed(macro, keys, tmp_path):
    macro.to_csv(tmp_path / "data.csv")
    results = svarkit.run(tmp_path / "data.csv", **keys, variables=["growth", "rate"])
    (2 * macro).to_csv(tmp_path / "data.csv")
    with pytest.raises(svarkit.InputError, match="other results"):
        results.draws("responses")


def test_a_sweep_has_a_column_for_each_key(macro):
    schemes = {"first": svarkit.identification.recursive(order=["rate", "growth", "inflation"], keep="rate"),
               "last": svarkit.identification.recursive(keep="rate")}
    swept = svarkit.run(macro, model={"method": "var", "lags": 1}, outputs="responses",
                        sweep={"model.lags": range(1, 4), "identification": schemes})
    frame = swept.frame("responses")
    one = svarkit.run(macro, model={"method": "var", "lags": 2}, identification=schemes["last"], outputs="responses")
    chosen = frame[(frame["model.lags"] == 2) & (frame.identification == "last")]
    assert chosen.value.tolist() == one.frame("responses").value.tolist()
    assert swept.array("responses")["model.lags"].values.tolist() == [1, 1, 2, 2, 3, 3]
    assert len(swept.plot().axes[0].get_legend_handles_labels()[1]) == 6


def test_plots_hold_the_numbers(results):
    figure = results.plot("responses", shock="rate", variable=["rate", "growth"])
    assert [panel.get_title() for panel in figure.axes] == ["rate, shock rate", "growth, shock rate"]
    assert figure.axes[1].lines[0].get_ydata().tolist() == results["responses"].loc["growth", "rate"].values.tolist()
    band = results.bands("responses").sel(level=0.9, variable="growth", shock="rate")
    assert figure.axes[1].collections[0].get_paths()[0].vertices[:, 1].min() == band.lower.min()
    panel = results.plot("historical-decomposition", variable="rate").axes[0]
    np.testing.assert_allclose(sum(bars.datavalues for bars in panel.containers), panel.lines[0].get_ydata(), atol=1e-9)
    assert len(results.plot("forecast").axes[0].lines) == 2
    with pytest.raises(svarkit.InputError, match="no shock 'oil'"):
        results.plot("responses", shock="oil")
    pyplot.close("all")


def test_a_notebook_shows_names_as_text(macro):
    results = svarkit.run(macro[["rate"]].set_axis(["$a_$ <b>"], axis=1), model={"method": "var", "lags": 1},
                          outputs="forecast", title="<script>")
    page = results._repr_html_()
    assert "&lt;script&gt;" in page and "<script>" not in page and "data:image/png" in page
    assert "lags 1, observations 171" in repr(results)
    assert not pyplot.get_fignums()


def test_results_outlast_the_service(results, tmp_path):
    copy = pickle.loads(pickle.dumps(results))
    copy._id = "dropped"
    assert copy.summary() == results.summary()
    copy.save_figure("responses", tmp_path / "one.pdf", shocks="rate")
    assert (tmp_path / "one.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(svarkit.InputError, match="Did you mean 'responses'"):
        copy.frame("response")
