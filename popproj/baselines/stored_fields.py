"""A baseline's region, parent and observations, as they stand among the `parameters` of its file."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from popproj.model.arrays import Array
from popproj.model.baseline import Baseline, ByAge, Parent, ScbProjection

_OBSERVED = ("observed_years", "observed_population")
_SCB_TOTALS = ("scb_years", "scb_totals")
_SCB_BY_AGE = ("scb_age_years", "scb_population")
_SCB_PUBLISHED = "scb_published"
_ROUND = "national_round_year"
_CODE = "region_code_digits"
_ALL = {*_OBSERVED, *_SCB_TOTALS, *_SCB_BY_AGE, _SCB_PUBLISHED, _ROUND, _CODE}


def stored_parameters(baseline: Baseline) -> dict[str, Array]:
    """A file holds one area's finished rates, so it does not keep the other parts that the area was held with."""
    stored: dict[str, Any] = dict(baseline.parameters)
    if baseline.observed:
        stored |= _stored(_OBSERVED, baseline.observed)
    if baseline.parent:
        stored[_ROUND] = [baseline.parent.base_year]
    if baseline.region_code:
        stored[_CODE] = [int(digit) for digit in baseline.region_code]
    if scb := baseline.scb_projection:
        stored |= dict(zip(_SCB_TOTALS, (scb.years, scb.totals), strict=True))
        stored |= _stored(_SCB_BY_AGE, scb.by_age) if scb.by_age else {}
        stored |= {_SCB_PUBLISHED: [scb.published]} if scb.published else {}
    return {name: np.asarray(values, float) for name, values in stored.items()}


def fields_in(stored: Mapping[str, Array]) -> dict[str, Any]:
    """The fields of a `Baseline`. A file may have been edited, so arrays that do not fit together count as absent."""
    year = _number(stored, _ROUND)
    digits = stored.get(_CODE, np.empty(0)).ravel()
    is_code = len(digits) in (2, 4) and np.isin(digits, range(10)).all()
    return {
        "parameters": {name: values for name, values in stored.items() if name not in _ALL},
        "region_code": "".join(f"{digit:.0f}" for digit in digits) if is_code else "",
        "parent": Parent(year) if year else None,
        "observed": _by_age(stored, _OBSERVED),
        "scb_projection": _scb_projection(stored),
    }


def _stored(names: tuple[str, str], figures: ByAge) -> dict[str, Any]:
    return dict(zip(names, (figures.years, np.round(figures.population, 4)), strict=True))


def _scb_projection(stored: Mapping[str, Array]) -> ScbProjection | None:
    years, totals = (stored.get(name) for name in _SCB_TOTALS)
    if years is None or totals is None or years.shape != totals.shape or years.ndim != 1 or not len(years):
        return None
    by_age = _by_age(stored, _SCB_BY_AGE)
    return ScbProjection(years.astype(int).tolist(), totals, by_age, _number(stored, _SCB_PUBLISHED))


def _by_age(stored: Mapping[str, Array], names: tuple[str, str]) -> ByAge | None:
    years, population = (stored.get(name) for name in names)
    if years is None or population is None or population.ndim != 3 or not population.size:
        return None
    return ByAge(years.astype(int).tolist(), population) if population.shape[:2] == (*years.shape, 2) else None


def _number(stored: Mapping[str, Array], name: str) -> int | None:
    values = stored.get(name)
    return int(values.item()) if values is not None and values.size == 1 and np.isfinite(values).all() else None
