"""A map's classes and claims, held to figures worked out by hand or taken from each place's own projection."""

import re
from functools import cache

import numpy as np
import pytest
from matplotlib.path import Path

import popproj
from popproj.baselines.places import places
from popproj.charts import classes
from popproj.charts.map_claims import extremes_of, standing_of, tally_of
from popproj.charts.map_findings import standing_words, tally_words
from popproj.charts.places_map import KINDS, LEVELS, Growth, places_map
from popproj.charts.shapes import MAPS, bundled_shapes
from popproj.charts.standing import standing_sentences, standings
from popproj.errors import InputError
from popproj.formatting import PERCENT, THREE_DECIMALS
from popproj.model.indicators import People
from popproj.resources import ASSETS
from popproj.scenarios.scenario import Scenario
from popproj.text import Text

FEWER_COME = Scenario(migration_shift=-15_000, until=2040)
COLOURINGS = [Growth(), Growth(People(80)), Growth(since="main"), *LEVELS.values()]


@cache
def summary(scenario=FEWER_COME, **which):
    return popproj.places(scenario, **which).summary()


def by_place(column, year, scenario=FEWER_COME, **which):
    return summary(scenario, **which).query("year == @year").set_index("name")[column]


def area_of(rings):
    """In km². An outline runs clockwise, so a hole counts against it."""
    return sum(x[1:] @ y[:-1] - x[:-1] @ y[1:] for x, y in (ring.T for ring in rings)) / 2 * 100**2


def test_every_place_has_its_outline_in_less_than_500_kb():
    towns, counties = bundled_shapes("municipalities").rings, bundled_shapes("counties").rings
    assert towns.keys() | counties.keys() == {place.code for place in places()}
    assert min(map(area_of, towns.values())) > 0
    for code, county in counties.items():
        parts = sum(area_of(rings) for town, rings in towns.items() if town.startswith(code))
        assert parts == pytest.approx(area_of(county), rel=0.05), code
    assert sum(file.stat().st_size for file in (ASSETS / MAPS).iterdir()) < 500_000


def test_the_insets_cover_no_place_and_enlarge_the_cities_and_their_small_neighbours():
    plain, shown = bundled_shapes("municipalities"), bundled_shapes("municipalities-with-insets")
    points = np.concatenate([ring for rings in plain.rings.values() for ring in rings])
    assert not any(Path(inset.frame.ring).contains_points(points).any() for inset in shown.insets)
    for code in ("0180", "0183", "0184", "1480", "1402", "1280", "1231"):
        assert area_of(shown.rings[code]) > 25 * area_of(plain.rings[code])


def test_a_value_falls_in_the_class_that_its_label_names():
    scale = classes.around_no_change(0.21, PERCENT.difference)
    values = np.array([-0.5, -0.2, -0.019, 0, 0.02, 0.19, 3, np.nan])
    labels = [*scale.labels("en"), None]
    assert [labels[number] for number in scale.of(values)] == [
        *("Under −20%", "−20% to −10%", "−2% to +2%", "−2% to +2%"),
        *("+2% to +10%", "+10% to +20%", "+20% or more", None),
    ]
    assert min(classes.around_no_change(3, PERCENT).breaks) > -1


@pytest.mark.parametrize(("low", "high"), [(0.05, 0.16), (0.7, 1.24), (0.1, 0.1), (0, 0.003), (0.2, 0.9)])
def test_levels_get_five_to_seven_classes_of_one_round_width(low, high):
    scale = classes.of_levels(np.linspace(low, high, 50), THREE_DECIMALS)
    (width,) = {f"{step:.6e}" for step in np.diff(scale.breaks)}
    assert re.match(r"[125]\.0+e", width) and 5 <= len(set(scale.colours)) == len(scale.breaks) + 1 <= 7
    assert scale.breaks[0] - float(width) <= (low + high) / 2 <= scale.breaks[-1]


@pytest.mark.parametrize(
    ("counts", "english", "swedish"),
    [
        ([4, 4, 6], "2 of 3 counties have fewer people than", "har 2 av 3 län färre invånare än"),
        ([5, 5, 6], "1 of 3 counties has more people than", "har 1 av 3 län fler invånare än"),
        ([6, 6, 6], "all 3 counties have more people than", "har alla 3 län fler invånare än"),
        ([5, 5, 5], "all 3 counties have as many people as", "har alla 3 län lika många invånare som"),
        ([4], "Gotland has fewer people than", "har Gotland färre invånare än"),
    ],
)
def test_a_tally_names_the_side_that_most_places_are_on(counts, english, swedish):
    tally = tally_of(np.array(counts), np.full(len(counts), 5))
    words = tally, 2050, Text("people", "invånare"), Text("in 2025", "2025"), KINDS["county"], "Gotland"
    assert tally_words(*words, "en") == f"In 2050, {english} in 2025"
    assert tally_words(*words, "sv") == f"År 2050 {swedish} 2025"


def test_extremes_pass_over_missing_values_and_never_span_two_figures_that_read_alike():
    names = ["A", "B", "C"]
    assert extremes_of(names, np.array([0.3, np.nan, 0.1]), PERCENT) == (("C", 0.1), ("A", 0.3))
    assert extremes_of(names, np.array([0.1, 0.1001, 0.1]), PERCENT).highest is None
    assert extremes_of(names, np.full(3, np.nan), PERCENT) is None


