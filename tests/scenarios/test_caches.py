"""No field of a scenario or a baseline may be left out of a cache's key. A new field fails until it is listed here."""

from dataclasses import fields, replace

import numpy as np
import pytest

from popproj import Baseline, Scenario, project, simulate
from popproj.baselines.municipalities.bundle import municipalities
from popproj.model.baseline import Group, History, Parent, Variant
from popproj.scenarios import levers, projecting
from popproj.scenarios.cache import Cache
from popproj.text import Text
from tests.toy import toy_baseline

WORDS = Text("Other", "Annan")
TOY = toy_baseline(years=12, history=History(2024, {"tfr": np.array([1.6, 1.5])}), parameters={"made_up": np.ones(2)})
_HALF = np.full(TOY.main.migration.immigration.shape, 0.5)
_SPLIT = replace(TOY.main.migration, domestic_in_share=_HALF, domestic_out_share=_HALF)
TOY = replace(TOY, main=replace(TOY.main, migration=_SPLIT))
STEERED = {"tfr_shift": 0.1}
BUILDING = {"past_pace": 50, "dwellings": {2028: 500, 2030: 500}}
TWO_VALUES = {
    "variant": ("main", "no-migration"),
    "until": (2030, 2031),
    "tfr_shift": (0.1, 0.2),
    "e0_shift": (1, 2),
    "migration_shift": (100, 200),
    "phase_in": (3, 4),
    "tfr": ({2030: 1.7}, {2031: 1.7}),
    "e0_women": (85, 86),
    "e0_men": (80, 81),
    "net_migration": (None, 0),
    "immigration": ("50%", 50),
    "emigration": ({2030: "90%"}, {2031: "90%"}),
    "domestic_in": (100, 200),
    "domestic_out": ("90%", "80%"),
    "events": ("2027:100:20-44", "2027:100:students"),
    "advanced": ({"first-births": 95}, {"first-births": 96}),
    "neutral_pace": ("growth", "past"),
    "past_pace": (100, 200),
    "dwellings": ({2030: 900}, {2031: 900}),
    "houses": ({2028: 100, 2030: 0}, {2028: 200, 2030: 0}),
    "persons_per_dwelling": (1, 2),
    "share_built": (0.5, 0.6),
}
NO_FIGURES = ("name", "baseline", "services", "groups")
ONLY_FOR_PLACES = ("sweden",)


def forget():
    for cache in vars(projecting).values():
        if isinstance(cache, Cache):
            cache.clear()


@pytest.mark.parametrize(
    "field", [field for field in Scenario.model_fields if field not in NO_FIGURES + ONLY_FOR_PLACES]
)
def test_a_scenario_is_not_served_the_result_of_one_that_differs_in_a_field(field):
    others = BUILDING if field in (lever.name for lever in levers.BUILDING) else {} if field == "tfr" else STEERED
    if field == "neutral_pace":
        others = BUILDING | {"houses": {2028: 500, 2030: 0}}
    first, second = (Scenario(**others | {field: value}) for value in TWO_VALUES[field])
    forget()
    fresh = project(TOY, second).projection.population
    forget()
    assert not np.array_equal(project(TOY, first).projection.population, fresh)
    np.testing.assert_array_equal(project(TOY, second).projection.population, fresh)
    assert not simulate(TOY, first, paths=2).intervals().equals(simulate(TOY, second, paths=2).intervals())


def test_a_place_is_not_served_the_result_under_another_scenario_for_sweden():
    fewer, more = (Scenario(until=2030, tfr_shift=0.1, sweden=Scenario(migration_shift=n)) for n in (-9000, 9000))
    assert project("Sundsvall", fewer).series["population"][-1] < project("Sundsvall", more).series["population"][-1]
    assert not simulate("Sundsvall", fewer, paths=2).intervals().equals(simulate("Sundsvall", more, 2).intervals())


def test_bands_carry_the_warning_of_their_own_scenario():
    assert not simulate(TOY, Scenario(baseline="toy"), paths=2).warnings
    with pytest.warns(UserWarning, match="made for another"):
        assert simulate(TOY, Scenario(baseline="another"), paths=2).warnings


def changed_assumptions():
    """The main assumptions with each of their arrays changed, or given, in turn."""
    for part in fields(TOY.main):
        component = getattr(TOY.main, part.name)
        for name, array in component.arrays().items():
            other = np.full(2, 0.5) if array is None else array * 1.0001
            yield replace(TOY.main, **{part.name: replace(component, **{name: other})})


OTHER_VALUES = {
    "national": [True],
    "region": [Text("Luleå", "Luleå")],
    "region_code": ["0580", "2580"],
    "base_year": [2024],
    "groups": [(TOY.groups[0], Group("eu", WORDS))],
    "population": [TOY.population[..., ::-1].copy()],
    "main": list(changed_assumptions()),
    "alternatives": [
        {name: Variant(WORDS, WORDS, False, fertility=fertility)}
        for name in ("low", "high")
        for fertility in (None, next(changed_assumptions()).fertility)
    ],
    "convention": ["death-risks"],
    "boys_share": [0.51],
    "history": [
        History(2023, TOY.history.series),
        History(2024, {"tfr": np.array([1.6, 1.4])}),
        History(2024, {"births": np.array([1.6, 1.5])}),
    ],
    "parent": [Parent(2025, municipalities(), members) for members in ((0,), (1,))],
    "parameters": [{"made_up": np.zeros(2)}, {"other": np.ones(2)}],
}
ONLY_WORDS = ("name", "title", "description", "credit", "official", "groups_estimated", "sources", "notes")
ONLY_SHOWN = ("observed", "scb_projection")


@pytest.mark.parametrize(
    "field", [field.name for field in fields(Baseline) if field.name not in ONLY_WORDS + ONLY_SHOWN]
)
def test_the_fingerprint_follows_every_field_that_gives_figures(field):
    baselines = [TOY, *(replace(TOY, **{field: value}) for value in OTHER_VALUES[field])]
    assert len({baseline.fingerprint for baseline in baselines}) == len(baselines)


def test_the_fingerprint_is_of_content_and_not_of_names():
    assert replace(TOY, name="other", title=WORDS, population=TOY.population.copy()).fingerprint == TOY.fingerprint


@pytest.mark.parametrize("scenario", [Scenario(), Scenario(**STEERED), Scenario(advanced={"first-births": 95})])
def test_two_baselines_with_the_same_assumptions_share_no_result(scenario):
    twice = replace(TOY, population=2 * TOY.population)
    one, other = (project(baseline, scenario).series["births"][1] for baseline in (TOY, twice))
    assert other == pytest.approx(2 * one, rel=0.03)
