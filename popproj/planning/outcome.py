"""What has been observed since a projection's base year, from files or from a later baseline."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.area.checks import Checks
from popproj.baselines.area.files import AreaFile, choose_region, regions_in, rows_of
from popproj.baselines.area.nation import national_rounds, regrouped
from popproj.baselines.area.outcome_events import tell_of_absent_years, yearly_events
from popproj.baselines.area.year_cells import population_in
from popproj.baselines.observed import history_of
from popproj.baselines.places import places
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake import MEASURES
from popproj.intake.notes import quote, runs
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline, ByAge
from popproj.model.indicators import age_bands
from popproj.text import Text

BANDS = dict(zip(("age_0_19", "age_20_64", "age_65_plus"), age_bands(), strict=True))
"""For an outcome that is not known by single age."""
_EVENTS = ("births", "deaths")
FLOWS = (*_EVENTS, "net_migration")
_OF_THE_OUTCOME = Text("The outcome: ", "Utfallet: ")


class Outcome(NamedTuple):
    """Observations by year."""

    series: dict[str, dict[int, float]]
    """Named as the summary's columns."""
    by_age: dict[int, Array]
    """[sex, age]"""
    warnings: tuple[Text, ...] = ()
    """What the user should check in the files that it was read from."""


def outcome_in(baseline: Baseline) -> Outcome:
    known = {name: baseline.history.known(name) for name in ("population", *BANDS, *FLOWS)}
    by_age = baseline.observed
    series = {name: dict(zip(years, values.tolist(), strict=True)) for name, (years, values) in known.items()}
    return Outcome(series, dict(zip(*by_age, strict=True)) if by_age else {})


def outcome_of_later(baseline: Baseline, later: Baseline) -> Outcome:
    """What a later baseline of the same area has observed."""
    outcome = outcome_in(later)
    _check_same_area(baseline, outcome.series["population"], later.region.en)
    return _joined(baseline, outcome)


def outcome_of_files(baseline: Baseline, files: Sequence[AreaFile], region: str | None = None) -> Outcome:
    """From the population by age, of which one year is enough, and births and deaths if the files have them."""
    chosen = choose_region(files, region or _own_region(baseline, files))
    checks = Checks()
    rows = rows_of([_with_outcome_only(file) for file in files], chosen, checks)
    usual = regrouped(national_rounds()[0].population.sum(axis=0))
    counted = rows["population"].query(f"value > 0 and year >= {baseline.base_year}")
    by_age = {year: population_in(rows["population"], year, usual) for year in sorted(set(counted["year"].tolist()))}
    series = {"population": {year: float(cells.sum()) for year, cells in by_age.items()}}
    name = "" if region else chosen.name
    _check_same_area(baseline, series["population"], name)
    for flow in _EVENTS:
        series[flow] = yearly_events(rows[flow], flow, by_age, baseline.base_year, checks)
    outcome = _joined(baseline, Outcome(series, by_age))
    for flow in _EVENTS:
        tell_of_absent_years(flow, series[flow], outcome.series, baseline.base_year, checks)
    _tell_of_unused(files, rows, outcome, baseline.base_year, checks)
    of_files = (Text(*(f"{quote(x.name)[1:-1]}: {text}" for text in each)) for x in files for each in x.table.warnings)
    return outcome._replace(warnings=tuple(dict.fromkeys((*checks.ranked(), *of_files))))


def _own_region(baseline: Baseline, files: Sequence[AreaFile]) -> str | None:
    """What to look for in files that have several regions."""
    regions = regions_in(files)
    if len(regions) <= 1:
        return None
    if baseline.national:
        nation = next((each.label for each in regions if each.level == "nation"), None)
        if nation is None:
            raise InputError(
                "The population is given by region, with no row for all of Sweden. Export it for Sweden (Riket).",
                "Folkmängden är uppdelad på regioner, utan någon rad för hela Sverige. Exportera den för riket.",
            )
        return nation
    code = baseline.region_code or baseline.name.removeprefix("area-").partition("-")[0]
    return code if code.isdigit() and any(each.code == code for each in regions) else baseline.region.sv


def _tell_of_unused(
    files: Sequence[AreaFile], rows: Mapping[str, pd.DataFrame], outcome: Outcome, base_year: int, checks: Checks
) -> None:
    """Each file that adds nothing to the comparison, with the reason."""
    for file in files:
        cells = rows[file.kind].dropna(subset="value")
        later = cells[cells["year"] > base_year]
        years = set(later["year"][later["file"] == file.name].tolist())
        if not (file.table.cells["year"] > base_year).any():
            why = Text(
                f"it has no figures after {base_year}, the year that the projection starts from",
                f"den har inga tal efter {base_year}, året som framskrivningen utgår från",
            )
        elif not years:
            why = Text("another file has the same years", "en annan fil har samma år")
        elif not years & outcome.by_age.keys() and min(years) > max(outcome.by_age, default=0):
            why = Text(f"the population of {runs(years)} is lacking", f"folkmängden {runs(years)} saknas")
        elif file.kind in _EVENTS and (lacking := _events_lacking(outcome, range(base_year + 1, min(years) + 1))):
            why = Text(
                f"births and deaths are compared together, for every year since the start, and {lacking.en}",
                f"födda och döda jämförs tillsammans, för varje år sedan starten, och {lacking.sv}",
            )
        else:
            continue
        checks.warn(f"{quote(file.name)} is not used: {why.en}.", f"{quote(file.name)} används inte: {why.sv}.")


