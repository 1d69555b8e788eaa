"""Hands objects in memory to the command as files, which it reads like any others."""

from __future__ import annotations

import datetime
import os
import sys
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, ResultWarning

AXES = ("x", "y", "z", "t")
KINDS = "an array, a dict of fields, a list of runs, an xarray object, a pandas table or a path"

# The comment with which an .npz names its dimensions.
AXES_MARK = "gpident axes: "


@dataclass
class Files:
    """Files for the command, with the flags that say how to read them."""

    paths: list[str] = field(default_factory=list)
    flags: dict[str, Any] = field(default_factory=dict)
    warnings: list[ResultWarning] = field(default_factory=list)


def write(data: Any, coordinates: Mapping[str, Any], flags: Mapping[str, Any], scratch: Path) -> Files:
    """Writes whatever is not a file yet into the scratch folder."""
    files = Files(flags=dict(flags))
    given = {axis: values for axis, values in coordinates.items() if values is not None}
    runs = _runs(data, given)
    for number, run in enumerate(runs):
        own = {axis: values[number] if _is_per_run(values, len(runs), run is not data) else values for axis, values in given.items()}
        stem = scratch / ("data" if len(runs) == 1 else f"run{number + 1}")
        if isinstance(run, str | os.PathLike):
            path = Path(os.path.abspath(os.path.expanduser(run)))
        elif _is(run, "pandas", "DataFrame", "Series"):
            path = _write_table(run, stem.with_suffix(".csv"))
        elif _is(run, "xarray", "DataArray", "Dataset"):
            path = _write_labelled(run, files, stem.with_suffix(".npz"))
        else:
            path = _write_arrays(run, own, files, stem.with_suffix(".npz"))
        files.paths.append(str(path))
        _add_grid(own, files)
    return files


def _is(value: Any, module: str, *classes: str) -> bool:
    """Tests for a class without importing its package."""
    return module in sys.modules and isinstance(value, tuple(getattr(sys.modules[module], name) for name in classes))


def _runs(data: Any, coordinates: Mapping[str, Any]) -> Sequence[Any]:
    if _is(data, "xarray", "DataArray", "Dataset") and "run" in data.dims:
        return [data.isel(run=number, drop=True) for number in range(data.sizes["run"])]
    if not isinstance(data, list | tuple):
        return [data]
    if not data:
        raise InputError(f"The data are an empty list. Give {KINDS}.")

    # A list of rows or of frames is one array, whose items have fewer dimensions than there are axes.
    first = data[0]
    is_whole = isinstance(first, str | os.PathLike | Mapping) or _is(first, "pandas", "DataFrame")
    has_own_points = all(_is_per_run(values, len(data), True) for values in coordinates.values()) and hasattr(first, "ndim")
    return data if is_whole or has_own_points or _numbers("The data", first).ndim >= max(2, len(coordinates)) else [data]


def _is_per_run(values: Any, runs: int, are_several: bool) -> bool:
    return are_several and isinstance(values, list | tuple) and len(values) == runs and all(np.ndim(item) > 0 for item in values)


def _add_grid(coordinates: Mapping[str, Any], files: Files) -> None:
    if not coordinates:
        return
    stated = files.flags.get("grid") or {}
    texts = [stated] if isinstance(stated, str) else stated
    grid = dict(stated) if isinstance(stated, Mapping) else {text.partition("=")[0]: text.partition("=")[2] for text in texts}
    for axis, values in coordinates.items():
        if not np.array_equal(grid.setdefault(axis, values), values):
            raise InputError(f"Axis {axis} is given two sets of coordinates. Give one, or put each run's own into its data.")
    files.flags["grid"] = grid


def _write_table(table: Any, path: Path) -> Path:
    only_counts_rows = table.index.names == [None] and table.index.dtype.kind in "iu"
    table.to_csv(path, index=not only_counts_rows, na_rep="NaN", encoding="utf-8")
    return path


