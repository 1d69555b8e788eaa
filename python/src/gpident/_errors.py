"""What the package raises."""

from __future__ import annotations

import importlib
import warnings
from collections.abc import Iterable
from typing import Any


class GpIdentError(RuntimeError):
    """A run failed, as when a plugin throws or a forecast blows up."""


class InputError(GpIdentError, ValueError):
    """The data, a flag or a configuration cannot be used. The message says what, where and what to do."""


class ResultWarning(UserWarning):
    """A doubt about a result. `code` is a stable name to test for, and `message` says what was seen and what to do."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def warn_caller(doubts: Iterable[ResultWarning]) -> None:
    """Raises warnings at the line that called the calling function."""
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)


def optional_module(name: str, user: str) -> Any:
    """Imports a package that only some methods need."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.split(".")[0]
        raise ImportError(f"{user} needs {package}. Install it, as with: pip install {package}") from error
