"""One TIFF, NumPy or MATLAB file of the sweep."""
import numpy as np
import scipy.io
import tifffile
from PIL import Image


def write_tiff(path, dice):
    frames, height, width = (dice.between(least, 40) for least in (8, 5, 5))
    writer = dice.pick("plain", "pages", "colours", "imagej", "ome", "pillow")
    if writer == "pillow":
        values = dice.values((frames, height, width), dice.pick("u1", "u2", "i4", "f4"))
        first, *others = map(Image.fromarray, values)
        predictor = {317: 3 if values.dtype.kind == "f" else 2}
        options = dice.pick({"compression": "packbits"}, {"compression": "tiff_lzw"}, {"compression": "tiff_lzw", "tiffinfo": predictor})
        first.save(path, "TIFF", save_all=True, append_images=others, **options)
        return {"image": values}

    dtype = dice.number_type("u1 u2 i2 f4" if writer in ("imagej", "ome") else "u1 i1 u2 i2 u4 i4 f2 f4 f8")
    options = dice.pick({}, {"tile": (16, 32)}, {"rowsperstrip": dice.between(1, 9)}) | {"photometric": "minisblack"}
    options |= dice.pick({}, {"compression": "zlib"}, {"compression": "zlib", "predictor": dtype.kind != "f"})
    options |= {"byteorder": "<", "bigtiff": True} if writer != "imagej" and dice.chance(0.3) else {"byteorder": dice.pick("<", ">")}
    channels = {"colours": 3, "imagej": dice.between(1, 3), "ome": dice.between(1, 3)}.get(writer, 1)
    values = dice.values((frames, dice.pick(1, 3) if writer in ("imagej", "ome") else 1, channels, height, width), dtype.newbyteorder("="))
    if writer == "colours":
        is_planar = dice.chance(0.5)
        options |= {"photometric": "rgb", "planarconfig": "separate" if is_planar else "contig"}
        tifffile.imwrite(path, values[:, 0] if is_planar else np.moveaxis(values[:, 0], 1, -1), **options)
    elif writer == "pages":
        with tifffile.TiffWriter(path, byteorder=options.pop("byteorder"), bigtiff=options.pop("bigtiff", False)) as file:
            for frame in values:
                file.write(frame[0, 0], **options)
    elif writer == "imagej":
        options |= {"truncate": dice.chance(0.5)} if options.keys().isdisjoint({"tile", "compression"}) else {}
        tifffile.imwrite(path, values, imagej=True, metadata={"axes": "TZCYX"}, **options)
    elif writer == "ome" and dice.chance(0.5):
        tifffile.imwrite(path, np.moveaxis(values, 2, 0), ome=True, metadata={"axes": "CTZYX"}, **options)
    else:
        tifffile.imwrite(path, values, ome=writer == "ome", metadata={"axes": "TZCYX"} if writer == "ome" else {}, **options)
    names = ["image"] if channels == 1 else [f"image{{{channel + 1}}}" for channel in range(channels)]
    return {name: values[:, :, channel].squeeze() for channel, name in enumerate(names)}


def write_numpy(path, dice):
    arrays = {
        "records": dice.values(dice.pick((), (7,), (3, 4)), dice.record_type()),
        "plain": np.asarray(dice.values((3, 4, 5), dice.number_type()), order=dice.pick("C", "F")),
    }
    with open(path, "wb") as file:
        dice.pick(np.savez, np.savez_compressed)(file, **arrays)
    return arrays


def write_matlab(path, dice):
    is_old = dice.chance(0.5)
    types = "u1 i2 u2 i4 f4 f8 c16".split()
    arrays = {name: dice.values((dice.between(1, 9), dice.between(1, 9)), dice.pick(*types)) for name in "abc"}
    frames = np.zeros(dice.between(2, 9), [("t", "O"), ("u", "O")])
    for index in range(len(frames)):
        frames[index] = (np.full((1, 1), index), dice.values((3, 4), dice.pick(*types)))
    options = {"format": "4"} if is_old else {"do_compression": dice.chance(0.7)}
    scipy.io.savemat(path, {"title": "heat", **arrays, **({} if is_old else {"frames": frames})}, appendmat=False, **options)
    order = [] if is_old else dice.random.permutation(len(frames))
    return arrays | {f"frames({index + 1}).{name}": frames[index][name] for index in order for name in "tu"}
