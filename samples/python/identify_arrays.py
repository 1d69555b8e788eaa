"""Drives the gpident command from numpy arrays, and reads its result back."""

import json
import subprocess
import tempfile
import warnings
from pathlib import Path

import numpy as np


def identify(fields, axes, *flags, command="gpident"):
    """Returns {left side: {term: (coefficient, standard error)}}.

    fields maps names to arrays. axes maps x, y, z and t to coordinates, in the order of the arrays' dimensions.
    A coefficient has the dimensions (x, y, z, t), with length 1 along each axis on which it is constant.
    """
    with tempfile.TemporaryDirectory() as scratch:
        data, out = Path(scratch, "data.npz"), Path(scratch, "result")
        np.savez(data, **fields, **axes)
        call = [command, "identify", data, "--axes", ",".join(axes), "--out", out, *flags]
        run = subprocess.run(call, capture_output=True, encoding="utf-8", check=False)
        if run.returncode != 0:
            raise (ValueError if run.returncode == 2 else RuntimeError)(run.stderr.strip())
        result = json.loads((out / "result.json").read_text(encoding="utf-8"))
        for warning in result["warnings"]:
            warnings.warn(f"{warning['code']}: {warning['message']}", stacklevel=2)
        with np.load(out / "coefficients.npz") as arrays:
            return {
                equation["lhs"]: {term["name"]: (arrays[term["array"]], arrays[term["array"] + "_sd"]) for term in equation["terms"]}
                for equation in result["equations"]
            }


if __name__ == "__main__":
    x, t = np.linspace(0, 2 * np.pi, 128, endpoint=False), np.linspace(0, 2, 101)
    u = sum(np.exp(-0.1 * k * k * t) * np.sin(k * x[:, None] + k) / k for k in (1, 2, 3))
    u += 0.01 * u.std() * np.random.default_rng(0).standard_normal(u.shape)
    for lhs, terms in identify({"u": u}, {"x": x, "t": t}).items():
        print(lhs, "=", " + ".join(f"{value.mean():.2f} {name}" for name, (value, _) in terms.items()))
