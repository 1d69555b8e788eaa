"""Writes the files in tests/Data.Tests/Formats/Parquet, which are kept in the repository because Debian has no pyarrow.

    python3 parquet_files.py FOLDER

It needs pandas and pyarrow. Each file holds the field of write_fixtures.py on 16×11 points.
"""
import decimal
import pathlib
import sys

import numpy as np
import pandas as pd


def main(folder):
    x, t = np.arange(16) * 2 * np.pi / 16, np.linspace(0, 2, 11)
    u = sum(np.exp(-0.1 * k * k * t[:, None]) * np.sin(k * x + k) / k for k in (1, 2, 3))
    durations = pd.to_timedelta((t * 1e3).round(), "ms")
    dates = pd.Timestamp("2024-02-29 23:59:59") + durations

    def long(times=t):
        return pd.DataFrame({"x": np.tile(x, len(t)), "t": pd.Index(times).repeat(len(x)), "u": u.ravel()})

    def wide(index):
        return pd.DataFrame(u, index, [f"{position:.17g}" for position in x])

    gap = long().assign(u=lambda table: table.u.mask(table.index == 40))
    others = {"nothing": None, "site": pd.Categorical(["A"] * u.size), "good": True, "id": b"\0"}
    files = {
        "snappy": (long(), {}),
        "gzip-in-groups": (long().astype({"u": "f4"}), {"compression": "gzip", "row_group_size": 70}),
        "zstd-pages-2": (long(durations), {"compression": "zstd", "data_page_version": "2.0", "use_dictionary": False}),
        "brotli-indexed": (long(dates.tz_localize("Asia/Tokyo")).set_index(["t", "x"]), {"compression": "brotli"}),
        "lz4-split": (long(), {"compression": "lz4", "use_dictionary": False, "use_byte_stream_split": True}),
        "int96": (long(dates), {"compression": None, "use_deprecated_int96_timestamps": True}),
        "text-and-decimals": (long(dates.astype(str)).assign(u=[decimal.Decimal(f"{v:.9f}") for v in u.flat], site="A"), {}),
        "clock": (long((pd.Timestamp("2024-02-29") + durations).time), {}),
        "wide-dates": (wide(dates), {}),
        "wide-named": (wide(pd.Index(t, name="t")).rename_axis(columns="x"), {}),
        "unstacked": (long().set_index(["t", "x"]).unstack(), {}),
        "halves-and-others": (long().astype({"u": "f2"}).assign(**others), {}),
        "gap-and-lists": (gap.assign(tags=[[1, 2]] * len(gap)), {}),
    }
    for name, (table, options) in files.items():
        table.to_parquet(folder / f"{name}.parquet", write_statistics=False, **options)


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
