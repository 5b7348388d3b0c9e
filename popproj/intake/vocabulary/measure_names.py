"""What a table counts, as told by its headings, its title or its file name."""

import re
from typing import NamedTuple

from popproj.intake.vocabulary.labels import BOTH, FOREIGN_BORN, SEX_WORDS
from popproj.intake.vocabulary.periods import YEAR, Period, find_period
from popproj.intake.vocabulary.spelling import fold, words
from popproj.intake.vocabulary.units import is_other_unit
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
    "net_moves": Text("net moves", "flyttningsöverskott"),
    "foreign_born": Text("foreign-born", "utrikes födda"),
    "dwellings": Text("completed dwellings", "färdigställda lägenheter"),
    "houses": Text("completed dwellings in houses", "färdigställda lägenheter i småhus"),
    "flats": Text("completed flats", "färdigställda lägenheter i flerbostadshus"),
}
MOVES = ("immigrants", "emigrants", "domestic_in", "domestic_out", "in_moves", "out_moves")
RATES = ("death_rate", "fertility_rate")
STOCKS = ("population", "foreign_born")
"""Counted at a moment, so they are never added up over time."""
MEANS = ("mean_population", *RATES)
"""Neither counted at a moment nor added up over time, so only a whole year's figure serves."""
BUILDINGS = ("houses", "flats")
DWELLINGS = ("dwellings", *BUILDINGS)
MAY_BE_ZERO = ("net_moves", *DWELLINGS)
"""A year of zeros is no sign that these are unreported."""
WITHIN_COUNTY, BETWEEN_COUNTIES, WITHIN_MUNICIPALITY, BETWEEN_MUNICIPALITIES = 1, 2, 3, 4
"""The parts of the domestic moves. The last is the first two together."""
INWARD = ("immigrants", "domestic_in", "in_moves")
BY_MOTHER = ("births", "fertility_rate")

UNSAID = "unsaid"
"""A heading such as "Number", which leaves it to the title."""
OTHER = "other"
"""A heading that clearly names something else, such as population growth."""

