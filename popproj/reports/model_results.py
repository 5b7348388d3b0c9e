"""What each assumption model gives in a scenario, as plain curves, small tables and notes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from popproj.errors import InputError
from popproj.formatting import COUNT, ONE_DECIMAL, Format
from popproj.methods import cohorts
from popproj.methods.marital import FIRST_AGE, STATUSES
from popproj.methods.published import table as published
from popproj.model.arrays import NATIVE, SEXES, TINY, WOMEN, Array
from popproj.model.baseline import MAIN
from popproj.model.indicators import People
from popproj.reports.model_tables import cohort_table, in_marital_age_groups, returns_table
from popproj.scenarios.advanced import find
from popproj.scenarios.advanced.curves import AXIS_LABELS, Curves, Series, series
from popproj.scenarios.advanced.marital import SHIPPED_YEAR, STATUS_LABELS, Marital
from popproj.scenarios.advanced.reasons import REASONS, Reasons
from popproj.scenarios.measures import PERSONS, SEX_LABELS, SUMMARY, ages_text
from popproj.scenarios.projecting import assumptions_of, inputs_of, project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.text import Text

_USUAL_AGE = 30
_CHECKED_YEAR, _CHECKED_AGE = 2000, 80
_YOURS = Text("Your scenario", "Ditt scenario")
_OBSERVED = Text("Observed", "Utfall")


class ResultTable(NamedTuple):
    key: str
    title: Text
    header: Sequence[Text]
    rows: Sequence[Sequence[Text | float]]
    """Each has a label, and then numbers."""
    format: Format = COUNT


class Results(NamedTuple):
    charts: Sequence[Curves] = ()
    tables: Sequence[ResultTable] = ()
    notes: Sequence[Text] = ()


def results_of(result: Result, model_key: str, year: int | None = None, from_age: int | None = None) -> Results:
    """`year` and `from_age` choose the table and the charts of marital status."""
    key = find(model_key)[0].key
    return _marital(result, year, from_age) if key == Marital.key else _BY_MODEL[key](result)


def _joined(*parts: Text) -> Text:
    return Text(*(", ".join(words) for words in zip(*parts, strict=True)))


def _main(result: Result) -> Result:
    return project(result.baseline, Scenario(until=result.scenario.until))


def _like(column: str, key: str, title: Text, curves: list[Series], from_zero: bool = False) -> Curves:
    """A chart by year in the unit of one of the summary's columns."""
    return Curves(key, title, SUMMARY[column].unit, SUMMARY[column].format, "year", curves, from_zero)


def _against_main(result: Result, column: str) -> Curves:
    baseline = result.baseline
    curves = [
        series(_OBSERVED, *baseline.history.known(column, baseline.base_year), "observed"),
        series(baseline.variants[MAIN].label, result.years, _main(result).series[column], "reference"),
        series(_YOURS, result.years, result.series[column], "scenario"),
    ]
    return _like(column, column, SUMMARY[column].label, [curve for curve in curves if curve.x])


def _by_group(result: Result, column: str, title: Text, values: Array) -> Curves:
    """From [projected year, group]."""
    groups = zip(result.baseline.groups, values.T, strict=True)
    return _like(
        column, f"group-{column}", title, [series(group.label, result.years[1:], own) for group, own in groups]
    )


def _immigrants_by_group(result: Result) -> Curves:
    title = Text("Immigrants by group", "Invandrare efter grupp")
    if not result.baseline.national:
        title = Text("All moves in, by group", "Alla inflyttade, efter grupp")
    return _by_group(result, "immigrants", title, result.projection.immigrants.sum(axis=(2, 3)))


def _birth_rates(result: Result) -> Array:
    """[year, group, age]"""
    return np.asarray(result.projection.births / (result.projection.exposure[:, :, WOMEN] + TINY))


