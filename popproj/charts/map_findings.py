"""The claims of `map_claims` in words: the titles of maps, and how a place compares with others."""

from itertools import groupby
from typing import NamedTuple

from popproj.charts.map_claims import Extremes, Standing, Tally
from popproj.formatting import WHOLE_PERCENT, Format
from popproj.text import Language, Text, listed


class Kind(NamedTuple):
    """What the places on a map are called."""

    one: Text
    several: Text


_SIDES = {
    "fewer": Text("fewer {people} than {other}", "färre {people} än {other}"),
    "more": Text("more {people} than {other}", "fler {people} än {other}"),
    "same": Text("as many {people} as {other}", "lika många {people} som {other}"),
}
_ONE_HAS = Text("In {year}, {who} has {what}", "År {year} har {who} {what}")
_SEVERAL_HAVE = Text("In {year}, {who} have {what}", "År {year} har {who} {what}")
_SOME = Text("{some} of {every} {places}", "{some} av {every} {places}")
_ALL = Text("all {every} {places}", "alla {every} {places}")
_RUNS = Text(
    "In {year}, {name} runs from {low} in {lowest} to {high} in {highest}",
    "År {year} varierar {name} från {low} i {lowest} till {high} i {highest}",
)
_IS = Text("In {year}, {name} is {low} in {where}", "År {year} är {name} {low} i {where}")
_BLANK = Text("In {year}, there is nobody to count for {name}", "År {year} finns ingen att räkna för {name}")
_OWN_CHANGE = {
    "up": Text("The population grows {change} by {year}.", "Folkmängden ökar med {change} till {year}."),
    "down": Text("The population falls {change} by {year}.", "Folkmängden minskar med {change} till {year}."),
    "level": Text("The population hardly changes by {year}.", "Folkmängden är i stort sett oförändrad {year}."),
}
_AGAINST = {
    "above": Text("ahead of {wholes}", "starkare än i {wholes}"),
    "below": Text("behind {wholes}", "svagare än i {wholes}"),
    "alike": Text("in step with {wholes}", "i takt med {wholes}"),
}
_COMPARED = Text(
    "That is {against}, and ranks {rank} of {every} {places}.",
    "Det är {against}, och ger plats {rank} av {every} {places}.",
)


def tally_words(tally: Tally, year: int, people: Text, other: Text, kind: Kind, first: str, language: Language) -> str:
    """Such as "In 2050, 160 of 290 municipalities have fewer people than in 2025".

    `first` is the first place's name, which is used if it is the only one.
    """
    what = _SIDES[tally.side](language, people=people(language), other=other(language))
    counted = _ALL if tally.some == tally.every else _SOME
    who = counted(language, some=tally.some, every=tally.every, places=kind.several(language))
    sentence = _ONE_HAS if tally.some == 1 else _SEVERAL_HAVE
    return sentence(language, year=year, who=first if tally.every == 1 else who, what=what)


def extremes_words(
    extremes: Extremes | None, year: int, name: Text, written: Format, everywhere: str, language: Language
) -> str:
    """`everywhere` stands for the places if they do not differ."""
    words: dict[str, object] = {"year": year, "name": name(language)}
    if extremes is None:
        return _BLANK(language, **words)
    lowest, highest = extremes
    words["low"] = written.rough(lowest.value, language)
    if highest is None:
        return _IS(language, where=everywhere, **words)
    high = written.rough(highest.value, language)
    return _RUNS(language, lowest=lowest.name, high=high, highest=highest.name, **words)


def standing_words(standing: Standing, year: int, kind: Kind, language: Language) -> str:
    """Such as "The population falls 8% by 2070. That is ahead of Kalmar län (−9%) but behind Sweden (+11%)…"."""
    written = WHOLE_PERCENT.difference
    clauses = {
        side: listed([f"{each.name} ({written(each.change, language)})" for each in wholes], language)
        for side, wholes in groupby(standing.wholes, lambda whole: whole.side)
    }
    against = Text(" but ", " men ")(language).join(_AGAINST[side](language, wholes=s) for side, s in clauses.items())
    own = _OWN_CHANGE[standing.direction](language, change=WHOLE_PERCENT(abs(standing.change), language), year=year)
    rank = {"rank": standing.rank, "every": standing.every, "places": kind.several(language)}
    return f"{own} {_COMPARED(language, against=against, **rank)}"
