"""What an area says of its files and keeps of them, and the command that builds one area or all."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from popproj import InputError, Scenario, load_baseline, project
from popproj.baselines.area import KINDS, LABELS, SCB_TABLES, build_area, read_file, tidy_file
from popproj.baselines.area.bundled import build_bundled
from popproj.baselines.area.example import template
from popproj.baselines.area.records import rests_on
from tests.made_up_area import KEYS, as_csv, made_up_area, population_file

FRAME = made_up_area(2400)[[*KEYS, "population"]]


def test_lulea_starts_from_its_published_total_beside_its_past_and_scbs_projection():
    lulea = load_baseline("lulea")
    past, scb = lulea.history, lulea.scb_projection
    assert lulea.population.sum() == pytest.approx(80_304) and not lulea.official
    assert past.known("population")[0] == list(range(1968, 2026)) and past.latest("population", 1968) == 57_220
    assert past.latest("births") == pytest.approx(681)  # By the mother's age, with noise, they sum to 667.
    assert past.known("dwellings")[0] == list(range(2007, 2026))
    assert lulea.observed.population[0, 0, :2].tolist() == [343, 388]
    assert (scb.years[-1], scb.totals[-1]) == (2050, 79_614)
    assert scb.by_age.population[-1].sum() == pytest.approx(79_614, abs=0.5)
    assert not [note for note in lulea.notes if note.en.startswith("Check")]
    assert "2026" in rests_on(lulea).en


def test_lulea_is_what_its_tables_give_today():
    stored, fresh = (project(each).projection.population for each in (load_baseline("lulea"), build_bundled("lulea")))
    assert np.allclose(stored, fresh, rtol=1e-4, atol=1e-3)


@pytest.mark.parametrize(
    ("settings", "population", "young"),
    [
        ({}, 30_719.0917, 6_333.0319),
        ({"variant": "high-migration"}, 33_915.9920, 7_153.3276),
        ({"tfr_shift": -0.3, "e0_shift": 2, "migration_shift": -150}, 21_599.9055, 3_702.5268),
        ({"net_migration": 0, "until": 2100}, 26_329.9768, 5_329.3136),
    ],
)
def test_an_area_stored_with_the_first_release_gives_the_figures_it_gave_then(settings, population, young):
    stored = load_baseline(Path(__file__).parents[1] / "frozen" / "area-v1.json.gz")
    series = project(stored, Scenario(**settings)).series
    assert (series["population"][-1], series["age_0_19"][-1]) == pytest.approx((population, young), abs=0.05)
    assert stored.observed is stored.scb_projection is rests_on(stored) is None


def test_tidy_figures_give_the_same_area_as_a_file_of_them():
    tidy = tidy_file("population", "register", FRAME.rename(columns={"population": "value"}))
    assert build_area([tidy]).baseline.fingerprint == build_area([population_file(FRAME)]).baseline.fingerprint


def test_dwellings_are_kept_by_year_and_type_and_change_no_figure():
    rows = [(2023, "houses", 4), (2023, "flats", 30), (2024, "houses", 0), (2024, "flats", 0), (2025, "houses", 7)]
    built = tidy_file("built", "built.csv", pd.DataFrame(rows, columns=["year", "measure", "value"]))
    baseline, plain = (build_area([population_file(FRAME), *more]).baseline for more in ([built], []))
    years, dwellings = baseline.history.known("dwellings")
    assert (years, dwellings.tolist(), baseline.history.latest("dwellings_houses")) == ([2023, 2024], [34, 0], 7)
    assert baseline.main.fingerprint == plain.main.fingerprint


def test_one_table_tells_what_was_understood():
    deaths = read_file("deaths", b"year,deaths\n2023,25\n2024,21\n", "deaths.csv")
    rows = build_area([population_file(FRAME), deaths], base_year=2024).understood
    assert [(row.kind, row.years, row.detail.en, row.latest_year, row.latest) for row in rows] == [
        ("population", "2015–2025", "by sex and single age", 2024, FRAME.query("year == 2024")["population"].sum()),
        ("deaths", "2023–2024", "one figure a year", 2024, 21),
    ]
    assert LABELS.keys() == SCB_TABLES.keys() == set(KINDS)


def test_what_may_be_wrong_comes_before_a_weak_basis_and_small_gaps():
    frame = FRAME.query("year <= 2021 and year != 2017")
    grown = frame.assign(population=frame["population"] * np.where(frame["year"] == 2021, 2, 1))
    warnings = [text.en for text in build_area([population_file(grown)]).warnings]
    wanted = ["jumps by over", "goes back only to 2015", "SCB's national assumptions of 2016", "2017 is not given"]
    assert [words for text in warnings for words in wanted if words in text] == wanted


@pytest.mark.parametrize(("net", "is_odd"), [(4, False), (900, True)])
def test_net_moves_are_held_against_the_cohorts(net, is_odd):
    moves = read_file("moves", f"kön;år;Flyttningsnetto\nkvinnor;2024;3\nmän;2024;{net}\n".encode())
    area = build_area([population_file(FRAME), moves])
    assert any(f"a net of {net + 3} in 2024" in text.en for text in (area.warnings if is_odd else area.facts))
    assert area.baseline.main.fingerprint == build_area([population_file(FRAME)]).baseline.main.fingerprint


def three_areas():
    labels = {"9901 Fiktuna": FRAME, "9902 Provinge": FRAME.query("year < 2025"), "9903 Skissvik": made_up_area(900)}
    return pd.concat(frame[[*KEYS, "population"]].assign(region=label) for label, frame in labels.items())


def test_several_regions_and_no_choice_give_the_choices():
    with pytest.raises(InputError) as refusal:
        build_area([population_file(three_areas())])
    assert list(refusal.value.remedy.choices) == ["9901", "9902", "9903"]


@pytest.mark.slow
def test_all_regions_are_built_as_each_would_be_alone_and_a_bad_one_is_reported(cli, tmp_path):
    source, folder = tmp_path / "areas.csv", tmp_path / "areas"
    source.write_bytes(as_csv(three_areas()))
    code, _, err = cli("area", "--population", source, "--region", "all", "-o", folder)
    assert code == 2 and '"9902 Provinge" is not built: The files have no population for 2025' in err
    assert sorted(path.name for path in folder.iterdir()) == ["9901.json.gz", "9903.json.gz"]
    assert cli("area", "--population", source, "--region", "Skissvik", "-o", tmp_path / "one.json.gz")[0] == 0
    assert (tmp_path / "one.json.gz").read_bytes() == (folder / "9903.json.gz").read_bytes()

    deaths = tmp_path / "deaths.csv"
    deaths.write_text("year,deaths\n2024,21\n")
    code, _, err = cli("area", "--population", source, "--deaths", deaths, "--region", "all", "-o", folder)
    assert code == 2 and "names no regions" in err


@pytest.mark.parametrize(
    ("cell", "every_age", "cause"),
    [("-5", False, "-5 (row"), ("many", False, "The text (row"), ("..", True, "cells are empty")],
)
def test_one_areas_unreadable_cells_do_not_stop_the_others(cell, every_age, cause, cli, tmp_path):
    frame = three_areas().query("year >= 2024 and region != '9902 Provinge'").astype({"population": str})
    spoilt = (frame["region"] == "9901 Fiktuna") & ((frame["age"] == 30) | every_age)
    source = tmp_path / "areas.csv"
    source.write_bytes(as_csv(frame.assign(population=frame["population"].mask(spoilt, cell))))
    code, _, err = cli("area", "--population", source, "--region", "all", "-o", tmp_path / "areas")
    assert code == 2 and any('Fiktuna" is not built' in line and cause in line for line in err.splitlines())
    assert [path.name for path in tmp_path.glob("areas/*")] == ["9903.json.gz"]


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "sv"])
def test_the_filled_template_builds_a_file_that_runs_and_the_empty_one_harms_nothing(language, cli, tmp_path):
    source, output = tmp_path / "area.csv", tmp_path / "area.json.gz"
    source.write_bytes(template(language, filled=True))
    code, _, err = cli("area", "--population", source, "-o", output)
    assert code == 0 and "Luleå, your own projection and not SCB's. 80,321 inhabitants" in err
    assert len(load_baseline(output).groups) == 2
    assert cli("run", output, "--tfr", "2")[1].splitlines()[2].split(",")[7] == "2.0"

    before = output.read_bytes()
    source.write_bytes(template(language))
    assert cli("area", "--population", source, "-o", output)[0] == 2
    assert output.read_bytes() == before
