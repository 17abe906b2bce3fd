"""Applies the user's identification function to a batch of models."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
import pandas as pd

from ._errors import MethodError, NoSolutionError
from ._wire import Numbers, decode, encode


@dataclass(frozen=True, eq=False)
class FittedModel:
    """The estimate, or one draw, of y_t = A_1 y_(t-1) + ... + A_p y_(t-p) + other terms + u_t."""

    variables: list[str]
    observations: int
    covariance: Numbers
    """Of u_t, [equation, variable]."""
    lag_coefficients: Numbers
    """A_1 to A_p, [lag, equation, variable]."""
    _long_run: Numbers
    _residuals: Numbers | None

    @property
    def long_run(self) -> Numbers:
        """The long-run effect of u_t: in a VAR the sum of all responses, in a VECM the limit of the level."""
        if np.isnan(self._long_run[0, 0]):
            raise NoSolutionError("the model is not stable, so it has no long-run effects.")
        return self._long_run

    @property
    def residuals(self) -> Numbers:
        """[observation, variable], without excluded dates and over any error scales."""
        if self._residuals is None:
            raise AttributeError("For residuals, register the scheme with needs='higher-moments' or "
                                 "'volatility-clusters', so that its bands come from draws that keep those.")
        return self._residuals

    def responses(self, horizon: int) -> Numbers:
        """To u_t, [horizon from 0, variable, equation]: Phi_h = A_1 Phi_(h-1) + ... + A_p Phi_(h-p), Phi_0 = I."""
        phi = np.zeros((horizon + 1, *self.covariance.shape))
        phi[0] = np.eye(len(self.variables))
        for h in range(1, horizon + 1):
            lags = self.lag_coefficients[:h]
            phi[h] = (lags @ phi[h - len(lags):h][::-1]).sum(axis=0)
        return phi


def _models(request: Any) -> list[FittedModel]:
    count, size, observations = request["count"], len(request["variables"]), request["observations"]
    covariances = decode(request["covariance"], (count, size, size))
    lags = decode(request["lag_coefficients"], (count, request["lags"], size, size))
    long_runs = decode(request["long_run"], (count, size, size))
    residuals = decode(request["residuals"], (count, observations, size)) if "residuals" in request else None
    return [FittedModel(list(request["variables"]), observations, covariances[i], lags[i], long_runs[i],
                        None if residuals is None else residuals[i]) for i in range(count)]


def identify(function: Callable[..., Any], request: Any) -> dict[str, Any]:
    variables = request["variables"]
    impacts: list[Numbers] = []
    failures = []
    names: set[tuple[str, ...] | None] = set()
    for index, model in enumerate(_models(request)):
        try:
            found = function(model, **request["arguments"])
            if found is None:
                raise NoSolutionError("its function returned None.")
        except NoSolutionError as failure:
            failures.append({"model": index, "message": str(failure)})
            continue
        if isinstance(found, (pd.DataFrame, pd.Series)) and set(found.index) == set(variables):
            found = found.loc[variables]
        is_named = isinstance(found, pd.DataFrame) and not isinstance(found.columns, pd.RangeIndex)
        names.add(tuple(map(str, found.columns)) if is_named else None)
        impact = np.array(found)
        if impact.dtype.kind not in "fiu" or impact.ndim not in (1, 2) or len(impact) != len(variables):
            raise MethodError(f"The scheme '{request['name']}' must return real numbers with a row for each of the "
                              f"{len(variables)} variables, not {impact.dtype} in the shape {impact.shape}.")
        impacts.append(impact.reshape(len(variables), -1))
    if len(names) > 1 or len({impact.shape for impact in impacts}) > 1:
        raise MethodError(f"The scheme '{request['name']}' must return the same shocks for every model.")
    return {"impacts": encode(impacts), "shocks": next(iter(names), None), "failures": failures}
