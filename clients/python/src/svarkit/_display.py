"""How results show themselves at the prompt and in a notebook."""
from __future__ import annotations

import base64
import io
import math
from html import escape
from typing import TYPE_CHECKING, Any, Mapping

if TYPE_CHECKING:
    import matplotlib.figure

_MOST_PANELS = 36


class Text(str):
    """Text that the prompt shows with its line breaks."""

    def __repr__(self) -> str:
        return str.__str__(self)


def _rows(results: Mapping[str, Any], findings: Mapping[str, Any]) -> list[tuple[str, str]]:
    analysis = results["analysis"]
    details = {"model": ("lags", "units", "observations"), "identification": (), "inference": ("draws",)}
    labels = {"observations": "dates"} if isinstance(findings.get("model/units"), int) else {}
    rows = []
    for key, counts in details.items():
        if key in analysis:
            method = analysis[key] if isinstance(analysis[key], str) else analysis[key]["method"]
            known = [f"{labels.get(count, count)} {findings[f'{key}/{count}']}" for count in counts
                     if isinstance(findings.get(f"{key}/{count}"), int)]
            rows.append((key, ", ".join([method, *known])))
    if "model/first_fitted_date" in findings:
        rows.append(("fitted", f"{findings['model/first_fitted_date']} to {findings['model/last_fitted_date']}"))
    rows.append(("outputs", ", ".join(results.get("outputs", ())) or "none"))
    rows += [(path.split("/")[-2], value) for path, value in findings.items()
             if path.endswith("/verdict") and path.startswith(("outputs/", "sweep/verdict"))]
    return rows + [("warning", warning["message"]) for warning in results["warnings"]]


def _title(results: Mapping[str, Any]) -> str:
    return str(results["analysis"].get("title", "SvarKit results"))


def text(results: Mapping[str, Any], findings: Mapping[str, Any]) -> str:
    return "\n".join([_title(results), *(f"  {key}: {value}" for key, value in _rows(results, findings))])


def is_small(array: Mapping[str, Any]) -> bool:
    """Whether its chart is quick enough to draw unasked."""
    inside = 1 if array["chart"] in ("lines", "fan", "probabilities") else 2
    return 0 < math.prod(len(axis["labels"]) for axis in array["axes"][:-inside]) <= _MOST_PANELS


def page(results: Mapping[str, Any], findings: Mapping[str, Any], figure: matplotlib.figure.Figure | None) -> str:
    cell = ' style="text-align: left"'
    rows = "".join(f"<tr><th{cell}>{escape(key)}</th><td{cell}>{escape(str(value))}</td></tr>"
                   for key, value in _rows(results, findings))
    html = f"<h4>{escape(_title(results))}</h4><table>{rows}</table>"
    if figure is None:
        return html
    from matplotlib import pyplot
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=80)
    pyplot.close(figure)
    content = base64.b64encode(picture.getvalue()).decode()
    return f'{html}<img alt="The first output" src="data:image/png;base64,{content}">'
