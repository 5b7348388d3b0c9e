"""The populations of the groups' countries of origin, and the rates at which they have moved to Sweden."""

from pathlib import Path

import numpy as np

from popproj.baselines.estimates.filled_templates import read_form, write_form
from popproj.errors import InputError
from popproj.methods.origins import origin_rate
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.scenarios.advanced.setting import Setting, Value
from popproj.text import Language, Text
from popproj.typed_numbers import PERSONS

_COLUMNS = ("group", "year", "origin_population", "immigrants")
_NOTES = (
    Text(
        "origin_population: the persons who live in the group's countries. Leave a row empty to skip it.",
        "origin_population: antalet personer som bor i gruppens länder. Lämna en rad tom för att hoppa över den.",
    ),
    Text(
        "immigrants: those of them who moved to Sweden in a past year. These years set the rate.",
        "immigrants: de av dem som flyttade till Sverige ett tidigare år. Dessa år bestämmer benägenheten.",
    ),
)


def origins_template(baseline: Baseline, language: Language = "en") -> bytes:
    base = baseline.base_year
    years = [*range(base - 4, base + 1), *range(base + 5, baseline.horizon + 1, 5)]
    return write_form(_NOTES, [_COLUMNS, *((g.id, year) for g in baseline.groups[1:] for year in years)], language)


def origin_settings(source: Path | bytes, baseline: Baseline, name: str) -> dict[str, Value]:
    known = [group.id for group in baseline.groups[1:]]
    found: dict[str, dict[int, tuple[float, float | None]]] = {}
    for row in read_form(source, _COLUMNS[:3], _COLUMNS[3:]):
        group = row.cells["group"].lower()
        year = row.figure("year")
        people, immigrants = (row.figure(column, PERSONS) for column in _COLUMNS[2:])
        if people is None and immigrants is None:
            continue
        if group not in known:
            names = ", ".join(known)
            raise row.refusal("group", Text(f"the groups here are: {names}.", f"grupperna här är: {names}."))
        if year is None or year % 1 or not 1900 <= year <= LAST_YEAR or year in found.get(group, {}):
            cause = Text(f"give a year up to {LAST_YEAR}, once a group.", f"ange ett år till {LAST_YEAR}, en gång.")
            raise row.refusal("year", cause)
        if not people:
            raise row.refusal("origin_population", Text("a figure above 0 is needed.", "ett tal över 0 behövs."))
        found.setdefault(group, {})[int(year)] = people, immigrants
    if not found:
        raise InputError("No origin_population is filled in.", "Ingen origin_population är ifylld.")
    settings: dict[str, Value] = {"origins-source": Setting.note(name)}
    for group, years in found.items():
        settings[f"origin-of-{group}"] = tuple((year, years[year][0]) for year in sorted(years))
        if observed := [pair for pair in years.values() if pair[1] is not None]:
            population, arrivals = np.array(observed, float).T
            settings[f"origin-rate-of-{group}"] = round(origin_rate(arrivals, population), 4)
    return settings
