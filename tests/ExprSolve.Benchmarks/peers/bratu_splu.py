"""Newton's method for 2-D Bratu on SciPy's SuperLU, in its symmetric mode with the order that suits a mesh.

usage: bratu_splu.py SIDE TOLERANCE SOLUTION_FILE
Prints the least seconds of a solve, over plain Newton and two policies of keeping a factorisation, and writes the solution as raw doubles.
"""
import math
import os
import sys
import time

# OpenBLAS reads this as it is loaded.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402
from scipy import sparse  # noqa: E402
from scipy.sparse.linalg import splu  # noqa: E402

side, tolerance, path = int(sys.argv[1]), float(sys.argv[2]), sys.argv[3]
line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
laplacian = sparse.kronsum(line, line, format="csc")
strength = 6 / (side + 1) ** 2


def solve(reuse_rate):
    """A factorisation is kept while each residual is at most reuse_rate times the one before."""
    u, factors, previous = np.zeros(side * side), None, math.inf
    for _ in range(200):
        source = strength * np.exp(u)
        f = laplacian @ u - source
        norm = np.abs(f).max()
        if norm <= tolerance:
            return u
        if factors is None or norm > reuse_rate * previous:
            jacobian = (laplacian - sparse.diags(source)).tocsc()
            factors = splu(jacobian, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options={"SymmetricMode": True})
        u -= factors.solve(f)
        previous = norm
    sys.exit("Newton's method did not converge.")


best = math.inf
for rate in (0, 0.25, 0.75, 0.25, 0.75):
    start = time.perf_counter()
    solution = solve(rate)
    best = min(best, time.perf_counter() - start)
solution.tofile(path)
print(best)