_IN = r"(?:inn?flytt\w*|tilflytt\w*|in ?(?:moves|migra\w+)|move[sd] in|flyttat in)"
_OUT = r"(?:utflytt\w*|fraflytt\w*|out ?(?:moves|migra\w+)|move[sd] out|flyttat ut)"
_DOMESTIC = r"(?:inrikes|innenlands\w*|domestic|internal|(?:fran|till) sverige|inom (?:sverige|landet|riket))"
_ABROAD = r"(?:utrikes|foreign|international|(?:(?:fran|till) )?utlandet|(?:(?:from|to) )?abroad)"
_FROM = r"(?:(?:fran|till|inom|from|to|within|in) )?"
_OTHER = r"(?:(?:ett |en )?(?:annat|annan|andra)|ovriga?|other|another)"
_AREAS = r"(?:\w*omraden?|\w*delar|\w*del|distrikt|deso|regso|nyko|areas?|districts?|parts?|neighbou?rhoods?)"
_OWN_MUNICIPALITY = r"(?:(?:egna|egen|samma|own|same) )?(?:kommunen|kommun|staden|municipality|city)"
_WIDER_PLACES = r"lan(?:et|det)?\b|sverige|sweden|riket|count|region|norden|europ|varld|world"
_DOMESTIC_PARTS = {
    WITHIN_COUNTY: rf"{_FROM}(?:det )?(?:(?:egna|eget|samma|ovriga|own|same|rest) )?(?:lanet|county)"
    rf"|{_FROM}(?:eget|samma) lan|inom lan|inomlans\w*|intra ?county"
    rf"|{_FROM}(?:{_OTHER} )?(?:kommun|kommuner|municipality|municipalities) (?:i|inom|in|within) "
    r"(?:(?:samma|egna|same) )?(?:lan|lanet|county)",
    BETWEEN_COUNTIES: rf"{_FROM}(?:(?:ovriga|andra|annat|other|another) (?:lan|county|counties)"
    r"|(?:ovriga|resten av|rest) (?:sverige|landet|riket|sweden|country))"
    r"|mellan lan|between counties|inter ?county"
    rf"|{_FROM}(?:(?:kommun|kommuner|municipalities) )?(?:utom|utanfor|outside) (?:lanet|county)",
    # The municipality may be given by name, but "another part of the county" is not within it.
    WITHIN_MUNICIPALITY: rf"(?:inom|within|in) {_OWN_MUNICIPALITY}|inomkommunal\w*|intra ?municipal"
    rf"|{_FROM}(?:ovriga|resten av|rest) (?:kommunen|staden|municipality|city)|{_FROM}(?:egna|egen|samma|own|same) "
    rf"(?:kommunen|kommun|municipality)|{_FROM}{_OTHER} {_AREAS}(?: (?:(?:i|inom|av|in|within) )?"
    rf"(?:{_OWN_MUNICIPALITY}|(?!{_WIDER_PLACES})\w+(?: kommun| stad)?))?",
    BETWEEN_MUNICIPALITIES: rf"{_FROM}{_OTHER} (?:kommun|kommuner|municipality|municipalities)"
    r"(?: (?:i|in) (?:sverige|landet|riket|sweden))?|mellan kommuner|between municipalities",
}
_HOMES = r"(?:bostader|(?:bostads)?lagenheter|dwellings|homes|housing units)"
_COMPLETED = r"(?:fardigstallda|nybyggda|nyproducerade|nya|completed|new|(?:newly )?(?:built|constructed))"
_IN_NEW_BUILDINGS = r"(?:i nybyggda hus|in newly constructed buildings)"
_BUILDINGS = {
    "houses": r"sma ?hus|villa|villor|(?:detached |small )?houses|(?:one|1) (?:or |and )?(?:two|2) dwelling buildings",
    "flats": r"fler ?(?:bo|bostad|bostader|b hus|bostads ?hus|familjs ?hus)|flats|apartments|multi ?dwelling buildings",
}
# The narrower phrase comes first: a title is searched in this order.
_PHRASES = {
    "death_rate": r"dodstal\w*|(?:death|mortality) rates?|mx",
    "fertility_rate": r"fruktsamhetstal\w*|(?:age specific )?fertility rates?|asfr",
    "net_moves": r"flyttn?(?:ings)?(?:netto|overskott)|netto ?(?:in)?flyttning\w*|net (?:migration|moves)"
    r"|migrations? (?:surplus|balance|net)|migrationsnetto",
    "dwellings": rf"{_COMPLETED} {_HOMES}(?: {_IN_NEW_BUILDINGS})?|{_HOMES} (?:{_IN_NEW_BUILDINGS}|{_COMPLETED})"
    r"|housing completions",
    "mean_population": r"medel ?(?:folkmangd|befolkning)\w*|(?:mean|average|mid ?year) pop(?:ulation)?|exposure",
    "domestic_in": rf"{_DOMESTIC} (?:{_IN}|in|immigra\w+)|{_IN} {_DOMESTIC}",
    "domestic_out": rf"{_DOMESTIC} (?:{_OUT}|out|ut|emigra\w+)|{_OUT} {_DOMESTIC}",
    "immigrants": rf"in[nd]?vandr(?:ing\w*|ade|are|ede)|immigra\w+|{_ABROAD} {_IN}|{_IN} {_ABROAD}",
    "emigrants": rf"u[td]vandr(?:ing\w*|ade|are|ede)|emigra\w+|{_ABROAD} {_OUT}|{_OUT} {_ABROAD}",
    "in_moves": _IN,
    "out_moves": _OUT,
    "births": r"(?:lev[ae]nde ?)?(?:fodda|fodte)|fodslar|fodelser|(?:live ?)?births",
    "deaths": r"doda|dode|dodsfall|avlidna|deaths",
    "population": r"folkmangd(?:en)?|befolkning(?:en)?|invanare|populations?|popn?|inhabitants|residents"
    r"|folkemengde|folketal\w*|innbyggere|indbyggere|vaesto|bevolkerung|einwohner",
}
_FILLER = re.compile(
    rf"antal\w*|number|numbers|no|of|the|den|persons|personer|people|counts?|n|values?|varde|obs|freq|total\w*"
    rf"|samtliga|alla|all|barn|per|manad|month|kvartal|quarter|at|on|as|vid|end|year|arets|kvartalets|manadens|slut|{YEAR}"
)
_SOMETHING_ELSE = re.compile(
    r"okning|overskott|netto|balance|forandring|(?<!\bh)andel|procent|tathet|medelalder|livslangd|kvot|dodfodda|dodsrisk"
    r"|(?:flyttning|vandring)s?(?:tal|risk|intens|frekv)"
    r"|summerad|\b(?:in|ut)rikes fodda|\bfodda i (?:sverige|utlandet)|bestand|paborjade|rivna|bygglov"
    r"|^(?:medel|min|max) av\b"
    r"|\b(?:growth|increase|change|surplus|net|share|percent\w*|density|ratio|expectancy|stillb\w+|started|demolished"
    r"|(?:mean|average|median) age|foreign born|total fertility|(?:birth|\w*migration) rates?)\b"
)
# SCB's content codes, which stand in for names in coded exports and in the names of downloaded files.
_CODES = {
    "population": "be0101n1 000007me 000007sf 0000088d 000001ns 0000086r 000007y7 000005mq 000005no 000004lg",
    "mean_population": "be0101a5",
    "births": "be0101e2 00000863 00000781 000005m7 000005mu 000004lf",
    "deaths": "be0101d8 be0101d9 000008fn 000004le",
    "immigrants": "be0101ax 00000869 000005mr 000004lj",
    "emigrants": "be0101ay 00000867 000004lk",
    "domestic_in": "be0101a2 0000086d 000004lh",
    "domestic_out": "be0101a3 0000086e 000004li",
    "in_moves": "be0101au 0000086b",
    "out_moves": "be0101av 0000086f",
    "net_moves": "be0101az 00000868",
    "death_rate": "000005mx",
    "fertility_rate": "000005my 00000782",
    "dwellings": "bo0101a5",
    # Growth, net immigration, net domestic moves and the stock of dwellings. BE0101A1 is also the name of an old
    # PC-Axis table of the population, but that one says so in its title.
    OTHER: "be0101n2 be0101a1 0000086a be0101a4 0000086c bo0104ah",
}
_BY_CODE = {code: measure for measure, codes in _CODES.items() for code in codes.split()}
_CODE = re.compile(r"(?:[a-z]{2}\d{4}|0000\d\w)\w\w\b")


