"""Turns pandas tables into the service's data, and its dates into pandas' own."""
from __future__ import annotations

import re
from typing import Any, Sequence

import numpy as np
import pandas as pd

from . import _wire
from ._errors import InputError

_YEARS = range(1000, 2500)
_FREQUENCIES = {r"\d{4}": "Y", r"\d{4}Q\d": "Q", r"\d{4}-\d\d": "M"}


def table(data: Any) -> dict[str, Any]:
    frame = _dated(data if isinstance(data, pd.DataFrame) else pd.DataFrame(data))
    if frame.empty:
        raise InputError("data: the table has no rows, or no series.", "data")
    for name, kind in zip(frame.columns, frame.dtypes):
        if kind.kind not in "fiub":
            raise InputError(f"data: the column '{name}' holds {kind}, not real numbers. Convert it, or leave it out.",
                             "data")
    frame, dates = _dates(frame)
    columns = frame.to_numpy(dtype=float, na_value=np.nan, copy=True).T
    return {"series": [{"name": name, "values": _wire.encode(values)}
                       for name, values in zip(_names(frame.columns), columns)], **dates}


def _names(columns: pd.Index) -> list[str]:
    """Several levels are joined by points, as a panel's "US.gdp". Columns that are only numbered are y1, y2, ..."""
    if isinstance(columns, pd.RangeIndex):
        return [f"y{number + 1}" for number in columns]
    return [".".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in columns]


def _dated(frame: pd.DataFrame) -> pd.DataFrame:
    """Where rows are only numbered, a column of dates becomes the index."""
    if frame.index.dtype.kind in "iu":
        columns = list(zip(frame.columns, frame.dtypes))
        dates = [name for name, kind in columns
                 if kind.kind == "M" or isinstance(kind, pd.PeriodDtype) or str(name).lower() == "date"]
        dates += [name for name, kind in columns[:1] if kind.kind == "O" or str(name).lower() == "year"]
        if dates:
            return frame.set_index(dates[0])
    return frame


def _dates(frame: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, Any]]:
    index = frame.index
    if isinstance(index, pd.MultiIndex):
        raise InputError("data: the index has several levels. Keep the dates, and unstack the others.", "data")
    if index.hasnans:
        raise InputError(f"data: row {np.argmax(index.isna()) + 1} has no date.", "data")
    if isinstance(index, pd.PeriodIndex):
        if _wire.is_calendar(index.freqstr) and (np.diff(index.asi8) == 1).all():
            return frame, {"start": str(index[0])}
        return frame, {"dates": [_wire.period(date) for date in index]}
    if isinstance(index, pd.DatetimeIndex):
        return frame, {"dates": np.datetime_as_string(index.tz_localize(None).to_numpy(), unit="D").tolist()}
    if index.dtype.kind == "f":
        if (index % 1 != 0).any():
            raise InputError("data: the index has fractions. Use a PeriodIndex, a DatetimeIndex or text.", "data")
        return _dates(frame.set_axis(index.astype(int)))
    if index.dtype.kind not in "iu":
        return frame, {"dates": [_wire.plain(date) for date in index]}
    if index.min() in _YEARS and index.max() in _YEARS:
        return frame, {"dates": index.tolist()}
    if not (np.diff(index) == 1).all():
        raise InputError("data: the rows have no dates, and their numbers skip or go back, as after dropna(). Give "
                         "them dates; or, if they do follow one another, use reset_index(drop=True).", "data")
    return frame, {}


def dates(labels: Sequence[Any]) -> pd.Index:
    """Periods, or timestamps for days. Row numbers, half-years and mixed labels stay as they are."""
    if labels and all(isinstance(label, str) for label in labels):
        for pattern, frequency in _FREQUENCIES.items():
            if all(re.fullmatch(pattern, label) for label in labels):
                return pd.PeriodIndex(labels, freq=frequency)
        if all(re.fullmatch(r"\d{4}-\d\d-\d\d", label) for label in labels):
            return pd.DatetimeIndex(labels)
    return pd.Index(labels)
