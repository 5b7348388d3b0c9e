"""The Plan tab, as a planner uses it."""

import pandas as pd
import pytest

from popproj import project
from popproj.baselines.area import build_area
from popproj.baselines.file import write_baseline
from tests.made_up_area import KEYS, made_up_area, population_file

pytestmark = pytest.mark.slow
LULEA = "baseline=lulea&until=2035"


def test_places_give_a_finding_and_a_wrong_cell_loses_nothing(visit):
    user = visit(f"{LULEA}&page=plan")
    user.type_in_cell(11, "capacity", "700")
    assert "Special housing: places run short from 20" in user.text("#exhibit-service-5")
    assert "The chance of a shortage" in user.text("#exhibit-finding-5")
    assert set(user.traces("service-5")["Places"]["y"]) == {700}

    before = user.link["services"]
    user.type_in_cell(1, "use_rate", "140")
    assert "wrong" in user.cell(1, "use_rate").get_attribute("class") and "0 to 100 %" in user.text(".cell-errors")
    assert user.link["services"] == before

    user.paste(13, "service", "<b>Club</b>\t\t10-12\t40\nLibrary\t\t0+\t0.5\n")
    user.type_in_cell(1, "use_rate", "80")
    assert "<b>Club</b>: " in user.text("#exhibit-service-6") and "Library: " in user.text("#exhibit-service-7")
    assert "preschool,,2,0.8;" in user.link["services"] and user.text(".cell-errors") == ""


def test_a_pasted_programme_moves_people_and_stays_behind_with_its_place(visit):
    user = visit(f"{LULEA}&page=building&past-pace=400&services=A,,1,0.5,,70", language="sv")
    user.paste(0, "year", "År\tBostäder\n2026\t1 400\n2027\t-5\n")
    assert user.link["dwellings"] == "2026:1400" and "Rad 2" in user.text(".cell-errors")
    assert "1\u00a0000 fler bostäder" in user.text("#exhibit-programme")
    traces = user.traces("effect")
    assert traces["Byggprogram"]["y"][1] - traces["Utan program"]["y"][1] == pytest.approx(700, abs=10)

    user.choose("Område och framskrivning", "SCB 2026", search="sverige")
    assert not {"dwellings", "past-pace"} & user.link.keys() and user.link["services"] == "A,,1,0.5"
    assert "Följde inte med från den förra framskrivningen: byggprogrammet och verksamheternas" in user.notices


def test_next_years_file_follows_up_the_projection(visit):
    town = build_area([population_file(made_up_area().query("year < 2024")[[*KEYS, "population"]])]).baseline
    cells = project(town).projection.population[1].sum(axis=0).round()
    cells[0, 30] += 200
    index = pd.MultiIndex.from_product([[2024], ["women", "men"], [*range(100), "100+"]], names=["year", "sex", "age"])
    user = visit("baseline=town~0&page=follow-up")
    user.upload(user.button("Open the file"), write_baseline(town), "town.json")
    user.upload(user.button("Population"), pd.DataFrame({"population": cells.ravel()}, index).to_csv().encode())
    user.press("Compare with the projection")
    assert "larger than projected" in user.text("#exhibit-finding")
    ages = user.csv(user.page.locator("#exhibit-ages + button")).set_index("Age")
    assert ages.loc["All", "Outcome"] == cells.sum()
    assert ages.loc["Age 30–44", "Difference"] == pytest.approx(200, abs=5)
