"""Marital status. It divides the projection's population, and changes none of its figures."""

from collections.abc import Iterator, Mapping

import numpy as np

from popproj.errors import InputError
from popproj.methods import marital
from popproj.methods.marital import MARRIED, SINGLE, STATUSES
from popproj.methods.published import table
from popproj.model.arrays import MEN, SEXES, TINY, WOMEN, Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.model.projection import Projection
from popproj.scenarios.advanced.model import NOT_PRINTED, Inputs, Model
from popproj.scenarios.advanced.setting import Place, Setting, Value
from popproj.text import Text
from popproj.typed_numbers import PERSONS, WHOLE, YEARS, Unit

STATUS_LABELS = {
    "never_married": Text("Never married", "Ogifta"),
    "widowed": Text("Widowed", "Änkor och änklingar"),
    "divorced": Text("Divorced", "Skilda"),
    "married": Text("Married", "Gifta"),
}
COLUMNS = (*STATUSES, *(f"{kind}_{status}" for kind in ("mortality", "marriages") for status in SINGLE), "divorces")
"""Of the file. Each is a setting for each sex, with a figure for each age group by its lowest age."""
MOST_YEARS_APART = 5
SHIPPED_YEAR = 1985
_PER_THOUSAND = Unit(Text("a year, per 1,000", "per år och 1 000"))
_KINDS = {
    "persons": (Text("Persons", "Personer"), PERSONS, 1e8),
    "mortality": (Text("Mortality", "Dödlighet"), Unit(Text("married = 1", "gifta = 1")), 20),
    "marriages": (Text("Marriages", "Giftermål"), _PER_THOUSAND, 1000),
    "divorces": (Text("Divorces", "Skilsmässor"), _PER_THOUSAND, 1000),
}
_BY_GROUP = Text(
    "A figure for each age group, by its lowest age.",
    "Ett tal för varje åldersgrupp, efter dess lägsta ålder.",
)


def key_of(column: str, sex: str) -> str:
    return f"{column}-{sex}".replace("_", "-")


def _by_age_group() -> Iterator[Setting]:
    for column in COLUMNS:
        kind, _, status = ("persons", "", column) if column in STATUSES else column.partition("_")
        name, unit, highest = _KINDS[kind]
        for sex in (Text("women", "kvinnor"), Text("men", "män")):
            parts = zip(STATUS_LABELS[status or "married"], sex, strict=True)
            heading = Text(*(f"{whose}, {who}" for whose, who in parts))
            yield Setting(
                key_of(column, sex.en),
                Text(*(f"{what}: {whose.lower()}" for what, whose in zip(name, heading, strict=True))),
                unit,
                _BY_GROUP,
                lowest=0.05 if kind == "mortality" else 0,
                highest=highest,
                kind="age groups",
                recorded_in="marital-source",
                folded=kind != "persons",
                place=Place(f"marital-{kind}", name, heading),
            )


