"""The estimated municipalities as a file in the package, which `popproj calibrate municipalities` writes."""

import io
from functools import cache
from pathlib import Path

import numpy as np

from popproj.baselines.catalogue import load_baseline
from popproj.baselines.municipalities.figures import FOLDER, ROUND
from popproj.baselines.places import places
from popproj.model.arrays import TINY
from popproj.model.parts import Course, Habits, Parts
from popproj.resources import write_whole

NAME = FOLDER.name
FILE = "parts.npz"


def save_parts(parts: Parts, path: Path) -> None:
    arrays = {"population": parts.population, **parts.habits._asdict(), **parts.course._asdict()}
    del arrays["settling"]  # Nobody settles, since the municipalities have no plan for new homes.
    content = io.BytesIO()
    np.savez_compressed(
        content, allow_pickle=False, **{name: cells.astype(np.float32) for name, cells in arrays.items()}
    )
    write_whole(path, content.getvalue())


def read_parts(path: Path) -> Parts:
    with np.load(path) as file:
        arrays = {name: file[name].astype(float) for name in file.files}
    sweden = load_baseline(ROUND)
    population = arrays["population"]
    arrays["settling"] = np.zeros((1, 1, population.shape[-1]))
    # The file has seven digits, so the cells are scaled to sum to Sweden's exactly.
    population *= (sweden.population / (population.sum(axis=-1) + TINY))[..., None]
    towns = [place for place in places() if place.kind == "municipality"]
    habits = Habits._make(map(arrays.get, Habits._fields))
    course = Course._make(map(arrays.get, Course._fields))
    return Parts(
        sweden, tuple(each.code for each in towns), tuple(each.name for each in towns), population, habits, course
    )


@cache
def municipalities() -> Parts:
    return read_parts(FOLDER / FILE)
