"""What a table counts, as told by its headings, its title or its file name."""

import re
from typing import NamedTuple

from popproj.intake.vocabulary.labels import BOTH, SEX_WORDS, YEAR, fold, words
from popproj.text import Text

MEASURES = {
    "population": Text("population", "folkmängd"),
    "mean_population": Text("mean population", "medelfolkmängd"),
    "births": Text("births", "födda"),
    "deaths": Text("deaths", "döda"),
    "immigrants": Text("immigrants", "invandrade"),
    "emigrants": Text("emigrants", "utvandrade"),
    "domestic_in": Text("domestic in-moves", "inrikes inflyttade"),
    "domestic_out": Text("domestic out-moves", "inrikes utflyttade"),
    "in_moves": Text("all in-moves", "alla inflyttade"),
    "out_moves": Text("all out-moves", "alla utflyttade"),
    "death_rate": Text("death rates", "dödstal"),
    "fertility_rate": Text("fertility rates", "fruktsamhetstal"),
}
MOVES = ("immigrants", "emigrants", "domestic_in", "domestic_out", "in_moves", "out_moves")
RATES = ("death_rate", "fertility_rate")
STOCKS = ("population", "mean_population")
BY_MOTHER = ("births", "fertility_rate")

UNSAID = "unsaid"
"""A heading such as "Number", which leaves it to the title."""
OTHER = "other"
"""A heading that clearly names something else, such as population growth."""

_IN = r"(?:inflytt\w*|in ?(?:moves|migra\w+)|moves in)"
_OUT = r"(?:utflytt\w*|out ?(?:moves|migra\w+)|moves out)"
_DOMESTIC = r"(?:inrikes|domestic|internal|(?:fran|till) (?:ovriga )?sverige)"
_ABROAD = r"(?:utrikes|foreign|international|(?:(?:fran|till) )?utlandet|(?:from )?abroad)"
# The narrower phrase comes first: a title is searched in this order.
_PHRASES = {
    "death_rate": r"dodstal\w*|(?:death|mortality) rates?|mx",
    "fertility_rate": r"fruktsamhetstal\w*|(?:age specific )?fertility rates?|asfr",
    "mean_population": r"medel ?(?:folkmangd|befolkning)\w*|(?:mean|average|mid ?year) pop(?:ulation)?|exposure",
    "domestic_in": rf"{_DOMESTIC} (?:{_IN}|in|immigra\w+)|{_IN} {_DOMESTIC}",
    "domestic_out": rf"{_DOMESTIC} (?:{_OUT}|out|ut|emigra\w+)|{_OUT} {_DOMESTIC}",
    "immigrants": rf"invandr(?:ing\w*|ade|are)|immigra\w+|{_ABROAD} {_IN}|{_IN} {_ABROAD}",
    "emigrants": rf"utvandr(?:ing\w*|ade|are)|emigra\w+|{_ABROAD} {_OUT}|{_OUT} {_ABROAD}",
    "in_moves": _IN,
    "out_moves": _OUT,
    "births": r"(?:levande ?)?fodda|fodslar|fodelser|(?:live ?)?births",
    "deaths": r"doda|dodsfall|avlidna|deaths",
    "population": r"folkmangd(?:en)?|befolkning(?:en)?|invanare|populations?|popn?|inhabitants|residents",
}
_FILLER = re.compile(
    rf"antal\w*|number|numbers|no|of|the|den|persons|personer|people|counts?|n|values?|varde|obs|freq|total\w*"
    rf"|samtliga|alla|all|barn|per|manad|month|31|12|dec|december|at|end|year|{YEAR}"
)
_SOMETHING_ELSE = re.compile(
    r"okning|overskott|netto|forandring|andel|procent|tathet|medelalder|livslangd|kvot|dodfodda|dodsrisk"
    r"|(?:flyttning|vandring)s?(?:tal|risk|intens|frekv)"
    r"|summerad|%|\b(?:in|ut)rikes fodda|\bfodda i (?:sverige|utlandet)|\bper (?:1 ?0+|kv|sq|km)|tusental"
    r"|\b(?:growth|increase|change|surplus|net|share|percent\w*|density|ratio|expectancy|stillb\w+|thousands"
    r"|(?:mean|average|median) age|foreign born|total fertility|(?:birth|\w*migration) rates?)\b"
)
# SCB's content codes, which stand in for names in coded exports and in the names of downloaded files.
_CODES = {
    "population": "be0101n1 be0101a1 000007me 000007sf 0000088d 000005mq 000005no 000004lg",
    "mean_population": "be0101a5",
    "births": "be0101e2 00000863 00000781 000005m7 000004lf",
    "deaths": "be0101d8 be0101d9 000004le",
    "immigrants": "be0101ax 000005mr 000004lj",
    "emigrants": "be0101ay 000004lk",
    "domestic_in": "be0101a2 000004lh",
    "domestic_out": "be0101a3 000004li",
    "death_rate": "000005mx",
    "fertility_rate": "000005my 00000782",
    OTHER: "be0101n2",
}
_BY_CODE = {code: measure for measure, codes in _CODES.items() for code in codes.split()}
_CODE = re.compile(r"(?:[a-z]{2}\d{4}|0000\d\w)\w\w\b")


class Content(NamedTuple):
    """What a heading says. "Boys born" gives a sex as well."""

    measure: str
    sex: int = BOTH


def parse_content(label: str) -> Content | None:
    """A heading must be wholly understood: "Population, foreign born" is not the population."""
    folded = fold(label)
    if code := _CODE.match(folded):
        if code[0] in _BY_CODE:
            return Content(_BY_CODE[code[0]])
        label = folded[code.end() :]
        if not label:
            return None
    parts = words(label)
    if _SOMETHING_ELSE.search(" ".join(parts)):
        return Content(OTHER)
    sexes = {SEX_WORDS[word] for word in parts if word in SEX_WORDS}
    measure = _measure([word for word in parts if word not in SEX_WORDS])
    return Content(measure, sexes.pop() if len(sexes) == 1 else BOTH) if measure else None


def _measure(parts: list[str]) -> str | None:
    phrases = (" ".join(parts), " ".join(word for word in parts if not _FILLER.fullmatch(word)))
    if not phrases[1]:
        return UNSAID
    return next((m for m, pattern in _PHRASES.items() for p in phrases if re.fullmatch(pattern, p)), None)


def measure_in_title(title: str) -> str | None:
    """The one measure that a title names, or OTHER for a table of something else."""
    subject = re.split(r"\b(?:by|efter|fordelat pa|fordelad pa)\b", " ".join(words(title)), maxsplit=1)[0]
    if _SOMETHING_ELSE.search(subject):
        return OTHER
    found = set()
    for measure, pattern in _PHRASES.items():
        subject, count = re.subn(rf"\b(?:{pattern})\b", "", subject)
        found |= {measure} if count else set()
    return found.pop() if len(found) == 1 else None


def is_table_title(title: str) -> bool:
    """Whether a line has the form of SCB's titles, "… by region, age and year", and so says what is counted."""
    return bool(re.search(r"\w.* (?:by|efter) .*\b(?:region|age|sex|year|alder|kon|ar)\b", fold(title)))


def measure_in_file_name(name: str) -> str | None:
    code = _CODE.match(fold(name))
    measure = _BY_CODE.get(code[0]) if code else measure_in_title(name)
    return measure if measure in MEASURES else None
