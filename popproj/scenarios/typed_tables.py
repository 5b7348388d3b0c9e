"""The tables of levels, dwellings and services as texts to type in, and the way back from those to a scenario."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from popproj.errors import InputError
from popproj.formatting import COUNT, all_digits
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.scenarios.levels import Levels
from popproj.scenarios.levers import DWELLINGS, LEVELS, Lever
from popproj.scenarios.programme import programme_of
from popproj.scenarios.projecting import last_year
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.service_table import SEX_NAMES, Faults, Table, check_rows, label_of, service_key
from popproj.text import Language
from popproj.typed_numbers import FRACTION, parse_number, parse_whole, write_number

Rows = Sequence[Mapping[str, str]]
Points = dict[int, float]
_YEARS_OFFERED = 8
_KINDS = ("houses", "flats")


def projected_year(baseline: Baseline, text: str | None, taken: Collection[int]) -> int:
    first = baseline.base_year + 1
    year = parse_whole(text) if text else 0
    if not first <= year <= LAST_YEAR:
        raise InputError(f"Give a year from {first} to {LAST_YEAR}.", f"Ange ett år från {first} till {LAST_YEAR}.")
    if year in taken:
        raise InputError(f"{year} stands in two rows.", f"År {year} står på två rader.")
    return year


def level_rows(baseline: Baseline, scenario: Scenario, more_years: Collection[str], language: Language) -> Rows:
    """Round years, and those that have a level. A bare number is the same as a point in the first projected year."""
    years = range(baseline.base_year + 1, last_year(baseline, scenario) + 1)
    given = {lever.name: levels for lever in LEVELS if (levels := getattr(scenario, lever.name)) is not None}
    points = {name: dict(levels) if isinstance(levels, tuple) else {years[0]: levels} for name, levels in given.items()}
    offered = {year for year in years if year % (10 if len(years) < 55 else 20) == 0 or str(year) in more_years}
    return [
        {"year": str(year)} | {name: write_number(own[year], language) for name, own in points.items() if year in own}
        for year in sorted(offered.union({years[0], years[-1]}, *points.values()))
    ]


def read_levels(baseline: Baseline, rows: Rows, language: Language) -> tuple[dict[Lever, Points], Faults]:
    points: dict[Lever, Points] = {lever: {} for lever in LEVELS}
    faults = {}
    for place, row in enumerate(rows):
        for lever in (lever for lever in LEVELS if row.get(lever.name)):
            column = "year"
            try:
                year = projected_year(baseline, row.get("year"), points[lever])
                column = lever.name
                points[lever][year] = lever.check(parse_number(row[column], lever.measured_in, language))
            except InputError as error:
                faults[place, column] = error.text
    return points, faults


def _programme_points(baseline: Baseline, scenario: Scenario) -> tuple[Points, Points]:
    """The dwellings and the houses by year."""

    def points(levels: Levels | None) -> Points:
        if levels is None or isinstance(levels, tuple):
            return dict(levels or ())
        return dict.fromkeys(range(baseline.base_year + 1, last_year(baseline, scenario) + 1), levels)

    return points(scenario.dwellings), points(scenario.houses)


def programme_rows(baseline: Baseline, scenario: Scenario, language: Language) -> Rows:
    dwellings, houses = _programme_points(baseline, scenario)
    offered = range(baseline.base_year + 1, last_year(baseline, scenario) + 1)[:_YEARS_OFFERED]
    rows = []
    for year in sorted({*offered, *dwellings}):
        counts = {"dwellings": dwellings[year]} if year in dwellings else {}
        if year in houses:
            counts = {"houses": houses[year], "flats": dwellings[year] - houses[year]}
        rows.append({"year": str(year), **{key: write_number(count, language) for key, count in counts.items()}})
    return rows


def _count(text: str, language: Language) -> float:
    count = parse_number(text, DWELLINGS.measured_in, language)
    if not 0 <= count <= DWELLINGS.highest:
        raise InputError(
            f"Give a number of dwellings from 0 to {COUNT(DWELLINGS.highest, 'en')}.",
            f"Ange ett antal bostäder från 0 till {COUNT(DWELLINGS.highest, 'sv')}.",
        )
    return count


def with_typed_programme(
    baseline: Baseline, scenario: Scenario, rows: Rows, language: Language
) -> tuple[Scenario, Faults]:
    """A year with a wrong cell stays as it was, and the other years take effect."""
    dwellings: Points = {}
    houses: Points = {}
    faults = {}
    for place, row in enumerate(rows):
        if not (given := [column for column in (*_KINDS, "dwellings") if row.get(column)]):
            continue
        column = "year"
        year = 0
        counts = {}
        try:
            year = projected_year(baseline, row.get("year"), dwellings)
            for column in given:
                counts[column] = _count(row[column], language)
            parts = [counts[kind] for kind in _KINDS if kind in counts]
            if parts and counts.get("dwellings", sum(parts)) != sum(parts):
                raise InputError(
                    "The houses and flats do not add up to this. Empty the cell to use their sum.",
                    "Småhusen och lägenheterna ger en annan summa. Töm rutan för att använda den.",
                )
            dwellings[year] = DWELLINGS.check(counts.get("dwellings", sum(parts)))
            houses |= {year: counts.get("houses", 0)} if parts else {}
        except InputError as error:
            faults[place, column] = error.text
            for now, earlier in zip((dwellings, houses), _programme_points(baseline, scenario), strict=True):
                now |= {year: earlier[year]} if year in earlier else {}
    changed = scenario.changed(dwellings=dwellings or None, houses=houses or None)
    programme_of(baseline, changed, 1)
    return changed, faults


def _percent(rate: float, language: Language) -> str:
    return f"{all_digits(100 * rate, language)} %"


def service_rows(table: Table, language: Language) -> Rows:
    rows = []
    for each in table:
        amounts = {column: getattr(each, column) for column in ("cost_per_user", "capacity", "users")}
        cells = {
            "service": label_of(each.service)(language),
            "sex": SEX_NAMES[each.sex](language) if each.sex else "",
            "ages": each.ages,
            "use_rate": _percent(each.use_rate, language),
        }
        rows.append(
            cells | {column: _amount(value, language) for column, value in amounts.items() if value is not None}
        )
    return rows


def _amount(value: float, language: Language) -> str:
    return COUNT(value, language) if value.is_integer() else write_number(value, language)


def read_typed_services(before: Table, rows: Rows, language: Language) -> tuple[Table, dict[str, str], Faults]:
    """The table, how each use rate was read, and the faults.

    A bare rate above 1 is in per cent, and any other is a fraction. A service with a wrong cell stays as it was in
    `before`, since its other rows alone would give too few users.
    """
    rates = {}
    cells = []
    names = [""]
    for row in rows:
        name = row.get("service", "")
        text = row.get("use_rate", "")
        with suppress(InputError):
            rate = parse_number(text, FRACTION, language)
            rates[text] = _percent(rate / 100 if rate > 1 and text[-1].isdigit() else rate, language)
        cells.append({**row, "service": service_key(name), "use_rate": rates.get(text, text)})
        names.append(cells[-1]["service"].casefold() or names[-1])
    good, faults = check_rows(cells, language)
    wrong = {names[place + 1] for place, _ in faults}
    order = list(dict.fromkeys(names))
    table = [each for each in good if each.service.casefold() not in wrong]
    table += [each for each in before if each.service.casefold() in wrong]
    table.sort(key=lambda each: order.index(name) if (name := each.service.casefold()) in order else len(order))
    return tuple(table), rates, faults
