"""Writes samples/data/soil-logger.csv: a simulated soil probe, whose sensors have noise and offsets."""

import sys
from datetime import datetime, timedelta

import numpy as np

DIFFUSIVITY = 6e-3  # cm²/s
DEPTHS = np.array([2, 5, 10, 16, 24, 35, 50])  # cm
OFFSETS = np.array([0.0, 0.2, -0.15, 0.1, -0.2, 0.15, 0.0])  # K
NOISE = 0.03  # K
WAVES = [(0.5, 1.2, 0.8), (1.0, 5.0, -2.0), (2.7, 1.5, 1.0), (7.3, 2.0, 0.3)]  # days, K at the surface, phase


def temperatures(seconds: np.ndarray) -> np.ndarray:
    """The exact solution of the heat equation below a surface that warms and cools in waves."""
    total = np.full((len(seconds), len(DEPTHS)), 9.0)
    for days, amplitude, phase in WAVES:
        frequency = 2 * np.pi / (86400 * days)
        lag = DEPTHS * np.sqrt(frequency / (2 * DIFFUSIVITY))
        total += amplitude * np.exp(-lag) * np.cos(frequency * seconds[:, None] - lag + phase)
    return total


def main(path: str) -> None:
    random = np.random.default_rng(0)
    seconds = 1800.0 * np.arange(288)
    readings = temperatures(seconds) + OFFSETS + NOISE * random.standard_normal((len(seconds), len(DEPTHS)))
    battery = 12.8 + 0.4 * np.sin(2 * np.pi * seconds / 86400)
    with open(path, "w", encoding="utf-8", newline="\n") as file:
        print("TIMESTAMP", "BattV", *(f"T_{depth}cm" for depth in DEPTHS), sep=",", file=file)
        for second, volts, row in zip(seconds, battery, readings, strict=True):
            stamp = datetime(2025, 4, 10) + timedelta(seconds=second)
            print(f"{stamp:%Y%m%d%H%M}", f"{volts:.2f}", *(f"{value:.2f}" for value in row), sep=",", file=file)


if __name__ == "__main__":
    main(sys.argv[1])
