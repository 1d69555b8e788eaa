"""The line that says what a long run is doing."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable

Progress = bool | Callable[[str], object] | None

PATIENCE_SECONDS = 0.5
COLUMNS = 79


class ProgressLine:
    """Shows the latest activity on standard error once a run has lasted a moment, or hands each to a function."""

    def __init__(self, choice: Progress) -> None:
        self._listener = choice if callable(choice) else None
        self._is_shown = _is_watched() if choice is None else choice is True
        self._started = time.monotonic()
        self._activity = ""
        self._drawn = ""

    def report(self, activity: str) -> None:
        self._activity = activity
        if self._listener is not None:
            self._listener(activity)

    def draw(self) -> None:
        elapsed = time.monotonic() - self._started
        if self._is_shown and self._activity and elapsed >= PATIENCE_SECONDS:
            self._replace(f"{int(elapsed)} s  {self._activity}"[:COLUMNS])

    def erase(self) -> None:
        self._replace("")

    def _replace(self, line: str) -> None:
        if line != self._drawn:
            print(f"\r{line.ljust(len(self._drawn))}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._drawn = line


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
