"""A recording whose equation is known exactly: u_t = 0.1 u_xx."""

from dataclasses import dataclass

import gpident
import numpy as np
import pytest


@dataclass(frozen=True)
class Heat:
    x: np.ndarray
    t: np.ndarray
    u: np.ndarray

    @staticmethod
    def exact(x: np.ndarray, t: np.ndarray, waves: tuple[int, ...] = (1, 2, 3)) -> np.ndarray:
        return sum(np.exp(-0.1 * k * k * t) * np.sin(k * x + k) / k for k in waves)

    @staticmethod
    def of(points: int, frames: int, waves: tuple[int, ...] = (1, 2, 3)) -> "Heat":
        x, t = np.linspace(0, 2 * np.pi, points, endpoint=False), np.linspace(0, 2, frames)
        u = Heat.exact(x[:, None], t, waves)
        return Heat(x, t, u + 0.005 * u.std() * np.random.default_rng(0).standard_normal(u.shape))

    @staticmethod
    def check(result: gpident.Result, diffusivity: float = 0.1) -> None:
        assert list(result.coefficients["u_t"]) == ["u_xx"]
        assert result.coefficients["u_t"]["u_xx"] == pytest.approx(diffusivity, rel=0.03)


@pytest.fixture(scope="session")
def heat() -> Heat:
    return Heat.of(64, 41)


@pytest.fixture(scope="session")
def result(heat: Heat) -> gpident.Result:
    return gpident.identify(heat.u, x=heat.x, t=heat.t)
