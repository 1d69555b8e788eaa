"""One HDF5 file of the sweep: a data set in any layout, index, filter and type, among other links and attributes."""
import h5py
import numpy as np
import zstandard

ZSTD = 32015


def write(path, dice):
    options = {"libver": dice.pick("earliest", ("v108", "v108"), "latest", "latest"), "track_order": dice.chance(0.3)}
    with h5py.File(path, "w", userblock_size=dice.pick(0, 0, 512, 2048), **options) as file:
        name = dice.pick("u", "run/u", "a/b/ü")
        group = file.require_group(name.rpartition("/")[0] or "/")
        make = dice.pick(chunked, chunked, chunked, many_chunks, partly_written, unchunked, narrow, scale_offset, zstd)
        dataset, expected = make(group, name.rpartition("/")[2], dice)
        for index in range(dice.pick(0, 0, 3, 30)):
            dataset.attrs[f"note {index}"] = dice.pick("text", 1.5, np.arange(9), np.ones(2000))
        scale = 0.5 if dataset.dtype.kind in "iuf" and dice.chance(0.5) else 1
        if scale != 1:
            dataset.attrs.create("scale_factor", scale, dtype=dice.number_type("f2 f4 f8"))
        if dice.chance(0.2):
            file["link"], name = h5py.SoftLink(dice.pick("/", "./") + name), "link"
        file["count"] = 7
        for index in range(dice.pick(0, 0, 5, 40, 40, 600) if dice.chance(0.98) else 20_000):
            group[f"another name for the count, number {index}"] = file["count"]
    with h5py.File(path) as file:
        values = file[name][()] if expected is None else expected
        return {name: values if scale == 1 else np.asarray(values, "f8") * scale, "count": 7}


def any_shape(dice):
    rank = dice.between(1, 4)
    return tuple(dice.between(1, (0, 200, 40, 12, 6)[rank]) for _ in range(rank))


def any_type(dice):
    other = dice.pick(np.dtype("c8"), np.dtype(">c16"), np.dtype(np.longdouble), h5py.enum_dtype({"on": 1, "off": 2}, "i2"))
    return dice.pick(dice.number_type(), dice.number_type(), dice.number_type(), dice.record_type(), other)


def chunk_options(shape, dice, most=16):
    """The largest shape decides the index: no, one or several unlimited dimensions."""
    maxshape = tuple(dice.pick(length, length, length + dice.between(1, 40), None) for length in shape)
    maxshape = shape if dice.chance(0.3) else maxshape
    chunks = tuple(dice.between(1, min(most, limit or most)) for limit in maxshape)
    return {"maxshape": maxshape, "chunks": shape if most > 1 and dice.chance(0.15) else chunks}


def filters(dice):
    return {"compression": dice.pick(None, "gzip", "lzf"), "shuffle": dice.chance(0.4), "fletcher32": dice.chance(0.3)}


def chunked(group, name, dice):
    shape, dtype = any_shape(dice), any_type(dice)
    if dice.chance(0.2) and dtype.names:
        group.file["named type"] = dtype
    stored = group.file.get("named type", dtype)
    dataset = group.create_dataset(name, data=dice.values(shape, dtype), dtype=stored, **chunk_options(shape, dice), **filters(dice))
    if dice.chance(0.2):
        dataset.resize([dice.between(1, length) for length in shape])
    return dataset, None


def many_chunks(group, name, dice):
    """Enough for pages in the arrays and for several levels in the trees."""
    shape = (dice.between(30, 70), dice.between(30, 60))
    options = chunk_options(shape, dice, most=1) | {"fletcher32": dice.chance(0.5)}
    if dice.chance(0.3):
        # The chunks are numbered as if in the largest shape, so these few reach the paged blocks of an extensible array.
        options["maxshape"] = (None, 5000)
    return group.create_dataset(name, data=dice.values(shape, "f4"), **options), None


