"""Claims about ages in words: the titles of charts that show one year at a time."""

from popproj.charts.claims import OLDEST_PEAK, AgeShares, Peak
from popproj.formatting import COUNT, share_words
from popproj.text import Language, Text

_NO_FOREIGN_BORN = Text("In {year}, nobody is foreign-born", "År {year} finns inga utrikes födda")


def not_covered_words(year: int, language: Language) -> str:
    return Text("no figures for {year}", "uppgifter saknas för {year}")(language, year=year)


def age_structure_words(shares: AgeShares | None, year: int, language: Language) -> str:
    if shares is None:
        return Text("In {year}, nobody is left", "År {year} finns inga invånare kvar")(language, year=year)
    sentence = Text(
        "In {year}, {old} are 65 or older and {young} under 20", "År {year} är {old} minst 65 år och {young} under 20"
    )
    return sentence(
        language, year=year, old=share_words(shares.old, language), young=share_words(shares.young, language)
    )


def foreign_born_ages_words(shares: AgeShares | None, year: int, language: Language) -> str:
    if shares is None:
        return _NO_FOREIGN_BORN(language, year=year)
    sentence = Text(
        "In {year}, {share} of the foreign-born are aged 20–64", "År {year} är {share} av de utrikes födda 20–64 år"
    )
    return sentence(language, year=year, share=share_words(shares.working, language))


def peak_words(peak: Peak | None, year: int, language: Language) -> str:
    if peak is None:
        sentence = Text("In {year}, nobody under {top} is foreign-born", "År {year} är ingen under {top} utrikes född")
        return sentence(language, year=year, top=OLDEST_PEAK)
    limit = Text(f" under {OLDEST_PEAK}", f" under {OLDEST_PEAK} år")(language) if peak.is_passed_later else ""
    sentence = Text(
        "In {year} the foreign-born share{limit} peaks at age {age}, at {share}",
        "År {year} är andelen utrikes födda{limit} högst vid {age} år: {share}",
    )
    return sentence(language, year=year, limit=limit, age=peak.age, share=share_words(peak.share, language))


def cohort_words(born: int, year: int, count: float | None, language: Language) -> str:
    """Without a `count`, the cohort is unborn or among the oldest, whose ages are not told apart."""
    if count is None:
        sentence = Text("Those born in {born} cannot be marked in {year}", "Årskullen {born} syns inte år {year}")
        return sentence(language, born=born, year=year)
    sentence = Text(
        "In {year}, those born in {born} turn {age} and number {count}",
        "År {year} fyller årskullen {born} {age} år och uppgår till {count}",
    )
    return sentence(language, born=born, year=year, age=year - born, count=COUNT.rough(count, language))


def widest_gap_words(age: int | None, open_age: int, year: int, language: Language) -> str:
    if age is None:
        return Text("no age differs in {year}", "ingen ålder skiljer sig år {year}")(language, year=year)
    sentence = Text("the gap in {year} is widest at age {age}", "skillnaden {year} är störst vid {age} år")
    return sentence(language, year=year, age=f"{age}+" if age == open_age else age)
