"""Each kind of term, applied to a function whose derivatives are known."""

import gpident
import numpy as np
import pytest
from gpident import _symbolic

sympy = pytest.importorskip("sympy")
x, y, t = sympy.symbols("x y t")


def right_side(name: str, axes: str = "xt", geometry: str | None = None) -> object:
    """With the coefficient 2x, u = x³t (times y² on a plane), the input T = x, and the constants K = 3 and M = 2."""
    term = gpident.Term(name, np.ones((2, 1)), np.ones((2, 1)), ("x",), "2*x", "c0")
    equation = gpident.Equation("u_t", {name: term}, {"K": gpident.Constant(3, 0), "M": gpident.Constant(2, 0)}, (), "")
    document = {"grid": [{"name": axis} for axis in axes], "inputs": ["T", "lambda"], "configuration": {"geometry": geometry}}
    (found,) = _symbolic.equations([equation], document, formulas=True)
    fields = {"u": x**3 * t * (y**2 if "y" in axes else 1), "T": x, "lambda": t}
    return found.rhs.subs({sympy.Function(field)(*sympy.symbols(list(axes))): value for field, value in fields.items()}).doit()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("1", 1),
        ("u^2*u_x", 3 * x**8 * t**3),
        ("u_xxt", 6 * x),
        ("sin(u)", sympy.sin(x**3 * t)),
        ("abs(u)*u", abs(x**3 * t) * x**3 * t),
        ("log10(u)+max(u,0)", sympy.log(x**3 * t, 10) + sympy.Max(x**3 * t, 0)),
        ("u_x/x", 3 * x * t),
        ("u/(K+u)", x**3 * t / (3 + x**3 * t)),
        ("-u^M", -(x**6) * t**2),
        ("u^-1*2^3^2", 512 / (x**3 * t)),
        ("T*u_x+lambda*T_x", 3 * x**3 * t + t),
        ("(u^2)_xx", 30 * x**4 * t**2),
        ("exp(u)_x", 3 * x**2 * t * sympy.exp(x**3 * t)),
        ("2.5e-1*pi*e", sympy.pi * sympy.E * 0.25),
    ],
)
def test_a_term_under_its_coefficient(name: str, expected: object) -> None:
    assert sympy.expand(right_side(name) - 2 * x * expected) == 0


@pytest.mark.parametrize(
    ("name", "axes", "geometry", "expected"),
    [
        ("flux(u_x)", "xt", None, 18 * x**2 * t),
        ("flux(u)", "xt", None, 8 * x**3 * t),
        ("flux(u_x)+flux(u_y)", "xyt", None, 18 * x**2 * y**2 * t + 4 * x**4 * t),
        ("flux(u_x)", "xt", "spherical", 30 * x**2 * t),
        ("lap(u)", "xt", "cylindrical", 18 * x**2 * t),
        ("lap(u)", "xt", "spherical", 24 * x**2 * t),
        ("lap(u)", "xyt", "polar", 18 * x**2 * y**2 * t + 4 * x**2 * t),
        ("u_x/r", "xt", "cylindrical", 6 * x**2 * t),
    ],
)
def test_operators_follow_the_geometry(name: str, axes: str, geometry: str | None, expected: object) -> None:
    assert sympy.expand(right_side(name, axes, geometry) - expected) == 0


@pytest.mark.parametrize("name", ["print(u)", "u.real", "u[0]", "'u'", "(u", "w"])
def test_other_text_is_refused(name: str) -> None:
    with pytest.raises(gpident.InputError, match="no term or formula"):
        right_side(name)


def test_the_identified_equation_is_solved_by_its_own_modes(result: gpident.Result) -> None:
    (equation,) = result.to_sympy()
    mode = sympy.exp(-4 * result.coefficients["u_t"]["u_xx"].item() * t) * sympy.sin(2 * x)
    remainder = (equation.lhs - equation.rhs).subs(sympy.Function("u")(x, t), mode).doit()
    assert float(remainder.subs({x: 1, t: 1})) == pytest.approx(0, abs=1e-12)


@pytest.mark.filterwarnings("ignore::gpident.ResultWarning")
def test_a_fitted_constant_reaches_every_form_of_the_equation() -> None:
    """u = exp(v) with v = a + (b - a) exp(-t/2) solves u_t = -u log(u/K) / 2, where K = exp(a)."""
    places, times = np.linspace(0, 3, 60), np.linspace(0, 4, 50)
    u = 3 * np.exp(1.5 * np.sin(2 * places[:, None]) * np.exp(-times / 2))
    found = gpident.identify(u, x=places, t=times, noise=0.1, set={"dictionary.terms": ["u*log(u/K)", "u_xx"]})
    assert found.equations[0].constants["K"].value == pytest.approx(3, rel=0.01)
    assert float(found.to_sympy()[0].rhs.subs(sympy.Function("u")(x, t), 6)) == pytest.approx(-3 * np.log(2), rel=0.02)
    assert "K = " in repr(found)
    assert "K &= " in found._repr_latex_()


@pytest.mark.filterwarnings("ignore::gpident.ResultWarning")
def test_a_field_without_time_is_a_function_of_space_alone() -> None:
    across, up = np.linspace(0, 2, 50), np.linspace(0, 1, 44)
    u = sum(np.exp(-k * up) * np.sin(k * across[:, None] + k) / k for k in (1, 2, 3))
    (equation,) = gpident.identify(u, x=across, y=up, lhs="u_xx", noise=0.1).to_sympy()
    assert float(equation.rhs.coeff(sympy.Function("u")(x, y).diff(y, 2))) == pytest.approx(-1, rel=0.02)
