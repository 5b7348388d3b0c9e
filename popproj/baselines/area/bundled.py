"""A bundled area: a folder with SCB's figures, and an `area.toml` that says which file holds what."""

import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from popproj.baselines.area.assembling import build_area
from popproj.baselines.area.files import read_file
from popproj.baselines.area.method import METHODS, Method
from popproj.baselines.area.records import with_scb_projection
from popproj.baselines.area.texts import from_register
from popproj.baselines.catalogue import AREAS
from popproj.model.arrays import SEXES
from popproj.model.baseline import Baseline, ByAge, ScbProjection
from popproj.text import Text


def build_bundled(name: str, method: Method | None = None) -> Baseline:
    """By the recipe's own version of the method, unless another is given."""
    folder = AREAS / name
    recipe = tomllib.loads((folder / "area.toml").read_text(encoding="utf-8"))
    files = [read_file(kind, folder / file) for kind, names in recipe["files"].items() for file in names]
    built = from_register(build_area(files, recipe["region"], method=method or METHODS[recipe["method"]]).baseline)
    baseline = replace(built, name=name, notes=(*built.notes, *(Text(**note) for note in recipe["notes"])))
    return with_scb_projection(baseline, _scb_projection(folder, recipe["scb_projection"]))


def _scb_projection(folder: Path, recipe: dict[str, Any]) -> ScbProjection:
    totals, cells = (pd.read_csv(folder / recipe[key], comment="#") for key in ("totals", "by_age"))
    cells["age"] = cells["age"].str.rstrip("+").astype(int)
    table = cells.pivot(index="year", columns=["sex", "age"], values="population").sort_index(axis=1)[list(SEXES)]
    by_age = ByAge(table.index.tolist(), table.to_numpy(float).reshape(len(table), len(SEXES), -1))
    return ScbProjection(totals["year"].tolist(), totals["population"].to_numpy(float), by_age, recipe["published"])
