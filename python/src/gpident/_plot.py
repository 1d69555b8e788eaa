"""Draws the coefficients and the ladder with matplotlib."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ._equations import Array, Equation, Term
from ._errors import InputError, optional_module

MOST_COLUMNS = 3
PANEL_INCHES = (3.8, 2.9)
BAND_ERRORS = 2


def figure(equations: Sequence[Equation], grid: Mapping[str, Array]) -> Any:
    pyplot = optional_module("matplotlib.pyplot", "plot()")
    terms = [(equation, term) for equation in equations for term in equation.terms.values()]
    ladders = [equation for equation in equations if equation.ladder]
    count = len(terms) + len(ladders)
    if count == 0:
        raise InputError("The result has no equation, so there is nothing to draw.")
    columns = min(count, MOST_COLUMNS)
    rows = -(-count // columns)
    drawing = pyplot.figure(figsize=(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows), constrained_layout=True)
    panels = [drawing.add_subplot(rows, columns, place + 1) for place in range(count)]
    for panel, (equation, term) in zip(panels, terms, strict=False):
        place = _map(panel, term, grid) if len(term.varies_in) > 1 else _curve(panel, term, grid)
        panel.set_title(f"{equation.lhs}: coefficient of {term.name}{place}", fontsize="medium")
    for panel, equation in zip(panels[len(terms) :], ladders, strict=True):
        _ladder(panel, equation)

    # A notebook would show an open figure at the end of the cell, and once more as the cell's value.
    if "inline" in pyplot.get_backend():
        pyplot.close(drawing)
    return drawing


def _curve(panel: Any, term: Term, grid: Mapping[str, Array]) -> str:
    axis = term.varies_in[0] if term.varies_in else next(iter(grid))
    along = grid[axis]
    values, band = term.coefficient.ravel() + 0 * along, BAND_ERRORS * term.error.ravel()
    (line,) = panel.plot(along, values)
    panel.fill_between(along, values - band, values + band, color=line.get_color(), alpha=0.25, linewidth=0)
    if not term.varies_in:
        panel.axhline(0, color="grey", linewidth=0.5)
    panel.set_xlabel(axis)
    return "" if term.varies_in else f"\n{values[0]:.4g} ± {term.error.item():.2g}"


def _map(panel: Any, term: Term, grid: Mapping[str, Array]) -> str:
    """Along the first two axes, through the middle of the others."""
    across, up, *others = term.varies_in
    lengths = zip(grid, term.coefficient.shape, strict=True)
    middle: Any = tuple(slice(None) if axis in (across, up) else length // 2 for axis, length in lengths)
    panel.figure.colorbar(panel.pcolormesh(grid[across], grid[up], term.coefficient[middle].T, shading="auto", rasterized=True), ax=panel)
    panel.set(xlabel=across, ylabel=up)
    return "".join(f", {axis} = {grid[axis][len(grid[axis]) // 2]:.3g}" for axis in others)


def _ladder(panel: Any, equation: Equation) -> None:
    sizes = [len(rung.terms) for rung in equation.ladder]
    panel.plot(sizes, [100 * rung.unexplained for rung in equation.ladder], "o-", markerfacecolor="white")
    for rung in equation.ladder:
        if rung.chosen:
            panel.plot(len(rung.terms), 100 * rung.unexplained, "o", color="C0", label="chosen")
            panel.legend()
    panel.set(xlabel="terms", ylabel="signal left (%)", xticks=sizes, ylim=(0, None))
    panel.set_title(f"{equation.lhs}: ladder of laws", fontsize="medium")
