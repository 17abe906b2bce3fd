"""Times SvarKit from Python, and statsmodels on the same jobs:  clients.py warm|loop svarkit|statsmodels DATA_FOLDER

Each line printed is a job's name and its seconds. A loop's caller times the whole process too.
"""
from __future__ import annotations

import gc
import statistics
import sys
import timeit
from pathlib import Path
from typing import Any, Callable

import numpy as np
import pandas as pd

LOOP_DRAWS = 200


def with_svarkit(frame: pd.DataFrame, lags: int, horizon: int, draws: int = 0, threads: int | None = None) -> Any:
    import svarkit
    inference = {"method": "residual-bootstrap", "draws": draws, "initial": "sample", "rescale": False}
    results = svarkit.run(frame, model={"method": "var", "lags": lags}, identification="recursive",
                          inference=inference if draws else None, outputs={"method": "responses", "horizon": horizon},
                          reuse=False, threads=threads)
    return results.frame("responses")


def with_statsmodels(frame: pd.DataFrame, lags: int, horizon: int, draws: int = 0) -> Any:
    from statsmodels.tsa.api import VAR
    responses = VAR(frame).fit(lags).irf(horizon)
    return responses.errband_mc(orth=True, repl=draws, signif=0.1) if draws else responses.orth_irfs


def median_seconds(job: Callable[[], Any], warm_up: int, measured: int) -> float:
    return statistics.median(timeit.repeat(job, gc.enable, repeat=warm_up + measured, number=1)[warm_up:])


def main(mode: str, side: str, folder: str) -> None:
    job = with_svarkit if side == "svarkit" else with_statsmodels
    oil = pd.read_csv(Path(folder, "kilian-2009.csv"), index_col=0)
    oil.index = pd.PeriodIndex(oil.index, freq="M")
    raw = pd.read_csv(Path(__file__).parents[2] / "distribution" / "examples" / "us-macro.csv", index_col=0)
    raw.index = pd.PeriodIndex(raw.index, freq="Q")
    macro = (400 * np.log(raw[["realgdp", "cpi"]]).diff()).assign(rate=raw.tbilrate)[1:]
    if mode == "loop":
        for first in range(0, 20, 4):
            for lags in range(1, 5):
                job(macro[first:], lags, 20, LOOP_DRAWS)
        return
    if side == "svarkit":
        print("W1", median_seconds(lambda: with_svarkit(oil, 24, 18, 2000, threads=1), 30, 11))
        print("W1-all-threads", median_seconds(lambda: with_svarkit(oil, 24, 18, 2000), 2, 11))
    warm_up = 600 if side == "svarkit" else 60
    print("point-small", median_seconds(lambda: job(macro, 4, 20), warm_up, 101))
    print("point-W1", median_seconds(lambda: job(oil, 24, 18), warm_up // 6, 51))


if __name__ == "__main__":
    main(*sys.argv[1:])
