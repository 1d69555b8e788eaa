"""One NetCDF file of the sweep: variables in any format and type, packed, masked and cut short."""
import netCDF4
import numpy as np

CLASSIC_TYPES = "i1 i2 i4 f4 f8"
ALL_TYPES = CLASSIC_TYPES + " u1 u2 u4 i8 u8"
FORMATS = {
    "NETCDF3_CLASSIC": CLASSIC_TYPES,
    "NETCDF3_64BIT_OFFSET": CLASSIC_TYPES,
    "NETCDF3_64BIT_DATA": ALL_TYPES,
    "NETCDF4_CLASSIC": CLASSIC_TYPES,
    "NETCDF4": ALL_TYPES,
}


def write(path, dice):
    kind = dice.pick(*FORMATS, "NETCDF4")
    lengths = {name: dice.between(2, 12) for name in ("time", "y", "x")}
    with netCDF4.Dataset(path, "w", format=kind) as file:
        group = file.createGroup("run") if kind == "NETCDF4" and dice.chance(0.3) else file
        for name, length in lengths.items():
            file.createDimension(name, None if name == "time" and dice.chance(0.6) else length)
            if name == "time" or dice.chance(0.5):
                file.createVariable(name, "f8", name)[:] = np.arange(length)
        for index in range(dice.pick(1, 1, 2, 12)):
            dimensions = dice.pick(("time", "x"), ("time", "y", "x"), ("x",), ("time",), ("y", "x"))
            add_variable(group, f"v{index}", {name: lengths[name] for name in dimensions}, dice.number_type(FORMATS[kind]), dice)
    with netCDF4.Dataset(path) as file:
        variables = [*file.variables.items()]
        variables += [(f"run/{name}", one) for group in file.groups.values() for name, one in group.variables.items()]
        return {name: np.ma.filled(np.ma.asarray(variable[:], "f8"), np.nan) for name, variable in variables}


def add_variable(group, name, lengths, dtype, dice):
    native = dtype.newbyteorder("=")
    values = dice.values(tuple(lengths.values()), native)
    is_unsigned = dtype.kind == "i" and dtype.itemsize < 8 and dice.chance(0.3)

    # Bytes have no default fill value by the conventions, and unsigned readings none that both libraries agree on.
    options = {"fill_value": values.flat[-1] if dtype.itemsize == 1 or is_unsigned or dice.chance(0.5) else None}
    if group.data_model.startswith("NETCDF4"):
        options |= {"zlib": dice.chance(0.5), "shuffle": dice.chance(0.5), "fletcher32": dice.chance(0.3)}
        options |= {"chunksizes": [dice.between(1, length) for length in lengths.values()]} if dice.chance(0.6) else {}
    variable = group.createVariable(name, native, tuple(lengths), **options)
    variable.set_auto_maskandscale(False)
    ordered = np.sort(values.view(f"u{dtype.itemsize}") if is_unsigned else values, axis=None).view(native)
    low, high = ordered[ordered.size // 10], ordered[-1 - ordered.size // 10]
    attributes = dice.pick({}, {}, {"valid_range": np.array([low, high])}, {"valid_min": low}, {"valid_max": high})
    attributes |= dice.pick({}, {"missing_value": values.flat[values.size // 2]}, {"missing_value": values.flat[-2:]})
    attributes |= dice.pick({}, {"scale_factor": 0.01}, {"add_offset": 273.15}, {"scale_factor": -2.5, "add_offset": 1e3})
    attributes |= {"_Unsigned": "true"} if is_unsigned else {}
    attributes |= {f"note_{index}": "text" for index in range(dice.pick(0, 0, 12))}
    variable.setncatts(attributes)
    written = dice.between(1, len(values)) if dice.chance(0.3) else len(values)
    variable[:written] = values[:written]
