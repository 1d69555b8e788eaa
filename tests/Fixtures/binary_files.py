"""The field under the rarer options of the binary formats, inside gzip, zstd and zip, and beside variables that cannot be read."""
import gzip
import struct
import zipfile

import h5py
import netCDF4
import numpy as np
import scipy.io
import tifffile
import zstandard


def write(cases):
    for writer in (array_files, hdf5_files, timed_frames, netcdf_files, packed_files, tiff_files, odd_variables, refused_files):
        writer(cases, cases.x, cases.t, cases.u)


def timed_frames(cases, x, t, u):
    with h5py.File(cases.add("time-on-groups.h5"), "w") as groups, h5py.File(cases.add("time-on-arrays.h5"), "w") as arrays:
        groups["x"] = arrays["x"] = x
        for frame, time in enumerate(t):
            groups[f"step_{frame}/u"] = arrays[f"u/{10 * frame:05}"] = u[:, frame]
            groups[f"step_{frame}"].attrs["time"] = arrays[f"u/{10 * frame:05}"].attrs["t"] = time


def stamps(t):
    return (np.datetime64("2024-02-29T23:59:59", "ms") + (t * 1e3).round().astype("m8[ms]")).astype(str)


def array_files(cases, x, t, u):
    scipy.io.savemat(cases.add("version-4.mat"), {"title": "heat", "u": u, "x": x, "t": t}, format="4")
    with open(cases.add("version-4-big-endian.mat"), "wb") as file:
        for name, values in {"u": u, "x": x[None], "t": t[None]}.items():
            file.write(struct.pack(">5i", 1000, *values.shape, 0, 2) + name.encode() + b"\0" + values.T.astype(">f8").tobytes())
    records = np.zeros(len(t), [("t", "f8"), ("note", "U3"), ("u", ">f8", len(x))])
    records["t"], records["u"] = t, u.T
    np.savez(cases.add("arrays-in-records.npz"), records=records, x=x)
    np.savez(cases.add("text-dates.npz"), u=u, x=x, t=stamps(t))
    np.savez(cases.add("text-dates-beside-numbers.npz"), u=u, x=x, date=stamps(60 * t), time=t)


def hdf5_files(cases, x, t, u):
    with h5py.File(cases.add("links.h5"), "w") as file:
        file["raw/frames"], file["raw/x"], file["raw/t"] = u, x, t
        file["u"], file["raw/same"], file["raw/up"] = h5py.SoftLink("/raw/frames"), file["raw/frames"], file["/"]
        file["circle"] = h5py.SoftLink("/circle")
    with h5py.File(cases.add("growing.h5"), "w", libver="latest") as file:
        file.create_dataset("u", data=u, maxshape=(2 * len(x), None), chunks=(5, 3), compression="lzf")
        file["x"] = x
        file.create_dataset("t", data=stamps(t).astype(object), dtype=h5py.string_dtype(), maxshape=(None,))
    with h5py.File(cases.add("packed-bits.h5", error=1e-5), "w") as file:
        file.create_dataset("u", data=u, scaleoffset=6)
        file["x"], file["t"] = x, t


def netcdf(path, values, time, x, kind="NETCDF3_CLASSIC", **attributes):
    with netCDF4.Dataset(path, "w", format=kind) as file:
        file.createDimension("time", len(time))
        file.createDimension("x", len(x))
        file.createVariable("x", "f8", "x")[:] = x
        if time.dtype.kind == "U":
            file.createDimension("letters", 30)
            file.createVariable("Times", "S1", ("time", "letters"))[:] = netCDF4.stringtochar(np.char.replace(time, "T", "_").astype("S30"))
        else:
            file.createVariable("time", "f8", "time")[:] = time
        variable = file.createVariable("u", values.dtype, ("time", "x"))
        variable.set_auto_maskandscale(False)
        variable.setncatts(attributes)
        variable[:] = values.T


def netcdf_files(cases, x, t, u):
    netcdf(cases.add("letters-classic.nc"), u, stamps(t), x)
    netcdf(cases.add("letters.nc"), u, stamps(t), x, "NETCDF4")
    netcdf(cases.add("old.nc"), u, t, x, "NETCDF4")
    with h5py.File(cases.folder / "old.nc", "r+") as file:
        del file.attrs["_NCProperties"]


