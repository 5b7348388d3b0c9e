"""Choosing the years that an area's rates rest on."""

import base64

import numpy as np
import pytest

import popproj
from popproj import InputError
from popproj.baselines.area import build_area, read_file
from popproj.baselines.area.chosen_years import parse_years
from popproj.baselines.file import read_baseline, write_baseline
from tests.made_up_area import KEYS, as_csv, made_up_area
from tests.web.asking import Tab, shelved

FRAME = made_up_area()
PEOPLE = FRAME[[*KEYS, "population"]]


def area(frame, years):
    return build_area(
        [read_file(kind, as_csv(frame)) for kind in ("population", "births", "deaths", "moves")], years=years
    )


def test_the_chosen_years_set_the_rates_and_the_others_do_not():
    other = FRAME.astype({"births": float, "deaths": float})
    late = other["year"] >= 2021
    other.loc[late, ["births", "deaths"]] *= 1.2
    # As many more in as out, so that the population stays true.
    other.loc[late, ["domestic_in", "domestic_out"]] += 10

    def rates(frame, years):
        main = area(frame, years).baseline.main
        return (
            main.fertility.rates[0].sum(),
            main.mortality.rates[0, ..., 80].mean(),
            main.migration.immigration[0].sum(),
        )

    assert rates(other, "2016-2020") == rates(FRAME, "2016-2020")
    fertility, mortality, arrivals = np.divide(rates(other, "2021-2025"), rates(FRAME, "2021-2025"))
    assert (fertility, mortality) == pytest.approx((1.2, 1.2), abs=0.05) and arrivals > 1.5


def test_the_sources_name_the_years_and_few_years_are_warned_of():
    built = area(FRAME, "2016, 2024–2025")
    sources = {source.input.en: source.source.en for source in built.baseline.sources}
    births = FRAME.query("year in (2016, 2024, 2025)")["births"].sum()
    assert sources["Fertility"].startswith(f"From {births:,} births in 2016, 2024–2025")
    assert all("2016, 2024–2025" in sources[name] for name in ("Mortality", "Moves", "Years that the rates rest on"))
    assert any("Choose 4 years or more" in warning.en for warning in built.warnings)


@pytest.mark.parametrize(
    ("years", "base_year", "cause"),
    [
        ("2010-2020", None, "cannot rest on 2010–2015.*Choose among 2016–2025"),
        ("2021-2025", 2023, "cannot rest on 2024–2025.*Choose among 2016–2023"),
        ("2025-2021", None, "Write the years"),
        ("5", None, "Write the years"),
    ],
)
def test_years_that_cannot_be_used_are_refused(years, base_year, cause):
    with pytest.raises(InputError, match=cause):
        popproj.build_area(PEOPLE, base_year=base_year, years=years)


@pytest.mark.filterwarnings("ignore")
def test_the_command_python_and_the_page_agree(cli, tmp_path):
    assert parse_years(range(2021, 2026)) == parse_years("2021 – 2024; 2025") == {2021, 2022, 2023, 2024, 2025}
    (people := tmp_path / "people.csv").write_bytes(as_csv(PEOPLE))
    assert cli("area", "--population", people, "--years", "2021-2025", "-o", tmp_path / "a.json")[0] == 0
    chosen = popproj.build_area(people, years=range(2021, 2026))
    assert (tmp_path / "a.json").read_bytes() == write_baseline(chosen)
    stored = read_baseline(write_baseline(chosen)).fingerprint
    assert chosen.fingerprint != popproj.build_area(people).fingerprint

    tab = Tab("page=own-area")
    tab.props['{"shelf":"area"}']["data"] = shelved(as_csv(PEOPLE))
    tab.edit("area-years", "2021–2025").press("build-area")
    (held,) = tab.own.values()
    assert "area-years" not in tab.link and read_baseline(base64.b64decode(held["content"])).fingerprint == stored
