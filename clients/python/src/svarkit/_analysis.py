"""The functions that take an analysis."""
from __future__ import annotations

import os
import warnings
from typing import Any, Callable, Mapping, Sequence

import pandas as pd

from . import _data, _session, _wire
from ._connection import Progress
from ._errors import SvarWarning
from ._progress import progress_bar
from ._results import Results

File = str | os.PathLike[str]
Step = str | Mapping[str, Any] | Callable[..., Any]

_DATA_KEYS = ("series", "sample", "labels", "start", "frequency", "aggregate", "reader")


def _request(data: Any, analysis: File | Mapping[str, Any] | None, keys: Mapping[str, Any]) -> dict[str, Any]:
    request: dict[str, Any] = {"shorthand": True}
    if isinstance(analysis, (str, os.PathLike)):
        request["file"] = os.path.abspath(analysis)
    else:
        request.update(analysis=_wire.plain(analysis), folder=os.getcwd())
    settings = {}
    if isinstance(data, (str, os.PathLike)):
        settings["data.file"] = os.path.abspath(data)
    elif isinstance(data, (list, tuple)) and all(isinstance(file, (str, os.PathLike)) for file in data):
        settings["data"] = _wire.plain({"file": [os.path.abspath(file) for file in data]})
    elif isinstance(data, Mapping) and "file" in data:
        settings["data"] = _wire.plain(data)
    elif data is not None:
        request["data"] = _data.table(data)
    given = _wire.plain(keys)
    paths = given.pop("set", {})
    if "variables" in given:
        paths = {"model.variables": given.pop("variables"), **paths}
    settings.update({f"data.{key}" if key in _DATA_KEYS else key: value for key, value in given.items()})
    return {**request, "set": {**settings, **paths}}


def _warn(raised: Sequence[Mapping[str, str]]) -> None:
    for warning in raised:
        warnings.warn(SvarWarning(warning["message"], warning["code"]), stacklevel=3)


def run(data: Any = None, *, model: Step | None = None, identification: Step | None = None,
        inference: Step | None = None, outputs: Step | Sequence[Step] | None = None, seed: int | None = None,
        analysis: File | Mapping[str, Any] | None = None, keep_draws: str | Sequence[str] = (),
        progress: bool | Progress | None = None, reuse: bool = True, threads: int | None = None,
        timeout: float | None = None, **keys: Any) -> Results:
    """Runs an analysis. Ctrl-C stops it.

    data: a DataFrame, dated by its index or by a column of dates; or one or more data files.
    model, identification, inference, outputs: each step is a method's name, a dict with "method" and options, or
        the call of a method's function, such as `svarkit.model.var(lags=4)`. Its `variables` default to the columns.
    seed: of all random numbers. Default: 1.
    analysis: an analysis file or a dict, whose keys the other arguments replace.
    keep_draws: the arrays whose draws to keep, which spares `Results.draws` a second run.
    progress: whether to show a bar, or a function of the task, the work done and the total.
    reuse: whether steps that are the same as in the last run are taken from it.
    threads, timeout: the most threads and seconds for this run.
    keys: any other key of an analysis, such as `derived` or `sweep`, or of its data, such as `sample` or `series`;
        and `set`, for values by their paths, as in {"inference.draws": 500}.

    Raises InputError for what is refused, and gives a SvarWarning for each reason to doubt the results.
    """
    steps = {"model": model, "identification": identification, "inference": inference, "outputs": outputs}
    request = _request(data, analysis, {**steps, "seed": seed, **keys})
    # The service cannot see that a function, or what it refers to, has changed.
    request.update(binary=True, cache=reuse and not _session.has_schemes(), threads=_wire.plain(threads),
                   timeout=_wire.plain(timeout))
    kept = [keep_draws] if isinstance(keep_draws, str) else list(keep_draws)
    with progress_bar(progress) as bar:
        answer = _session.call("run", {**request, "draws": kept}, bar)
    _warn(answer["results"]["warnings"])
    return Results(answer, request)


def check(data: Any = None, *, analysis: File | Mapping[str, Any] | None = None, **keys: Any) -> dict[str, Any]:
    """Finds the faults that show without estimating, and returns the analysis with its defaults. See `run`."""
    return dict(_session.call("check", _request(data, analysis, keys))["analysis"])


def read_data(data: Any = None, *, analysis: File | Mapping[str, Any] | None = None, **keys: Any) -> pd.DataFrame:
    """The data as an analysis sees them: files read and joined, `series` computed, and cut to any `sample`."""
    answer = _session.call("data", {**_request(data, analysis, keys), "binary": True})
    _warn(answer["warnings"])
    columns = {series["name"]: _wire.decode(series["values"], [-1]) for series in answer["series"]}
    frame = pd.DataFrame(columns, index=_data.dates(answer["dates"]).rename("date"))
    texts = [str(date) for date in answer["dates"]]
    first, last = answer.get("sample", (texts[0], texts[-1]))
    return frame.iloc[texts.index(first):texts.index(last) + 1]


def load(folder: File) -> Results:
    """The results that `svar run` or `Results.export` wrote to a folder."""
    return Results(_session.call("load", {"folder": os.path.abspath(folder), "binary": True}), None)
