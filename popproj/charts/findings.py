"""Findings in a sentence, computed from the figures: the titles of charts, and the first page of the report."""

from collections.abc import Sequence

import numpy as np

from popproj.formatting import WHOLE_PERCENT
from popproj.model.arrays import MEN, NATIVE, WOMEN, Array
from popproj.model.indicators import People
from popproj.scenarios.measures import FURTHER, SUMMARY, Measure
from popproj.text import Language, Text

_SUBJECTS = {
    SUMMARY["population"].label: Text("The population", "Folkmängden"),
    SUMMARY["births"].label: Text("The number of births", "Antalet födda"),
    SUMMARY["deaths"].label: Text("The number of deaths", "Antalet döda"),
    SUMMARY["net_migration"].label: Text("Net migration", "Flyttnettot"),
    SUMMARY["tfr"].label: Text("Fertility", "Fruktsamheten"),
    SUMMARY["e0_women"].label: Text("Women's life expectancy", "Kvinnors medellivslängd"),
    SUMMARY["e0_men"].label: Text("Men's life expectancy", "Mäns medellivslängd"),
    SUMMARY["dependency_ratio"].label: Text("The dependency ratio", "Försörjningskvoten"),
    SUMMARY["foreign_born"].label: Text("The foreign-born population", "Antalet utrikes födda"),
    SUMMARY["foreign_born_share"].label: Text("The foreign-born share", "Andelen utrikes födda"),
    FURTHER["median_age"].label: Text("The median age", "Medianåldern"),
    FURTHER["sex_ratio"].label: Text("The number of men per woman", "Antalet män per kvinna"),
}
_ONE_IN = {
    2: Text("One in two", "Varannan"),
    3: Text("One in three", "Var tredje"),
    4: Text("One in four", "Var fjärde"),
    5: Text("One in five", "Var femte"),
    6: Text("One in six", "Var sjätte"),
    7: Text("One in seven", "Var sjunde"),
    8: Text("One in eight", "Var åttonde"),
    10: Text("One in ten", "Var tionde"),
}


def subject(measure: Measure) -> Text:
    """The measure as the subject of a sentence."""
    if measure.label in _SUBJECTS or len(measure.parts) != 1:
        return _SUBJECTS.get(measure.label, measure.label)
    who = _who(measure.parts[0])
    return Text(f"The number of {who.en}", f"Antalet {who.sv}")


def _who(people: People) -> Text:
    first, last = people.first_age, people.last_age
    anyone = Text("children", "barn") if last is not None and last < 16 else Text("people", "personer")
    en, sv = {WOMEN: Text("women", "kvinnor"), MEN: Text("men", "män"), None: anyone}[people.sex]
    if people.groups == (NATIVE,):
        en, sv = f"Sweden-born {en}", f"inrikes födda {sv}"
    elif people.groups:
        en, sv = f"such foreign-born {en}", f"sådana utrikes födda {sv}"
    ages = f"{first}+" if last is None else str(first) if first == last else f"{first}–{last}"
    return Text(en, sv) if ages == "0+" else Text(f"{en} aged {ages}", f"{sv} {ages} år")


def first_turn(values: Array) -> int:
    """The place of the first peak or trough that matters to a planner, or else the last place."""
    least = max(0.03 * abs(values[0]), 0.25 * float(np.ptp(values)))
    steps = np.diff(values)
    turns = steps[:-1] * steps[1:] <= 0
    for place in (np.flatnonzero(turns) + 1).tolist():
        direction = np.sign(values[place] - values[0])
        ahead = direction * (values[place] - values[place:])
        is_extreme = (direction * (values[place] - values[:place]) > 0).all()
        turned = np.flatnonzero(ahead >= least)
        if is_extreme and abs(values[place] - values[0]) >= least and len(turned) and (ahead[: turned[0]] >= 0).all():
            return place
    return len(values) - 1


