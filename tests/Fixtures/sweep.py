"""Writes files with seeded choices among their writers' options, and beside each what the writer's own library reads from it.

    /usr/bin/python3 sweep.py FOLDER KIND COUNT

KIND is hdf5, netcdf, tiff, numpy or matlab. FOLDER/sweep.tsv lists each array: its file, name, shape and the file of its values,
which are little-endian doubles with NaN for those that are missing.
"""
import pathlib
import sys
import warnings

import numpy as np

import sweep_arrays
import sweep_hdf5
import sweep_netcdf

WRITERS = {
    "hdf5": sweep_hdf5.write,
    "netcdf": sweep_netcdf.write,
    "tiff": sweep_arrays.write_tiff,
    "numpy": sweep_arrays.write_numpy,
    "matlab": sweep_arrays.write_matlab,
}


class Dice:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def pick(self, *choices):
        return choices[self.random.integers(len(choices))]

    def chance(self, share):
        return bool(self.random.random() < share)

    def between(self, least, most):
        return int(self.random.integers(least, most + 1))

    def number_type(self, codes="i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8"):
        return np.dtype(self.pick("<", ">") + self.pick(*codes.split()))

    def values(self, shape, dtype):
        """Never 0. Often the first half is constant, so that some chunks can be compressed and others cannot."""
        dtype = np.dtype(dtype)
        if dtype.names:
            values = np.zeros(shape, dtype)
            for name in dtype.names:
                values[name] = self.values(values[name].shape, dtype[name].base)
            return values
        if dtype.kind in "iu":
            native = dtype.newbyteorder("=")
            most = self.pick(100, np.iinfo(native).max - 3)
            values = np.asarray(self.random.integers(-most if dtype.kind == "i" else 1, most, shape, native))
        else:
            values = np.asarray(100 * self.random.normal(size=shape) + (7j if dtype.kind == "c" else 0))
        if self.chance(0.5):
            values.flat[:values.size // 2] = 3
        return np.where(values == 0, 1, values).astype(dtype)

    def record_type(self, depth=0):
        def member(name):
            kind = self.record_type(depth + 1) if depth < 2 and self.chance(0.2) else self.number_type()
            return (name, kind, self.pick((), (), (3,), (2, 3)))
        return np.dtype([member(name) for name in "abc"[:self.between(1, 3)]], align=self.chance(0.5))


def members(name, values):
    if values.dtype.names:
        return [column for member in values.dtype.names for column in members(f"{name}.{member}", values[member])]
    return [(name, values)]


def main(folder, kind, count):
    warnings.simplefilter("ignore")
    lines = []
    for seed in range(count):
        path = folder / f"{kind}-{seed}"
        for whole, array in WRITERS[kind](path, Dice(seed)).items():
            for name, values in members(whole, np.asarray(array)):
                parts = [values.real, values.imag] if np.iscomplexobj(values) else [values]
                np.asarray(parts, "<f8").tofile(folder / f"{len(lines)}.values")
                lines.append(f"{path.name}\t{name}\t{'x'.join(map(str, values.shape))}\t{len(lines)}.values\n")
    (folder / "sweep.tsv").write_text("".join(lines))


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
