"""The process that stays alive between calls."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import gpident
import pytest
from conftest import Heat
from gpident import _process, _progress

needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="The test sends POSIX signals.")


def waiting() -> subprocess.Popen[bytes]:
    return _process._idle[-1]._process


def test_one_process_serves_many_calls_and_survives_a_refusal(heat: Heat, result: gpident.Result) -> None:
    gpident.identify(heat.u, x=heat.x, t=heat.t)
    first = waiting()
    with pytest.raises(gpident.InputError):
        gpident.identify(heat.u)
    assert gpident.identify(heat.u, x=heat.x, t=heat.t).coefficients == result.coefficients
    assert waiting() is first
    gpident.close()
    assert first.returncode == 0


@needs_signals
def test_ctrl_c_stops_the_run_and_the_next_call_works(heat: Heat) -> None:
    gpident.identify(heat.u, x=heat.x, t=heat.t)
    running = waiting()
    with pytest.raises(KeyboardInterrupt):
        gpident.identify(heat.u, x=heat.x, t=heat.t, set={"route": "joint"}, progress=lambda _: os.kill(os.getpid(), signal.SIGINT))
    assert running.returncode == 0, "It was killed, or is still running."
    Heat.check(gpident.identify(heat.u, x=heat.x, t=heat.t))


def test_a_process_that_dies_is_reported_and_replaced(heat: Heat) -> None:
    gpident.identify(heat.u, x=heat.x, t=heat.t)
    running = waiting()
    with pytest.raises(gpident.GpIdentError, match="ended with code"):
        gpident.identify(heat.u, x=heat.x, t=heat.t, set={"route": "joint"}, progress=lambda _: running.kill())
    Heat.check(gpident.identify(heat.u, x=heat.x, t=heat.t))


def test_threads_get_their_own_answers(heat: Heat) -> None:
    with ThreadPoolExecutor() as pool:
        slow, fast = pool.map(lambda scale: gpident.identify(heat.u, x=heat.x, t=scale * heat.t), [10, 0.1])
    Heat.check(slow, diffusivity=0.01)
    Heat.check(fast, diffusivity=1)


def test_progress_is_shown_and_erased(heat: Heat, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_progress, "PATIENCE_SECONDS", 0)
    gpident.identify(heat.u, x=heat.x, t=heat.t, progress=False)
    assert capsys.readouterr().err == ""
    gpident.identify(heat.u, x=heat.x, t=heat.t, progress=True)
    shown = capsys.readouterr().err
    assert "s  reading the data" in shown
    assert shown.endswith(" \r")


def test_a_missing_command_is_named(heat: Heat, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("GPIDENT_COMMAND", "no-such-gpident")
    with pytest.raises(gpident.GpIdentError, match="no-such-gpident cannot be started"):
        gpident.identify(heat.u, x=heat.x, t=heat.t)


def test_only_numpy_is_required(heat: Heat, result: gpident.Result, monkeypatch: pytest.MonkeyPatch) -> None:
    listing = "import numpy, sys; had = set(sys.modules); import gpident; print(*{m.split('.')[0] for m in set(sys.modules) - had})"
    imported = subprocess.run([sys.executable, "-c", listing], capture_output=True, text=True, check=True).stdout.split()
    assert set(imported) - sys.stdlib_module_names - {"numpy"} == {"gpident"}
    monkeypatch.setitem(sys.modules, "sympy", None)
    with pytest.raises(ImportError, match="pip install sympy"):
        result.to_sympy()