def course(name: Text, measure: Measure, years: Sequence[int], values: Array, language: Language) -> str:
    """How a series develops, such as "The population grows 11% to 11.8 million by 2070"."""
    known = np.isfinite(values)
    if known.sum() < 2:
        return measure.label(language)
    years, values = np.array(years)[known].tolist(), values[known]
    is_stock = measure.format.decimals == 0 and measure.column != "net_migration" and values[0] > 0
    turn = first_turn(values) if is_stock else len(values) - 1
    start, end = (measure.format.rough(value, language) for value in (values[0], values[turn]))
    rises, words = values[turn] > values[0], {"name": name(language), "start": start, "end": end, "year": years[turn]}
    if start == end or (is_stock and abs(values[turn] / values[0] - 1) < 0.005):
        sentence = Text("{name} is {end} in {year}, as in {first}", "{name} är {end} år {year}, liksom {first}")
        return sentence(language, **words, first=years[0])
    verb = Text("grows" if is_stock else "rises", "ökar") if rises else Text("falls", "minskar")
    if not is_stock:
        sentence = Text(
            "{name} {verb} from {start} to {end} by {year}", "{name} {verb} från {start} till {end} år {year}"
        )
    elif turn == len(values) - 1:
        sentence = Text("{name} {verb} {change} to {end} by {year}", "{name} {verb} med {change} till {end} år {year}")
    else:
        then = Text("falls", "minskar") if rises else Text("rises", "ökar")
        sentence = Text(
            f"{{name}} {{verb}} {{change}} by {{year}}, then {then.en}",
            f"{{name}} {{verb}} med {{change}} till {{year}} och {then.sv} sedan",
        )
    change = WHOLE_PERCENT(abs(values[turn] / values[0] - 1), language) if is_stock else ""
    return sentence(language, **words, verb=verb(language), change=change)


def finding(measure: Measure, years: Sequence[int], values: Array, language: Language) -> str:
    """The sentence that suits the measure."""
    if measure.column == "foreign_born_share" and np.isfinite(values[-1]):
        return _foreign_born(values[-1], years[-1], language)
    if measure.label == SUMMARY["dependency_ratio"].label and np.isfinite(values[[0, -1]]).all():
        start, end = (round(100 * value) for value in (values[0], values[-1]))
        against = "up from" if end > start else "down from" if end < start else "against"
        return Text(
            f"{end} young and old per 100 of working age by {years[-1]}, {against} {start}",
            f"{end} yngre och äldre per 100 i arbetsför ålder {years[-1]}, mot {start} år {years[0]}",
        )(language)
    return course(subject(measure), measure, years, values, language)


def _foreign_born(share: float, year: int, language: Language) -> str:
    for count, words in _ONE_IN.items():
        if abs(share * count - 1) < 0.03:
            return Text(f"{words.en} is foreign-born by {year}", f"{words.sv} är utrikes född år {year}")(language)
    shown = WHOLE_PERCENT(share, language)
    return Text(f"{shown} are foreign-born by {year}", f"{shown} är utrikes födda år {year}")(language)


def natural_change(years: Sequence[int], births: Array, deaths: Array, language: Language) -> str:
    """Whether births or deaths are the more, over the projected years."""
    fewer = births < deaths
    if not fewer.any():
        return Text("Births outnumber deaths in every year", "Fler föds än dör varje år")(language)
    if fewer[(start := int(fewer.argmax())) :].all():
        return Text(f"Deaths outnumber births from {years[start]}", f"Fler dör än föds från {years[start]}")(language)
    count = f"{fewer.sum()}"
    return Text(
        f"Deaths outnumber births in {count} of {len(fewer)} years",
        f"Fler dör än föds under {count} av {len(fewer)} år",
    )(language)


def span(name: Text, measure: Measure, values: Sequence[float], year: int, language: Language) -> str:
    """The range of several projections' values in one year."""
    low, high = (measure.format.rough(side(values), language) for side in (min, max))
    if low == high:
        return Text(f"{name.en} is {low} in {year}", f"{name.sv} är {low} år {year}")(language)
    low = without_shared_unit(low, high)
    return Text(
        f"{name.en} in {year} runs from {low} to {high} across the scenarios",
        f"{name.sv} år {year} är från {low} till {high} beroende på scenario",
    )(language)


def likely_span(measure: Measure, bands: Array, year: int, language: Language, *, wide: bool = False) -> str:
    """The 80 % band in one year, or the `wide` one of 95 %, from that year's five bounds."""
    low, high = (measure.format.rough(bands[bound], language) for bound in ((0, 4) if wide else (1, 3)))
    low, name, (some, every) = without_shared_unit(low, high), subject(measure), (19, 20) if wide else (8, 10)
    return Text(
        f"{name.en} in {year} is between {low} and {high} in {some} futures out of {every}",
        f"{name.sv} år {year} är mellan {low} och {high} i {some} fall av {every}",
    )(language)


def without_shared_unit(first: str, second: str) -> str:
    """The first of two figures, without the word for millions if the second has it too."""
    figure, _, unit = first.partition(" ")
    return figure if unit and second.endswith(unit) else first