@pytest.mark.parametrize("which", [{"within": "01"}, {"within": "25"}, {"counties": True}], ids=str)
@pytest.mark.parametrize("year", [2026, 2040])
def test_each_title_and_value_is_true_of_the_places_own_projections(which, year):
    shown, at = popproj.places(FEWER_COME, **which), year - 2025
    now, detail = by_place("population", year, **which).round(), shown.detail().query("age >= 80")
    oldest = detail.groupby(["year", "name"])["population"].sum().unstack()[now.index]
    for colouring, counts, before, other in (
        (Growth(), now, by_place("population", 2025, **which).round(), "in 2025"),
        (Growth(People(80)), oldest.loc[year].round(), oldest.loc[2025].round(), "in 2025"),
        (Growth(since="main"), now, by_place("population", year, Scenario(until=2040), **which).round(), "in the main"),
    ):
        chart = places_map(shown, colouring, "en")
        np.testing.assert_allclose(chart.values[at], counts / before - 1)
        some, side = re.match(rf"In {year}, (?:all )?(\d+) .* (fewer|more) .* than {other}", chart.titles[at]).groups()
        fewer, more = (counts < before).sum(), (counts > before).sum()
        assert int(some) == {"fewer": fewer, "more": more}[side] == max(fewer, more)
    for key, level in LEVELS.items():
        values = (
            oldest.loc[year] / by_place("population", year, **which) if "80" in key else by_place(key, year, **which)
        )
        chart, (low, high) = (
            places_map(shown, level, "en"),
            (level.format.rough(v, "en") for v in values.agg(["min", "max"])),
        )
        np.testing.assert_allclose(chart.values[at], values, rtol=1e-6)
        assert chart.titles[at].endswith(f"from {low} in {values.idxmin()} to {high} in {values.idxmax()}")
        assert chart.ranks(at).tolist() == values.rank(ascending=False).tolist()


@pytest.mark.parametrize("colouring", COLOURINGS)
def test_the_classes_are_the_same_under_any_scenario_and_in_any_county(colouring):
    others = popproj.places(Scenario(tfr_shift=1, until=2040), within="Gotland"), popproj.places(FEWER_COME)
    first, second = (places_map(shown, colouring, "sv") for shown in others)
    assert first.classes == second.classes and 5 <= len(first.classes.colours) <= 7
    assert "Gotland" in first.titles[-1]


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (-0.08, "falls 8% by 2070. That is ahead of Kalmar län (−9%) but behind Sweden (+11%), and ranks 2 of 3"),
        (0.2, "grows 20% by 2070. That is ahead of Kalmar län (−9%) and Sweden (+11%), and ranks 1 of 3"),
        (-0.092, "falls 9% by 2070. That is in step with Kalmar län (−9%) but behind Sweden (+11%), and ranks 2 of 3"),
        (0.004, "hardly changes by 2070. That is ahead of Kalmar län (−9%) but behind Sweden (+11%), and ranks 2 of 3"),
    ],
)
def test_a_standing_in_words(change, sentence):
    standing = standing_of(change, {"Kalmar län": -0.09, "Sweden": 0.11}, np.array([0.1, -0.3]))
    assert standing_words(standing, 2070, KINDS["municipality"], "en") == f"The population {sentence} municipalities."


@pytest.mark.parametrize(
    ("place", "own", "wholes"),
    [
        ("2281", {}, ["22"]),
        ("2281", {"migration_shift": 2000}, ["22"]),
        ("0980", {}, []),
        ("22", {}, []),
    ],
)
def test_a_places_standing_is_true_of_its_own_its_countys_and_swedens_projection(place, own, wholes):
    def change(baseline, scenario):
        population = popproj.project(baseline, scenario).summary()["population"].round()
        return population.iloc[-1] / population.iloc[0] - 1

    under = Scenario(sweden=FEWER_COME, until=2040)
    result = popproj.project(place, under.changed(**own))
    claim, own_change = standings(result, "en")[-1], change(place, under.changed(**own))
    expected = [*(change(county, under) for county in wholes), change("scb2026", FEWER_COME)]
    assert [claim.change, *(whole.change for whole in claim.wholes)] == pytest.approx([own_change, *expected], abs=1e-5)
    for whole in claim.wholes:
        assert (
            abs(own_change - whole.change) < 0.01
            if whole.side == "alike"
            else (own_change > whole.change) == (whole.side == "above")
        )
    shown = popproj.places(FEWER_COME, counties=len(place) == 2)
    counts = shown.aged().round()[:, [each.code != place for each in shown.places]]
    assert (claim.rank, claim.every) == ((counts[-1] / counts[0] - 1 > own_change).sum() + 1, len(shown.places))
    assert ("alone" in standing_sentences(result, "en")[-1]) == bool(own)


def test_only_a_bundled_place_has_a_standing():
    assert [standing_sentences(popproj.project(name), "en") for name in ("scb2026", "lulea")] == [None, None]


def test_the_library_draws_the_map_with_its_title_and_assumptions():
    shown = popproj.places(FEWER_COME, within="Västernorrland")
    figure, chart = shown.plot("6-15", year=2030), places_map(shown, Growth(People(6, 15)), "en")
    fills = {trace.name: trace.fillcolor for trace in figure.data if trace.fill}
    colours = [chart.classes.colours[number] for number in chart.classes.of(chart.values[5])]
    assert fills == dict(zip(chart.names, colours, strict=True)) and len(fills) == 7
    assert figure.layout.title.text.replace("<br>", " ") == chart.titles[5]
    assert "−15,000" in figure.layout.annotations[-1].text
    for wrong, message in (({"what": "tfr"}, "share_80_plus"), ({"year": 2041}, "2040"), ({"what": "9-200"}, "ages")):
        with pytest.raises(InputError, match=message):
            shown.plot(**wrong)
