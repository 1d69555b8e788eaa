"""The field in NumPy, MATLAB, HDF5 and NetCDF files."""
import shutil

import h5py
import netCDF4
import numpy as np
import scipy.io


def write(cases):
    for writer in (numpy_files, matlab_files, matlab_73_files, hdf5_files, netcdf_files, other_files):
        writer(cases, cases.x, cases.t, cases.u)


def cell(*members):
    result = np.empty((1, len(members)), object)
    for index, member in enumerate(members):
        result[0, index] = member
    return result


def numpy_files(cases, x, t, u):
    np.save(cases.add("plain.npy", "--axes x,t " + cases.ranges), u)
    np.save(cases.add("fortran-big-endian.npy", "--axes t,x " + cases.ranges), np.asfortranarray(u.T.astype(">f8")))
    np.save(cases.add("side-files.npy", "--grid x=x.npy --grid t=t.txt"), u.T.copy())
    np.save(cases.folder / "x.npy", x)
    np.savetxt(cases.folder / "t.txt", t)
    with open(cases.add("version-3.npy", "--axes x,t " + cases.ranges), "wb") as file:
        np.lib.format.write_array(file, u, version=(3, 0))
    big_x, big_t = np.meshgrid(x, t)
    members = [("time", "f8"), ("x", ">f8"), ("u", "f8")]
    np.save(cases.add("records.npy"), np.rec.fromarrays([big_t.ravel(), big_x.ravel(), u.T.ravel()], dtype=members))
    np.savez(cases.add("plain.npz"), u=u, x=x, t=t)
    np.savez_compressed(cases.add("compressed.npz"), time=t, X=x, temperature=u.T, note="run 7", nu=0.1, settings={"a": 1})
    np.savez(cases.add("float32.npz", error=1e-6), u=u.astype("f4"), x=x.astype("f4"), t=t.astype("f4"))
    np.savez(cases.add("float16.npz", error=1e-3), u=u.astype("f2"), x=x, t=t)
    np.savez(cases.add("long-double.npz"), u=u.astype(np.longdouble), x=x, t=t)
    np.savez(cases.add("nearly-real.npz", error=1e-6), u=(u + 1e-9j).astype(">c8"), x=x, t=t)
    np.savez(cases.add("descending.npz"), u=u[::-1, ::-1], x=x[::-1], t=t[::-1])
    np.savez(cases.add("meshgrids.npz"), X=big_x, T=big_t, U=u.T)
    np.savez(cases.add("rounded.npz", error=1e-3), u=u, x=x.round(3), t=t.round(3))
    np.savez(cases.add("called-T.npz"), T=u, x=x, t=t)
    np.savez(cases.add("unnamed.npz", "--axes x,t"), u, x, t)
    np.savez(cases.add("steps.npz", "--axes x,t"), u=u, dx=x[1], dt=t[1])
    np.savez(cases.add("flat.npz"), x=big_x.ravel(), t=big_t.ravel(), u=u.T.ravel())
    np.savez(cases.add("dates.npz"), u=u, x=x, t=np.datetime64("2024-03-01T12:00", "ns") + (t * 1e9).round().astype("m8[ns]"))
    shutil.copy(cases.folder / "plain.npz", cases.add("npz-named-csv.csv"))


def matlab_files(cases, x, t, u):
    scipy.io.savemat(cases.add("plain.mat"), {"usol": u, "x": x, "t": t, "title": "heat", "n": np.uint8(3)})
    scipy.io.savemat(cases.add("compressed.mat"), {"u": u.T + 1e-14j, "x": x, "time": t[:, None]}, do_compression=True)
    scipy.io.savemat(cases.add("struct.mat"), {"run": {"note": "abc", "none": [], "grid": {"x": x, "t": t}, "u": u}}, do_compression=True)
    scipy.io.savemat(cases.add("cells.mat"), {"U": cell(u), "xs": cell(x[:, None], t), "truth": cell(np.ones((3, 4)))})


def matlab_73_files(cases, x, t, u):
    """No free program writes version 7.3, so this follows what MATLAB writes: a user block, transposed arrays and class attributes."""
    def put(group, name, values, kind="double"):
        dataset = group.create_dataset(name, data=np.atleast_2d(values).T)
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)
        return dataset

    def save(path, fill):
        with h5py.File(path, "w", userblock_size=512) as file:
            fill(file)
        with open(path, "r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file, Platform: GLNXA64, HDF5 schema 1.00 .".ljust(116) + bytes(8) + b"\x00\x02IM")

    def struct(file):
        run = file.create_group("run")
        run.attrs["MATLAB_class"] = np.bytes_("struct")
        put(run, "u", np.rec.fromarrays([u, 0 * u], names="real,imag")), put(run, "x", x), put(run, "t", t)
        put(file, "title", np.array([104, 105], "u2"), "char")

    def cells(file):
        members = file.create_group("#refs#")
        references = [put(members, name, values).ref for name, values in zip("abc", (u, x, t), strict=True)]
        put(file, "U", np.array(references[:1], h5py.ref_dtype), "cell")
        put(file, "xs", np.array(references[1:], h5py.ref_dtype), "cell")

    def struct_array(file):
        members, frames = file.create_group("#refs#"), file.create_group("frames")
        for name, values in {"t": t, "u": u.T}.items():
            frames[name] = np.array([[put(members, f"{name}{index}", value).ref] for index, value in enumerate(values)], h5py.ref_dtype)
        put(file, "x", x)

    save(cases.add("v73-struct-array.mat"), struct_array)
    save(cases.add("v73-struct.mat"), struct)
    save(cases.add("v73-cells.mat"), cells)
    save(cases.add("v73-axes.mat", "--axes x,t " + cases.ranges), lambda file: put(file, "u", u))


