"""The engine beside leapfrog-py, per cell of birth group, sex, age and year; and how it grows with the work."""

import itertools

import leapfrog_py
import numpy as np

from benchmarks.timing import medians, peak
from popproj import Scenario, load_baseline, project, simulate
from popproj.scenarios import projecting
from popproj.scenarios.uncertainty import bands_of
from popproj.scenarios.uncertainty.interpolated import interpolated_blocks
from popproj.scenarios.uncertainty.paths import Paths

BASELINE = load_baseline("scb2026")
YEARS = BASELINE.main.years
CELLS = BASELINE.population.size * YEARS
LEAPFROG_CELLS = 81 * 2 * YEARS
fresh = itertools.count(1)


def leapfrog():
    shapes = {"basepop": (81, 2), "Sx": (82, 2, YEARS + 1), "netmigr_adj": (81, 2, YEARS + 1), "asfr": (35, YEARS + 1)}
    shapes |= {"births_sex_prop": (2, YEARS + 1), "tfr": (YEARS + 1,)}
    values = (5e4, 0.99, 100.0, 0.05, 0.5, 1.75)
    given = {
        name: np.full(shape, value, order="F") for (name, shape), value in zip(shapes.items(), values, strict=True)
    }
    given |= {"projection_start_year": 2025, "projection_period": "calendar", "t_ART_start": 0, "hts_per_year": 10}
    return lambda: leapfrog_py.run_model(given, "DemographicProjection", range(2025, 2026 + YEARS))


def new_levers():
    project(BASELINE, Scenario(tfr_shift=next(fresh) * 1e-5, e0_shift=1, migration_shift=5000))


def nothing_cached():
    projecting._free.clear()
    new_levers()


def paths(count=1000, until=None):
    return lambda: simulate(BASELINE, Scenario(until=until), paths=count, seed=next(fresh))


def moved_by_single_precision():
    drawn = Paths(BASELINE, project(BASELINE).projection, lots=20, seed=0)
    ends = (
        bands_of(np.dstack([list(block)[-1].population.sum(axis=0) for block in blocks]))
        for blocks in (interpolated_blocks(drawn), map(drawn.stepwise, range(20)))
    )
    return np.abs(next(ends) / next(ends) - 1).max()


def main():
    peer, single, cold, batch = medians(25, (leapfrog(), 200), (new_levers, 40), (nothing_cached, 10), (paths(), 1))
    size = CELLS / LEAPFROG_CELLS
    sizes = (paths(), paths(10_000), paths(until=2120))
    _, more, longer = medians(3, *((work, 1) for work in sizes))
    memory = [peak(work) for work in sizes]
    print("| Engine | Measured | Target |\n|---|--:|--:|")
    print(f"| 1,000 paths: times quicker than leapfrog | {1000 * size / batch:.1f} | at least 3 |")
    print(f"| One projection with new lever values: times leapfrog's time | {single / size:.1f} | under 3 |")
    print(f"| The same, as the first of its variant | {cold / size:.1f} | under 6 |")
    print(f"| 10,000 paths over 1,000: time, memory | {more:.1f}, {memory[1] / memory[0]:.1f} | 10 |")
    print(f"| To 2120 over 2070: time, memory | {longer:.1f}, {memory[2] / memory[0]:.1f} | {95 / YEARS:.1f} |")
    print(f"| Largest move of a band by age and sex, from single precision | {moved_by_single_precision():.4%} | |")
    print(f"\nleapfrog took {peer / LEAPFROG_CELLS * 1e9:.0f} ns a cell.", end=" ")
    print(f"One projection took {single * peer * 1e3:.2f} ms, and 1,000 paths {batch * peer:.3f} s.")


if __name__ == "__main__":
    main()
