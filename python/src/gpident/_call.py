"""A command's data and flags, kept so that it can be run again."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _data, _flags, _process
from ._errors import InputError
from ._progress import Progress

FLAG_HINT = 'In Python a flag is a keyword: --axes x,t is axes="x,t", and --grid x=0:1 is x="0:1".'


class Call:
    """Owns a scratch folder with a copy of the data that were in memory, so later changes to those do not reach it."""

    def __init__(self, data: Any, coordinates: Mapping[str, Any], flags: Mapping[str, Any]) -> None:
        self._scratch = Path(tempfile.mkdtemp(prefix="gpident-"))
        weakref.finalize(self, _remove, self._scratch, os.getpid())
        files = _data.write(data, coordinates, flags, self._scratch)
        self.paths = files.paths
        self.warnings = files.warnings
        self.words = _flags.spell(files.flags, self._scratch)
        self.folder = os.getcwd()

    def words_of(self, *names: str) -> list[str]:
        """The words of some of the flags."""
        return [word for word in self.words if word.partition("=")[0].removeprefix("--") in names]

    def run(self, arguments: list[str], progress: Progress) -> _process.Printed:
        """Runs a command in the folder where the call was first made."""
        try:
            return _process.run(arguments, progress, self.folder if os.path.isdir(self.folder) else None)
        except InputError as error:
            message = str(error).replace(f"{self._scratch}{os.sep}", "")
            raise InputError(f"{message}\n{FLAG_HINT}" if "--" in message else message) from None


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
