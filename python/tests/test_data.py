"""Each kind of data that identify takes."""

import datetime
import os
from pathlib import Path

import gpident
import numpy as np
import pytest
from conftest import Heat


def test_an_array(result: gpident.Result) -> None:
    Heat.check(result)


def test_time_may_come_first_and_a_step_may_stand_for_it(heat: Heat, result: gpident.Result) -> None:
    turned = gpident.identify(heat.u.T, x=heat.x, t=0.05)
    assert turned.coefficients["u_t"]["u_xx"] == pytest.approx(result.coefficients["u_t"]["u_xx"], rel=1e-6)


def test_a_list_of_rows_is_one_array(heat: Heat) -> None:
    Heat.check(gpident.identify(heat.u.tolist(), x=list(heat.x), t="0:2"))
    Heat.check(gpident.identify(list(heat.u), x=heat.x, t=heat.t))


def test_a_square_array_warns_until_its_axes_are_named() -> None:
    square = Heat.of(48, 48)
    with pytest.warns(gpident.ResultWarning, match="axis-order"):
        Heat.check(gpident.identify(square.u, x=square.x, t=square.t))
    Heat.check(gpident.identify(square.u.T, x=square.x, t=square.t, axes="t,x"))


def test_masked_values_are_not_measured(heat: Heat) -> None:
    spoilt = heat.u.copy()
    spoilt[10:13, 20:23] = 0.0
    with pytest.warns(gpident.ResultWarning, match="missing-values: 9 of"):
        Heat.check(gpident.identify(np.ma.masked_equal(spoilt, 0.0), x=heat.x, t=heat.t))


def test_a_dict_of_fields(heat: Heat) -> None:
    carried = np.sin(heat.x[:, None] - 0.5 * heat.t) + np.cos(4 * (heat.x[:, None] - 0.5 * heat.t))
    found = gpident.identify({"u": heat.u, "file": carried}, x=heat.x, t=heat.t, set={"dictionary.terms": ["u_xx", "file_x", "u"]})
    Heat.check(found)
    assert found.coefficients["file_t"] == {"file_x": pytest.approx(-0.5, rel=0.01)}


def test_runs_on_different_grids_share_an_equation_and_each_can_be_forecast() -> None:
    runs = [Heat.of(64, 41, waves=(1, 2)), Heat.of(48, 30, waves=(3, 4))]
    found = gpident.identify([run.u for run in runs], x=[run.x for run in runs], t=[run.t for run in runs])
    Heat.check(found)
    assert found.predict()["u"] == pytest.approx(runs[0].u, abs=0.02)
    assert found.predict(run=2)["u"] == pytest.approx(runs[1].u, abs=0.02)


def test_dates_become_seconds(heat: Heat) -> None:
    start = datetime.datetime(2024, 6, 1, tzinfo=datetime.timezone.utc)
    dates = [start + datetime.timedelta(seconds=round(1000 * t)) for t in heat.t]
    Heat.check(gpident.identify(heat.u, x=heat.x, t=dates), diffusivity=1e-4)


def test_a_path_is_taken_from_the_current_folder(heat: Heat, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    np.save("-rod ü.npy", heat.u)
    np.savetxt("times.txt", heat.t)
    Heat.check(gpident.identify("-rod ü.npy", x=heat.x, t="times.txt", axes=["x", "t"]))


def test_an_xarray_object_names_its_own_dimensions() -> None:
    xarray = pytest.importorskip("xarray")
    square = Heat.of(48, 48)
    time = np.datetime64("2024-06-01") + (1e12 * square.t).astype("timedelta64[ns]")
    array = xarray.DataArray(square.u.T, coords={"time": time, "depth": square.x, "site": "north"}, dims=["time", "depth"], name="T")
    Heat.check(gpident.identify(array), diffusivity=1e-4)
    Heat.check(gpident.identify(xarray.Dataset({"T": array.transpose(), "other": array**2}), field="T"), diffusivity=1e-4)


def test_a_long_table(heat: Heat) -> None:
    pandas = pytest.importorskip("pandas")
    x, t = np.meshgrid(heat.x, heat.t, indexing="ij")
    table = pandas.DataFrame({"place": x.ravel(), "moment": t.ravel(), "value": heat.u.ravel()}).sample(frac=1, random_state=0)
    Heat.check(gpident.identify(table, x="place", t="moment"))


@pytest.mark.filterwarnings("ignore::gpident.ResultWarning")
def test_a_loggers_table() -> None:
    """A daily and a slower wave sink into soil whose diffusivity is 0.007 cm²/s."""
    pandas = pytest.importorskip("pandas")
    seconds, noise = 3600.0 * np.arange(144), np.random.default_rng(0)
    table = pandas.DataFrame({"RECORD": np.arange(144), "BattV": 12.6}, index=pandas.to_datetime(1718000000 + seconds, unit="s"))
    for depth in (2, 5, 10, 15, 20, 30, 40):
        rates = 2 * np.pi / 86400 / np.array([[1], [3.3]])
        lags = depth * np.sqrt(rates / (2 * 0.007))
        table[f"T_{depth}cm"] = 15 + (5 * np.exp(-lags) * np.sin(rates * seconds - lags)).sum(axis=0) + noise.normal(0, 0.02, 144)
    found = gpident.identify(table, crop={"x": (None, 30)})
    Heat.check(found, diffusivity=0.007)
    assert found.grid["x"][-1] == pytest.approx(30)
    assert [list(rung.terms) for rung in found.ladder["u_t"] if rung.chosen] == [["u_xx"]]


@pytest.mark.parametrize(
    ("data", "flags", "message"),
    [
        (np.zeros((64, 41)), {"axes": "t,x"}, "Use --axes x,t"),
        (np.zeros((64, 41)), {"presset": "auto"}, "There is no option --presset"),
        (np.zeros((64, 41)), {"set": {"solver.name": "none"}}, 'no solver is called "none"'),
        (np.zeros((64, 41)), {"preset": ""}, "preset is empty"),
        (np.zeros((64, 41)), {"config": {"solver": object()}}, "A configuration holds"),
        ("absent.npz", {}, "absent.npz"),
        ([[1, 2], [3]], {}, "no array of numbers"),
        (object(), {}, "no array of numbers"),
        (None, {}, "hold no array"),
        ([], {}, "empty list"),
    ],
)
@pytest.mark.filterwarnings("ignore:Creating an ndarray")
def test_bad_input_raises_our_message(heat: Heat, data: object, flags: dict[str, object], message: str) -> None:
    with pytest.raises(gpident.InputError, match=message) as refusal:
        gpident.identify(data, x=heat.x, t=heat.t, **flags)
    assert isinstance(refusal.value, ValueError)
    assert f"{os.sep}data.npz" not in str(refusal.value), "The scratch folder means nothing to the caller."
