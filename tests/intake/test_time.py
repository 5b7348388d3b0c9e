"""A stock is never summed over time, and no reference date or unit is ignored."""

import pytest

from popproj.errors import InputError
from popproj.intake import read_table
from tests.intake.samples import as_json, as_xlsx, json_stat, pc_axis, read_text, sums, values, warnings

QUARTERS = [
    ("kvartal", "1|2|3|4"),
    ("kvartal", "I|II|III|IV"),
    ("Quartal", "1. Quartal|2. Quartal|3. Quartal|4. Quartal"),
    *((name, "1|2|3|4") for name in ("kv", "qtr", "neljännes")),
    ("quarter", "Q1|Q2|Q3|Q4"),
    ("period", "kv 1|kv 2|kv 3|kv 4"),
    ("del", "1:a kvartalet|2:a kvartalet|3:e kvartalet|4:e kvartalet"),
    ("part", "first quarter|second quarter|third quarter|fourth quarter"),
    ("tid på året", "jan–mar|apr–jun|jul–sep|okt–dec"),
    ("mätdag", "31 mars|30 juni|30 september|31 december"),
]
DATED = [
    "2024K1|2024K2|2024K3|2024K4",
    "2024-Q1|2024-Q2|2024-Q3|2024-Q4",
    "Kvartal 1 2024|Kvartal 2 2024|Kvartal 3 2024|Kvartal 4 2024",
    "2024-03-31|2024-06-30|2024-09-30|2024-12-31",
    "31.03.2024|30.06.2024|30.09.2024|31.12.2024",
    "3/31/2024|6/30/2024|9/30/2024|12/31/2024",
]
STOCKS = (510, 520, 530, 540)
YEAR = {("population", 2024): 540, ("births", 2024): 10}


def rows(labels, form):
    return "|".join(form.format(x, STOCKS[i], i + 1) for i, x in enumerate(labels.split("|")))


@pytest.mark.parametrize(("name", "labels"), QUARTERS)
def test_quarters_beside_the_year(name, labels):
    assert sums(read_text(f"år;{name};Folkmängd;Födda|" + rows(labels, "2024;{};{};{}")), "measure year") == YEAR


@pytest.mark.parametrize("labels", DATED)
def test_quarters_with_their_year(labels):
    assert sums(read_text("tid,Population,Births|" + rows(labels, "{},{},{}")), "measure year") == YEAR


@pytest.mark.parametrize("form", ["{}", "Folkmängd {}"])
@pytest.mark.parametrize("labels", [*DATED, "Q1|Q2|Q3|Q4", QUARTERS[-1][1]])
def test_quarters_as_columns(labels, form):
    headings = ";".join(map(form.format, labels.split("|")))
    assert values(f"Folkmängd|region;{headings}|Åby;510;520;530;540", year=2024) == [540]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("halvår;Folkmängd 2024;Döda 2024|1;510;3|2;520;4", [520, 7]),
        ("tertial;Folkmängd 2024;Döda 2024|1;510;3|2;520;4|3;530;1", [530, 8]),
        ("månad;Folkmängd 2024|november;510|december;520|totalt;1030", [520]),
        ("kvartal;Folkmängd|2024:3;510|2024:4;520", [520]),
        ("Födda, ackumulerat|kvartal;2024|1;10|2;21|3;30|4;42", [42]),
        ("region;kvartal;Folkmängd 2024|A;3;100|A;4;0|B;3;100|B;4;102", [102]),
        ("månad;Folkmängd|202411;510|202412;520", [520]),
        ("kvartal;Döda 2024|1;1|2;2|3;3|4;4|totalt;10", [10]),
        ("kvartal;Folkmängd 2024;Döda 2024|3;510;3|4;520;4", [520]),
        ("Folketal den 1. i kvartalet|tid;antal|2024K4;510|2025K1;520|2025K2;530", [520]),
        ("Population at the first day of the quarter|time;persons|2024Q4;510|2025Q1;520|2025Q2;530", [520]),
    ],
)
def test_other_parts_of_a_year(text, expected):
    assert values(text) == expected


@pytest.mark.parametrize(
    "column", ["vecka;|1;510|2;700", "omgång;|v. 1;510|v. 2;700", "mätning;|vår;510|höst;700", "x;|a;510|b;520"]
)
def test_counts_of_the_same_people_are_not_added_up(column):
    with pytest.raises(InputError, match="cannot be added up") as refusal:
        read_text(column.replace(";|", ";Folkmängd 2024|", 1))
    assert refusal.value.remedy.option == "select"


@pytest.mark.parametrize("blank", ["0", "-", ".."])
@pytest.mark.parametrize("heading", ["Folkmängd", "Births"])
def test_months_that_are_not_yet_reported(heading, blank):
    months = [(year, month) for year in (2023, 2024) for month in range(1, 13)]
    lines = "|".join(f"{year}-{month:02};{4 if (year, month) < (2024, 10) else blank}" for year, month in months)
    table = read_text(f"month;{heading}|{lines}")
    assert sums(table, "year") == {2023: 4 if heading == "Folkmängd" else 48}
    assert "left out: 2024" in warnings(table)


def test_a_quiet_december_in_a_small_place_is_believed():
    table = read_text("månad;Födda 2024|" + "|".join(f"{month};{int(month < 12)}" for month in range(1, 13)))
    assert (sums(table, "year"), table.warnings) == ({2024: 11}, ())