def hdf5_files(cases, x, t, u):
    with h5py.File(cases.add("plain.h5"), "w") as file:
        file["u"], file["x"], file["t"], file["note"], file["count"] = u, x, t, "heat", 3
    with h5py.File(cases.add("groups.h5"), "w", libver="latest") as file:
        file.create_dataset("run/fields/u", data=u.T, chunks=(5, 7), compression="gzip", shuffle=True, fletcher32=True)
        file.create_dataset("run/grid/time", data=t, maxshape=(None,))
        file["run/grid/x"], file["broken"] = x, h5py.SoftLink("/nowhere")
        file["run/grid/time"].attrs["units"] = "s"
    with h5py.File(cases.add("lzf.h5", error=1e-2), "w") as file:
        file.create_dataset("u", data=u.round(2), compression="lzf", shuffle=True)
        file["x"], file["t"] = x, t
    with h5py.File(cases.add("int64.h5", error=1e-9), "w") as file:
        file["u"], file["x"], file["t"] = (u * 1e9).astype("i8"), x, t
        file["u"].attrs["scale_factor"] = 1e-9
    with h5py.File(cases.add("big-endian.h5"), "w") as file:
        file["u"], file["x"], file["t"] = (2 * u).astype(">f8"), x.astype(">f8"), t
        file["u"].attrs.create("scale_factor", 0.5, dtype=">f4")
    with h5py.File(cases.add("scales.h5"), "w") as file:
        file["u"], file["r"], file["time"] = u + 0j, x, t
        for dimension, name in enumerate(["r", "time"]):
            file[name].make_scale(name)
            file["u"].dims[dimension].attach_scale(file[name])


def netcdf_files(cases, x, t, u):
    for kind in ("NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4"):
        for packed in (False, True):
            name = f"{kind.lower()}{'-packed' if packed else ''}.nc"
            with netCDF4.Dataset(cases.add(name, error=1e-4 if packed else 1e-12), "w", format=kind) as file:
                file.title = "heat"
                space, time = ("lon", "step") if packed else ("x", "time")
                file.createDimension(time, None if packed else len(t)), file.createDimension(space, len(x)), file.createDimension("nv", 2)
                file.createVariable(space, "f8", space)[:] = x
                clock = file.createVariable(time, "f8", time)
                clock.units, clock[:] = "hours since 2024-03-01 00:00:00", t
                file.createVariable("time_bnds", "f8", (time, "nv"))[:] = np.c_[t, t + t[1]]
                field = file.createVariable("temp", "i2" if packed else "f8", (time, space), zlib=packed, fill_value=-32768)
                if packed:
                    field.scale_factor, field.add_offset = 1e-4, 0.5
                field[:] = u.T
    with scipy.io.netcdf_file(cases.add("scipy.nc", cases.ranges, 1e-6), "w") as file:
        file.createDimension("t", None), file.createDimension("x", len(x))
        file.createVariable("u", "f4", ("t", "x"))[:] = u.T


def other_files(cases, x, t, u):
    """Files that are not simply the field, each with a test of its own."""
    folder, ramp = cases.folder, np.arange(12).reshape(3, 4)
    types = [order + code for order in "<>" for code in "i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 g c8 c16 G".split()]
    arrays = {f"{code}{order}": np.asarray(ramp - 5 * ("u" not in code), code, order) for code in types for order in "CF"}
    np.savez(folder / "types.npz", **arrays)
    np.save(folder / "pickled.npy", {"u": u}, allow_pickle=True)
    wave = {"psi": u + 2j * u[::-1], "x": x, "t": t}
    np.savez(folder / "complex.npz", **wave)
    scipy.io.savemat(folder / "complex.mat", wave, do_compression=True)
    with h5py.File(folder / "complex.h5", "w") as file:
        file.update(wave)
    for kind in ("NETCDF3_CLASSIC", "NETCDF4"):
        with netCDF4.Dataset(folder / f"square-with-gaps-{kind}.nc", "w", format=kind) as file:
            size = min(u.shape)
            for name, values in (("time", t), ("x", x)):
                file.createDimension(name, size)
                file.createVariable(name, "f8", name)[:] = values[:size]
            gaps = np.zeros((size, size), bool)
            gaps[5 % size, 7 % size] = gaps[20 % size, 11 % size] = True
            field = file.createVariable("u", "f4", ("time", "x"), fill_value=-1 if kind == "NETCDF4" else None)
            field[:] = np.ma.array(u[:size, :size].T, mask=gaps)
    with h5py.File(folder / "terabytes.h5", "w") as file:
        file.create_dataset("u", (1_000_000, 1_000_000), "f8", chunks=(100, 100))
    with h5py.File(folder / "gigabytes.h5", "w") as file:
        file.create_dataset("u", (20_000, 10_000), "f8", chunks=(100, 100))
    with h5py.File(folder / "two-runs.h5", "w") as file:
        file["one/u"], file["two/u"], file["x"], file["t"] = u, 2 * u, x, t
