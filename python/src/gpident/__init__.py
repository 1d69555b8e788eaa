"""Finds the partial differential equation behind a noisy recording.

    result = gpident.identify(u, x=x, t=t)

The work is done by the command gpident, which this package carries and keeps running between calls.
"""

from ._api import identify, load
from ._equations import Constant, Equation, Rung, Term
from ._errors import GpIdentError, InputError, ResultWarning
from ._process import close
from ._result import Forecast, Result

__all__ = [
    "Constant",
    "Equation",
    "Forecast",
    "GpIdentError",
    "InputError",
    "Result",
    "ResultWarning",
    "Rung",
    "Term",
    "close",
    "identify",
    "load",
]