def _birth_order(result: Result) -> Results:
    baseline = result.baseline
    year = result.years[-1]
    rates = _birth_rates(result)[:, NATIVE]
    ended = cohort_table(result).query(f"cohort + {_USUAL_AGE} <= {year}")
    completed = Text(f"Completed, women who turn {_USUAL_AGE}", f"Slutlig, kvinnor som fyller {_USUAL_AGE}")
    main = baseline.variants[MAIN].label
    main_rates = _birth_rates(_main(result))[:, NATIVE]
    by_year = [
        series(
            Text("Observed, all women", "Utfall, alla kvinnor"),
            *baseline.history.known("tfr", baseline.base_year),
            "observed",
        ),
        series(main, result.years[1:], main_rates.sum(axis=1), "reference"),
        series(Text("Period TFR", "Årets fruktsamhet"), result.years[1:], rates.sum(axis=1), "scenario"),
        series(completed, ended["cohort"] + _USUAL_AGE, ended["completed_fertility"]),
    ]
    by_age = [
        series(main, cohorts.AGES, 1000 * cohorts.fertile(main_rates[-1]), "reference"),
        series(_YOURS, cohorts.AGES, 1000 * cohorts.fertile(rates[-1]), "scenario"),
    ]
    who = baseline.groups[NATIVE].label
    title = Text(f"Period and cohort fertility: {who.en}", f"Period- och kohortfruktsamhet: {who.sv}")
    age_title = Text(f"Birth rates by age, {year}", f"Fruktsamhet efter ålder, {year}")
    per_thousand = Text("births per 1,000 women", "födda per 1 000 kvinnor")
    note = Text(
        "Births up to the base year are estimated from the observed TFR of all women. Cohorts that are still fertile "
        "in the last year are completed as SCB did in 1986.",
        "Födslar fram till basåret är skattade ur alla kvinnors observerade fruktsamhet. Kohorter som ännu är i "
        "fruktsam ålder det sista året fullföljs så som SCB gjorde 1986.",
    )
    charts = [
        _like("tfr", "cohorts", title, [curve for curve in by_year if curve.x]),
        Curves("birth-rates", age_title, per_thousand, ONE_DECIMAL, "age", by_age, from_zero=True),
    ]
    return Results(charts, notes=[note])


def _groups(result: Result) -> Results:
    tfr = _by_group(result, "tfr", Text("TFR by group", "Fruktsamhet efter grupp"), _birth_rates(result).sum(axis=2))
    return Results([tfr, _immigrants_by_group(result)])


def _returns(result: Result) -> Results:
    table = returns_table(result)
    years = result.years[1:]
    own = _main(result).projection.immigrants[:, NATIVE].sum(axis=(1, 2))
    flows = [
        series(Text("Returns, main projection", "Återinvandrare, huvudalternativet"), years, own, "reference"),
        series(Text("Returns", "Återinvandrare"), years, table["native_immigrants"], "scenario"),
        series(SUMMARY["emigrants"].label, years, table["native_emigrants"]),
    ]
    title = Text("Migration of the Sweden-born", "Inrikes föddas migration")
    abroad = Text("Sweden-born abroad, estimated", "Inrikes födda utomlands, skattat")
    stock = [series(abroad, years, table["abroad"], "scenario")]
    return Results(
        [
            _like("immigrants", "returns", title, flows, from_zero=True),
            _like("population", "abroad", abroad, stock, from_zero=True),
        ]
    )


def _reasons(result: Result) -> Results:
    baseline = result.baseline
    scenario = result.scenario
    model = Reasons()
    before = assumptions_of(baseline, scenario.changed(advanced=scenario.advanced.before(model)))
    wanted = np.maximum(model.immigrants(inputs_of(baseline, scenario, model), before)[1], 0)
    curves = [series(label, result.years[1:], counts) for label, counts in zip(REASONS.values(), wanted, strict=True)]
    title = Text("Immigrants by reason, estimated", "Invandrare efter skäl, skattat")
    note = Text(
        "The reasons cover the foreign-born, but not those from the Nordic countries and the EU where the projection "
        "tells them apart. The immigrants by reason are those before the migration slider.",
        "Skälen gäller utrikes födda, men inte födda i Norden och EU där framskrivningen skiljer ut dem. Invandrarna "
        "efter skäl visas före migrationsreglaget.",
    )
    charts = [_like("immigrants", "reasons", title, curves, from_zero=True), _against_main(result, "emigrants")]
    return Results(charts, notes=[note])


