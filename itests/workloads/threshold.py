"""Monte Carlo responses of a two-regime threshold VAR(2) in numpy: threshold.py DATA HISTORIES RUNS.

All paths of so many histories move as one matrix product; two keep a step's arrays in the cache.
The last line printed is `workload peer runs seconds`.
"""
import sys
import time

import numpy as np

LAGS, HORIZON, PATHS = 2, 20, 1000

data = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(1, 2, 3))
together, runs = int(sys.argv[2]), int(sys.argv[3])
size = data.shape[1]


def responses(rng):
    targets = data[LAGS:]
    regressors = np.column_stack([np.ones(len(targets))] + [data[LAGS - lag:-lag] for lag in range(1, LAGS + 1)])
    high = regressors[:, 1] > 0
    weights, pool = [], np.empty_like(targets)
    for rows in (~high, high):
        coefficients = np.linalg.lstsq(regressors[rows], targets[rows], rcond=None)[0]
        residuals = targets[rows] - regressors[rows] @ coefficients
        impact = np.linalg.cholesky(residuals.T @ residuals / rows.sum())
        pool[rows] = np.linalg.solve(impact, residuals.T).T
        weights.append(np.hstack([coefficients.T, impact]))
    both, pool, count = np.vstack(weights), np.ascontiguousarray(pool.T), regressors.shape[1]
    sums = np.zeros((size + 1, HORIZON + 1, size))
    for first in range(0, len(targets), together):
        start = np.repeat(regressors[first:first + together].T, PATHS, axis=1)
        shocks = np.stack([own[rng.integers(len(own), size=(HORIZON + 1, start.shape[1]))] for own in pool], axis=1)
        inputs = np.empty((count + size, start.shape[1]))
        for shock in range(size + 1):
            inputs[:count] = start
            for step in range(HORIZON + 1):
                inputs[count:] = shocks[step]
                if step == 0 and shock < size:
                    inputs[count + shock] = 1
                either = both @ inputs
                values = np.where(inputs[1] > 0, either[size:], either[:size])
                inputs[1 + size:count] = inputs[1:count - size]
                inputs[1:1 + size] = values
                sums[shock, step] += values.sum(axis=1)
    return (sums[:size] - sums[size]) / (len(targets) * PATHS)


began = time.perf_counter()
for run in range(runs):
    found = responses(np.random.default_rng(run))
seconds = time.perf_counter() - began
print("check", found[0, 1])
print(f"threshold-responses numpy {runs} {seconds:.3f}")
