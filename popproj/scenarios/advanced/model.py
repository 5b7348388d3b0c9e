"""The base class of the assumption models, and their settings' values on a baseline."""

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
from popproj.scenarios.levels import Levels, path_of
from popproj.text import Text

ON = "on"
NOT_PRINTED = Text("By popproj, as SCB printed none", "Av popproj, eftersom SCB inte tryckte något värde")
OWN_PATH = Text("The projection's own path", "Framskrivningens egen bana")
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

    def setting_on(self, baseline: Baseline, key: str) -> Setting | None:
        """The setting with the label that it has on a baseline. It is far quicker than `settings_on`."""
        return self.setting(key)

    def label_on(self, baseline: Baseline, key: str) -> Text:
        setting = self.setting_on(baseline, key)
        return setting.label if setting else self.title

    @cached_property
    def _by_key(self) -> dict[str, Setting]:
        return {setting.key: setting for setting in self.settings}

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        """The settings, at the values with which the model gives `own`, the assumptions that it is applied to."""
        return self.settings

    def shortcuts(self, baseline: Baseline) -> list[tuple[Text, Mapping[str, Value]]]:
        """Named sets of values to try."""
        return []

    def obstacle(self, baseline: Baseline) -> Text | None:
        """Why the model cannot run on a baseline, if it cannot."""
        return NEEDS_GROUPS if self.needs_groups and len(baseline.groups) == 1 else None

    def inputs(self, baseline: Baseline, own: Assumptions, given: Mapping[str, Value]) -> "Inputs":
        if obstacle := self.obstacle(baseline):
            raise InputError(*(f"{title}: {text}" for title, text in zip(self.title, obstacle, strict=True)))
        # Only the official years count, so that a scenario's last year changes no figure.
        settings = {setting.key: setting for setting in self.settings_on(baseline, own.over(baseline.main.years))}
        if unknown := sorted(given.keys() - settings.keys()):
            keys = ", ".join(settings)
            raise InputError(
                f"{self.title.en}: {baseline.title.en} has no setting for that group.",
                f"{self.title.sv}: {baseline.title.sv} har ingen inställning för den gruppen.",
                for_programs=f"{baseline.name} has no setting {unknown[0]!r}. It has: {keys}.",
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

    @property
    def unchanged(self) -> "Inputs":
        """The same model without the user's values."""
        return Inputs(self.baseline, self.settings, {})

    def value(self, key: str) -> Value | None:
        return self.given.get(key, self.settings[key].default)

    def number(self, key: str) -> float:
        value = self.value(key)
        assert isinstance(value, float | int), f"{key} has no default"
        return value

    def path(self, key: str, years: int) -> Array:
        """[year]: straight between the points, and flat after the last."""
        levels = self.value(key)
        start = self.settings[key].start
        assert isinstance(levels, float | int | tuple), f"{key} has no default"
        if start is None and isinstance(levels, tuple):
            return _between(levels, self.baseline.base_year + 1 + np.arange(years))
        return path_of(levels, self.baseline.base_year, start or 0, years)

    def by_age(self, key: str) -> Array:
        """[age]: straight between the points, and flat outside them."""
        ages = np.arange(self.baseline.open_age + 1)
        points = self.value(key)
        return _between(points, ages) if isinstance(points, tuple) else np.full(len(ages), self.number(key))


def as_points(first_year: int, paths: Array, tolerance: ArrayLike, decimals: int) -> list[Levels]:
    """Each of the paths [path, year] as points, at a few common years between which all are nearly straight."""
    years = np.arange(paths.shape[1])
    kept = [0]
    while True:
        lines = np.array([np.interp(years, kept, path[kept]) for path in paths])
        misses = (np.abs(paths - lines) / np.reshape(tolerance, (-1, 1))).max(axis=0)
        if misses.max() <= 1:
            return [tuple((first_year + at, round(float(path[at]), decimals) + 0.0) for at in kept) for path in paths]
        kept = sorted([*kept, int(misses.argmax())])


def _between(points: tuple[tuple[int, float], ...], at: ArrayLike) -> Array:
    return np.asarray(np.interp(np.asarray(at, float), [x for x, _ in points], [y for _, y in points]))
