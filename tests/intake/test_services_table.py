"""A table of services in the spellings, units and layouts that planners give it."""

import pytest

from popproj.errors import InputError
from popproj.planning.services_file import read_services
from popproj.scenarios.service_table import Row
from tests.web.asking import Tab

SCHOOL = (Row("Skola", "", "6-15", 1, 146_900, 8_500),)
SAME_SCHOOL = [
    "Verksamhet;Kön;Ålder;Nyttjandegrad;Kostnad per brukare, kr;Platser i dag;Brukare i dag\n"
    "Skola;;6-15;100 %;146 900;8 500;",
    "Service;Sex;Ages;Use rate;Cost per user, SEK;Places today;Users today\nSkola;all;6-15;100 %;146900;8500;",
    "Verksamhet;Kön;Ålder;Nyttjandegrad;Platser i dag;Kostnad per brukare, kr\nSkola;;6-15;100%;8500;146900",
    "Verksamhet;Ålder;Nyttjandegrad (%);Kostnad per brukare (tkr);Antal platser\nSkola;6-15;100;146,9;8500",
    "PLATSER;KOSTNAD;ANDEL;ÅLDERSGRUPP;VERKSAMHET\n8500;146900;1;6–15 år;Skola",
    "Capacity (places);Cost per pupil [SEK thousands];Use rate, per cent;Age group;Service\n8500;146.9;100;6-15;Skola",
    "Namn;Ålder (år);Täckningsgrad i procent;Tkr/elev och år;Platser 2025\nSkola;6-15;100;146,9;8500",
    "Verksamhet;Ålder;Andel;Kostnad per plats, 1000 kr;Kapacitet\nSkola;6-15;100;146,9;8500",
    "Verksamhet;Ålder;Andel;Styckkostnad (mnkr);Platser\nSkola;6-15;1;0,1469;8500",
    "Verksamhet;Ålder;Andel;Kostnad;Platser\nSkola;6-15;1;146,9 tkr;8500 st",
    "Verksamhet;Från ålder;Till ålder;Andel;Kr per elev;Platser\nSkola;6;15;1;146900;8500",
    'Verksamhet;Ålder;"Nyttjande-\ngrad";"Kostnad per\nbrukare";Platser;Kommentar\nSkola;6-15;1;146900;8500;Bilaga 2',
    "Verksamhet;Ålder;Andel;Kostnad per brukare;Platser\n;;%;tkr;st\nSkola;6-15;100;146,9;8500",
    "Verksamhet;Ålder;Andel;Kostnad per brukare;Platser\n;;%;tkr;-\nSkola;6-15;100;146,9;8500",
    "```csv\nVerksamhet;Ålder;Andel;Kostnad;Platser\nSkola;6-15;1;146900;8500\n```",
    "Plan 2026;;;;\n;;;;\nVerksamhet;Ålder;Andel;Kostnad;Platser\nSkola;6-15;1;146900;8500\nSumma;;;;8500\n\nKälla: vi",
    "Verksamhet;Skola\nÅlder;6-15\nNyttjandegrad (%);100\nPlatser;8500\nKostnad per brukare (tkr);146,9",
    ";Verksamhet;Ålder;Andel;Kostnad;Platser\n;Skola;6-15;1;146900;8500",
]


@pytest.mark.parametrize("text", SAME_SCHOOL)
def test_a_file_and_a_paste_go_by_their_headings_and_units(text):
    assert read_services(text.encode()) == SCHOOL
    tab = Tab("baseline=lulea&until=2026&page=plan&services=A,,1,0.5;A,,2,0.9;B,,3,1,5&lang=sv")
    assert tab.paste(text.replace(";", "\t")).link["services"] == "Skola,,6-15,1,146900,8500"


@pytest.mark.parametrize(
    "heading",
    ["Kostnad per invånare", "Kostnad (mkr)", "Total kostnad", "Kostnad per månad", "Platser (%)", "Lediga platser"],
)
def test_figures_that_are_something_else_are_refused_by_their_heading(heading):
    with pytest.raises(InputError) as refusal:
        read_services(f"Verksamhet;Ålder;Andel;{heading}\nSkola;6-15;1;1230".encode())
    assert f"“{heading}” cannot be used" in refusal.value.text.en


@pytest.mark.parametrize(
    ("heading", "rates", "expected"),
    [
        ("Use rate", ["0,9", "0,12"], [0.9, 0.12]),
        ("Use rate", ["90", "12"], [0.9, 0.12]),
        ("Use rate", ["0,9", "12 %"], [0.9, 0.12]),
        ("Use rate (%)", ["0,9", "12"], [0.009, 0.12]),
        ("Use rate (%)", ["0,9 %", "1 %"], [0.009, 0.01]),
        ("Use rate", ["0,9", "12"], "0,9 and 12 may be on different scales"),
        ("Use rate", ["1,05", "1,1"], "a fraction that is too large"),
        ("Use rate (%)", ["0,9", "0,12"], "says per cent, but no rate under it is above 1"),
        ("Use rate per 1000", ["9", "120"], "No column is headed “Use rate”. The figures under “Use rate per 1000”"),
    ],
)
def test_the_bare_rates_of_a_file_have_one_scale(heading, rates, expected):
    content = f"Service;Ages;{heading}\nCare;65-79;{rates[0]}\nCare;80+;{rates[1]}".encode()
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            read_services(content)
    else:
        assert [row.use_rate for row in read_services(content)] == expected


def test_two_columns_of_one_thing_are_refused():
    with pytest.raises(InputError, match="“Platser 2025”, “Platser 2030”"):
        read_services("Verksamhet;Ålder;Andel;Platser 2025;Platser 2030\nSkola;6-15;1;10;20".encode())


def test_a_cost_in_thousands_gives_the_whole_cost(cli, tmp_path):
    path = tmp_path / "services.csv"
    path.write_text(SAME_SCHOOL[3], encoding="utf-8")
    output = cli("run", "lulea", "--until", 2026, "--table", "services", "--services", path)[1]
    _, _, users, cost, places, _ = output.splitlines()[1].split(",")
    assert (users, places) == ("8377", "8500") and float(cost) == pytest.approx(8377 * 146_900, abs=146_900 / 2)


def test_a_unit_that_only_the_title_gives_is_asked_about():
    text = "Belopp i tkr\nVerksamhet;Ålder;Andel;Kostnad{}\nSkola;6-15;1;146,9"
    with pytest.raises(InputError, match="says “Belopp i tkr”, but “Kostnad” has no unit"):
        read_services(text.format("").encode())
    assert read_services(text.format(", tkr").encode())[0].cost_per_user == 146_900


@pytest.mark.parametrize(("typed", "kronor"), [("146,9 tkr", 146_900), ("1 122 kSEK", 1_122_000), ("1.5 mnkr", 1.5e6)])
def test_a_cost_may_be_in_thousands_or_millions_of_kronor_but_places_may_not(typed, kronor):
    assert read_services(f"service;ages;use_rate;cost_per_user\nA;1;1;{typed}".encode())[0].cost_per_user == kronor
    with pytest.raises(InputError, match="not a number in persons"):
        read_services(f"service;ages;use_rate;capacity\nA;1;1;{typed}".encode())


def test_a_starting_service_is_known_by_its_name_with_combining_accents_too():
    tab = Tab("baseline=lulea&until=2026&page=plan").paste("Verksamhet;Ålder;Andel\nFo\u0308rskola;1-5;90 %")
    assert tab.link["services"] == "preschool,,1-5,0.9"
