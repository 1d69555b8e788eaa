"""Builds the wheel: the package, with a self-contained gpident for this platform inside it.

pip calls this module as the build backend. It also runs by itself: python3 build_wheel.py FOLDER [OPTIONS OF dotnet publish].
"""

from __future__ import annotations

import base64
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree

PACKAGE = Path(__file__).resolve().parent / "src" / "gpident"
ROOT = PACKAGE.parents[2]

METADATA = """\
Metadata-Version: 2.1
Name: gpident
Version: {version}
Summary: Finds the PDE behind a noisy recording, with coefficients that may vary in space and time.
Author: The GpIdent authors
License: MIT
Requires-Python: >=3.10
Requires-Dist: numpy>=1.22
Provides-Extra: all
Requires-Dist: matplotlib; extra == "all"
Requires-Dist: sympy; extra == "all"
Description-Content-Type: text/markdown

{description}"""


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """The hook of PEP 517. Returns the name of the wheel."""
    return build(Path(wheel_directory), ["--configuration", "Release"]).name


def build(folder: Path, publish_options: Sequence[str]) -> Path:
    """Writes the wheel into a folder, and returns its path."""
    version = ElementTree.parse(ROOT / "Directory.Build.props").findtext("PropertyGroup/Version", "")
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
    info = f"gpident-{version}.dist-info"
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, "tree")
        shutil.copytree(PACKAGE, tree / "gpident", ignore=shutil.ignore_patterns("__pycache__"))
        publish(tree / "gpident" / "bin", publish_options)
        describe(tree / info, version, tag)
        draft = Path(scratch, f"gpident-{version}-{tag}.whl")
        pack(tree, f"{info}/RECORD", draft)
        folder.mkdir(parents=True, exist_ok=True)
        return Path(shutil.move(draft, folder / draft.name))


def publish(folder: Path, options: Sequence[str]) -> None:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("Building the wheel needs the .NET 10 SDK, but dotnet is not on the path. Using the wheel does not.")
    call = [dotnet, "publish", str(ROOT / "src" / "Cli"), "--self-contained", "--output", str(folder)]
    if subprocess.run([*call, "--verbosity", "quiet", "-p:RunAnalyzers=false", *options], check=False).returncode != 0:
        raise SystemExit("The command could not be built. See the errors above.")
    for documentation in folder.glob("*.xml"):
        documentation.unlink()


def describe(folder: Path, version: str, tag: str) -> None:
    texts = {
        "METADATA": METADATA.format(version=version, description=(ROOT / "docs" / "python.md").read_text(encoding="utf-8")),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: gpident\nRoot-Is-Purelib: false\nTag: {tag}\n",
        "entry_points.txt": "[console_scripts]\ngpident = gpident._process:main\n",
        "LICENSE": (ROOT / "LICENSE").read_text(encoding="utf-8"),
    }
    folder.mkdir()
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())


def pack(tree: Path, record: str, wheel: Path) -> None:
    def entries(archive: zipfile.ZipFile) -> Iterator[str]:
        for file in sorted(path for path in tree.rglob("*") if path.is_file()):
            name, content = file.relative_to(tree).as_posix(), file.read_bytes()
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if os.access(file, os.X_OK) else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=1)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
            yield f"{name},sha256={digest},{len(content)}\n"

    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr(record, "".join(entries(archive)) + f"{record},,\n")


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        raise SystemExit(__doc__)
    print(build(Path(sys.argv[1]), sys.argv[2:]))
