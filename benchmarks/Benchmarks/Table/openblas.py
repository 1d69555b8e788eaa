"""Prints numpy's best time for each product given as rows,depth,columns,leftTransposed,rightTransposed."""
import sys
import time

import numpy as np


def matrix(rows, columns, transposed):
    random = np.random.default_rng(0)
    return random.random((columns, rows)).T if transposed else random.random((rows, columns))


for shape in sys.argv[2:]:
    rows, depth, columns, left_transposed, right_transposed = map(int, shape.split(","))
    left, right = matrix(rows, depth, left_transposed), matrix(depth, columns, right_transposed)
    result, best, end = np.zeros((rows, columns)), float("inf"), time.perf_counter() + float(sys.argv[1])
    while (start := time.perf_counter()) < end:
        np.matmul(left, right, out=result)
        best = min(best, time.perf_counter() - start)
    print(best)