def packed_files(cases, x, t, u):
    table = ("x,t,u\n" + "".join(f"{a:.17g},{b:.17g},{u[i, j]:.17g}\n" for i, a in enumerate(x) for j, b in enumerate(t))).encode()
    cases.add("table.csv.gz").write_bytes(gzip.compress(table))
    cases.add("two-members.csv.gz").write_bytes(gzip.compress(table[:99]) + gzip.compress(table[99:]))
    cases.add("padded.csv.gz").write_bytes(gzip.compress(table) + bytes(512))
    cases.add("table.csv.zst").write_bytes(zstandard.compress(table))
    for name in ("links.h5", "text-dates.npz", "version-4.mat"):
        cases.add(f"{name}.gz").write_bytes(gzip.compress((cases.folder / name).read_bytes()))
    with zipfile.ZipFile(cases.add("table.zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {"README.txt": "Heat", "run/": "", "run/table.csv": table, "__MACOSX/._table.csv": "x"}.items():
            archive.writestr(name, content)


def tiff_files(cases, x, t, u):
    tifffile.imwrite(cases.add("kymograph.tif", "--axes t,x " + cases.ranges), u.T, compression="zlib")
    stack, folder = np.arange(9 * 6 * 8, dtype="u2").reshape(9, 6, 8), cases.folder
    calibration = {"unit": "um", "finterval": 0.25, "tunit": "ms", "xorigin": 2, "cf": 0, "c0": -100, "c1": 0.5}
    tifffile.imwrite(folder / "imagej.tif", stack, imagej=True, resolution=(2, 4), metadata={"axes": "TYX", **calibration})
    sizes = {"PhysicalSizeX": 0.5, "PhysicalSizeY": 0.25, "TimeIncrement": 0.25}
    tifffile.imwrite(folder / "ome.tif", stack, ome=True, tile=(16, 16), metadata={"axes": "TYX", **sizes})
    tifffile.imwrite(folder / "slices.tif", stack, imagej=True, metadata={"axes": "ZYX"})
    tifffile.imwrite(folder / "channels.tif", stack, imagej=True)
    tifffile.imwrite(folder / "shaped.tif", stack, compression="zlib")
    (folder / "images").mkdir()
    for index, frame in enumerate(stack):
        tifffile.imwrite(folder / "images" / f"frame{index}.tif", frame)
    with tifffile.TiffWriter(folder / "thumbnails.tif") as file:
        for frame in stack:
            file.write(frame, metadata=None)
            file.write(frame[::2, ::2], metadata=None, subfiletype=1)


def odd_variables(cases, x, t, u):
    """Each file has the field as u, and as v in a way that is not read."""
    def virtual(file):
        layout = h5py.VirtualLayout(u.shape, "f8")
        layout[:] = h5py.VirtualSource("links.h5", "u", u.shape)
        file.create_virtual_dataset("v", layout)

    makers = {
        "szip": lambda file: file.create_dataset("v", data=u, compression="szip"),
        "blosc": lambda file: file.create_dataset("v", u.shape, "f8", compression=32001, allow_unknown_filter=True),
        "external-link": lambda file: file.update(v=h5py.ExternalLink("links.h5", "/u")),
        "external-values": lambda file: file.create_dataset("v", u.shape, "f8", external="values.bin"),
        "virtual": virtual,
    }
    for name, make in makers.items():
        with h5py.File(cases.folder / f"{name}.h5", "w") as file:
            file.update(u=u, x=x, t=t)
            make(file)
    np.savez(cases.folder / "broken-member.npz", u=u, x=x, t=t)
    with zipfile.ZipFile(cases.folder / "broken-member.npz", "a") as archive:
        archive.writestr("v.npy", b"\x93NUMPY and no header")
    scipy.io.savemat(cases.folder / "broken-member.mat", {"v": u, "u": u, "x": x, "t": t})
    with open(cases.folder / "broken-member.mat", "r+b") as file:
        # The tag of the first variable's numbers.
        file.seek(128 + 48)
        file.write(b"\x63")


def refused_files(cases, x, t, u):
    folder = cases.folder
    with open(folder / "appended.npy", "wb") as file:
        np.save(file, u)
        np.save(file, u)
    with h5py.File(folder / "only-szip.h5", "w") as file:
        file.update(x=x, t=t)
        file.create_dataset("u", data=u, compression="szip")
    with h5py.File(folder / "deep.h5", "w") as file:
        file["/".join("a" * 40)] = u
    with zipfile.ZipFile(folder / "two-tables.zip", "w") as archive:
        archive.writestr("one.csv", "1,2")
        archive.writestr("two.csv", "1,2")
    with zipfile.ZipFile(folder / "bzip2.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("one.csv", "1,2")
    (folder / "twice.gz").write_bytes(gzip.compress(gzip.compress(b"1,2")))
    tifffile.imwrite(folder / "big-big-endian.tif", u, bigtiff=True, byteorder=">")
    tifffile.imwrite(folder / "one-bit.tif", u > 0)
    with tifffile.TiffWriter(folder / "unlike-pages.tif") as file:
        file.write(u, metadata=None)
        file.write(u[1:], metadata=None)
