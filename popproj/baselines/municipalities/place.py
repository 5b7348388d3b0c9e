"""A bundled municipality or county as a baseline, which gives the same figures alone as among all."""

from functools import cache, cached_property, lru_cache

import numpy as np

from popproj.baselines.area.texts import VARIANTS
from popproj.baselines.catalogue import load_baseline
from popproj.baselines.municipalities import texts
from popproj.baselines.municipalities.bundle import municipalities
from popproj.baselines.municipalities.figures import BASE_YEAR, FULLER
from popproj.baselines.municipalities.history import history_of_places
from popproj.baselines.municipalities.vital_levels import level_errors
from popproj.baselines.places import Place
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.baseline import Baseline, Parent, Variant
from popproj.model.steering import ALL_GROUPS_MOVE
from popproj.scenarios.projecting import assumptions_in
from popproj.scenarios.scenario import Scenario


class _NationalVariant(Variant):
    """One of Sweden's variants, carried down to a place. It takes a run of all places, so it waits until it is used."""

    def __init__(self, parent: Parent, name: str) -> None:
        label, description = texts.variant_of(name)
        vars(self).update(label=label, description=description, official=False, _parent=parent, _name=name)

    @cached_property
    def _assumptions(self) -> Assumptions:
        return assumptions_in(vars(self)["_parent"], Scenario(variant=vars(self)["_name"]))

    @property
    def fertility(self) -> Fertility:
        return self._assumptions.fertility

    @property
    def mortality(self) -> Mortality:
        return self._assumptions.mortality

    @property
    def migration(self) -> Migration:
        return self._assumptions.migration


@cache
def members_of(code: str) -> tuple[int, ...]:
    """The places among all municipalities of one of them, or of those in a county."""
    return tuple(place for place, own in enumerate(municipalities().codes) if own.startswith(code))


@lru_cache(maxsize=8)
def place_baseline(place: Place) -> Baseline:
    parts = municipalities()
    members = members_of(place.code)
    sweden = parts.whole
    parent = Parent(BASE_YEAR, parts, members)
    population = parts.population.take(members, axis=-1).sum(axis=-1)
    main = assumptions_in(parent, Scenario())
    fuller = load_baseline(FULLER[place.code]) if place.code in FULLER else None
    codes = [parts.codes[member] for member in members]
    tfr_sd, e0_sd = level_errors(population, main)
    return Baseline(
        **texts.names_of(place, sweden),
        region_code=place.code,
        parent=parent,
        national=False,
        official=False,
        base_year=BASE_YEAR,
        groups=sweden.groups,
        groups_estimated=fuller is None,
        population=population,
        main=main,
        alternatives={name: _NationalVariant(parent, name) for name in sweden.alternatives if name in VARIANTS},
        boys_share=sweden.boys_share,
        history=fuller.history if fuller else history_of_places(codes, population),
        observed=fuller.observed if fuller else None,
        scb_projection=fuller.scb_projection if fuller else None,
        sources=texts.sources_of(place, sweden, fuller),
        notes=texts.notes_of(place, float(population.sum()), has_fuller=fuller is not None),
        parameters={"tfr_level_sd": np.array([tfr_sd]), "e0_level_sd": np.array([e0_sd]), ALL_GROUPS_MOVE: np.ones(1)},
    )
