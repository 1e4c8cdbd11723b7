"""Runs skchange's FPOP and ruptures' C PELT on one thread, with the BIC penalty.

Reads a JSON list of series. Prints each method's changes, and its median time on the first series.
"""

import json
import os
import statistics
import sys
import timeit
from collections.abc import Callable

os.environ["NUMBA_NUM_THREADS"] = "1"

import numpy
import ruptures
from skchange.detectors import FPOP


def in_units_of_noise(values: list[float]) -> numpy.ndarray:
    """Both methods assume noise of variance 1. The median size of a difference gives that, whatever the steps."""
    column = numpy.array(values, dtype=float).reshape(-1, 1)
    return (column - column.mean()) / (numpy.median(numpy.abs(numpy.diff(column, axis=0))) / 0.954)


def fpop(column: numpy.ndarray) -> list[int]:
    return FPOP().fit(column).predict(column).tolist()


def pelt(column: numpy.ndarray) -> list[int]:
    ends = ruptures.KernelCPD(kernel="linear").fit(column).predict(pen=2 * numpy.log(len(column)))
    return [int(end) for end in ends[:-1]]


def measure(find: Callable[[numpy.ndarray], list[int]], series: list[numpy.ndarray]) -> dict:
    found = [find(column) for column in series]  # This also compiles, which is not timed.
    seconds = statistics.median(timeit.repeat(lambda: find(series[0]), number=1, repeat=7))
    return {"found": found, "milliseconds": 1000 * seconds}


columns = [in_units_of_noise(values) for values in json.load(sys.stdin)]
json.dump({"skchange, FPOP": measure(fpop, columns), "ruptures, C PELT": measure(pelt, columns)}, sys.stdout)
