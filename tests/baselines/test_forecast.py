"""Someone else's forecast as a baseline."""

import io
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import popproj
from popproj import InputError, Scenario, load_baseline, project
from popproj.baselines.file import read_baseline, write_baseline
from popproj.baselines.forecast import build_forecast, read_forecast
from popproj.intake import ReadOptions
from popproj.planning.follow_up import follow_up
from tests.web.asking import Tab, key_of, shelved

LULEA = load_baseline("lulea")
TOTALS = "Year;Population\n2026;80500\n2030;82000\n"


@cache
def theirs():
    """A forecast that differs from Luleå's own in fertility, mortality and moves, in whole persons."""
    scenario = Scenario(until=2035, tfr_shift=0.3, e0_shift=3, dwellings=900, houses=500)
    cells = project(LULEA, scenario).detail().groupby(["year", "sex", "age"], as_index=False)["population"].sum()
    return cells.assign(population=cells["population"].round().astype(int))


def built(table, area=LULEA, options=None, **settings):
    content = table if isinstance(table, str) else table.to_csv(index=False)
    return build_forecast(read_forecast(content.encode(), options=options), area, **settings).baseline


def in_groups(cells, firsts):
    names = [*(f"{low}-{high - 1}" for low, high in pairwise(firsts)), f"{firsts[-1]}+"]
    return cells.assign(age=pd.cut(cells["age"], [*firsts, 999], right=False, labels=names).astype(str))


@pytest.mark.parametrize("area", ["lulea", "place-2580-2025"])
@pytest.mark.parametrize(
    ("columns", "firsts", "years"),
    [
        (["sex", "age"], None, range(2025, 2036)),
        (["age"], None, range(2026, 2036)),
        (["sex", "age"], range(0, 100, 5), (2030, 2035)),
        (["age"], (0, 1, 6, 16, 19, 25, 65, 80), (2025, 2026, 2029)),
        (["sex"], None, (2027,)),
        ([], None, range(2025, 2036)),
    ],
)
def test_the_baseline_gives_the_tables_figures(area, columns, firsts, years):
    def summed(cells):
        cells = cells[cells["year"].isin(years)]
        cells = in_groups(cells, list(firsts)) if firsts else cells.assign(age=cells["age"].clip(upper=100))
        return cells.groupby(["year", *columns], as_index=False)["population"].sum()

    given = summed(theirs())
    baseline = read_baseline(write_baseline(built(given, load_baseline(area))))
    result = project(baseline)
    assert (baseline.base_year, baseline.horizon) == (2025, max(years))
    np.testing.assert_allclose(summed(result.detail())["population"], given["population"], atol=0.1)
    series = result.series
    growth = series["births"] - series["deaths"] + series["net_migration"]
    np.testing.assert_allclose(np.diff(series["population"]), growth[1:], atol=1e-6)
    assert min(np.nanmin(cells) for cells in result.cells().values()) >= 0


def test_the_infants_give_the_fertility_and_the_rest_the_moves():
    source = project(LULEA, Scenario(until=2035, tfr_shift=0.3, migration_shift=200))
    cells = source.detail().groupby(["year", "sex", "age"], as_index=False)["population"].sum()
    made = project(built(cells.round(2))).series
    # The few infants among the extra moves are taken to be born in the area.
    assert made["tfr"][1:] == pytest.approx(source.series["tfr"][1:], abs=0.01)
    assert made["net_migration"][1:] == pytest.approx(source.series["net_migration"][1:], abs=5)


def test_the_gap_is_closed_evenly_over_skipped_years_and_by_those_who_move():
    own = project(LULEA, Scenario(until=2035)).series
    made = project(built(f"Year;Population\n2035;{own['population'][-1] + 5000:.2f}\n")).series
    assert made["population"] - own["population"] == pytest.approx(np.linspace(0, 5000, 11), abs=1)
    assert (
        made["age_20_64"][1] - own["age_20_64"][1] > 0.7 * 500 and made["age_65_plus"][1] - own["age_65_plus"][1] < 50
    )


def test_sliders_and_alternatives_start_from_the_forecast():
    baseline = built(theirs())
    main = project(baseline).series
    assert project(baseline, Scenario(tfr_shift=1e-9)).series["population"] == pytest.approx(main["population"], abs=1)
    moved = project(baseline, Scenario(migration_shift=-200, phase_in=0)).series
    assert moved["net_migration"][1:] == pytest.approx(main["net_migration"][1:] - 200, abs=1)
    for part in ("fertility", "migration"):
        low, high = (project(baseline, Scenario(variant=f"{x}-{part}")).series["population"] for x in ("low", "high"))
        assert low[-1] < main["population"][-1] < high[-1]
    bands = popproj.simulate(baseline, paths=50).bands("population")[:, -1]
    assert bands[0] < main["population"][-1] < bands[-1]


@pytest.mark.parametrize(("area", "outcome"), [("lulea", 80_304), ("Linköping", 168_714)])
def test_last_years_forecast_is_followed_up_with_no_further_files(area, outcome):
    table = f"Year;Forecast\n2025;{outcome + 400}\n2026;{outcome + 900}\n"
    baseline = read_baseline(write_baseline(built(table, load_baseline(area))))
    (year,) = follow_up(project(baseline))
    assert (baseline.base_year, year.year) == (2024, 2025) and year.total.difference == pytest.approx(-400, abs=1)
    assert baseline.population.sum() == pytest.approx(baseline.history.latest("population", 2024), abs=1)
    assert sum(line.observed for line in year.ages.values()) == pytest.approx(outcome, abs=1)


