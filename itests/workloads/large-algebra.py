"""One step of the workload large-algebra on OpenBLAS: large-algebra.py product|solve|factorisation RUNS.

The last line printed is `workload peer runs seconds`, with the median run counted for each.
"""
import sys
import time

import numpy as np
from scipy.linalg import blas, lapack

SIZE, REGRESSORS, DATES, BLOCK = 100, 1301, 498, 32
random = np.random.default_rng(1)


def normal(rows, columns):
    return np.asfortranarray(random.standard_normal((rows, columns)))


def triangle(size):
    return np.asfortranarray(np.triu(normal(size, size), 1) + size * np.eye(size))


work, arguments = {
    "product": (np.matmul, [normal(REGRESSORS, SIZE), normal(SIZE, SIZE)]),
    "solve": (lambda upper, right: blas.dtrsm(1, upper, right, overwrite_b=True), [triangle(REGRESSORS), normal(REGRESSORS, SIZE)]),
    # LAPACK's QR of a triangle above a rectangle, which skips the same zeros as ours.
    "factorisation": (
        lambda upper, rows: lapack.dtpqrt(0, BLOCK, upper, rows, overwrite_a=True, overwrite_b=True),
        [triangle(REGRESSORS + SIZE), normal(DATES, REGRESSORS + SIZE)],
    ),
}[sys.argv[1]]
runs, times = int(sys.argv[2]), []
for _ in range(runs):
    fresh = [argument.copy(order="F") for argument in arguments]
    start = time.perf_counter()
    work(*fresh)
    times.append(time.perf_counter() - start)
print("large-algebra openblas", runs, runs * np.median(times))