def _events_lacking(outcome: Outcome, years: range) -> Text | None:
    for flow in _EVENTS:
        if absent := runs(set(years) - outcome.series[flow].keys()):
            name = MEASURES[flow]
            return Text(f"the {name.en} of {absent} are lacking", f"{name.sv} {absent} saknas")
    return None


def _with_outcome_only(file: AreaFile) -> AreaFile:
    """A file's other measures are not compared, so nothing should be said of them."""
    table = file.table
    cells, missing = (each[each["measure"].isin(("population", *_EVENTS))] for each in (table.cells, table.missing))
    return file._replace(table=replace(table, cells=cells, missing=missing))


def _check_same_area(baseline: Baseline, totals: dict[int, float], name: str) -> None:
    """Each year's population must be within reach of the one before it, or of the start."""
    start = float(baseline.population.sum())
    size = start
    for year in sorted(year for year in totals if year >= baseline.base_year):
        if abs(totals[year] / size - 1) > 0.02 + (0.04 + 2 / size**0.5) * (year - baseline.base_year):
            raise InputError(
                f"The outcome has {COUNT(totals[year], 'en')} inhabitants in {year}, and the projection starts from "
                f"{COUNT(start, 'en')}. Give figures for the same area.",
                f"Utfallet har {COUNT(totals[year], 'sv')} invånare {year}, och framskrivningen utgår från "
                f"{COUNT(start, 'sv')}. Ange uppgifter för samma område.",
            )
        size = totals[year]
    known = {place.name for place in places()}
    if name != baseline.region.sv and {name, baseline.region.sv} <= known:
        raise InputError(
            f"The outcome is for {name}, but the projection is for {baseline.region.en}.",
            f"Utfallet gäller {name}, men framskrivningen gäller {baseline.region.sv}.",
        )


def _joined(baseline: Baseline, new: Outcome) -> Outcome:
    """The baseline's own observations with the new ones."""
    own = outcome_in(baseline)
    return Outcome({key: old | new.series.get(key, {}) for key, old in own.series.items()}, own.by_age | new.by_age)


def with_outcome(baseline: Baseline, outcome: Outcome) -> Baseline:
    """The baseline with the outcome's later years among its observations. What it projects stays the same."""
    history = baseline.history
    last = max(outcome.series["population"], default=0)
    if last <= baseline.base_year:
        raise InputError(
            f"The files have no population after {baseline.base_year}, the year that the projection starts from. "
            "Forecasts and years that have not ended do not count.",
            f"Filerna har ingen folkmängd efter {baseline.base_year}, året som framskrivningen utgår från. "
            "Prognoser och år som inte är slut räknas inte.",
        )
    known = {name: dict(zip(*history.known(name), strict=True)) for name in history.series}
    bands = {name: {y: people.count(p[None]) for y, p in outcome.by_age.items()} for name, people in BANDS.items()}
    for name, values in (outcome.series | bands).items():
        known[name] = known.get(name, {}) | {year: each for year, each in values.items() if year > baseline.base_year}
    years = range(
        min(min(each) for each in known.values() if each), max(max(each) for each in known.values() if each) + 1
    )
    series = {name: np.array([each.get(year, np.nan) for year in years]) for name, each in known.items() if each}
    by_age = ByAge(sorted(outcome.by_age), np.array([outcome.by_age[year] for year in sorted(outcome.by_age)]))
    title = (text.partition(" + ")[0] for text in baseline.title)
    # What was said of earlier files may have been mended by these.
    others = (note for note in baseline.notes if not note.en.startswith(_OF_THE_OUTCOME.en))
    return replace(
        baseline,
        observed=by_age,
        history=history_of(years[0], series),
        title=Text(f"{next(title)} + outcome {last}", f"{next(title)} + utfall {last}"),
        notes=tuple(dict.fromkeys((*others, *map(_as_note, outcome.warnings)))),
    )


def _as_note(warning: Text) -> Text:
    return Text(_OF_THE_OUTCOME.en + warning.en, _OF_THE_OUTCOME.sv + warning.sv)


def outcome_warnings(baseline: Baseline) -> list[Text]:
    """Those that `with_outcome` has kept among the baseline's notes."""
    kept = (note for note in baseline.notes if note.en.startswith(_OF_THE_OUTCOME.en))
    return [Text(*map(str.removeprefix, note, _OF_THE_OUTCOME)) for note in kept]