def test_the_start_is_the_last_year_of_the_outcome_unless_it_is_given():
    years, totals = LULEA.history.known("population")
    table = pd.DataFrame({"year": [*years[-4:], 2026], "population": [*totals[-4:], 80_500]})
    assert built(table).base_year == 2025 and built(table, base_year=2023).base_year == 2023
    # A total that meets the outcome after a year that missed it does so by chance.
    table.loc[2, "population"] += 300
    assert built(table).base_year == 2023


@pytest.mark.parametrize(
    ("table", "select"),
    [
        ("År;Typ;Antal\n2025;Utfall;80304\n2026;Prognos;80500\n2030;Prognos;82000\n", None),
        ("År;Utfall;Prognos\n2025;80304;\n2026;;80500\n2030;;82000\n", None),
        ("Kön;Utfall 2025;Prognos 2026;Prognos 2030\nKvinnor;39304;39500;40000\nMän;41000;41000;42000\n", None),
        ("År;Folkmängd\n2026*;80500\n2030*;82000\n* Prognos\n", None),
        ("Kommun;År;Folkmängd\nBoden;2026;28000\nBoden;2030;28100\nLuleå;2026;80500\nLuleå;2030;82000\n", None),
        ("År;Prognos bas;Prognos hög\n2026;80400;80500\n2030;81000;82000\n", "Prognos hög"),
        ("År;Huvudalternativ;Hög;Låg\n2026;80400;80500;80300\n2030;81000;82000;80000\n", "Hög"),
    ],
)
def test_a_forecast_is_read_beside_an_outcome_or_other_figures(table, select):
    if select:
        with pytest.raises(InputError, match="several alternatives") as refusal:
            built(table)
        assert select in refusal.value.remedy.choices
    baseline = built(table, options=select and ReadOptions().given("select", select))
    assert project(baseline).series["population"][[0, 1, 5]] == pytest.approx([80_304, 80_500, 82_000], abs=1)


def with_typing_error(cells):
    wrong = (cells["year"] == 2030) & (cells["sex"] == "men") & (cells["age"] == 42)
    return cells.assign(population=cells["population"].mask(wrong, 5000))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (lambda: "Year;Population\n2026;145000\n", "145,000 inhabitants in 2026, where Luleå has about 80"),
        (lambda: "Region;Year;Population\nBoden;2026;80500\n", 'for "Boden", and not for Luleå'),
        (lambda: theirs().assign(age=(theirs()["age"] + 4) % 101), "ages in 2025 are not those of Luleå"),
        (lambda: with_typing_error(theirs()), "No likely moves give 5,000 men aged 42 in 2030"),
        (lambda: "Year;Population\n2026;80500\n2027;40000\n", "No likely moves give 40,000 inhabitants in 2027"),
        (lambda: theirs().query("sex == 'women'"), "has no men"),
        (lambda: theirs().query("age < 20"), "no figure for women aged 20–100"),
        (lambda: "Year;Population\n2025;80304\n", "has no forecast"),
        (lambda: "Year;Population\n1975;60000\n2030;82000\n", "cannot start from 1974"),
    ],
)
def test_a_wrong_forecast_is_refused_by_cause(table, cause):
    with pytest.raises(InputError, match=cause):
        built(table())


def test_the_command_and_python_give_the_same(cli, tmp_path):
    (file := tmp_path / "theirs.csv").write_text(TOTALS)
    code, _, told = cli("forecast", file, "--area", "lulea", "-o", out := tmp_path / "theirs.json.gz")
    assert code == 0 and "ends at 82,000 inhabitants" in told
    summary = pd.read_csv(io.StringIO(cli("run", out)[1]))
    in_python = project(popproj.forecast(pd.read_csv(file, sep=";"), "lulea")).series["population"]
    assert summary["population"].to_numpy() == pytest.approx(in_python, abs=1) and round(in_python[-1]) == 82_000
    assert cli("forecast", file, "--area", "Kiruna", "-o", tmp_path / "other.json")[0] == 2
    assert cli("forecast", file, "--area", out, "-o", out)[0] == 2 and not (tmp_path / "other.json").exists()


def test_an_upload_opens_the_forecast_beside_what_was_on_screen():
    tab = Tab("baseline=lulea&page=forecast&tfr-shift=0.2&services=A,,1,0.5,,70")
    tab.props[key_of({"shelf": "forecast"})]["data"] = [shelved(TOTALS.encode())[0] | {"kind": "forecast"}]
    link = tab.press("use-forecast").link
    assert link["baseline"].startswith("lulea-forecast-2025~") and "tfr-shift" not in link
    assert (link["services"], link["s1.baseline"], link["s1.tfr-shift"]) == ("A,,1,0.5,,70", "lulea", "0.2")
    assert "82,000" in str(tab.layout)
    for page in ("overview", "variants", "plan", "building", "follow-up", "assumptions", "report", "forecast"):
        assert not tab.edit("page", page).notices


@pytest.mark.parametrize("from_files", [True, False])
def test_linkopings_own_forecast_comes_back(real_files, from_files):
    file, area = real_files / "regional/forecast_of_linkoping_2025-2050.csv", load_baseline("Linköping")
    if from_files:
        with pytest.warns(UserWarning):
            area = popproj.build_area(real_files / "regional/linkoping_history_1968-2025.csv", region="Linköping")
    result = project(read_baseline(write_baseline(popproj.forecast(file, area))))
    assert result.series["population"][[10, 25]] == pytest.approx([179_850, 204_083], abs=1)
    given = pd.read_csv(file, sep=";").sort_values(["År", "Kön"]).iloc[:, 2:].to_numpy().reshape(26, 2, 101)
    cells = np.add.reduceat(result.projection.population.sum(axis=1), range(101), axis=-1)
    np.testing.assert_allclose(cells, given, atol=1)
