"""The outcome of a run."""
from __future__ import annotations

import base64
import difflib
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterator, Mapping

import numpy as np
import pandas as pd

from . import _display, _session, _wire
from ._arrays import Array, CellKeys
from ._errors import InputError, ResultsGone, SvarWarning
from ._progress import progress_bar

if TYPE_CHECKING:
    import matplotlib.figure
    import xarray

_HEAD = ("format", "analysis", "provenance", "warnings")


def _leaves(tree: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in tree.items():
        if isinstance(value, dict) and not isinstance(value.get("axes"), list):
            yield from _leaves(value, f"{prefix}{key}/")
        else:
            yield prefix + key, value


def _findings(results: Mapping[str, Any]) -> dict[str, Any]:
    return dict(_leaves({key: group for key, group in results.items() if key not in _HEAD}))


class Results:
    """All numbers of a run. They outlast SvarKit's process, and can be pickled.

    An array goes by its output's name, such as "responses", or by its path, such as "model/covariance". In a sweep an
    output's name stands for all cells, and a path that does not begin with "sweep/" for the first cell.
    """

    def __init__(self, answer: Mapping[str, Any], request: Mapping[str, Any] | None) -> None:
        self._id = answer["id"]
        self._sent = answer["results"]
        self._findings = _findings(self._sent)
        self._request = request
        cells = self._findings["sweep/cells"]["axes"][0]["labels"] if "sweep_keys" in answer else []
        self._cell_keys: CellKeys = {key: dict(zip(cells, values))
                                     for key, values in answer.get("sweep_keys", {}).items()}

    @property
    def analysis(self) -> dict[str, Any]:
        """As it was run, with every default filled in."""
        return dict(self._sent["analysis"])

    @property
    def provenance(self) -> dict[str, Any]:
        """The versions, methods and data that made the results."""
        return dict(self._sent["provenance"])

    @property
    def warnings(self) -> list[SvarWarning]:
        """The reasons to doubt the results."""
        return [SvarWarning(warning["message"], warning["code"]) for warning in self._sent["warnings"]]

    def keys(self) -> list[str]:
        """The paths of all numbers, words and arrays."""
        return list(self._findings)

    def __iter__(self) -> Iterator[str]:
        return iter(self._findings)

    def __getitem__(self, name: str) -> Any:
        """A number or word, such as "model/log_likelihood"; or an array, as `array` gives it."""
        value = self._findings.get(name, self._findings.get(f"outputs/{name}", {}))
        if isinstance(value, dict):
            return self.array(name)
        return np.nan if value is None else float(value) if value in ("Infinity", "-Infinity") else value

    def _path(self, name: str) -> str:
        arrays = {path: value for path, value in self._findings.items() if isinstance(value, dict)}
        for stem in (name, f"sweep/outputs/{name}", f"outputs/{name}"):
            inside = [path for path in arrays if path.startswith(stem + "/") and arrays[path]["chart"] != "none"]
            for path in (stem, f"{stem}/estimate", *inside):
                if path in arrays:
                    return path
        names = [path.removeprefix("outputs/").removesuffix("/estimate") for path in arrays]
        hint = "".join(f" Did you mean '{near}'?" for near in difflib.get_close_matches(name, names, 1))
        raise InputError(f"There is no array '{name}'.{hint} Choose from: {', '.join(names)}.")

    def _array(self, name: str) -> Array:
        return Array.of(self._findings[self._path(name)])

    def frame(self, name: str) -> pd.DataFrame:
        """An array as a tidy table: a column for each axis and each key of a sweep, "value", and the bands' ends."""
        return self._array(name).frame(self._cell_keys)

    def array(self, name: str) -> xarray.DataArray:
        """An array's values: the estimate, or the median of a posterior or a set."""
        array = self._array(name)
        return array.labelled(array.values, name, self._cell_keys)

    def bands(self, name: str) -> xarray.Dataset:
        """An array's bands, as "lower" and "upper" with "level" as their first dimension."""
        import xarray
        array = self._array(name)
        if not array.bands:
            raise InputError(f"'{name}' has no bands. Run with an inference, such as 'residual-bootstrap'.")
        return xarray.concat([xarray.Dataset({end: array.labelled(getattr(band, end), end, self._cell_keys)
                                              for end in ("lower", "upper")}) for band in array.bands],
                             pd.Index([band.level for band in array.bands], name="level"))

    def draws(self, name: str) -> xarray.DataArray:
        """The draws behind an array's bands, with "draw" as the first dimension.

        Unless `run` was told to keep them, the analysis runs again from its seed, which gives the same draws.
        """
        path = self._path(name)
        try:
            return self._draws(self._id, path, name)
        except (InputError, ResultsGone):
            if self._request is None:
                raise InputError("Results from a folder hold no draws. Run their analysis again.") from None
        with progress_bar(None) as bar:
            answer = _session.call("run", {**self._request, "draws": [path]}, bar)
        again = _findings(answer["results"])
        if any(again.get(key) != value for key, value in self._findings.items() if isinstance(value, dict)):
            raise InputError("A second run gave other results, so its draws are not these. Has a file, a plugin or a "
                             f"scheme changed? Run again with keep_draws='{name}'.")
        return self._draws(answer["id"], path, name)

    def _draws(self, stored: str, path: str, name: str) -> xarray.DataArray:
        pages: list[Array] = []
        count, total = 0, 1
        while count < total:
            answer = _session.call("draws", {"id": stored, "array": path, "skip": count, "binary": True})
            pages.append(Array.of(answer["array"]))
            count, total = count + len(pages[-1].values), answer["total"]
        pages[0].axes["draw"] = list(range(1, total + 1))
        return pages[0].labelled(np.concatenate([page.values for page in pages]), name, {})

    def plot(self, name: str | None = None, **labels: Any) -> matplotlib.figure.Figure:
        """Charts an array, by default the first output. Labels choose a part, as in plot("responses", shock="rate")."""
        from ._plots import chart
        path = self._path(name or self._first_chart() or "outputs")
        overlay = self._findings.get(f"{path.rpartition('/')[0]}/{self._findings[path].get('overlay')}")
        return chart(self._array(path), None if overlay is None else Array.of(overlay), labels,
                     self.analysis.get("data", {}).get("labels", {}))

    def _first_chart(self) -> str | None:
        prefix = "sweep/outputs/" if self._cell_keys else "outputs/"
        return next((path for path, value in self._findings.items() if path.startswith(prefix)
                     and isinstance(value, dict) and value["chart"] not in ("table", "none")), None)

    def _call(self, method: str, params: Mapping[str, Any]) -> Any:
        """Hands the results back to a service that has dropped them, or has started anew."""
        try:
            return _session.call(method, {"id": self._id, **params})
        except ResultsGone:
            self._id = _session.call("load", {"results": self._sent, "arrays": []})["id"]
            return _session.call(method, {"id": self._id, **params})

    def summary(self) -> str:
        """The findings in words and small tables, as `svar run` prints them."""
        return _display.Text(self._call("summary", {})["text"])

    def export(self, folder: str | os.PathLike[str], **keys: Any) -> list[Path]:
        """Writes the report, results.json and the CSV files; keys such as `figures`, `tables` or `theme` add to it."""
        answer = self._call("export", {"folder": os.path.abspath(folder), "set": _wire.plain(keys), "shorthand": True})
        return [Path(folder, file["name"]) for file in answer["files"]]

    def save_figure(self, name: str, file: str | os.PathLike[str], **options: Any) -> None:
        """Writes SvarKit's own figure of an array as .svg, .pdf or .png. Options are those of an entry of `figures`."""
        figure = {"array": self._path(name), "formats": [Path(file).suffix[1:].lower()],
                  **{key.rstrip("_"): value for key, value in options.items()}}
        answer = self._call("figure", {"figure": _wire.plain(figure), "shorthand": True})
        Path(file).write_bytes(base64.b64decode(answer["files"][0]["content"]))

    def __repr__(self) -> str:
        return _display.text(self._sent, self._findings)

    def _repr_html_(self) -> str:
        chart = self._first_chart()
        is_small = chart is not None and _display.is_small(self._findings[chart])
        return _display.page(self._sent, self._findings, self.plot(chart) if is_small else None)
