"""What can be read off a projection, with its name, unit and one-line explanation."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from popproj.formatting import COUNT, ONE_DECIMAL, PERCENT, POINTS, THREE_DECIMALS, TWO_DECIMALS, Format
from popproj.model import indicators
from popproj.model.arrays import MEN, WOMEN, Array
from popproj.model.baseline import Baseline
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE, People, age_bands, from_base_year, per_person
from popproj.model.projection import Projection
from popproj.model.rounding import BANDS, whole
from popproj.scenarios import levers
from popproj.text import Text
from popproj.typed_numbers import PERSONS_A_YEAR, YEARS

PERSONS = Text("persons", "personer")
MOVES_IN = Text("Moves in, total", "Inflyttade, totalt")
MOVES_OUT = Text("Moves out, total", "Utflyttade, totalt")


@dataclass(frozen=True, eq=False)
class Measure:
    """A column of the summary, a sum or a ratio of parts of the population, or a function of the projection."""

    label: Text
    help: Text
    unit: Text = PERSONS
    format: Format = COUNT
    column: str = ""
    """Its name in the summary and in the observed history, if it has one."""
    people: tuple[People, ...] = ()
    per: People | None = None
    function: Callable[[Projection], Array] | None = None
    born: Text | None = None
    """The name of the birth-country group that it is narrowed to, if any."""

    @property
    def parts(self) -> tuple[People, ...]:
        return (*self.people, self.per) if self.per else self.people

    @property
    def is_count(self) -> bool:
        """Whether it is a number of persons or events, which cannot be negative as a net figure can."""
        return self.format.decimals == 0 and self.column != "net_migration"

    @property
    def gap_format(self) -> Format:
        """For the difference between two of its values."""
        return POINTS if self.format.percent else self.format.difference

    def from_counts(self, count: Callable[[People], Array]) -> Array:
        total = sum(map(count, self.people[1:]), count(self.people[0]))
        return per_person(total, count(self.per)) if self.per else total

    def exact(self, projection: Projection) -> Array:
        if self.people:
            return self.from_counts(lambda people: people.count(projection.population))
        return self.function(projection) if self.function else indicators.summary(projection)[self.column]

    def shown(self, projection: Projection) -> Array:
        """As `exact`, but with counts in the whole persons that every table has."""
        if self.column in SUMMARY:
            return whole(projection).series[self.column]
        if self.people and not self.per:
            return self.from_counts(lambda people: people.count(whole(projection).population))
        return self.exact(projection)


def ages_text(people: People) -> Text:
    first = people.first_age
    last = people.last_age
    if last is None:
        return Text(f"Age {first}+", f"{first}+ år") if first else Text("All ages", "Alla åldrar")
    ages = f"{first}" if first == last else f"{first}–{last}"
    return Text(f"Age {ages}", f"{ages} år")


COLUMN_OF = dict(zip(age_bands(), BANDS, strict=True)) | {People(): "population"}


def age_group(people: People, label: Text | None = None, born: Text | None = None) -> Measure:
    explanation = Text(
        "Registered residents on 31 December, by their age on that day.",
        "Folkbokförda den 31 december, efter ålder vid årets slut.",
    )
    return Measure(
        label or ages_text(people), explanation, column=COLUMN_OF.get(people, ""), people=(people,), born=born
    )


def dependency_ratios(working_age: int = FIRST_WORKING_AGE, old_age: int = FIRST_OLD_AGE) -> tuple[Measure, ...]:
    """The total ratio, then that of the young and that of the old."""
    young, working, old = age_bands(working_age, old_age)
    ages = f"{working_age}–{old_age - 1}"
    unit = Text(f"per person aged {ages}", f"per person {ages} år")
    standard = (working_age, old_age) == (FIRST_WORKING_AGE, FIRST_OLD_AGE)
    total = Measure(
        Text("Dependency ratio", "Försörjningskvot"),
        Text(
            f"Those aged 0–{working_age - 1} and {old_age}+, for each person aged {ages}. It counts ages, not jobs.",
            f"Antalet 0–{working_age - 1} år och {old_age}+ år per person {ages} år. Den räknar åldrar, inte arbete.",
        ),
        unit,
        THREE_DECIMALS,
        "dependency_ratio" if standard else "",
        (young, old),
        working,
    )
    return total, *(
        Measure(label, total.help, unit, THREE_DECIMALS, people=(people,), per=working)
        for label, people in ((Text("Young", "Yngre"), young), (Text("Old", "Äldre"), old))
    )


def _flow(column: str, label: Text, explanation: Text) -> Measure:
    return Measure(label, explanation, PERSONS_A_YEAR.name, column=column)


def _level(lever: levers.Lever, number_format: Format) -> Measure:
    return Measure(lever.label, lever.help, lever.unit, number_format, lever.name)


_BORN_ABROAD = Text(
    "Residents who were born in another country, whatever their citizenship.",
    "Folkbokförda som är födda i ett annat land, oavsett medborgarskap.",
)

SUMMARY = {
    measure.column: measure
    for measure in (
        age_group(People(), Text("Population", "Folkmängd")),
        _flow("births", Text("Births", "Födda"), Text("Children born in the year.", "Barn födda under året.")),
        _flow("deaths", Text("Deaths", "Döda"), Text("Deaths in the year.", "Avlidna under året.")),
        _flow(
            "immigrants",
            Text("Immigrants", "Invandrare"),
            Text(
                "Those who move in from abroad to stay at least a year.",
                "De som flyttar in från utlandet för att stanna minst ett år.",
            ),
        ),
        _flow(
            "emigrants",
            Text("Emigrants", "Utvandrare"),
            Text("Those who move abroad for at least a year.", "De som flyttar utomlands för minst ett år."),
        ),
        _level(levers.NET_MIGRATION, COUNT),
        _level(levers.TFR, TWO_DECIMALS),
        _level(levers.E0_WOMEN, ONE_DECIMAL),
        _level(levers.E0_MEN, ONE_DECIMAL),
        *map(age_group, age_bands()),
        dependency_ratios()[0],
        Measure(Text("Foreign-born", "Utrikes födda"), _BORN_ABROAD, column="foreign_born"),
        Measure(
            Text("Foreign-born share", "Andel utrikes födda"),
            _BORN_ABROAD,
            Text("per cent of the population", "procent av folkmängden"),
            PERCENT,
            "foreign_born_share",
        ),
        _flow(
            "domestic_in",
            Text("Moves in from the rest of Sweden", "Inrikes inflyttade"),
            Text("Those who move in from elsewhere in Sweden.", "De som flyttar in från övriga Sverige."),
        ),
        _flow(
            "domestic_out",
            Text("Moves out to the rest of Sweden", "Inrikes utflyttade"),
            Text("Those who move to elsewhere in Sweden.", "De som flyttar till övriga Sverige."),
        ),
    )
}
"""With the labels that they have for all of Sweden. See `summary_of`."""
AREA_SUMMARY = SUMMARY | {
    "immigrants": replace(
        SUMMARY["immigrants"],
        label=MOVES_IN,
        help=Text(
            "All who move in, from the rest of Sweden and from abroad.",
            "Alla som flyttar in, från övriga Sverige och från utlandet.",
        ),
    ),
    "emigrants": replace(
        SUMMARY["emigrants"],
        label=MOVES_OUT,
        help=Text(
            "All who move out, to the rest of Sweden and abroad.",
            "Alla som flyttar ut, till övriga Sverige och till utlandet.",
        ),
    ),
}


def summary_of(baseline: Baseline) -> dict[str, Measure]:
    """The summary's measures for a baseline. An area's `immigrants` and `emigrants` include moves within Sweden."""
    return SUMMARY if baseline.national else AREA_SUMMARY


PLANNING_GROUPS = {
    key: age_group(People(first, last), Text(en, sv))
    for key, first, last, en, sv in (
        ("0", 0, 0, "Infants, 0", "Nollåringar"),
        ("1-5", 1, 5, "Preschool, 1–5", "Förskola, 1–5 år"),
        ("6", 6, 6, "Preschool class, 6", "Förskoleklass, 6 år"),
        ("7-9", 7, 9, "School years 1–3, 7–9", "Lågstadium, 7–9 år"),
        ("10-12", 10, 12, "School years 4–6, 10–12", "Mellanstadium, 10–12 år"),
        ("13-15", 13, 15, "School years 7–9, 13–15", "Högstadium, 13–15 år"),
        ("16-18", 16, 18, "Upper secondary, 16–18", "Gymnasium, 16–18 år"),
        ("19-24", 19, 24, "Young adults, 19–24", "Unga vuxna, 19–24 år"),
        ("25-39", 25, 39, "Age 25–39", "25–39 år"),
        ("40-64", 40, 64, "Age 40–64", "40–64 år"),
        ("65-79", 65, 79, "Age 65–79", "65–79 år"),
        ("80-", 80, None, "Age 80+", "80+ år"),
        ("100-", 100, None, "Centenarians, 100+", "Hundraåringar, 100+ år"),
    )
}

SEX_LABELS = {WOMEN: Text("Women", "Kvinnor"), MEN: Text("Men", "Män")}


def _by_sex(key: str, label: Text, explanation: Text, function: Callable[[Projection], Array]) -> dict[str, Measure]:
    def of(sex: int) -> Measure:
        name = Text(*(f"{text}, {word.lower()}" for text, word in zip(label, SEX_LABELS[sex], strict=True)))
        return Measure(
            name, explanation, YEARS.name, ONE_DECIMAL, function=lambda p: from_base_year(function(p)[:, sex])
        )

    return {f"{key}_women": of(WOMEN), f"{key}_men": of(MEN)}


FURTHER = {
    "median_age": Measure(
        Text("Median age", "Medianålder"),
        Text("Half of the population is younger, and half older.", "Halva befolkningen är yngre och halva äldre."),
        YEARS.name,
        ONE_DECIMAL,
        function=lambda projection: indicators.median_age(projection.population),
    ),
    "sex_ratio": Measure(
        Text("Sex ratio", "Könskvot"),
        Text("The number of men for each woman.", "Antalet män per kvinna."),
        Text("men per woman", "män per kvinna"),
        THREE_DECIMALS,
        people=(People(sex=MEN),),
        per=People(sex=WOMEN),
    ),
    **_by_sex(
        "e65",
        Text("Life expectancy at 65", "Återstående medellivslängd vid 65"),
        Text(
            "The years left to a 65-year-old if the year's death rates held.",
            "Antalet år som återstår för en 65-åring om årets dödstal bestod.",
        ),
        lambda projection: projection.life_expectancy(FIRST_OLD_AGE),
    ),
    **_by_sex(
        "cohort_e0",
        Text("Cohort life expectancy", "Kohortens medellivslängd"),
        Text(
            "The years that those born in the year will live on average, as death rates go on falling.",
            "Antalet år som årets nyfödda i genomsnitt kommer att leva, när dödstalen fortsätter att sjunka.",
        ),
        indicators.cohort_life_expectancy,
    ),
}
