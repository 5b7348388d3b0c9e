"""Processor time and peak memory, for ratios within one run."""

import statistics
import time
import tracemalloc

import numpy as np


def seconds(work, repeats):
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def medians(rounds, *jobs):
    """The first job's median processor time, and each other job's median ratio to it within a round.

    The jobs, as (work, repeats), take turns so that all meet the same noise.
    """
    first, *others = np.array([[seconds(*job) for job in jobs] for _ in range(rounds)]).T
    return statistics.median(first), *(statistics.median(times / first) for times in others)


def peak(work):
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most
