"""A tiny projection, written out cell by cell, whose every indicator is worked out by hand."""

import math

import numpy as np
import pytest

from popproj.model import indicators
from popproj.model.arrays import MEN, NATIVE, WOMEN
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.indicators import People
from popproj.model.projection import Projection
from popproj.model.rounding import apportion, whole
from popproj.scenarios.measures import FURTHER, PLANNING_GROUPS, SUMMARY, age_group, ages_text, dependency_ratios

FOREIGN, YEARS, AGES = 1, 3, 101
HALVING = 2 * math.log(2)
"""A year of life takes half of each of two ages' rates, so this rate halves the survivors at two birthdays."""


def cells(*entries):
    """The same [group, sex, age] in each projected year, from (group, sex, age, value)."""
    array = np.zeros((YEARS, 2, 2, AGES))
    for *cell, value in entries:
        array[(slice(None), *cell)] = value
    return array


def tiny(scale=1.0):
    # One native girl aged 0, two aged 1, and so on to 101 women aged 100+: 5,151 in all. The 1,050 men stand on
    # either side of the limits of working age. The base year has twice as many of everyone.
    people = cells(
        (NATIVE, WOMEN, slice(None), np.arange(1, AGES + 1)),
        (NATIVE, MEN, 30, 50),
        *((FOREIGN, MEN, age, count) for age, count in ((19, 100), (20, 200), (64, 300), (65, 400))),
    )
    births = cells((NATIVE, WOMEN, 25, 4), (NATIVE, WOMEN, 30, 9), (FOREIGN, WOMEN, 30, 6))[:, :, WOMEN]
    exposure = cells((NATIVE, WOMEN, 25, 20), (NATIVE, WOMEN, 30, 30), (FOREIGN, WOMEN, 30, 20), (NATIVE, MEN, 30, 50))
    deaths = cells((NATIVE, WOMEN, 70, 7), (FOREIGN, MEN, 0, 1))
    immigrants = cells((NATIVE, WOMEN, 20, 10), (FOREIGN, MEN, 40, 30))
    emigrants = cells((NATIVE, WOMEN, 20, 20), (FOREIGN, MEN, 40, 5))
    domestic_in = cells((NATIVE, WOMEN, 20, 0.9), (FOREIGN, MEN, 40, 0.1))
    domestic_out = cells((NATIVE, WOMEN, 20, 0.75), (FOREIGN, MEN, 40, 0.4))
    # Only the first year has deaths below the open age.
    death_rate = np.zeros((YEARS, 2, AGES))
    death_rate[0, WOMEN, 70] = death_rate[0, MEN, 0] = HALVING
    mortality = Mortality(death_rate[:, None], open_expectancy=np.array([[2.0, 1.0], [4.0, 3.0], [4.0, 3.0]]))
    migration = Migration(immigrants, 0 * emigrants, domestic_in, domestic_out)
    population = np.concatenate([2 * people[:1], people])
    counts = (scale * each for each in (population, births, deaths, immigrants, emigrants, exposure))
    return Projection(2025, Assumptions(Fertility(0 * births), mortality, migration), *counts, death_rate)


TINY = tiny()
YOUNG = 210 + 100  # 1 + … + 20 girls, and the men aged 19
WORKING = 1935 + 50 + 200 + 300  # 21 + … + 65 women
OLD = 3006 + 400  # 66 + … + 101 women
EVERYONE = 6201
# Women: 69 whole years, 3/4 and 3/8 of the next two, and then a quarter of them live 29 years and 2 more.
E0_WOMEN = 69 + 0.75 + 0.375 + (29 + 2) / 4
# Men: half die as infants, after a tenth of a year. The others live 100 years and 1 more.
E0_MEN = 0.1 / 2 + (100 + 1) / 2

STOCKS = {"population": EVERYONE, "age_0_19": YOUNG, "age_20_64": WORKING, "age_65_plus": OLD, "foreign_born": 1000}
RATIOS = {"dependency_ratio": (YOUNG + OLD) / WORKING, "foreign_born_share": 1000 / EVERYONE}
OF_THE_YEAR = {
    "births": 4 + 9 + 6,
    "deaths": 7 + 1,
    "immigrants": 10 + 30,
    "emigrants": 20 + 5,
    "net_migration": 40 - 25,
    "domestic_in": 9 + 3,
    "domestic_out": 15 + 2,
    "tfr": 4 / 20 + (9 + 6) / (30 + 20),
    "e0_women": E0_WOMEN,
    "e0_men": E0_MEN,
}
BASE_AND_FIRST_YEAR = (
    {name: (2 * value, value) for name, value in STOCKS.items()}
    | {name: (value, value) for name, value in RATIOS.items()}
    | {name: (math.nan, value) for name, value in OF_THE_YEAR.items()}
)
IN_PLANNING_GROUPS = {
    "0": 1,
    "1-5": 2 + 3 + 4 + 5 + 6,
    "6": 7,
    "7-9": 8 + 9 + 10,
    "10-12": 11 + 12 + 13,
    "13-15": 14 + 15 + 16,
    "16-18": 17 + 18 + 19,
    "19-24": 135 + 100 + 200,
    "25-39": 495 + 50,
    "40-64": 1325 + 300,
    "65-79": 1095 + 400,
    "80-": 1911,
    "100-": 101,
}
OTHERS = {
    # 2,795 are younger than 65, and 466 are 65. The 3,100.5th person is among those.
    "median_age": [65 + (3100.5 - 2795) / 466] * 4,
    "sex_ratio": [1050 / 5151] * 4,
    "e65_women": [math.nan, E0_WOMEN - 65, 35 + 4, 35 + 4],
    "e65_men": [math.nan, 35 + 1, 35 + 3, 35 + 3],
    # The first year's girls reach 70 when its deaths are long past, but its boys meet its infant deaths.
    "cohort_e0_women": [math.nan, 104, 104, 104],
    "cohort_e0_men": [math.nan, 0.1 / 2 + (100 + 3) / 2, 103, 103],
}


