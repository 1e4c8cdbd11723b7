"""Runs ClaSP at its defaults on one thread. Reads a JSON list of series, and prints their changes and the CPU time."""

import json
import os
import sys
import time

os.environ["NUMBA_NUM_THREADS"] = "1"

import numpy
from claspy.segmentation import BinaryClaSPSegmentation


def changes(values):
    return BinaryClaSPSegmentation(n_jobs=1).fit_predict(numpy.array(values, dtype=float)).tolist()


series = json.load(sys.stdin)
changes(series[0])  # Compiling is not timed.
start = time.process_time()
found = [changes(values) for values in series]
json.dump({"found": found, "seconds": time.process_time() - start}, sys.stdout)