def test_a_year_of_zeros_is_not_reported():
    assert sums(read_text("Folkmängd|region;2023;2024;2025|Åby;500;510;0"), "year") == {2023: 500, 2024: 510}


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd den 1 januari efter region och år|region;2025|Åby;500",
        "Befolkning per 1.1. etter region og år|region;2025|Åby;500",
        "Befolkning ved inngangen av året|region;2025|Åby;500",
        "Bevölkerung zum Jahresanfang|region;2025|Åby;500",
        "Population, January 1st|region;2025|Åby;500",
        "Folkmängd vid årets början|region;2025|Åby;500",
        "Folkmängd 2025-01-01|region;antal|Åby;500",
        "Folkmängd|Uppgifterna avser 1 januari|region;2025|Åby;500",
        "Folkmängd|region;2025|Åby;500||Referenstid:|1 januari respektive år",
        "Folkmängd|region;2025|Åby;500||Note: figures refer to 1 January.",
        "Fiktuna|Den första januari respektive år|region;Folkmängd 2025|Åby;500",
        "region;Folkmängd 1 jan 2025|Åby;500",
        "region;år;Folkmängd 1/1|Åby;2025;500",
        "region,year,population_start_of_year|Åby,2025,500",
        "region;datum;Folkmängd|Åby;2025-01-01;500",
        "region;år (1 januari);Folkmängd|Åby;2025;500",
        "Folkmängd|region;1.1.2025|Åby;500",
    ],
)
def test_the_first_of_january_is_the_end_of_the_year_before(text):
    table = read_text(text)
    assert sums(table, "year") == {2024: 500}
    assert "1 January" in warnings(table)


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd 31 december enligt indelningen 1 januari 2025|region;2024|Åby;500",
        "Folkmängd, regional indelning 1 januari|region;2024|Åby;500",
        "Tabell 1.1 Folkmängd|region;2024|Åby;500",
        "Folkmängd, uppdaterad 1 januari 2025|region;2024|Åby;500",
        "Population figures may be revised|region;2024|Åby;500",
        "Folkmängd|region;2024|Åby;500||Från 1 januari 2007 ingår Östanö.",
        "Födda 1 januari–31 december|region;2024|Åby;500",
        "region;datum;Födda|Åby;2024-01-01;500",
    ],
)
def test_other_dates_move_nothing(text):
    table = read_text(text)
    assert (sums(table, "year"), table.warnings) == ({2024: 500}, ())


def test_events_keep_their_year_beside_a_population_on_the_first_of_january():
    table = read_text("år;Folkmängd 1 januari;Födda|2024;500;7")
    assert sums(table, "measure year") == {("population", 2023): 500, ("births", 2024): 7}


def declaring(unit, time):
    document = json_stat()
    contents = document["dimension"]["ContentsCode"]
    contents["category"]["unit"], contents["extension"] = {"X1": {"base": unit}}, {"refperiod": {"X1": time}}
    keywords = f'UNITS("Folkmängd")="{unit}";REFPERIOD="{time}";DATA='.encode("cp1252")
    footer = [[], ["Sort:"], ["Folkmängd:"], [unit], [], ["Referenstid:"], [time]]
    sheet = [["region", "Folkmängd 2023", "Folkmängd 2024"], ["Åby", 500, 510], *footer]
    return as_json(document), pc_axis().replace(b"DATA=", keywords), as_xlsx(sheet)


def test_declared_dates_and_units_count_in_every_format():
    for file in declaring("antal", "1 januari"):
        assert list(sums(read_table(file), "year")) == [2022, 2023]
    for file in declaring("1000-tal", "31 december"):
        with pytest.raises(InputError, match="1000-tal"):
            read_table(file)
    for file in declaring("hushåll", "31 december"):
        assert '"hushåll" is not understood' in warnings(read_table(file))


def test_the_first_of_november_stands_for_the_years_end_with_a_warning():
    table = read_text("Folkmängden den 1 november efter region och år|region;2024|Åby;500")
    assert (sums(table, "year"), "1 November" in warnings(table)) == ({2024: 500}, True)


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd 30 juni efter region och år|region;2024|Åby;500",
        "Folkmängd 30 september 2024|region;antal|Åby;500",
        "Födda januari–september|region;2024|Åby;5",
        "region;Deaths first half 2024|Åby;5",
        "region;Medelfolkmängd 2024K4|Åby;5",
    ],
)
def test_a_part_of_a_year_is_not_taken_for_the_whole(text):
    with pytest.raises(InputError, match="no whole year"):
        read_text(text)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Folkmängd efter region och år, tusental|region;2024|Åby;31", "tusental"),
        (
            "Population by region, sex, age, marital status, place of birth and year (1,000s)|region;2024|Åby;31",
            "1,000s",
        ),
        ("Befolkning (%)|kön;Folkmängd 2024|män;49,8|kvinnor;50,2", "%"),
        ("region;Population ('000) 2024|Åby;31", "000"),
        ("region;enhet;Folkmängd 2024|Åby;procent;31", "procent"),
        ("Unit: thousand persons|region;Population 2024|Åby;31", "thousand"),
        ("region;Folkmängd 2024|Åby;31||Anm: uppgifterna anges i tusental", "tusental"),
        ("Dödstal efter ålder och år, per 1 000|ålder;2024|80;45,5", "per 1 000"),
    ],
)
def test_other_units_are_refused_by_name(text, unit):
    with pytest.raises(InputError, match=unit):
        read_text(text)


def test_counts_are_picked_out_from_beside_shares():
    assert values("region;typ;Folkmängd 2024|Åby;antal;310|Åby;procent;12,5") == [310]
    assert values("Folkmängd, antal och procent|region;Folkmängd 2024;Andel 2024|Åby;31;12,5") == [31]


def test_counts_with_decimals_are_pointed_out():
    assert "have decimals" in warnings(read_text("region;Folkmängd 2024|Åby;31,4"))
