"""What `import popproj` offers an analyst."""

import io
import warnings
from importlib.metadata import version

import numpy as np
import pandas as pd
import pytest

import popproj
from popproj import InputError, Scenario
from popproj.baselines.area.example import template
from tests.made_up_area import made_up_county

LOW = Scenario(tfr_shift=-0.3)


def trace(figure, name):
    return next(each for each in figure.data if each.name == name)


def test_every_public_name_is_documented():
    assert popproj.__version__ == version("popproj")
    assert [name for name in popproj.__all__ if not getattr(popproj, name).__doc__] == []


def test_a_name_a_path_and_a_baseline_give_the_same_result(tmp_path):
    baseline = popproj.load_baseline("scb2016")
    popproj.save_baseline(baseline, path := tmp_path / "copy.json.gz")
    first, *others = (popproj.project(each, LOW).summary() for each in (baseline, "scb2016", path, str(path)))
    assert all(first.equals(other) for other in others)
    with pytest.raises(InputError, match="scb2026"):
        popproj.project("scb2027")


def test_plots_show_the_results_own_figures_beside_the_main_projection():
    result = popproj.project("scb2026", LOW)
    ratio = result.plot("dependency_ratio")
    np.testing.assert_allclose(trace(ratio, "Your scenario").y, result.series["dependency_ratio"], atol=1e-4)
    main = popproj.project("scb2026").series["dependency_ratio"]
    np.testing.assert_allclose(trace(ratio, "Main projection").y, main, atol=1e-4)
    assert "Based on: Statistics Sweden" in ratio.layout.annotations[0].text

    in_2050 = result.detail().query("year == 2050")
    pyramid = result.plot("pyramid", year=2050, language="sv")
    women = in_2050.query("sex == 'women'").groupby("age")["population"].sum()
    assert "År 2050" in pyramid.layout.title.text
    np.testing.assert_allclose(trace(pyramid, "Kvinnor").x, women, atol=7)
    pupils = result.plot("6-15", bands=True)
    assert trace(pupils, "Your scenario").y[25] == pytest.approx(in_2050.query("6 <= age <= 15").population.sum(), 1e-4)
    assert [each.fill for each in pupils.data].count("toself") == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"what": "people"}, "one of: pyramid, population"),
        ({"what": "foreign_born_share"}, "no measure"),
        ({"what": "15-6"}, "no ages"),
        ({"what": "pyramid", "year": 1900}, "between 1985"),
        ({"what": "median_age", "bands": True}, "no bands"),
        ({"language": "de"}, "'en' or 'sv'"),
    ],
)
def test_a_plot_that_cannot_be_drawn_says_why(arguments, cause):
    with pytest.raises(InputError, match=cause):
        popproj.project("scb1986").plot(**arguments)


def test_a_gap_is_split_into_parts_that_add_up_to_it():
    reference = Scenario(migration_shift=10_000)
    gap = popproj.decompose("scb2026", LOW, reference, measure="age_0_19")
    own, other = (popproj.project("scb2026", each).series["age_0_19"] for each in (LOW, reference))
    assert list(gap) == ["year", "fertility", "mortality", "migration", "total"]
    np.testing.assert_allclose(gap["total"], own - other, atol=1e-3)
    assert gap["fertility"].iloc[-1] < gap["migration"].iloc[-1] < 0 and not gap["mortality"].any()


@pytest.mark.parametrize(
    ("measure", "value", "year", "lever", "within"),
    [
        ("population", 12e6, 2070, "migration_shift", 50),
        ("population", 13e6, 2090, "tfr", 50),
        ("foreign_born_share", 0.2, 2050, "net_migration", 1e-4),
    ],
)
def test_a_sought_scenario_reaches_its_goal(measure, value, year, lever, within):
    found = popproj.seek("scb2026", Scenario(e0_shift=1), measure=measure, value=value, year=year, lever=lever)
    assert found.e0_shift == 1
    assert popproj.project("scb2026", found).summary().set_index("year").at[year, measure] == pytest.approx(
        value, abs=within
    )


def test_a_goal_out_of_reach_is_refused_with_the_nearest():
    with pytest.raises(InputError, match="nearest"):
        popproj.seek("scb2026", value=1e9, year=2030, lever="tfr_shift")


@pytest.mark.filterwarnings("ignore")
def test_tables_and_areas_are_those_of_the_commands_and_a_frame_does_as_a_file(cli, tmp_path):
    (path := tmp_path / "lulea.csv").write_bytes(template(filled=True))
    frame = popproj.read_table(path)
    assert pd.read_csv(io.StringIO(cli("read", path)[1]))["value"].tolist() == frame["value"].tolist()
    saved = tmp_path / "area.json.gz"
    assert cli("area", "--population", path, "-o", saved)[0] == 0
    for source in (path, frame):
        built = popproj.project(popproj.build_area(population=source, region="2580"))
        np.testing.assert_allclose(built.series["population"], popproj.project(saved).series["population"], rtol=1e-6)


def test_a_file_of_several_regions_names_the_argument_that_picks_one(tmp_path):
    (path := tmp_path / "county.csv").write_bytes(made_up_county())
    with pytest.raises(InputError, match="region="):
        popproj.build_area(path)
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        areas, kiruna = popproj.build_areas(path), popproj.build_area(path, region="Kiruna")
    assert list(areas) == ["2560 Älvsbyn", "2581 Piteå", "2584 Kiruna"]
    assert areas["2584 Kiruna"].fingerprint == kiruna.fingerprint
    assert told and {each.filename for each in told} == {__file__}


def test_reprs_are_short_and_a_users_name_stays_text_in_a_notebook():
    result = popproj.project("scb2026", Scenario(name="<b>x", tfr_shift=-0.3, until=2030))
    assert repr(result.scenario) == "Scenario(name='<b>x', until=2030, tfr_shift=-0.3)"
    for each in (result, result.baseline, result.scenario, result.projection):
        assert len(repr(each)) < 250
    assert "10,605,526" in result._repr_html_() and "SCB 2026" in result.baseline._repr_html_()
    assert "&lt;b&gt;x" in result.scenario._repr_html_() and "<b>" not in result._repr_html_()
