"""The equations of a result, as result.json and coefficients.npz hold them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Term:
    """A term with its coefficient. The arrays have the dimensions (x, y, z, t), with length 1 along each axis on which it is constant."""

    name: str
    """Such as `u_xx` or `u^2*u_x`."""
    coefficient: Array = field(repr=False)
    error: Array = field(repr=False)
    """One standard error, given that the terms are right."""
    varies_in: tuple[str, ...]
    formula: str | None
    """A closed form within the error band of a coefficient that varies, where one fits."""
    symbol: str
    """What the coefficient is called in the report and in coefficients.npz, such as `c0`."""


@dataclass(frozen=True)
class Constant:
    """A fitted number inside a term, such as K in `u/(K+u)`."""

    value: float
    error: float


@dataclass(frozen=True)
class Rung:
    """The best model of one size."""

    terms: dict[str, float]
    """The median of each term's coefficient."""
    unexplained: float
    """The share of the signal that it leaves."""
    chosen: bool
    well_posed: bool


@dataclass(frozen=True, eq=False, repr=False)
class Equation:
    """One field's equation. It has no terms if the data support none."""

    lhs: str
    terms: dict[str, Term]
    constants: dict[str, Constant]
    ladder: tuple[Rung, ...]
    compact: str
    """The equation as a physicist writes it."""

    def __repr__(self) -> str:
        return ", ".join([self.compact, *(f"{name} = {fit.value:.4g} ± {fit.error:.2g}" for name, fit in self.constants.items())])


def read_equation(stored: Mapping[str, Any], arrays: Mapping[str, Array], has_formulas: bool) -> Equation:
    terms = {
        term["name"]: Term(
            term["name"],
            arrays[term["array"]],
            arrays[term["array"] + "_sd"],
            tuple(term["variesIn"]),
            term.get("formula") if has_formulas else None,
            term["array"],
        )
        for term in stored["terms"]
    }
    constants = {entry["name"]: Constant(entry["value"], float(entry["standardError"])) for entry in stored.get("constants", [])}
    ladder = tuple(_read_rung(rung) for rung in stored.get("ladder", []))
    compact = stored.get("compact") if has_formulas else None
    return Equation(stored["lhs"], terms, constants, ladder, compact or _expanded(stored["lhs"], terms))


def _read_rung(stored: Mapping[str, Any]) -> Rung:
    terms = {term["name"]: float(term["typical"]) for term in stored["terms"]}
    return Rung(terms, float(stored["unexplained"]), stored["chosen"], stored["wellPosed"])


def _expanded(lhs: str, terms: Mapping[str, Term]) -> str:
    """For a result that holds no compact form of its arrays."""

    def summand(term: Term) -> str:
        size = f"{term.symbol}({','.join(term.varies_in)})" if term.varies_in else f"{term.coefficient.item():.4g}"
        return size if term.name == "1" else f"{size}*{term.name}"

    return f"{lhs} = {' + '.join(map(summand, terms.values()))}".replace("+ -", "- ") if terms else f"{lhs}: no equation"