def _marital(result: Result, year: int | None, from_age: int | None) -> Results:
    baseline = result.baseline
    model = Marital()
    inputs = inputs_of(baseline, result.scenario, model)
    try:
        cells = model.statuses(inputs, result.projection)
    except InputError as error:
        example = Text("SCB's round of 1986 has such figures built in.", "SCB:s framskrivning från 1986 har sådana.")
        return Results(notes=[error.text, example])
    only_the_old = bool(model.first_age(inputs))
    first = min(from_age or (_CHECKED_AGE if only_the_old else FIRST_AGE), baseline.open_age)
    charts = []
    for sex, label in SEX_LABELS.items():
        counts = cells[:, :, sex, first:].sum(axis=-1).T
        curves = [
            series(STATUS_LABELS[status], result.years, own) for status, own in zip(STATUSES, counts, strict=True)
        ]
        title = _joined(label, ages_text(People(first)))
        charts.append(Curves(f"marital-{SEXES[sex]}", title, PERSONS, COUNT, "year", curves, from_zero=True))
    if year is None or year not in result.years:
        year = result.years[0 if only_the_old else -1]
    tables = [_statuses_by_age(cells[result.years.index(year)], year)]
    if baseline.national and baseline.base_year == SHIPPED_YEAR and _CHECKED_YEAR in result.years:
        tables.append(_statuses_against_scb(cells[result.years.index(_CHECKED_YEAR)]))
    note = Text(
        "Statuses are known only for the old, so each age can be followed only until younger cohorts reach it.",
        "Civilstånd är bara kända för de äldre, så varje ålder kan följas bara tills yngre årskullar når den.",
    )
    return Results([chart for chart in charts if chart.series[0].x], tables, [note] if only_the_old else [])


def _statuses_by_age(cells: Array, year: int) -> ResultTable:
    """From [status, sex, age]."""
    ages, grouped = in_marital_age_groups(cells)
    rows = [
        [ages_text(People(age, None if age == ages[-1] else age + 4)), *counts.ravel().tolist()]
        for age, counts in zip(ages, grouped.T, strict=True)
        if np.isfinite(counts).all()
    ]
    header = [_joined(sex, STATUS_LABELS[status]) for sex in SEX_LABELS.values() for status in STATUSES]
    title = Text(f"Marital status in {year}", f"Civilstånd år {year}")
    return ResultTable("marital", title, [AXIS_LABELS["age"], *header], rows)


def _statuses_against_scb(cells: Array) -> ResultTable:
    printed = published("marital_results").query(f"year == {_CHECKED_YEAR} and age >= {_CHECKED_AGE}")
    rows: list[list[Text | float]] = [
        [
            _joined(label, STATUS_LABELS[status]),
            float(cells[place, sex, _CHECKED_AGE:].sum()),
            float(printed.loc[printed["sex"] == SEXES[sex], status].sum()),
        ]
        for sex, label in SEX_LABELS.items()
        for place, status in enumerate(STATUSES)
    ]
    title = Text("Age 80+ in 2000, beside what SCB printed in 1986", "80+ år 2000, bredvid det som SCB tryckte 1986")
    header = [Text("Group", "Grupp"), Text("The model", "Modellen"), Text("SCB", "SCB")]
    return ResultTable("marital-check", title, header, rows)


def _mortality(result: Result) -> Results:
    return Results([_against_main(result, f"e0_{sex}") for sex in SEXES])


def _origins(result: Result) -> Results:
    return Results([_immigrants_by_group(result), _against_main(result, "net_migration")])


_BY_MODEL = {
    "birth-order": _birth_order,
    "groups": _groups,
    "mortality-pace": _mortality,
    "origins": _origins,
    "reasons": _reasons,
    "returns": _returns,
}