def test_no_indicator_is_left_out():
    assert YOUNG + WORKING + OLD == EVERYONE
    assert BASE_AND_FIRST_YEAR.keys() == SUMMARY.keys() == indicators.summary(TINY).keys()
    assert (IN_PLANNING_GROUPS.keys(), OTHERS.keys()) == (PLANNING_GROUPS.keys(), FURTHER.keys())


@pytest.mark.parametrize("name", BASE_AND_FIRST_YEAR)
def test_the_summary(name):
    for series in (indicators.summary(TINY)[name], SUMMARY[name].exact(TINY), SUMMARY[name].shown(TINY)):
        assert series[:2] == pytest.approx(BASE_AND_FIRST_YEAR[name], nan_ok=True)


@pytest.mark.parametrize("key", IN_PLANNING_GROUPS)
def test_the_planning_groups(key):
    measure = PLANNING_GROUPS[key]
    assert measure.exact(TINY)[1] == measure.shown(TINY)[1] == IN_PLANNING_GROUPS[key]
    assert all(key.replace("-", "–").rstrip("–") in label for label in measure.label[: 1 if key == "0" else 2])


@pytest.mark.parametrize("name", OTHERS)
def test_the_further_measures(name):
    for series in (FURTHER[name].exact(TINY), FURTHER[name].shown(TINY)):
        assert series == pytest.approx(OTHERS[name], nan_ok=True)


@pytest.mark.parametrize(
    ("limits", "young", "working", "old", "column"),
    [((), YOUNG, WORKING, OLD, "dependency_ratio"), ((19, 66), 190, WORKING + 120 + 466, OLD - 466, "")],
)
def test_the_dependency_ratios(limits, young, working, old, column):
    ratios = dependency_ratios(*limits)
    assert {each.label.en: each.shown(TINY)[1] for each in ratios} == pytest.approx(
        {"Dependency ratio": (young + old) / working, "Young": young / working, "Old": old / working}
    )
    assert ratios[0].column == column


def test_the_dependency_ratio_names_its_ages():
    total = dependency_ratios(19, 66)[0]
    assert "0–18 and 66+, for each person aged 19–65" in total.help.en
    assert "0–18 år och 66+ år per person 19–65 år" in total.help.sv


@pytest.mark.parametrize(
    ("people", "count", "label"),
    [
        (People(), EVERYONE, "All ages"),
        (People(30, 30, MEN), 50, "Age 30"),
        (People(20, 64, groups=(FOREIGN,)), 500, "Age 20–64"),
        (People(99, sex=WOMEN, groups=(NATIVE,)), 201, "Age 99+"),
    ],
)
def test_a_group_of_ones_own(people, count, label):
    assert (age_group(people).exact(TINY)[1], ages_text(people).en) == (count, label)


def test_a_ratio_of_nobody_is_unknown():
    assert indicators.ratio(np.array([1.0, 1.0]), np.array([0.0, 0.5])) == pytest.approx([math.nan, 2], nan_ok=True)


def test_whole_persons_add_up_and_ratios_stay_unrounded():
    seventh = tiny(1 / 7)
    series, people = whole(seventh).series, whole(seventh).population[1]
    # 44.3, 355.0 and 486.6 make 885.9. The 5.7 immigrants and 3.6 emigrants are shown as 6 and 4.
    shown = {"population": 886, "age_0_19": 44, "age_20_64": 355, "age_65_plus": 487, "foreign_born": 143}
    shown |= {"immigrants": 6, "emigrants": 4, "net_migration": 2}
    assert {name: series[name][1] for name in shown} == shown
    assert (people.sum(), people[..., :20].sum(), people[..., 65:].sum(), people[FOREIGN].sum()) == (886, 44, 487, 143)
    assert not (people % 1).any() and np.abs(people - seventh.population[1]).max() < 1.5
    assert PLANNING_GROUPS["1-5"].shown(seventh)[1] == 3
    assert series["dependency_ratio"][1] == pytest.approx(RATIOS["dependency_ratio"])


def test_apportioning_rounds_the_running_sum():
    assert apportion(np.array([[0.4, 0.4, 0.4, 0.4, 0.4]]), np.array([2.0])).tolist() == [[0, 1, 0, 1, 0]]
