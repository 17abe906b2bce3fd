"""Draws an array with matplotlib, as its hint says: a panel for each label of the leading axes."""
from __future__ import annotations

import itertools
import math
from dataclasses import replace
from typing import Any, Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps, dates, pyplot, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._arrays import Array
from ._errors import InputError
from ._wire import Numbers

_MOST_PANELS = 100
_STACKED = ("stacked-shares", "stacked-bars")
_SEVERAL_LINES = ("compared-lines", "shotgun", "over-time")

Place = tuple[int, ...]


def _text(label: Any) -> str:
    """Dollar signs would start a formula."""
    return str(label).replace("$", r"\$")


def chart(array: Array, overlay: Array | None, labels: Mapping[str, Any], titles: Mapping[str, str]) -> Figure:
    if array.chart == "stacked-bars" and overlay is not None:
        # The last part is the baseline: the others add up to the data without it.
        parts = list(array.axes)[-2]
        overlay = replace(overlay, values=overlay.values - array.values[..., -1, :], title="Net of the baseline")
        array = array.take(parts, range(len(array.axes[parts]) - 1))
    for axis, chosen in labels.items():
        array = array.select(axis, chosen)
    leading = list(array.axes)[:-2 if array.chart in _STACKED + _SEVERAL_LINES else -1]
    places = list(itertools.product(*(range(len(array.axes[axis])) for axis in leading)))
    if not 0 < len(places) <= _MOST_PANELS:
        raise InputError(f"This chart would have {len(places)} panels. Choose from 1 to {_MOST_PANELS}, by "
                         f"{' or '.join(leading)}.")
    across = len(places) // len(array.axes[leading[0]]) if leading else 1
    columns = across if 1 < across <= 8 else min(len(places), 2 if len(places) == 4 else 3)
    is_wide = list(array.axes)[-1] == "date" and len(places) <= 4 and across == 1
    columns = 1 if is_wide else columns
    rows = math.ceil(len(places) / columns)
    width = 8.0 if is_wide else max(6.0, 3.3 * columns)
    figure = pyplot.figure(figsize=(width, 0.8 + 2.3 * rows), constrained_layout=True)
    for number, place in enumerate(places, 1):
        panel = figure.add_subplot(rows, columns, number)
        own = {axis: array.axes[axis][i] for axis, i in zip(leading, place)}
        panel.set_title(_text(", ".join(titles.get(label, str(label)) if i == 0 else f"{axis} {label}"
                                        for i, (axis, label) in enumerate(own.items()))), fontsize="medium")
        _draw(panel, array, place)
        if overlay is not None:
            _draw_overlay(panel, overlay, own, array.chart == "fan")
        _draw_bands(panel, array, place)
        if number > len(places) - columns:
            panel.set_xlabel(_text(list(array.axes)[-1]))
    handles, names = figure.axes[0].get_legend_handles_labels()
    if handles:
        figure.axes[columns - 1].legend(handles, names, loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False,
                                        fontsize="small")
    figure.suptitle(_text(array.title), wrap=True)
    return figure


def _along(array: Array) -> Any:
    index = array.index(list(array.axes)[-1])
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp().to_numpy()
    return [_text(label) for label in index] if index.dtype.kind == "O" else index.to_numpy()


def _draw(panel: Axes, array: Array, place: Place) -> None:
    x, values = _along(array), array.values[place]
    names = [_text(label) for label in list(array.axes.values())[-2]] if values.ndim == 2 else []
    if array.chart in _STACKED:
        width = 0.85 * (np.diff(x).min() if len(x) > 1 and not isinstance(x, list) else 1)
        above, below = np.zeros(len(x)), np.zeros(len(x))
        for name, part in zip(names, np.nan_to_num(values)):
            panel.bar(x, part, width, bottom=np.where(part >= 0, above, below), label=name)
            above, below = above + part.clip(min=0), below + part.clip(max=0)
        panel.use_sticky_edges = array.chart == "stacked-shares"
    elif array.chart in _SEVERAL_LINES:
        for i, (name, line) in enumerate(zip(names, values)):
            is_named = array.chart == "compared-lines" or (array.chart == "over-time" and i in (0, len(names) - 1))
            style = {"shotgun": {"color": "C0", "alpha": 0.15, "linewidth": 0.6},
                     "over-time": {"color": colormaps["viridis"](i / len(names)), "linewidth": 0.8}}
            panel.plot(x, line, label=name if is_named else None, **style.get(array.chart, {"color": f"C{i}"}))
    elif array.chart == "probabilities":
        panel.fill_between(x, values, alpha=0.6)
        panel.set_ylim(0, 1)
    else:
        panel.plot(x, values, "o" if array.chart == "table" or len(x) == 1 else "-", color="C0")
    if isinstance(x, list) or x.dtype.kind == "i":
        panel.xaxis.set_major_locator(ticker.MaxNLocator(6, integer=True, steps=[1, 2, 4, 5, 10]))
    elif x.dtype.kind == "M":
        panel.xaxis.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=6))
        panel.xaxis.set_major_formatter(dates.ConciseDateFormatter(panel.xaxis.get_major_locator()))
    if array.chart != "fan" and list(array.axes)[-1] == "horizon":
        panel.axhline(0, color="0.4", linewidth=0.6)


def _draw_overlay(panel: Axes, overlay: Array, own: Mapping[str, Any], is_history: bool) -> None:
    leading = list(overlay.axes)[:-1]
    if all(axis in own and own[axis] in overlay.axes[axis] for axis in leading):
        values = overlay.values[tuple(overlay.axes[axis].index(own[axis]) for axis in leading)]
        panel.plot(_along(overlay), values, color="black", linewidth=1,
                   label=None if is_history else _text(overlay.title[:40]))


def _draw_bands(panel: Axes, array: Array, place: Place) -> None:
    """An infinite end runs to the panel's edge. A lower end above the upper one stands for two rays."""
    bands = sorted(array.bands, key=lambda band: -band.level)
    ends: list[tuple[Numbers, Numbers, str, str | None]]
    if array.chart == "compared-lines":
        ends = [(band.lower[place][i], band.upper[place][i], f"C{i}", None)
                for band in bands[:1] for i in range(len(band.lower[place]))]
    elif array.values[place].ndim == 1:
        ends = [(band.lower[place], band.upper[place], "C0", f"{band.percent}% band") for band in bands]
    else:
        return
    if not ends:
        return
    known = np.concatenate([panel.dataLim.intervaly, *(end for lower, upper, _, _ in ends for end in (lower, upper))])
    known = known[np.isfinite(known)]
    least, most = (known.min(), known.max()) if known.size else (0, 1)
    bottom, top = least - 0.05 * (most - least), most + 0.05 * (most - least)
    x = _along(array)
    for i, (lower, upper, colour, label) in enumerate(ends):
        lower, upper = lower.clip(bottom, top), upper.clip(bottom, top)
        rays = lower > upper
        if array.chart == "table" or len(x) == 1:
            panel.vlines(x, lower, upper, color=colour, alpha=0.4, linewidth=2 + 3 * i, label=label)
            continue
        style = {"color": colour, "alpha": 0.15 + (0.12 * i if label else 0), "linewidth": 0}
        panel.fill_between(x, np.where(rays, bottom, lower), upper, label=label, **style)
        if rays.any():
            panel.fill_between(x, lower, top, where=rays, **style)
