import numpy as np
import pandas as pd
import pytest

import svarkit
from svarkit import _schemes

VAR = {"method": "var", "lags": 2}


@pytest.fixture
def scheme():
    def register(function, **options):
        return svarkit.register(function, "mine", **options)
    yield register
    svarkit.unregister("mine")


def cholesky(model):
    """Each variable reacts at once only to those <before> it."""
    return np.linalg.cholesky(model.covariance)


def assert_same(first, second):
    for name in first.analysis["outputs"]:
        pd.testing.assert_frame_equal(first.frame(name["name"]), second.frame(name["name"]), atol=1e-9, rtol=0)


def test_it_gets_the_bootstrap_all_outputs_and_the_report(scheme, macro, keys, results, tmp_path, monkeypatch):
    batches = []
    identify = _schemes.identify
    monkeypatch.setattr(_schemes, "identify", lambda f, sent: batches.append(sent["count"]) or identify(f, sent))
    mine = svarkit.run(macro, **{**keys, "identification": scheme(cholesky)})
    assert_same(mine, results)
    assert sorted(batches) == [1, 5, 32, 32, 32]
    mine.export(tmp_path)
    assert "only to those &lt;before&gt; it" in (tmp_path / "report.html").read_text()


@pytest.mark.filterwarnings("ignore::svarkit.SvarWarning")
def test_a_long_run_scheme_gets_the_posterior_and_its_failed_draws(scheme, macro):
    def blanchard_quah(model):
        total = model.long_run
        return np.linalg.solve(total, np.linalg.cholesky(total @ model.covariance @ total.T))

    keys = dict(model={"method": "bvar", "lags": 2, "prior": "flat"}, inference={"method": "posterior", "draws": 300},
                outputs=["responses"])
    short = macro["1995":]
    mine = svarkit.run(short, identification=scheme(blanchard_quah), **keys)
    built_in = svarkit.run(short, identification="long-run", **keys)
    assert_same(mine, built_in)
    assert mine["inference/failed"] == built_in["inference/failed"] > 0


def test_it_sees_the_model_and_its_arguments_and_may_name_one_shock(scheme, macro):
    seen = []

    def one(model, column):
        seen.append(model)
        return pd.DataFrame({"policy": cholesky(model)[:, column]}, index=model.variables)[::-1]

    scheme(one, needs="higher-moments")
    step = {"method": "mine", "arguments": {"column": 2}}
    results = svarkit.run(macro, model=VAR, identification=step, outputs="responses")
    np.testing.assert_array_equal(seen[0].residuals.T, results["model/residuals"])
    np.testing.assert_allclose((seen[0].responses(20) @ cholesky(seen[0]))[:, :, 2].T,
                               results["responses"].sel(shock="policy"), atol=1e-12)
    with pytest.raises(svarkit.InputError, match="do not preserve"):
        svarkit.run(macro, model=VAR, identification=step, inference="delta")


def test_its_exception_comes_back_from_a_draw_and_from_a_sweep(scheme, macro, keys):
    class Mine(Exception):
        pass

    calls, raised = [], Mine()

    def failing(model):
        calls.append(model)
        if len(calls) > 1:
            raise raised
        return cholesky(model)

    scheme(failing)
    for more in (keys, {"model": VAR, "sweep": {"model.lags": [1, 2]}}):
        calls.clear()
        with pytest.raises(Mine) as caught:
            svarkit.run(macro, **{**more, "identification": "mine"})
        assert caught.value is raised


@pytest.mark.parametrize("function, error, words", [
    (lambda model: cholesky(model).T, svarkit.MethodError, "transposed"),
    (lambda model: np.eye(2), svarkit.MethodError, "each of the 3 variables"),
    (lambda model: np.full(3, np.nan), svarkit.MethodError, "missing"),
    (lambda model: None, svarkit.NoSolutionError, "returned None"),
])
def test_nonsense_is_refused(scheme, macro, function, error, words):
    with pytest.raises(error, match=words):
        svarkit.run(macro, model=VAR, identification=scheme(function))


def test_a_changed_function_is_never_served_from_the_last_run(scheme, macro):
    sign = 1
    scheme(lambda model: sign * cholesky(model))
    first = svarkit.run(macro, model=VAR, identification="mine", outputs=[])["identification/impact"]
    sign = -1
    assert svarkit.run(macro, model=VAR, identification="mine", outputs=[])["identification/impact"].equals(-first)
    with pytest.raises(svarkit.InputError, match="already"):
        svarkit.register(cholesky, "recursive")
