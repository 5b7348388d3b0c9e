"""What every assumption model has in common."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from popproj.errors import InputError
from popproj.model.arrays import Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline
from popproj.scenarios.advanced.setting import Setting, Value
from popproj.scenarios.levels import path_of
from popproj.text import Text

ON = "on"
NOT_PRINTED = Text("By popproj, as SCB printed none", "Av popproj, eftersom SCB inte tryckte något värde")
NEEDS_GROUPS = Text(
    "This model needs a baseline that tells those born in Sweden from those born abroad.",
    "Modellen kräver en framskrivning som skiljer inrikes födda från utrikes födda.",
)


def report_of_2012(en: str, sv: str) -> Text:
    return Text(
        f"SCB, The future population of Sweden 2012–2060, {en}", f"SCB, Sveriges framtida befolkning 2012–2060, {sv}"
    )


class Model:
    key: str
    """The parameter that turns the model on. Any of its settings does so too."""
    title: Text
    summary: Text
    settings: tuple[Setting, ...]
    needs_groups = False

    def setting(self, key: str) -> Setting | None:
        return self._by_key.get(key)

    @cached_property
    def _by_key(self) -> dict[str, Setting]:
        return {setting.key: setting for setting in self.settings}

    def settings_on(self, baseline: Baseline) -> tuple[Setting, ...]:
        """The settings with the defaults that depend on the baseline."""
        return self.settings

    def obstacle(self, baseline: Baseline) -> Text | None:
        """Why the model cannot run on a baseline, if it cannot."""
        return NEEDS_GROUPS if self.needs_groups and len(baseline.groups) == 1 else None

    def inputs(self, baseline: Baseline, given: Mapping[str, Value]) -> "Inputs":
        if obstacle := self.obstacle(baseline):
            raise InputError(*(f"{title}: {text}" for title, text in zip(self.title, obstacle, strict=True)))
        settings = {setting.key: setting for setting in self.settings_on(baseline)}
        if unknown := sorted(given.keys() - settings.keys()):
            keys = ", ".join(settings)
            raise InputError(
                f"{baseline.name} has no setting {unknown[0]!r}. It has: {keys}.",
                f"{baseline.name} har ingen inställning {unknown[0]!r}. Det finns: {keys}.",
            )
        return Inputs(baseline, settings, given)

    def apply(self, inputs: "Inputs", assumptions: Assumptions) -> Assumptions:
        raise NotImplementedError


@dataclass(frozen=True)
class Inputs:
    """A model's settings on a baseline: the user's values, and the defaults for the rest."""

    baseline: Baseline
    settings: Mapping[str, Setting]
    given: Mapping[str, Value]

    def value(self, key: str) -> Value | None:
        return self.given.get(key, self.settings[key].default)

    def number(self, key: str) -> float:
        value = self.value(key)
        assert isinstance(value, float | int), f"{key} has no default"
        return value

    def path(self, key: str, years: int, start: float | None = None) -> Array | None:
        """[year]: levels that run from `start` in the base year, or else from their own first level."""
        levels = self.value(key)
        if levels is None or isinstance(levels, str):
            return None
        if start is None and isinstance(levels, tuple):
            return _between(levels, self.baseline.base_year + 1 + np.arange(years))
        return path_of(levels, self.baseline.base_year, start or 0, years)

    def by_age(self, key: str) -> Array:
        """[age]: straight between the points, and flat outside them."""
        ages, points = np.arange(self.baseline.open_age + 1), self.value(key)
        return _between(points, ages) if isinstance(points, tuple) else np.full(len(ages), self.number(key))


def _between(points: tuple[tuple[int, float], ...], at: ArrayLike) -> Array:
    return np.asarray(np.interp(np.asarray(at, float), [x for x, _ in points], [y for _, y in points]))