def _write_labelled(data: Any, files: Files, path: Path) -> Path:
    dataset = data.to_dataset(name="u" if data.name is None else data.name) if _is(data, "xarray", "DataArray") else data
    variables = {name: values for name, values in dataset.data_vars.items() if values.dtype.kind not in "OSU"}
    if not variables:
        raise InputError("The xarray object has no variable with numbers.")
    chosen = [variables[name] for name in _names(files.flags.get("field")) if name in variables]
    widest = max(chosen or variables.values(), key=lambda values: int(values.size))
    arrays = {}
    for name, values in variables.items():
        # Only a whole array can have its dimensions named, and their lengths may not tell them apart.
        values = values.broadcast_like(widest) if name in _names(files.flags.get("input")) else values
        if set(values.dims) == set(widest.dims):
            arrays[str(name)] = _numbers(str(name), values.transpose(*widest.dims))
        elif values.ndim == 1:
            arrays[str(name)] = _numbers(str(name), values)
    for name, values in dataset.coords.items():
        if values.ndim > 0 and set(values.dims) <= set(widest.dims) and not isinstance(values.values.flat[0], str | bytes | tuple):
            arrays[str(name)] = _numbers(str(name), values.transpose(*widest.dims, missing_dims="ignore"))
    return _save(arrays, [str(name) for name in widest.dims] if widest.ndim > 1 else [], path)


def _names(flag: Any) -> list[Any]:
    return [flag] if isinstance(flag, str) else list(flag or [])


def _write_arrays(data: Any, coordinates: dict[str, Any], files: Files, path: Path) -> Path:
    """Takes the coordinates that it writes out of their dict."""
    named = data if isinstance(data, Mapping) else {"u": data}

    # scipy.io.loadmat adds entries such as __header__.
    arrays = {str(name): _numbers(str(name), values) for name, values in named.items() if not str(name).startswith("__")}
    if not any(values.ndim > 0 for values in arrays.values()):
        raise InputError(f"The data hold no array. Give {KINDS}.")
    for axis in [axis for axis, values in coordinates.items() if not isinstance(values, str)]:
        values = _numbers(axis, coordinates.pop(axis))
        arrays[axis if values.ndim > 0 else f"d{axis}"] = values
    return _save(arrays, [] if files.flags.get("axes") else _usual_order(arrays, files), path)


def _usual_order(arrays: Mapping[str, NDArray[Any]], files: Files) -> list[str]:
    """The dimensions (x, y, z, t) if the arrays fit them. Otherwise none, and the command matches the lengths or asks."""
    axes = [axis for axis in AXES if axis in arrays or f"d{axis}" in arrays]
    shape = max(arrays.values(), key=lambda values: (values.ndim, values.size)).shape
    vectors = {axis: arrays[axis].shape for axis in axes if axis in arrays}
    if len(shape) != len(axes) or "t" not in axes or any(vectors[axis] != (shape[axes.index(axis)],) for axis in vectors):
        return []
    if not files.warnings and (not vectors or shape[-1] in shape[:-1]):
        order = ",".join(axes)
        doubt = f'The lengths do not tell the dimensions apart, so they were taken as {order}. Name them, as in axes="{order}".'
        files.warnings.append(ResultWarning("axis-order", doubt))
    return axes


def _numbers(name: str, values: Any) -> NDArray[Any]:
    try:
        if getattr(getattr(values, "dtype", None), "tz", None) is not None:
            return np.asarray(values, dtype="datetime64[ns]")
        array = np.asarray(values)
        if isinstance(values, np.ma.MaskedArray):
            array = np.where(values.mask, np.nan, array)
        if array.dtype.kind == "m":
            return np.asarray(array / np.timedelta64(1, "s"))
        if array.dtype.kind != "O":
            return array
        if array.size > 0 and isinstance(array.flat[0], datetime.date):
            return np.asarray([_moment(date) for date in array.flat]).reshape(array.shape)
        return array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is no array of numbers ({error}). Give {KINDS}.") from error


def _moment(date: datetime.date) -> np.datetime64:
    if isinstance(date, datetime.datetime) and date.tzinfo is not None:
        date = date.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    return np.datetime64(date, "us")


def _save(arrays: Mapping[str, NDArray[Any]], dimensions: Sequence[str], path: Path) -> Path:
    with zipfile.ZipFile(path, "w") as archive:
        if dimensions:
            archive.comment = (AXES_MARK + ",".join(name.replace(",", " ") for name in dimensions)).encode()
        for name, values in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.save(entry, values, allow_pickle=False)
    return path
