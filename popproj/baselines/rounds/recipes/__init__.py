"""Recipes that turn a round's tables into a baseline. A round names its recipe in `round.toml`.

A recipe is a module with `build(round_) -> dict[str, Baseline]`: the files to write, by their names.
"""

import importlib
import pkgutil

from popproj.baselines.rounds.round import Round
from popproj.errors import InputError
from popproj.model.baseline import Baseline


def build(round_: Round) -> dict[str, Baseline]:
    name = str(round_.spec.get("recipe")).replace("-", "_")
    known = name in {module.name for module in pkgutil.iter_modules(__path__)}
    recipe = getattr(importlib.import_module(f"{__name__}.{name}"), "build", None) if known else None
    if recipe is None:
        raise InputError(f"{round_.folder.name}: there is no recipe {round_.spec.get('recipe')!r}.")
    try:
        built: dict[str, Baseline] = recipe(round_)
    except KeyError as missing:
        raise InputError(f"{round_.folder.name}: round.toml or one of its tables lacks {missing}.") from None
    return built
