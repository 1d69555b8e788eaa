"""The field as text and in workbooks."""
import csv
import datetime

import numpy as np
import openpyxl

START = datetime.datetime(2024, 3, 1, 23, 59, 59)


def write(cases):
    x, t, u = cases.x.tolist(), cases.t.tolist(), cases.u
    rows = [(x[i], t[j], float(u[i, j])) for j in range(len(t)) for i in range(len(x))]
    long_tables(cases, rows)
    matrices(cases, x, t, u)
    workbooks(cases, rows, x, t, u)


def moment(seconds):
    return START + datetime.timedelta(seconds=seconds)


def save(path, rows, separator=",", encoding="utf-8", ending="\n", **options):
    with open(path, "w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator, lineterminator=ending, **options).writerows(rows)


def with_commas(rows):
    return [[str(cell).replace(".", ",") for cell in row] for row in rows]


def long_tables(cases, rows):
    header = ["x", "t", "u"]
    save(cases.add("long.csv"), [header, *rows])
    shuffled = [rows[i] for i in np.random.default_rng(0).permutation(len(rows))]
    save(cases.add("shuffled.tsv"), [["U", "Time", "X"], *[row[::-1] for row in shuffled]], "\t", ending="\r\n")
    units = ["X (µm)", "Time [s]", "Température (°C)"]
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"):
        save(cases.add(f"{encoding}.csv", "--field Température"), [units, *rows], encoding=encoding, ending="\r")
    save(cases.add("semicolons.csv"), [units, *with_commas(rows)], ";", "cp1252", "\r\n")
    save(cases.add("quoted-commas.csv"), [header, *with_commas(rows)], quoting=csv.QUOTE_ALL)
    title = [["Heat run 7, lab 2"], ["dt", 0.02], [], ["# by Ada"], header, ["m", "s", "K"], ["", "", ""]]
    save(cases.add("title.csv"), [*title, *rows[:50], [], ["# lamp changed"], *rows[50:], [], ["End of data"]])
    labelled = [(i, "a, b", i // len(cases.x), *row) for i, row in enumerate(rows)]
    save(cases.add("index-and-labels.csv"), [["", "run", "frame", *header], *labelled])
    save(cases.add("called-y.csv"), [["Position", "t", "y"], *rows])
    save(cases.add("called-T.csv"), [["x", "time", "T"], *rows])
    save(cases.add("other-names.csv", "--grid x=a --grid t=b --field c"), [["a", "b", "c", "d"], *[(*row, row[2] ** 2) for row in rows]])
    save(cases.add("no-header.csv", "--axes x,t"), rows)
    save(cases.add("rounded.csv", error=1e-3), [header, *[(f"{x:.3f}", f"{t:.3f}", f"{u:.6g}") for x, t, u in rows]])
    np.savetxt(cases.add("savetxt.txt"), rows, header="x t u")
    np.savetxt(cases.add("aligned.dat", error=1e-8), rows, "%16.10f", header="Heat run 7\n   X (m)   Time (s)   U (K)", comments="")
    fortran = "".join(f"{x:20.11E}{t:20.11E}{u:20.11E}\n".replace("E", "D") for x, t, u in rows)
    cases.add("fortran.dat", error=1e-9).write_text("! X T U\n" + fortran)
    spellings = {"iso": "%Y-%m-%dT%H:%M:%S.%fZ", "dates": "%Y-%m-%d %H:%M:%S.%f", "dotted": "%d.%m.%Y %H:%M:%S,%f", "clock": "%H:%M:%S.%f"}
    for name, spelling in spellings.items():
        save(cases.add(f"{name}.csv"), [["x", "when", "u"], *[(x, moment(t).strftime(spelling), u) for x, t, u in rows]])
    apart = [(x, moment(t).strftime("%d-%b-%Y"), moment(t).strftime("%H:%M:%S.%f"), u) for x, t, u in rows]
    save(cases.add("date-and-clock.txt"), [["x", "Date", "Time", "u"], *apart], " ")


def matrices(cases, x, t, u):
    def bordered(corner, top=t, side=x, values=u):
        return [[*corner, *top], *[[position, *row] for position, row in zip(side, values.tolist(), strict=True)]]

    np.savetxt(cases.add("bare.txt", "--axes x,t " + cases.ranges), u)
    np.savetxt(cases.add("bare.csv", "--axes t,x " + cases.ranges), u.T, delimiter=",", header="heat, run 7")
    save(cases.add("corner.csv"), bordered(["x\\t"]))
    save(cases.add("corner-time.csv"), [["Heat"], [], *with_commas(bordered(["Time (s)"], x, t, u.T))], ";")
    save(cases.add("corner-empty.csv", "--axes x,t"), bordered([""]))
    save(cases.add("corner-lacking.txt", "--axes x,t"), bordered([]), " ")
    np.savetxt(cases.add("corner-zero.txt", "--axes x,t"), bordered([0]))
    np.savetxt(cases.add("corner-nan.csv", "--axes x,t"), bordered([np.nan]), delimiter=",")
    save(cases.add("labelled-top.csv"), bordered(["x"], [f"t={time!r}" for time in t]))
    save(cases.add("dated-side.csv"), bordered([""], x, [moment(time).isoformat() for time in t], u.T))
    range_of_x = cases.ranges.split(" --grid t")[0]
    save(cases.add("sensors.csv", range_of_x), bordered(["time"], [f"s{i}" for i in range(len(x))], t, u.T))
    np.savetxt(cases.add("side-only.txt", "--axes t,x " + range_of_x), np.c_[t, u.T])


def workbooks(cases, rows, x, t, u):
    def book(path, **sheets):
        workbook = openpyxl.Workbook(write_only=True)
        for name, content in sheets.items():
            sheet = workbook.create_sheet(name)
            for row in content:
                sheet.append(row)
        workbook.save(path)

    dated = [(None, position, moment(time), value) for position, time, value in rows]
    book(cases.add("long.xlsx"), notes=[["Heat run"], ["dt", 0.02]], data=[["Run 7"], [], [None, "X (m)", "Time", "U"], *dated])
    book(cases.add("matrix.xlsx"), data=[["x \\ t", *t], *[[position, *row] for position, row in zip(x, u.tolist(), strict=True)]])
    book(cases.add("sheets.xlsx"), u=u.tolist(), x=[[position] for position in x], t=[t])
