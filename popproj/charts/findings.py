"""The claims of `claims` in words: the titles of charts over time, and sentences of the report."""

from collections.abc import Sequence

from popproj.charts.claims import Course, LikelySpan, NaturalChange, Span, Vanishing, course_of, one_in
from popproj.charts.subjects import subject
from popproj.formatting import Format, change_words, share_words, without_shared_unit
from popproj.model.arrays import Array
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.text import Language, Text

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
_FROM_AND_TO = {
    "up": Text("{name} rises from {start} to {end} by {year}", "{name} ökar från {start} till {end} år {year}"),
    "down": Text("{name} falls from {start} to {end} by {year}", "{name} minskar från {start} till {end} år {year}"),
    "level": Text("{name} is {end} in {year}, about as in {first}", "{name} är {end} år {year}, ungefär som {first}"),
}
_BY_A_SHARE = {
    "up": Text("{name} grows {change} to {end} by {year}", "{name} ökar med {change} till {end} år {year}"),
    "down": Text("{name} falls {change} to {end} by {year}", "{name} minskar med {change} till {end} år {year}"),
    "level": _FROM_AND_TO["level"],
}
_TO_A_TURN = {
    "up": Text("{name} grows {change} by {year}, then falls", "{name} ökar med {change} till {year} och minskar sedan"),
    "down": Text(
        "{name} falls {change} by {year}, then rises", "{name} minskar med {change} till {year} och ökar sedan"
    ),
}
_DEPENDENCY = {
    direction: Text(
        f"{{end}} young and old per person of working age by {{year}}, {against} {{start}}",
        "{end} yngre och äldre per person i arbetsför ålder {year}, mot {start} år {first}",
    )
    for direction, against in (("up", "up from"), ("down", "down from"), ("level", "against"))
}
_FALLS_TO_ZERO = Text("{name} is zero from {year}", "{name} är noll från {year}")
_BLANK_FROM = Text("{name} is blank from {year}, {cause}", "{name} saknas från {year}, {cause}")
_BLANK_IN = Text("{name} is blank in {year}, {cause}", "{name} saknas år {year}, {cause}")


def finding(measure: Measure, years: Sequence[int], values: Array, language: Language) -> str:
    """How a series develops, such as "The population grows 11% to 11.8 million by 2070"."""
    course = course_of(years, values, measure.format, is_count=measure.is_count)
    return course_words(course or Vanishing(years[0]), measure, language)


def course_words(course: Course | Vanishing, measure: Measure, language: Language) -> str:
    name = subject(measure)(language)
    if isinstance(course, Vanishing):
        return (_FALLS_TO_ZERO if measure.is_count else _BLANK_FROM)(
            language, name=name, year=course.year, cause=_cause(measure)(language)
        )
    change = course.change
    if measure.column == "foreign_born_share":
        return _foreign_born(change.end, change.year, language)
    if measure.label == SUMMARY["dependency_ratio"].label:
        sentences = _DEPENDENCY
    elif not measure.is_count or change.relative is None:
        sentences = _FROM_AND_TO
    else:
        sentences = _TO_A_TURN if course.turns else _BY_A_SHARE
    return sentences[course.direction](
        language,
        name=name,
        first=change.first_year,
        start=measure.format.rough(change.start, language),
        year=change.year,
        end=measure.format.rough(change.end, language),
        change=change_words(change.relative or 0, language),
    )


def _foreign_born(share: float, year: int, language: Language) -> str:
    if count := one_in(share):
        en, sv = _ONE_IN[count]
        return Text(f"{en} is foreign-born by {year}", f"{sv} är utrikes född år {year}")(language)
    shown = share_words(share, language)
    return Text(f"{shown} are foreign-born by {year}", f"{shown} är utrikes födda år {year}")(language)


def _cause(measure: Measure) -> Text:
    if measure.label == SUMMARY["dependency_ratio"].label:
        return Text("with nobody of working age", "då ingen är i arbetsför ålder")
    return Text("with nobody to count", "då ingen finns att räkna")


def blank_words(measure: Measure, year: int, language: Language) -> str:
    return _BLANK_IN(language, name=subject(measure)(language), year=year, cause=_cause(measure)(language))


def natural_change_words(claim: NaturalChange, language: Language) -> str:
    if claim.more_births == claim.years:
        sentence = Text("Births outnumber deaths in every year ahead", "Fler föds än dör varje år framöver")
    elif claim.more_deaths == claim.years:
        sentence = Text("Deaths outnumber births in every year ahead", "Fler dör än föds varje år framöver")
    elif claim.more_deaths_from is not None:
        sentence = Text("Deaths outnumber births from {more_deaths_from}", "Fler dör än föds från {more_deaths_from}")
    elif claim.more_deaths:
        sentence = Text(
            "Deaths outnumber births in {more_deaths} of {years} years",
            "Fler dör än föds under {more_deaths} av {years} år",
        )
    else:
        sentence = Text("Deaths never outnumber births", "Inget år dör fler än det föds")
    return sentence(language, **claim._asdict())


def ends_of(span: Span | LikelySpan, written: Format, language: Language) -> tuple[str, str]:
    """Such as "11.2" and "12.4 million". Ends that read alike are both given in full."""
    low = written.rough(span.low, language)
    high = written.rough(span.high, language)
    return (low if low == high else without_shared_unit(low, high)), high


def span_words(span: Span, measure: Measure, language: Language) -> str:
    low, high = ends_of(span, measure.format, language)
    sentence = Text(
        "{name} in {year} runs from {low} to {high} across the scenarios",
        "{name} år {year} är från {low} till {high} beroende på scenario",
    )
    if low == high:
        sentence = Text("{name} is {low} in {year}", "{name} är {low} år {year}")
    return sentence(language, name=subject(measure)(language), year=span.year, low=low, high=high)


def likely_span_words(span: LikelySpan, measure: Measure, language: Language) -> str:
    low, high = ends_of(span, measure.format, language)
    sentence = Text(
        "{name} in {year} is between {low} and {high} in {some} futures out of {every}",
        "{name} år {year} är mellan {low} och {high} i {some} fall av {every}",
    )
    if low == high:
        sentence = Text(
            "{name} in {year} is {low} in at least {some} futures out of {every}",
            "{name} år {year} är {low} i minst {some} fall av {every}",
        )
    name = subject(measure)(language)
    return sentence(language, name=name, year=span.year, low=low, high=high, some=span.some, every=span.every)
