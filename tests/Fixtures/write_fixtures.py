"""Saves one known field in every way that GpIdent reads, with the writers that scientists use.

    /usr/bin/python3 write_fixtures.py FOLDER [POINTS TIMES]

It needs numpy, scipy, h5py, netCDF4, openpyxl, tifffile and zstandard. FOLDER/cases.tsv lists each file with the flags that it needs and
the largest error that its storage allows. The field obeys u_t = 0.1 u_xx on periodic x in [0, 2 pi) and t in [0, 2].
"""
import pathlib
import sys

import numpy as np

import array_files
import binary_files
import table_files


class Cases:
    def __init__(self, folder, points, times):
        self.folder, self.lines = folder, []
        self.x, self.t = np.arange(points) * 2 * np.pi / points, np.linspace(0, 2, times)
        self.u = sum(np.exp(-0.1 * k * k * self.t) * np.sin(k * self.x[:, None] + k) / k for k in (1, 2, 3))
        self.ranges = f"--grid x=0:{float(self.x[-1])!r} --grid t=0:2"

    def add(self, name, flags="", error=1e-12):
        """Lists a file, and returns the path to write it to."""
        self.lines.append(f"{name}\t{flags}\t{error}\n")
        return self.folder / name


if __name__ == "__main__":
    cases = Cases(pathlib.Path(sys.argv[1]), *([int(count) for count in sys.argv[2:]] or [128, 101]))
    cases.folder.mkdir(parents=True, exist_ok=True)
    array_files.write(cases)
    binary_files.write(cases)
    table_files.write(cases)
    (cases.folder / "cases.tsv").write_text("".join(cases.lines))
