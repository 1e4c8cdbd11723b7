"""Runs ruptures' PELT, with the BIC penalty, and Apache Otava at its defaults.

Reads a JSON list of standardised series with no gaps. Prints each method's changes in each series.
"""

import json
import sys

import numpy
import ruptures
from otava.analysis import compute_change_points


def pelt(values: list[float]) -> list[int]:
    column = numpy.array(values, dtype=float)
    ends = ruptures.KernelCPD(kernel="linear").fit(column).predict(pen=2 * numpy.log(len(column)))
    return [int(end) for end in ends[:-1]]


def otava(values: list[float]) -> list[int]:
    changes, _ = compute_change_points(values)
    return [int(change.index) for change in changes]


series = json.load(sys.stdin)
json.dump({"PELT": [pelt(values) for values in series], "Apache Otava": [otava(values) for values in series]}, sys.stdout)
