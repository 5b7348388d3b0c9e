"""The districts' findings against their figures, their outlines, and what the library and the command make."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import popproj
from popproj import InputError, Scenario
from popproj.charts.district_claims import crowding_of, outlook_of
from popproj.charts.district_findings import crowding_words, outlook_words
from popproj.charts.district_scene import DistrictScene
from popproj.charts.district_shapes import shapes_of
from popproj.charts.districts_map import districts_map, outlines_of
from popproj.charts.one_district import district_chart
from popproj.charts.scene import Scene
from popproj.charts.school_places import areas_chart
from popproj.model.indicators import People
from popproj.planning.school_areas import Area
from popproj.reports.blocks import Brief
from popproj.reports.reading_table import Table
from popproj.reports.sections import districts as section
from popproj.text import Text
from tests.charts.reading import read
from tests.made_up_districts import TOWN, as_file, boundaries, plan, population, totals

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
YEARS = range(2025, 2029)


def projected(until=2035, **files):
    homes = plan(("20", 2027, 300, "flerbostadshus"))
    return popproj.districts(TOWN, Scenario(until=until), population=population(), plan=homes, **files)


@given(st.lists(st.integers(0, 30_000), min_size=4, max_size=4))
def test_a_districts_finding_says_what_its_series_does(counts):
    words = outlook_words(outlook_of(YEARS, np.array(counts, float)), "Ryd", Text("The population", ""), "en")
    if found := read(words, "Ryd: the population (rises|falls) from # to # by 2028$"):
        assert found == ["rises" if counts[-1] > counts[0] else "falls", counts[0], counts[-1]]
        assert found[1].text != found[2].text
    else:
        assert read(words, "is # in 2028, about as in 2025") == [counts[-1]]
        assert counts[-1] == pytest.approx(counts[0], rel=0.01)


@given(st.lists(st.lists(st.integers(-50, 400), min_size=4, max_size=4), min_size=1, max_size=3))
def test_the_areas_finding_names_the_area_and_the_year_with_the_fewest_places(by_area):
    spare = dict(zip("ABC", by_area, strict=False))
    words = crowding_words(crowding_of(YEARS, list(spare), np.array(by_area, float).T), "en")
    least, short = min(map(min, by_area)), sum(min(each) < 0 for each in by_area)
    if short == len(spare) > 1:
        name, count, year = read(words, r"^Every area lacks places .* (\w) lacks most: # in #")
    elif short > 1:
        some, every, name, count, year = read(words, r"# of # areas lack places .* (\w) lacks most: # in #")
        assert (some, every) == (short, len(spare))
    elif short:
        name, count, year = read(words, r"^(\w) lacks places, at most # in #")
    elif len(spare) > 1:
        name, count, year = read(words, r"Every area has enough places to 2028. (\w) has the fewest to spare: # in #")
    else:
        name, year, count = read(words, r"^(\w) has enough places to 2028, with the fewest to spare in #: #")
    assert count == abs(least) and spare[name][int(year) - 2025] == least


def test_the_titles_agree_with_the_table_of_groups():
    districts = projected(totals=totals(Landet=-3000))
    table = districts.groups().set_index(["name", "year"])
    scene = DistrictScene(districts, areas=[Area("North", (0, 1), People(1, 5), None)])
    changes = table["80+"].unstack().pipe(lambda years: years[2030] - years[2025])
    some, side = read(
        districts_map(scene, outlines_of(districts), People(80)).titles[5],
        r"In 2030, (?:all )?# (?:of 4 )?districts have (more|fewer) people aged 80\+ than in 2025",
    )
    assert some == (changes > 0 if side == "more" else changes < 0).sum()
    campus, chart = table.loc["Campus"], district_chart(scene, 1, People())
    figures = [campus["population"][2025], campus["population"][2035], campus["new_homes"][2035]]
    assert read(chart.title, "Campus: the population rises from # to # by 2035, with # in new homes") == figures
    lines = {line.name: line.y.tolist() for line in chart.lines}
    assert lines["Existing homes"] == campus["existing_homes"].tolist()
    assert lines["Observed"] == totals().query("Delområde == '20 Campus'")["Folkmängd"].tolist()
    children = table["1-5"]["Centrum"] + table["1-5"]["Campus"]
    assert read(areas_chart(scene).title, "children aged 1–5 .* from # to #") == [children[2025], children[2035]]


def test_a_years_figures_do_not_depend_on_the_last_year():
    pd.testing.assert_frame_equal(
        projected(2030).groups(), projected(2070).groups().query("year <= 2030").reset_index(drop=True)
    )


def test_the_smallest_of_many_districts_share_a_row_in_the_report(monkeypatch):
    monkeypatch.setattr(section, "MOST_ROWS", 3)
    districts = projected()
    brief = Brief(Scene(districts.whole, districts.whole), districts=(DistrictScene(districts), outlines_of(districts)))
    table = next(block for block in section.section(brief).blocks if isinstance(block, Table))
    last = districts.groups().query("year == 2035").set_index("name")["population"]
    assert {row[0]: row[-1].values for row in table.rows} == {
        **last.nlargest(2),
        "The 2 smallest": last.nsmallest(2).sum(),
        "All": last.sum(),
    }


def square(x, y, side):
    """Anticlockwise at 60° north, where a degree of longitude is half as long as one of latitude."""
    return [(2 * (x + a * side), 60 + y + b * side) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]


def area(rings):
    """Positive for a clockwise outline."""
    return sum(float(np.diff(x) @ (y[1:] + y[:-1])) / 2 for x, y in (ring.T for ring in rings))


def test_outlines_keep_their_shape_and_a_town_of_small_districts_is_enlarged():
    town = {f"{x}{y}": [[square(x / 100, y / 100, 0.01)]] for x in range(3) for y in range(3)}
    around = {"land": [[square(-0.5, -0.5, 1), square(0, 0, 0.03)]], "nowhere": [], "flat": [[[(0, 60)] * 4]]}
    shapes = shapes_of(town | around, "")
    (inset,), (own, enlarged) = shapes.insets, shapes.rings["11"]
    assert set(shapes.rings) == {*town, "land"} and np.ptp(own, axis=0) == pytest.approx([0.04, 0.04], abs=2e-4)
    assert area(shapes.rings["land"][:2]) == pytest.approx(16 * (1 - 0.03**2), rel=1e-4)
    assert area([enlarged]) == pytest.approx(area([inset.frame.ring]) / 9, rel=0.01)
    assert area(shapes.rings["land"][2:]) == pytest.approx(0, abs=0.05)
    assert not shapes_of(around, "").insets


def test_the_library_draws_a_map_bars_and_one_district(tmp_path):
    (tmp_path / "map.geojson").write_bytes(boundaries())
    districts = projected(2070)
    table = districts.groups().set_index(["name", "year"])["population"].unstack()
    bars = districts.plot().data[0]
    assert list(zip(bars.y, bars.x, strict=True)) == list(
        (table[2035] - table[2025]).sort_values(ascending=False).items()
    )
    drawn = projected(boundaries=tmp_path / "map.geojson").plot("6-15", year=2030, language="sv")
    assert [each.name for each in drawn.data if each.fill] == ["Centrum", "Campus", "Villastaden"]
    assert "År 2030" in drawn.layout.title.text
    assert districts.plot(district="campus", year=2040).data[-2].y[-1] == table[2040]["Campus"]
    assert "Landet: In 2035" in districts.plot("pyramid", district="40").layout.title.text
    for wrong in ({"what": "pyramid"}, {"district": "Mars"}, {"what": "births"}, {"year": 2020}, {"what": "areas"}):
        with pytest.raises(InputError):
            districts.plot(**wrong)


def test_the_command_writes_a_workbook_with_the_figures_of_its_tables(cli, tmp_path):
    (tmp_path / "people.csv").write_bytes(as_file(population()))
    (tmp_path / "areas.csv").write_text("name,districts,places\nNorth,10 20,2500\n")
    files = ("--population", tmp_path / "people.csv", "--areas", tmp_path / "areas.csv")
    arguments = ("districts", "Sundsvall", "--until", "2030", *files)
    assert cli(*arguments, "-o", tmp_path / "all.xlsx")[0] == 0
    book = pd.read_excel(tmp_path / "all.xlsx", sheet_name=None, engine="openpyxl")
    for sheet, name in (("Districts by age group", "groups"), ("School areas", "areas")):
        assert book[sheet].to_csv(index=False) == cli(*arguments, "--table", name)[1]