def partly_written(group, name, dice):
    shape = any_shape(dice)
    options = chunk_options(shape, dice) | filters(dice) | {"fillvalue": dice.pick(None, -1e6)}
    dataset, expected = group.create_dataset(name, shape, "f8", **options), np.full(shape, np.nan)
    axis = dice.between(0, len(shape) - 1)
    before_last_chunk = (shape[axis] - 1) // dataset.chunks[axis] * dataset.chunks[axis]
    part = (slice(None),) * axis + (slice(dice.between(0, before_last_chunk)),)
    if expected[part].size:
        dataset[part] = expected[part] = dice.values(expected[part].shape, "f8")
    return dataset, expected


def low_level(group, name, stored, values, properties):
    space = h5py.h5s.create_simple(values.shape)
    dataset = h5py.Dataset(h5py.h5d.create(group.id, name.encode(), stored, space, properties))
    dataset.id.write(h5py.h5s.ALL, h5py.h5s.ALL, values)
    return dataset


def unchunked(group, name, dice):
    """Contiguous, compact, or in chunks that are allocated at once and so need no index."""
    values, properties = dice.values(any_shape(dice), dice.number_type()), h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    layout = dice.pick(h5py.h5d.CONTIGUOUS, h5py.h5d.COMPACT, h5py.h5d.CHUNKED)
    properties.set_layout(layout)
    if layout == h5py.h5d.CHUNKED:
        properties.set_chunk(tuple(dice.between(1, length) for length in values.shape))
        properties.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    return low_level(group, name, h5py.h5t.py_create(values.dtype), values, properties), None


def narrow(group, name, dice):
    """Numbers that use only some bits of their bytes, with or without the filter that drops the others."""
    shape, properties = any_shape(dice), h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    stored = h5py.h5t.py_create(dice.number_type("i2 u2 i4 u4 f4")).copy()
    if stored.get_class() == h5py.h5t.FLOAT:
        stored.set_fields(26, 20, 6, 7, 13)
        stored.set_offset(7)
        stored.set_precision(20)
        stored.set_size(4)
        stored.set_ebias(31)
    else:
        size = dice.pick(2, 3, 4)
        stored.set_precision(dice.between(4 * size + 1, 8 * size - 3))
        stored.set_offset(dice.between(0, 3))
        stored.set_size(size)
    if dice.chance(0.5):
        properties.set_chunk(tuple(dice.between(1, length) for length in shape))
        properties.set_filter(h5py.h5z.FILTER_NBIT)
    dataset, expected = low_level(group, name, stored, dice.values(shape, "f8"), properties), np.zeros(shape)
    dataset.id.read(h5py.h5s.ALL, h5py.h5s.ALL, expected)
    return Untyped(dataset), expected


class Untyped:
    """h5py has no NumPy type for some of the narrow ones."""

    def __init__(self, dataset):
        self.attrs, self.dtype = dataset.attrs, np.dtype("f8")


def scale_offset(group, name, dice):
    shape, dtype = any_shape(dice), dice.number_type("i1 i2 i4 i8 u1 u2 u4 f4 f8")
    options = chunk_options(shape, dice) | {"scaleoffset": dice.between(1, 4) if dtype.kind == "f" else 0}
    values = dice.values(shape, dtype)

    # Integers lose nothing, and some builds of HDF5 1.14 cannot read them back.
    return group.create_dataset(name, data=values, compression=dice.pick(None, "gzip"), **options), None if dtype.kind == "f" else values


def zstd(group, name, dice):
    """The chunks are packed here, so that HDF5's plugin is not needed. Some are stored raw, as an optional filter may leave them."""
    values = dice.values(any_shape(dice), dice.number_type())
    options = chunk_options(values.shape, dice) | {"compression": ZSTD, "allow_unknown_filter": True}
    dataset = group.create_dataset(name, values.shape, values.dtype, **options)
    padded = np.pad(values, [(0, -length % size) for length, size in zip(values.shape, dataset.chunks, strict=True)])
    for place in np.ndindex(*np.array(padded.shape) // dataset.chunks):
        start = np.array(place) * dataset.chunks
        raw = padded[tuple(map(slice, start, start + dataset.chunks))].tobytes()
        is_raw = dice.chance(0.2)
        dataset.id.write_direct_chunk(tuple(start), raw if is_raw else zstandard.compress(raw), filter_mask=int(is_raw))
    return dataset, values
