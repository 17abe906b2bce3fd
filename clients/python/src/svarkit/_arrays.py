"""One labelled array of the results."""
from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import numpy as np
import pandas as pd

from . import _data
from ._errors import InputError
from ._wire import Numbers, decode

if TYPE_CHECKING:
    import xarray

CellKeys = Mapping[str, Mapping[str, Any]]
"""For each key of a sweep, its value in each cell."""


@dataclass(frozen=True, eq=False)
class Band:
    level: float
    lower: Numbers
    upper: Numbers

    @property
    def percent(self) -> str:
        return f"{100 * self.level:.10g}"


@dataclass(frozen=True, eq=False)
class Array:
    axes: dict[str, list[Any]]
    values: Numbers
    bands: list[Band]
    title: str
    chart: str

    @staticmethod
    def of(sent: Any) -> Array:
        axes: dict[str, list[Any]] = {}
        for axis in sent["axes"]:
            name = axis["name"]
            while name in axes or name == "value":
                name += "_"
            axes[name] = axis["labels"]
        shape = [len(labels) for labels in axes.values()]
        bands = [Band(band["level"], decode(band["lower"], shape), decode(band["upper"], shape))
                 for band in sent.get("bands", ())]
        return Array(axes, decode(sent["values"], shape), bands, sent["title"], sent["chart"])

    def index(self, axis: str) -> pd.Index:
        return _data.dates(self.axes[axis]) if axis == "date" else pd.Index(self._labels(axis))

    def _labels(self, axis: str) -> Any:
        """Left to itself, pandas takes longer to find their type than a small analysis does."""
        labels = self.axes[axis]
        return np.array(labels, dtype=object if any(isinstance(label, str) for label in labels) else None)

    def take(self, axis: str, positions: Sequence[int]) -> Array:
        number = list(self.axes).index(axis)
        bands = [Band(band.level, band.lower.take(positions, number), band.upper.take(positions, number))
                 for band in self.bands]
        return replace(self, axes={**self.axes, axis: [self.axes[axis][i] for i in positions]},
                       values=self.values.take(positions, number), bands=bands)

    def select(self, axis: str, labels: Any) -> Array:
        if axis not in self.axes:
            raise InputError(f"There is no axis '{axis}'. Choose from: {', '.join(self.axes)}.")
        known = [str(label) for label in self.axes[axis]]
        wanted = [str(label) for label in (labels if pd.api.types.is_list_like(labels) else [labels])]
        for label in wanted:
            if label not in known:
                raise InputError(f"There is no {axis} '{label}'. Choose from: {', '.join(known)}.")
        return self.take(axis, [known.index(label) for label in wanted])

    def _keys(self, cell_keys: CellKeys) -> dict[str, list[Any]]:
        if "cell" not in self.axes:
            return {}
        return {key: [values[cell] for cell in self.axes["cell"]] for key, values in cell_keys.items()}

    def frame(self, cell_keys: CellKeys) -> pd.DataFrame:
        columns: dict[str, Any] = {}
        for axis, positions in zip(self.axes, np.indices(self.values.shape).reshape(len(self.axes), -1)):
            columns[axis] = (self.index(axis) if axis == "date" else self._labels(axis)).take(positions)
            if axis == "cell":
                columns.update({key: pd.Index(values).take(positions) for key, values in self._keys(cell_keys).items()})
        columns["value"] = self.values.ravel()
        for band in self.bands:
            columns[f"lower_{band.percent}"] = band.lower.ravel()
            columns[f"upper_{band.percent}"] = band.upper.ravel()
        return pd.DataFrame(columns)

    def labelled(self, values: Numbers, name: str, cell_keys: CellKeys) -> xarray.DataArray:
        import xarray
        coordinates: dict[str, Any] = {axis: self.index(axis) for axis in self.axes}
        coordinates.update({key: ("cell", labels) for key, labels in self._keys(cell_keys).items()})
        return xarray.DataArray(values, coordinates, list(self.axes), name, {"title": self.title})
