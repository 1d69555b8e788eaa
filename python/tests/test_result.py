"""What a result holds and does."""

import pickle
from pathlib import Path

import gpident
import numpy as np
import pytest
from conftest import Heat


def test_the_error_bar_covers_the_truth(result: gpident.Result) -> None:
    value, error = result.coefficients["u_t"]["u_xx"], result.errors["u_t"]["u_xx"]
    assert value.shape == error.shape == (1, 1)
    assert abs(value - 0.1) < 4 * error < 0.002
    with pytest.raises(ValueError, match="read-only"):
        value[0, 0] = 1


def test_a_doubt_is_raised_at_the_callers_line_kept_and_typeset() -> None:
    mode = Heat.of(64, 41, waves=(1,))
    with pytest.warns(gpident.ResultWarning) as raised:
        found = gpident.identify(mode.u, x=mode.x, t=mode.t)
    assert [entry.message for entry in raised] == list(found.warnings)
    assert raised[0].filename == __file__
    assert found.warnings[0].code in found._repr_latex_()
    assert "%" not in found._repr_latex_()


def test_it_shows_as_mathematics(result: gpident.Result) -> None:
    assert repr(result).startswith("u_t = 0.")
    assert result._repr_latex_().startswith("$$\\begin{aligned}\n  u_{t} &= 0.")
    assert result._repr_latex_().endswith("u_{xx}\n\\end{aligned}$$")


def test_the_forecast_follows_the_exact_solution(result: gpident.Result) -> None:
    forecast = result.predict(until=4)
    assert forecast["t"][-1] == pytest.approx(4)
    assert forecast["u"] == pytest.approx(Heat.exact(forecast["x"][:, None], forecast["t"]), abs=0.01)
    assert "Relative L1 error" in forecast.summary


def test_a_forecast_obeys_the_stated_ends() -> None:
    x, t = np.linspace(0, np.pi, 60), np.linspace(0, 2, 41)

    def rod(times: np.ndarray) -> np.ndarray:
        return sum(np.exp(-0.1 * k * k * times) * np.sin(k * x[:, None]) / k for k in (0.5, 1.5, 3.5))

    forecast = gpident.identify(rod(t), x=x, t=t, noise=0.2).predict(until=5, boundary={"x": ("fixed:0", "no-flux")})
    assert forecast["u"] == pytest.approx(rod(forecast["t"]), abs=0.02)


def test_a_saved_result_loads_and_forecasts_another_recording(result: gpident.Result, tmp_path: Path) -> None:
    (tmp_path / "notes.txt").write_text("mine")
    result.save(tmp_path)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["coefficients.npz", "notes.txt", "report.html", "result.json"]
    loaded, other = gpident.load(tmp_path), Heat.of(48, 30, waves=(2, 4))
    assert loaded.coefficients == result.coefficients
    assert loaded.predict(other.u, x=other.x, t=other.t)["u"] == pytest.approx(other.u, abs=0.02)
    with pytest.raises(gpident.InputError, match="does not hold its data"):
        loaded.predict()
    loaded.save(tmp_path, report=False)
    assert not (tmp_path / "report.html").exists()


def test_a_report_never_shows_another_model(heat: Heat, tmp_path: Path) -> None:
    np.savez(tmp_path / "rod.npz", u=heat.u, x=heat.x, t=heat.t)
    found = gpident.identify(tmp_path / "rod.npz")
    np.savez(tmp_path / "rod.npz", u=heat.u, x=heat.x, t=2 * heat.t)
    with pytest.warns(gpident.ResultWarning, match="no-report"):
        found.save(tmp_path / "saved")
    Heat.check(gpident.load(tmp_path / "saved"))
    assert not (tmp_path / "saved" / "report.html").exists()


def test_out_saves_at_once_and_damage_is_refused(heat: Heat, tmp_path: Path) -> None:
    gpident.identify(heat.u, x=heat.x, t=heat.t, out=tmp_path, config={"dictionary": {"maxDegree": 1}})
    assert (tmp_path / "report.html").exists()
    assert gpident.load(tmp_path / "result.json").document["configuration"]["dictionary"]["maxDegree"] == 1
    (tmp_path / "coefficients.npz").write_bytes(b"PK")
    with pytest.raises(gpident.InputError, match="damaged"):
        gpident.load(tmp_path)


def test_it_survives_pickling(result: gpident.Result) -> None:
    assert pickle.loads(pickle.dumps(result)).coefficients == result.coefficients


def test_a_varying_coefficient_is_drawn_and_becomes_a_formula(heat: Heat) -> None:
    pytest.importorskip("matplotlib").use("agg")
    sympy = pytest.importorskip("sympy")
    found = gpident.identify(Heat.exact(heat.x[:, None], heat.t + heat.t**2 / 2), x=heat.x, t=heat.t, noise=0.1)
    times, values = found.plot().axes[0].lines[0].get_data()
    assert values == pytest.approx(0.1 * (1 + times), rel=0.03)
    x, t = sympy.symbols("x t")
    curvature = sympy.Function("u")(x, t).diff(x, 2)
    assert float(found.to_sympy()[0].rhs.coeff(curvature).subs(t, 1)) == pytest.approx(0.2, rel=0.02)
    assert found.to_sympy(formulas=False)[0].rhs == sympy.Function("c0")(t) * curvature