class Content(NamedTuple):
    """What a heading says. "Boys born" gives a sex as well."""

    measure: str
    sex: int = BOTH
    when: Period | None = None
    """The part of the year, as in "Population 1 January"."""
    part: int = 0
    """For domestic moves, which part of them it is, such as WITHIN_COUNTY. 0 is all."""


def parse_content(label: str) -> Content | None:
    """A heading must be wholly understood: "Population, foreign born" is not the population."""
    folded = fold(label)
    if code := _CODE.match(folded):
        if code[0] in _BY_CODE:
            return Content(_BY_CODE[code[0]])
        label = folded[code.end() :]
        if not label:
            return None
    if is_other_unit(label):
        return Content(OTHER)
    when, rest = find_period(re.sub(r"(?i)^(?:summa av|sum of|sum av|summe von) ", "", label))
    parts = words(rest)
    sexes = {SEX_WORDS[word] for word in parts if word in SEX_WORDS}
    if _is_something_else(" ".join(parts)):
        return Content(OTHER)
    content = _content([word for word in parts if word not in SEX_WORDS])
    if content is None:
        return None
    return content._replace(sex=sexes.pop() if len(sexes) == 1 else BOTH, when=when if when and when.month else None)


def _is_something_else(phrase: str) -> bool:
    """Of all the nets, surpluses and changes, only the net of all moves is a measure."""
    if not re.search(rf"\b(?:{_DOMESTIC}|{_ABROAD}|rates?|lan|lanet|county)\b", phrase):
        phrase = re.sub(rf"\b(?:{_PHRASES['net_moves']})\b", "", phrase)
    return bool(_SOMETHING_ELSE.search(phrase))


