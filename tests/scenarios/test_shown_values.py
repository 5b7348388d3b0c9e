"""Every advanced setting of every bundled baseline: it shows the projection's own value, and works as it says."""

import pytest

from popproj import Scenario, load_baseline, project
from popproj.baselines.catalogue import bundled_names
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.projecting import inputs_of

BASELINES = [load_baseline(name) for name in bundled_names()]
MODELS_ON = [
    pytest.param(baseline, model, id=f"{baseline.name}-{model.key}")
    for baseline in BASELINES
    for model in MODELS.values()
    if not model.obstacle(baseline)
]
MORE, FEWER = 1, -1
WORKERS = {"more-work": 500}
STEPS = {
    # The start of a key: a small step, what it does to the last year's population, and what else it needs to act.
    "first-birth-age": (0.5, FEWER, {}),
    **{f"{order}-births": (1, MORE, {}) for order in ("first", "second", "third", "fourth")},
    "reached-from-age": (2, MORE, {"first-births": 99}),
    "tfr-of": (0.05, MORE, {}),
    "immigrants-of": (100, MORE, {}),
    "pace-women": (0.1, MORE, {}),
    "pace-men": (0.1, MORE, {}),
    "pace-share": (5, MORE, {}),
    "men-as-women-from": (5, MORE, {"pace-men": 5}),
    "more": (100, MORE, {}),
    "growth": (0.2, MORE, {}),
    "risk-work": (10, FEWER, WORKERS),
    "risk": (10, MORE, WORKERS),
    "native-emigration": (5, FEWER, {}),
    "abroad": (10_000, MORE, {}),
    "return-rate": (0.1, MORE, {}),
    "origin-of": (1e5, MORE, {"origin-of-{group}": 1e7, "origin-rate-of-{group}": 100}),
    "origin-rate-of": (10, MORE, {"origin-of-{group}": 1e7, "origin-rate-of-{group}": 100}),
    # The workers' risk counts against the mean of the usual mix, which rises with a reason whose own risk is high.
    "share-work": (5, MORE, WORKERS),
    "share-study": (5, MORE, WORKERS),
    "share-asylum": (5, FEWER, WORKERS),
    "share-family": (5, FEWER, WORKERS),
    "share-other": (5, MORE, WORKERS),
}
NO_DIRECTION = ("ages", "sexes-alike-after", "settling-years")
"""These move people between ages or sexes, or births between years. `test_advanced.py` tests what they do."""


def population(baseline, settings, variant="main"):
    return project(baseline, Scenario(advanced=settings, variant=variant)).projection.population[-1].sum()


def shown(baseline, model, variant="main"):
    settings = inputs_of(baseline, Scenario(variant=variant), model).settings.values()
    return {setting.key: setting.default for setting in settings if setting.default is not None}


@pytest.mark.parametrize(("baseline", "model"), MODELS_ON)
def test_shown_values_give_the_projection_itself(baseline, model):
    own, values = population(baseline, {}), shown(baseline, model)
    assert population(baseline, {model.key: "on"}) == pytest.approx(own, rel=1e-8)
    moves = [population(baseline, each) / own - 1 for each in (values, *({key: values[key]} for key in values))]
    print(f"largest move {max(map(abs, moves)):.3%}")
    assert max(map(abs, moves)) < 0.002


@pytest.mark.parametrize("variant", load_baseline("scb2026").variants)
def test_shown_values_follow_the_variant(variant):
    baseline = load_baseline("scb2026")
    values = {key: value for model in MODELS.values() for key, value in shown(baseline, model, variant).items()}
    assert population(baseline, values, variant) == pytest.approx(population(baseline, {}, variant), rel=0.002)


@pytest.mark.parametrize(("baseline", "model"), [case for case in MODELS_ON if case.values[1].key != "marital"])
def test_a_small_step_moves_the_population_the_expected_way(baseline, model):
    for key, setting in inputs_of(baseline, Scenario(), model).settings.items():
        if setting.kind == "text" or key.startswith(NO_DIRECTION):
            continue
        start = next(start for start in STEPS if key.startswith(start))
        step, direction, needs = STEPS[start]
        before = {name.format(group=key.removeprefix(f"{start}-")): value for name, value in needs.items()}
        if key == "men-as-women-from":
            before[key] = baseline.base_year + 5
        value = before.get(key, setting.default)
        stepped = [(at, number + step) for at, number in value] if isinstance(value, tuple) else value + step
        change = population(baseline, before | {key: stepped}) - population(baseline, before)
        assert change * direction > 0, key


def test_fewer_mothers_than_the_round_of_2026_has_lowers_its_fertility():
    baseline = load_baseline("scb2026")
    own, fewer = (project(baseline, Scenario(advanced=each)).series for each in ({}, {"first-births": 83}))
    assert fewer["tfr"][-1] < own["tfr"][-1] - 0.02 and fewer["population"][-1] < own["population"][-1]
