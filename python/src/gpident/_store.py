"""The files of a result, held in memory."""

from __future__ import annotations

import contextlib
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ._errors import InputError


@dataclass(frozen=True)
class Stored:
    """The bytes of result.json, coefficients.npz and, where there is one, report.html."""

    document: bytes
    arrays: bytes
    report: bytes | None

    @staticmethod
    def read(folder: Path) -> Stored:
        page = folder / "report.html"
        report = page.read_bytes() if page.exists() else None
        return Stored((folder / "result.json").read_bytes(), (folder / "coefficients.npz").read_bytes(), report)

    def write(self, folder: Path) -> None:
        """Drafts all files before it replaces any. The document goes last, so that a script can wait for it."""
        files = {"report.html": self.report, "coefficients.npz": self.arrays, "result.json": self.document}
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".gpident-", dir=folder) as drafts:
                for name, content in files.items():
                    if content is not None:
                        Path(drafts, name).write_bytes(content)
                for name, content in files.items():
                    if content is None:
                        (folder / name).unlink(missing_ok=True)
                    else:
                        os.replace(Path(drafts, name), folder / name)
        except OSError as error:
            raise InputError(f'The result cannot be written to "{folder}": {error.strerror}. Choose another folder.') from error

    @contextlib.contextmanager
    def on_disk(self) -> Iterator[Path]:
        """A folder with the result, for the length of a command."""
        with tempfile.TemporaryDirectory(prefix="gpident-") as scratch:
            self.write(Path(scratch))
            yield Path(scratch)
