"""What a run found, and what can be done with it."""

from __future__ import annotations

import io
import json
import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from . import _plot, _process, _symbolic
from ._call import Call
from ._data import AXES
from ._equations import Array, Equation, Rung, read_equation
from ._errors import InputError, ResultWarning, warn_caller
from ._progress import Progress
from ._store import Stored


@dataclass(frozen=True, eq=False)
class Forecast:
    """A simulated equation. `forecast["u"]` is a field, with the dimensions (x, y, z, t), and `forecast["t"]` the times."""

    fields: dict[str, Array] = field(repr=False)
    grid: dict[str, Array] = field(repr=False)
    summary: str
    """Its error against the data, and how it was started and continued."""
    warnings: tuple[ResultWarning, ...]

    def __getitem__(self, name: str) -> Array:
        return {**self.grid, **self.fields}[name]


class Result:
    """The equations behind a recording. Get one from `identify` or `load`.

    Attributes:
        equations: One for each field that is not an input.
        warnings: The doubts about the result.
        grid: The coordinates of the coefficients along each axis.
        document: All of result.json, such as the noise, the rival models and the configuration.
    """

    def __init__(self, stored: Stored, call: Call | None = None, text: str = "", warnings: Sequence[ResultWarning] = ()) -> None:
        self._stored, self._call, self._text = stored, call, text
        self.document: dict[str, Any] = json.loads(stored.document)
        arrays = _read_arrays(io.BytesIO(stored.arrays))
        for values in arrays.values():
            # The saved, printed and simulated model must stay one and the same.
            values.flags.writeable = False
        has_formulas = all(doubt.code != "edited" for doubt in warnings)
        self.equations: tuple[Equation, ...] = tuple(read_equation(entry, arrays, has_formulas) for entry in self.document["equations"])
        own = (ResultWarning(doubt["code"], doubt["message"]) for doubt in self.document["warnings"])
        self.warnings: tuple[ResultWarning, ...] = (*warnings, *own)
        self.grid: dict[str, Array] = {axis["name"]: arrays[axis["name"]] for axis in self.document["grid"]}

    @property
    def coefficients(self) -> dict[str, dict[str, Array]]:
        """By left side and term, as in `coefficients["u_t"]["u_xx"]`. Each broadcasts against an array of dimensions (x, y, z, t)."""
        return {equation.lhs: {name: term.coefficient for name, term in equation.terms.items()} for equation in self.equations}

    @property
    def errors(self) -> dict[str, dict[str, Array]]:
        """One standard error of each of `coefficients`."""
        return {equation.lhs: {name: term.error for name, term in equation.terms.items()} for equation in self.equations}

    @property
    def ladder(self) -> dict[str, tuple[Rung, ...]]:
        """For each left side, the best model of each size, shortest first."""
        return {equation.lhs: equation.ladder for equation in self.equations}

    @cached_property
    def latex(self) -> str:
        """What `gpident export` writes: an align* environment, with the warnings as comments."""
        with self._stored.on_disk() as folder:
            return _process.run(["export", str(folder)]).output

    def to_sympy(self, formulas: bool = True) -> Any:
        """A sympy.Tuple with an Eq for each equation that has terms, in which the fields are functions of the axes.

        A varying coefficient is its closed form. Where it has none, or without `formulas`, it is a function such as c0(x).
        """
        return _symbolic.equations(self.equations, self.document, formulas)

    def plot(self) -> Any:
        """A matplotlib figure of each coefficient with two standard errors, and of the ladder."""
        return _plot.figure(self.equations, self.grid)

    def predict(self, data: Any = None, *, until: float | None = None, progress: Progress = None, **flags: Any) -> Forecast:
        """Steps the equations forward from the start of a recording.

        Args:
            data: A recording as for `identify`, with its `x` and `t` among the flags. By default, the one that was identified.
            until: The time to reach. By default, the end of the data.
            progress: As for `identify`.
            flags: The flags of `gpident predict`, such as `boundary={"x": "no-flux"}`, or `run=2` for the second of several runs.
        """
        coordinates = {axis: flags.pop(axis, None) for axis in AXES}
        is_own = data is None
        if is_own:
            if self._call is None:
                raise InputError("A result that was loaded does not hold its data. Give a recording, as in predict(u, x=x, t=t).")
            data, flags = self._call.paths, {"run": 1, **flags}
        call = Call(data, coordinates, {**flags, "until": until})
        if self._call is not None:
            carried = ["plugins", "noise", "seed"] if is_own else ["plugins"]
            call.words += self._call.words_of(*(name for name in carried if name not in flags))
            call.folder = self._call.folder if is_own else call.folder
        with self._stored.on_disk() as folder:
            target = folder / "forecast.npz"
            first, *others = call.paths
            printed = call.run(["predict", str(folder), *others, f"--data={first}", f"--out={target}", *call.words], progress)
            arrays = _read_arrays(target)
        grid = {axis: arrays.pop(axis) for axis in AXES if axis in arrays}
        summary = "\n".join(line for line in printed.output.splitlines() if str(target) not in line)
        doubts = (*call.warnings, *printed.warnings)
        warn_caller(_besides(doubts, self.warnings))
        return Forecast(arrays, grid, summary, doubts)

    def save(self, folder: str | os.PathLike[str], *, report: bool = True, progress: Progress = None) -> None:
        """Writes result.json, coefficients.npz and report.html, which `load` and the command read. Other files stay.

        The report needs the fitted fields, so the first one repeats the run. `identify(..., out=folder)` does both at once.
        """
        if report and self._stored.report is None and self._call is not None:
            page = self._draw_report(self._call, progress)
            self._stored = Stored(self._stored.document, self._stored.arrays, page)
            if page is None:
                warn_caller([ResultWarning("no-report", "The run's files have changed, so the result was saved without a report.")])
        (self._stored if report else Stored(self._stored.document, self._stored.arrays, None)).write(Path(folder))

    def _draw_report(self, call: Call, progress: Progress) -> bytes | None:
        with tempfile.TemporaryDirectory(prefix="gpident-") as scratch:
            try:
                call.run(["identify", *call.paths, *call.words, f"--out={scratch}"], progress)
            except InputError:
                return None
            again = Stored.read(Path(scratch))
        return again.report if again.document == self._stored.document else None

    def __str__(self) -> str:
        """All that the command prints."""
        return self._text.rstrip() or repr(self)

    def __repr__(self) -> str:
        return "\n".join([*map(repr, self.equations), *(f"warning ({doubt.code}): {doubt.message}" for doubt in self.warnings)])

    def _repr_latex_(self) -> str:
        rows = self.latex.partition("\n\\begin{align*}" if self.latex.startswith("%") else "\\begin{align*}")[2].rpartition("\\end")[0]
        codes = ", ".join(dict.fromkeys(re.sub(r"[^A-Za-z0-9-]", " ", doubt.code) for doubt in self.warnings))
        doubts = f" \\\\\n  &\\quad\\text{{Warnings: {codes}}}" if codes else ""
        return f"$$\\begin{{aligned}}{rows.rstrip()}{doubts}\n\\end{{aligned}}$$"

    def __getstate__(self) -> dict[str, Any]:
        # The copy of the data lives only as long as this object.
        return {**self.__dict__, "_call": None}


def _read_arrays(source: Path | io.BytesIO) -> dict[str, Array]:
    with np.load(source) as arrays:
        return dict(arrays)


def _besides(doubts: Iterable[ResultWarning], known: Iterable[ResultWarning]) -> list[ResultWarning]:
    told = {str(doubt) for doubt in known}
    return [doubt for doubt in doubts if str(doubt) not in told]
