"""The ways to a result."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import _process
from ._call import Call
from ._errors import warn_caller
from ._progress import Progress
from ._result import Result
from ._store import Stored


def identify(
    data: Any,
    *,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    z: ArrayLike | None = None,
    t: ArrayLike | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Progress = None,
    **flags: Any,
) -> Result:
    """Finds the equation behind a recording.

    Args:
        data: An array, a dict of fields, an xarray object, a pandas table, a path, or a list of runs of any of these kinds.
            An array has the dimensions (x, y, z, t), unless its lengths or `axes` say otherwise. NaN means not measured.
        x, y, z, t: An axis' coordinates, or what `--grid` takes, such as a column's name or "0:1". Runs may each have their own.
        out: A folder to save the result and its report in.
        progress: Whether to show progress, by default in a terminal or a notebook; or a function that receives each step.
        flags: The flags of `gpident identify`, such as `preset="gp-ident"`, `time_order=2` or `set={"dictionary.maxDegree": 2}`.

    Raises:
        InputError: The data, a flag or the configuration cannot be used.
        GpIdentError: The run failed.
    """
    call = Call(data, {"x": x, "y": y, "z": z, "t": t}, flags)
    with tempfile.TemporaryDirectory(prefix="gpident-") as scratch:
        folder = Path(scratch if out is None else out).absolute()
        report = ["--no-report"] if out is None else []
        printed = call.run(["identify", *call.paths, *call.words, f"--out={folder}", *report], progress)
        result = Result(Stored.read(folder), call, printed.output, call.warnings)
    codes = {doubt.code for doubt in result.warnings}
    warn_caller([*result.warnings, *(doubt for doubt in printed.warnings if doubt.code not in codes)])
    return result


def load(folder: str | os.PathLike[str]) -> Result:
    """Reads a folder that `Result.save` or `gpident identify --out` wrote.

    Raises:
        InputError: The folder is absent, damaged or of a newer format.
    """
    path = Path(folder).absolute()

    # The command checks the files, and notices coefficients that were edited.
    printed = _process.run(["export", str(path)])
    stored = Stored.read(path if path.is_dir() else path.parent)
    result = Result(stored, warnings=[doubt for doubt in printed.warnings if doubt.code == "edited"])
    warn_caller(result.warnings)
    return result