class Marital(Model):
    key = "marital"
    title = Text("Marital status", "Civilstånd")
    summary = Text(
        "SCB's model of couples by both ages, with marriages, divorces, widowhood and mortality by status. It divides "
        "your scenario's population. SCB did not print its rates, so they come from your file.",
        "SCB:s modell av par efter bådas ålder, med giftermål, skilsmässor, änkestånd och dödlighet efter civilstånd. "
        "Den delar upp ditt scenarios befolkning. SCB tryckte inte sina tal, så de hämtas ur din fil.",
    )
    settings = (
        Setting(
            "spouse-gap",
            Text("Husbands are older by", "Maken är äldre med"),
            YEARS,
            Text(
                "On average. It pairs women and men by age.", "I medeltal. Det parar ihop kvinnor och män efter ålder."
            ),
            lowest=-10,
            highest=15,
        ).starting_at(3, "estimated", NOT_PRINTED),
        Setting(
            "spouse-spread",
            Text("Spread of that gap", "Skillnadens spridning"),
            YEARS,
            Text("About one standard deviation.", "Ungefär en standardavvikelse."),
            lowest=1,
            highest=15,
        ).starting_at(4, "estimated", NOT_PRINTED),
        Setting(
            "marital-year",
            Text("Year of the persons' count", "År då personerna räknades"),
            WHOLE,
            Text("It must be near the projection's base year.", "Det måste ligga nära framskrivningens basår."),
            lowest=1900,
            highest=LAST_YEAR,
            kind="whole",
            folded=True,
        ),
        *_by_age_group(),
        Setting.source_note("marital-source"),
    )

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        if not baseline.national or baseline.base_year != SHIPPED_YEAR:
            return self.settings
        shipped = table("marital_1985")
        source = Text(*["SCB, Den framtida befolkningen 1986–2025"] * 2)
        found = {}
        for sex, rows in shipped.groupby("sex"):
            ages = [int(band[:2]) for band in rows["age"]]
            for column in set(COLUMNS) & set(rows.columns):
                found[key_of(column, str(sex))] = tuple(zip(ages, rows[column].astype(float), strict=True))
        return tuple(
            setting
            if setting.key not in found
            else setting.starting_at(found[setting.key], "estimated", NOT_PRINTED)
            if setting.key.startswith("mortality")
            else setting.starting_at(found[setting.key], "published", source)
            for setting in self.settings
        )

    def inputs(self, baseline: Baseline, own: Assumptions, given: Mapping[str, Value]) -> Inputs:
        year = given.get("marital-year")
        if isinstance(year, float) and abs(year - baseline.base_year) > MOST_YEARS_APART:
            raise InputError(
                f"The persons are counted in {year:.0f}, too far from the base year, {baseline.base_year}.",
                f"Personerna är räknade {year:.0f}, för långt från basåret {baseline.base_year}.",
            )
        return super().inputs(baseline, own, given)

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        return assumptions

    def first_age(self, inputs: Inputs) -> int | None:
        """The lowest age whose statuses are known in the base year, or None if those of a sex are lacking."""
        married = [inputs.value(key_of("married", sex)) for sex in SEXES]
        firsts = [points[0][0] for points in married if isinstance(points, tuple)]
        if len(firsts) < len(SEXES):
            return None
        return 0 if max(firsts) <= 20 else max(firsts)

    def statuses(self, inputs: Inputs, run: Projection) -> Array:
        """[year, status, sex, age]. Cohorts that were younger than `first_age` in the base year are NaN."""
        first = self.first_age(inputs)
        if first is None:
            raise InputError(
                "The model needs persons by marital status, sex and age. Give them in a file, from the template.",
                "Modellen behöver personer efter civilstånd, kön och ålder. Ange dem i en fil, enligt mallen.",
            )
        population = run.population.sum(axis=1)
        ages = np.arange(run.population.shape[-1])

        def each(columns: tuple[str, ...], default: float) -> Array:
            return np.array([[_stepped(inputs, key_of(c, sex), default) for sex in SEXES] for c in columns])

        counts = each(STATUSES, 0)
        counts[marital.NEVER_MARRIED] += 1e-9
        shares = _smoothed(counts / counts.sum(axis=0), population[0])
        shares[..., :first] = np.nan
        likeness = marital.affinity(len(ages), inputs.number("spouse-gap"), inputs.number("spouse-spread"))
        start = marital.households_of(population[0], shares, likeness)
        divorces = each(("divorces",), 0)[0] / 1000
        rates = marital.MaritalRates(
            marital.propensities(start, each(tuple(f"marriages_{s}" for s in SINGLE), 0) / 1000, likeness),
            (divorces[MEN, :, None] + divorces[WOMEN]) / 2,
            np.insert(each(tuple(f"mortality_{s}" for s in SINGLE), 1), MARRIED, 1, axis=0),
        )
        years = marital.project_statuses(start, rates, run.death_rate, population[1:])
        unknown = (ages < first + np.arange(len(years))[:, None]) & (first > 0)
        return np.where(unknown[:, None, None], np.nan, years)


def _stepped(inputs: Inputs, key: str, default: float) -> Array:
    """[age]: each point holds from its age to the next."""
    values = np.full(inputs.baseline.open_age + 1, float(default))
    given = inputs.value(key)
    for age, value in given if isinstance(given, tuple) else [(marital.FIRST_AGE, given)] if given else []:
        values[max(age, marital.FIRST_AGE) :] = value
    return values


def _smoothed(shares: Array, population: Array) -> Array:
    """[status, sex, age], sloping within each age group, whose sums by status stay as they are."""
    smooth = shares.copy()
    for sex in (WOMEN, MEN):
        own = shares[:, sex]
        people = population[sex] + TINY
        group = np.concatenate([[0], np.cumsum(np.abs(np.diff(own)).sum(axis=0) > 1e-12)])
        adults = group > 0
        ages = np.arange(len(group))
        if adults.any():
            middles = np.bincount(group, people * ages) / np.bincount(group, people)
            firsts = np.unique(group, return_index=True)[1]
            fitted = np.array([np.interp(ages, middles[1:], share[firsts[1:]]) for share in own]) * people
            for _ in range(10):
                for cells, share in zip(fitted, own, strict=True):
                    cells *= (np.bincount(group, share * people) / (np.bincount(group, cells) + TINY**2))[group]
                fitted *= people / (fitted.sum(axis=0) + TINY**2)
            smooth[:, sex, adults] = (fitted / people)[:, adults]
    return smooth