def _content(parts: list[str]) -> Content | None:
    phrases = (" ".join(parts), " ".join(word for word in parts if not _FILLER.fullmatch(word)))
    if not phrases[1]:
        return Content(UNSAID)
    for measure, pattern in _PHRASES.items():
        if any(re.fullmatch(pattern, phrase) for phrase in phrases):
            return Content(measure)
    for measure, way in (("domestic_in", _IN), ("domestic_out", _OUT)):
        moves = rf"(?:{_DOMESTIC} )?{way}"
        for part, where in _DOMESTIC_PARTS.items():
            if re.fullmatch(rf"{moves} (?:{where})|(?:{where}) {moves}", phrases[1]):
                return Content(measure, part=part)
    return None


def is_inward(label: str) -> bool | None:
    """True for a label that names any moves in, False for any moves out, and None for both or neither."""
    phrase = " ".join(words(label))
    ways = (
        rf"{_IN}|in[nd]?vandr\w+|immigra\w+|^in\b(?= (?:fran|from))",
        rf"{_OUT}|u[td]vandr\w+|emigra\w+|^(?:ut|out)\b",
    )
    inward, outward = (bool(re.search(rf"\b(?:{way})", phrase)) for way in ways)
    return None if inward == outward else inward


def building_type(label: str) -> str | None:
    """`houses` or `flats`, for a label such as "småhus" or "completed flats"."""
    asides = ("antal", "number", "of", "under", "aret")
    phrase = " ".join(dict.fromkeys(word for word in words(label) if word not in asides))
    before = rf"(?:{_COMPLETED} )?(?:{_HOMES} )?(?:in? )?(?:flerbo )?"
    return next((name for name, kinds in _BUILDINGS.items() if re.fullmatch(rf"{before}(?:{kinds})", phrase)), None)


def names_dwellings(label: str) -> bool:
    """Whether a heading is "dwellings" and no more, which leaves open if they are the new ones or all there are."""
    return bool(re.fullmatch(_HOMES, " ".join(word for word in words(label) if not _FILLER.fullmatch(word))))


def says_completed(text: str) -> bool:
    return bool(re.search(rf"\b{_COMPLETED}\b|nybygg|nyprodu|bostadsbygg", " ".join(words(text))))


def measure_in_title(title: str) -> str | None:
    """The one measure that a title names, or OTHER for a table of something else."""
    subject = re.split(r"\b(?:by|efter|etter|fordelat pa|fordelad pa)\b", " ".join(words(title)), maxsplit=1)[0]
    everyone = r"(?:in(?:rikes)? och ut|utrikes och in)rikes fodda|(?:swedish|native)(?: born)? and foreign born"
    subject, is_foreign_born = re.subn(rf"\b(?:{FOREIGN_BORN})\b", "", re.sub(everyone, "population", subject))
    if _is_something_else(subject):
        return OTHER
    found = set()
    for measure, pattern in _PHRASES.items():
        subject, count = re.subn(rf"\b(?:{pattern})\b", "", subject)
        found |= {measure} if count else set()
    if is_foreign_born:
        return "foreign_born" if found <= {"population"} else OTHER
    if not found and re.search(rf"\b{_HOMES}\b", subject):
        return OTHER
    return found.pop() if len(found) == 1 else None


def is_table_title(title: str) -> bool:
    """Whether a line has the form of SCB's titles, "… by region, age and year", and so says what is counted."""
    return bool(re.search(r"\w.* (?:by|efter|etter) .*\b(?:region|age|sex|year|alder|kon|ar)\b", fold(title)))


def measure_in_file_name(name: str) -> str | None:
    code = _CODE.match(fold(name))
    measure = _BY_CODE.get(code[0]) if code else measure_in_title(name)
    return measure if measure in MEASURES else None
