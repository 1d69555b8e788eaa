"""Turns equations into sympy expressions. Texts are parsed, never run, since a result may come from anywhere."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ._equations import Equation, Term
from ._errors import InputError, optional_module

OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
FUNCTIONS = {name: name for name in "sin cos tan asin acos atan sinh cosh tanh sech exp log sqrt sign".split()}
FUNCTIONS |= {"abs": "Abs", "min": "Min", "max": "Max"}

# How many directions curve round the centre.
CURVED = {"cylindrical": 1, "polar": 1, "spherical": 2}

TOKEN = re.compile(r"(?P<number>[\d.]+(?:[eE][+-]?\d+)?)|(?<=\))_(?P<axes>[xyzt]+)|(?P<word>\w+)")


def equations(found: Sequence[Equation], document: Mapping[str, Any], formulas: bool) -> Any:
    sympy = optional_module("sympy", "to_sympy()")
    fields = [equation.lhs.partition("_")[0] for equation in found] + document["inputs"]

    # Data without time are stored as one frame.
    axes = [axis["name"] for axis in document["grid"] if (axis["name"], axis.get("count")) != ("t", 1)]
    space = Space(sympy, axes, fields, document["configuration"].get("geometry"))
    return sympy.Tuple(*(space.equation(equation, formulas) for equation in found if equation.terms))


class Space:
    """The axes, fields and geometry that the words of a term refer to."""

    def __init__(self, sympy: Any, axes: Sequence[str], fields: Sequence[str], geometry: str | None) -> None:
        self._sympy = sympy
        self._axes = {name: sympy.Symbol(name) for name in axes}
        self._space = [symbol for name, symbol in self._axes.items() if name != "t"]
        self._fields = {name: sympy.Function(name)(*self._axes.values()) for name in fields}
        self._curved = CURVED.get(geometry or "", 0)

    def equation(self, equation: Equation, formulas: bool) -> Any:
        constants = {self._sympy.Symbol(name): constant.value for name, constant in equation.constants.items()}
        summands = [self._summand(term, formulas).subs(constants) for term in equation.terms.values()]
        return self._sympy.Eq(self._read(equation.lhs), self._sympy.Add(*summands), evaluate=False)

    def _summand(self, term: Term, formulas: bool) -> Any:
        if not term.varies_in:
            coefficient = self._sympy.Float(term.coefficient.item())
        elif formulas and term.formula is not None:
            coefficient = self._read(term.formula)
        else:
            coefficient = self._sympy.Function(term.symbol)(*(self._axes[axis] for axis in term.varies_in))
        return self._read(term.name, coefficient) if re.search(r"\bflux\(", term.name) else coefficient * self._read(term.name)

    def _read(self, text: str, coefficient: Any = None) -> Any:
        # Python's parser gets the operators and brackets. Each name and number is hidden from it, as `lambda` and `007` must be.
        tokens: list[re.Match[str]] = []

        def hide(token: re.Match[str]) -> str:
            tokens.append(token)
            return f".{token['axes']}" if token["axes"] else f" _{len(tokens) - 1} "

        def build(node: ast.expr) -> Any:
            match node:
                case ast.BinOp(left, sign, right):
                    return OPERATORS[type(sign)](build(left), build(right))
                case ast.UnaryOp(sign, operand):
                    return OPERATORS[type(sign)](build(operand))
                case ast.Attribute(inner, axes):
                    return self._derivative(build(inner), axes)
                case ast.Call(ast.Name(name), arguments):
                    return self._call(tokens[int(name[1:])][0], [build(argument) for argument in arguments], coefficient)
                case ast.Name(name):
                    token = tokens[int(name[1:])]
                    return self._word(token[0]) if token["word"] else self._number(token[0])
            raise SyntaxError(text)

        try:
            return build(ast.parse(TOKEN.sub(hide, text).replace("^", "**").strip(), mode="eval").body)
        except (SyntaxError, KeyError, TypeError, ValueError) as error:
            raise InputError(f'The result holds "{text}", which is no term or formula. Run identify again.') from error

    def _number(self, digits: str) -> Any:
        return self._sympy.Integer(int(digits)) if digits.isdigit() else self._sympy.Float(float(digits))

    def _word(self, word: str) -> Any:
        field, _, axes = word.partition("_")
        if field in self._fields:
            return self._derivative(self._fields[field], axes)
        radius = {"r": self._space[0]} if self._curved else {}
        known = {"pi": self._sympy.pi, "e": self._sympy.E, **radius, **self._axes}
        return self._sympy.Symbol(word) if word[0].isupper() else known[word]

    def _derivative(self, expression: Any, axes: str) -> Any:
        return self._sympy.Derivative(expression, *(self._axes[axis] for axis in axes)) if axes else expression

    def _call(self, name: str, arguments: Sequence[Any], coefficient: Any) -> Any:
        if name == "lap":
            return self._sympy.Add(*(self._divergence(self._sympy.Derivative(arguments[0], axis), axis) for axis in self._space))
        if name == "flux":
            own = {axis for derivative in arguments[0].atoms(self._sympy.Derivative) for axis in derivative.variables}
            (axis,) = own.intersection(self._space) or self._space
            return self._divergence(coefficient * arguments[0], axis)
        return self._sympy.log(*arguments, 10) if name == "log10" else getattr(self._sympy, FUNCTIONS[name])(*arguments)

    def _divergence(self, flow: Any, axis: Any) -> Any:
        radius = self._space[0]
        if self._curved and axis != radius:
            return self._sympy.Derivative(flow, axis) / radius**2
        return self._sympy.Derivative(radius**self._curved * flow, axis) / radius**self._curved
