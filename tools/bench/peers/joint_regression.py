"""Hedged Monte Carlo for one call in NumPy and SciPy: the same joint regression, on the same paths and splines."""
import json
import sys
import time

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import solve

KNOT_SCORES = np.array([-2.8, -1.95, -1.35, -0.9, -0.52, -0.17, 0.17, 0.52, 0.9, 1.35, 1.95, 2.8])
# Where paths are few, a small penalty on roughness keeps the value straight and the hedge flat.
BENDS = np.diff(np.eye(16), 2, axis=0)
SLOPES = np.diff(np.eye(16), 1, axis=0)
VALUE_PENALTY, HEDGE_PENALTY = 1e-3 * BENDS.T @ BENDS, SLOPES.T @ SLOPES


def splines(prices):
    """The 16 cubic B-splines at each price, on knots that follow the paths' spread."""
    if np.ptp(prices) == 0:
        return np.ones((len(prices), 1))
    inner = prices.mean() + prices.std() * KNOT_SCORES
    low, high = min(prices.min(), inner[0]) * 0.999, max(prices.max(), inner[-1]) * 1.001
    knots = np.concatenate([[low] * 4, inner, [high] * 4])
    return BSpline.design_matrix(prices, knots, 3).toarray()


def price_call(paths, strike):
    value = np.maximum(paths[-1] - strike, 0)
    cost = value.copy()
    for step in range(len(paths) - 2, -1, -1):
        basis = splines(paths[step])
        size = basis.shape[1]
        move = paths[step + 1] - paths[step]
        design = np.hstack([basis, basis * move[:, None]])
        normal = design.T @ design
        if size > 1:
            normal[:size, :size] += VALUE_PENALTY
            normal[size:, size:] += HEDGE_PENALTY * move.var()
        weights = solve(normal, design.T @ value, assume_a="pos", check_finite=False)
        value = basis @ weights[:size]
        cost -= (basis @ weights[size:]) * move
    return cost.mean(), cost.std() / np.sqrt(len(cost))


if __name__ == "__main__":
    file, count, strike, runs = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4])
    paths = np.fromfile(file).reshape(-1, count)
    times_ms = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        price, standard_error = price_call(paths, strike)
        times_ms.append(1000 * (time.perf_counter() - start))
    print(json.dumps({"timesMs": times_ms[1:], "price": price, "standardError": standard_error}))
