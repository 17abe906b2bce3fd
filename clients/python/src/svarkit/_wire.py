"""Python's values as the service's JSON, and numbers in its binary form."""
from __future__ import annotations

import base64
import datetime
import json
import math
import os
from typing import Any, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Numbers = NDArray[np.float64]

_DEEPEST = 60


def encode(values: ArrayLike) -> str:
    return base64.b64encode(np.asarray(values, dtype="<f8").tobytes()).decode("ascii")


def decode(text: str, shape: Sequence[int]) -> Numbers:
    return np.frombuffer(bytearray(base64.b64decode(text)), dtype="<f8").reshape(shape)


def line(message: Mapping[str, Any]) -> bytes:
    """A message begins with a line break too, in case Ctrl-C cut off the one before."""
    return b"\n" + json.dumps({"jsonrpc": "2.0", **message}, allow_nan=False).encode("ascii") + b"\n"


def plain(value: Any, depth: int = 0) -> Any:
    """A copy that JSON can hold. In a list, None and NaN are null; in a dict, None leaves the key out."""
    if depth > _DEEPEST:
        raise InputError(f"The analysis is nested more than {_DEEPEST} deep, or contains itself.")
    if value is None or value is pd.NA:
        return None
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, float):
        if math.isinf(value):
            raise InputError("An analysis cannot hold an infinite number. Give a large one.")
        return None if math.isnan(value) else value
    if isinstance(value, Mapping):
        return {str(key): plain(item, depth + 1) for key, item in value.items() if item is not None}
    if isinstance(value, (datetime.date, np.datetime64)):
        return pd.Timestamp(value).date().isoformat()
    if isinstance(value, pd.Period):
        return period(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, pd.DataFrame):
        return plain(value.to_numpy(), depth)
    if isinstance(value, (np.ndarray, np.generic)):
        return plain(value.tolist(), depth)
    if isinstance(value, Iterable) and not isinstance(value, (set, frozenset, bytes)):
        return [plain(item, depth + 1) for item in value]
    if callable(value):
        if hasattr(value, "svarkit_method"):
            return value.svarkit_method
        raise InputError(f"{value!r} is no method yet. Make it one with svarkit.register.")
    raise InputError(f"An analysis cannot hold a {type(value).__name__}. Use numbers, text, lists and dicts.")


def period(date: pd.Period) -> str:
    """A week goes by its last day."""
    return str(date) if is_calendar(date.freqstr) else str(date.end_time.date())


def is_calendar(frequency: str) -> bool:
    return frequency.split("-")[0] in ("A", "Y", "Q", "M")
