"""PySINDy's side of the benchmark. Each case is FILE.npz:ORDER, with the order of the time derivative to explain.

    weak_sindy.py models CASE...    a line of JSON for each case: the models that any threshold gives
    weak_sindy.py seconds CASE...   a line for each case: the seconds of one fit, of the command gpident, of a call from Python,
                                    and of one fit with the default number of windows
"""

import json
import os
import subprocess
import sys
import time
import warnings

import numpy as np
import pysindy

# The most accurate of five settings on the exam's seed 1: the number of windows, and their half-widths as shares of x and t.
WINDOWS = 500
HALF_WIDTHS = np.array([0.15, 0.15])
DEFAULT_WINDOWS = 100

THRESHOLDS = np.geomspace(1e-3, 1, 31)
HIGHEST_DERIVATIVE = 4


def read(case):
    path, _, order = case.rpartition(":")
    with np.load(path) as arrays:
        return path, arrays["u"], arrays["x"], arrays["t"], int(order)


def regression(u, x, t, order, windows=WINDOWS):
    """The names and the columns of the terms that its weak form shares with GpIdent's dictionary, and the left side's column."""
    np.random.seed(0)  # noqa: NPY002 - PySINDy draws its windows from the global generator.
    library = pysindy.WeakPDELibrary(
        function_library=pysindy.PolynomialLibrary(degree=3, include_bias=False),
        derivative_order=HIGHEST_DERIVATIVE,
        spatiotemporal_grid=np.stack(np.meshgrid(x, t, indexing="ij"), axis=-1),
        include_bias=True,
        K=windows,
        H_xt=HALF_WIDTHS * [np.ptp(x), np.ptp(t)],
        implicit_terms=order == 2,
    )
    features = np.asarray(library.fit_transform(u[..., None]))
    powers = ["u", "u^2", "u^3"]
    factors = ["u_" + "".join(axis * times for axis, times in zip("xt", orders, strict=False)) for orders in library.multiindices]
    names = ["1", *powers, *factors, *(f"{power}*{factor}" for factor in factors for power in powers)]
    columns = dict(zip(names, features.T, strict=True))
    left = columns["u_tt"] if order == 2 else np.asarray(library.convert_u_dot_integral(u[..., None]))[:, 0]
    kept = [name for name in names if not name.startswith("u^3*") and ("t" not in name or name == "u_t")]
    return kept, np.column_stack([columns[name] for name in kept]), left


def fit(names, columns, left, threshold, is_scaled):
    scales = np.linalg.norm(columns, axis=0) if is_scaled else np.full(len(names), np.linalg.norm(left))
    optimizer = pysindy.STLSQ(threshold=threshold, alpha=1e-8).fit(columns / scales, left / np.linalg.norm(left))
    coefficients = optimizer.coef_.ravel() * np.linalg.norm(left) / scales
    return {name: float(value) for name, value in zip(names, coefficients, strict=True) if value != 0}


def models(case):
    rows = regression(*read(case)[1:])
    found = (fit(*rows, threshold, is_scaled) for is_scaled in (True, False) for threshold in THRESHOLDS)
    return list({tuple(model): model for model in found}.values())


def seconds(case):
    import gpident

    path, u, x, t, order = read(case)
    calls = (
        lambda: fit(*regression(u, x, t, order), threshold=0.1, is_scaled=True),
        lambda: subprocess.run([os.environ["GPIDENT_COMMAND"], "identify", path, f"--time-order={order}"], capture_output=True, check=True),
        lambda: gpident.identify(u, x=x, t=t, axes="x,t", time_order=order),
        lambda: fit(*regression(u, x, t, order, DEFAULT_WINDOWS), threshold=0.1, is_scaled=True),
    )

    def timed(call):
        start = time.perf_counter()
        call()
        return time.perf_counter() - start

    return np.median([[timed(call) for call in calls] for _ in range(3)], axis=0).tolist()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for given in sys.argv[2:]:
        print(json.dumps({"models": models, "seconds": seconds}[sys.argv[1]](given)), flush=True)
