"""What labels mean, in Swedish and English: names of dimensions, sexes, ages, times and totals."""

import re
import unicodedata
from typing import Literal, NamedTuple

Role = Literal["region", "sex", "age", "year", "month", "measure", "spare", "extra"]

WOMEN, MEN, BOTH = 0, 1, 2
OPEN = 999
"""The upper end of an age band such as 100+."""


class Age(NamedTuple):
    """The ages from `low` to `high`, both included."""

    low: int
    high: int


ALL_AGES = Age(0, OPEN)
UNKNOWN_AGE = Age(-1, -1)
_OLDEST = 130


class Period(NamedTuple):
    year: int
    month: int = 0
    """0 for the whole year."""


def fold(text: str) -> str:
    """Lower case, without accents, footnote marks or fancy dashes, so that spellings can be compared."""
    text = re.sub(r"(?:[*¹²³†]+|(?<=\S) \(?\d\)| ?\[\d])$", "", text[:200])
    if not text.isascii():
        text = unicodedata.normalize("NFKD", re.sub("[‐‑‒–—−]", "-", text))
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(text.casefold().replace("_", " ").split())


def words(text: str) -> list[str]:
    """The folded words of a name, be it written `age of mother`, `age_of_mother` or `AgeOfMother`."""
    return re.findall(r"[a-z]+|\d+|%", fold(re.sub(r"(?<=[a-zåäö])(?=[A-ZÅÄÖ])", " ", text[:200])))


_MOTHER = r"(?:moderns|mammans|mor|moder|mothers?|maternal)"
_NAMES: dict[Role, str] = {
    "age": rf"(?:{_MOTHER} (?:s )?)?(?:alder|ages?|ettarsalder)(?: ?(?:s?grupp|s?klass|group|class|band)\w*)?(?: .*)?",
    "sex": r"(?:barnets |child s )?(?:kon|sex|gender)(?: (?:of .*|kod|code|text|namn|name|label))?",
    "year": r"(?:calendar |kalender|referens|prognos)?(?:ar|artal|years?|yr|tid|time|period|datum|date)"
    r"(?: (?:period|kod|code))?",
    "month": r"manad|month",
    "region": r"(?:region|kommun|lan|lans|county|municipality|omrade|omrades|delomrade|area|geo|geografi"
    r"|stadsdel|district|distrikt|deso|regso|kn|ln)(?: ?(?:s?kod|code|s?namn|name|id|nr|text|label))?"
    r"|kod|code|namn|name",
    "measure": r"tabellinnehall|contents?(?: ?code)?|observations?|measure|matt|variab(?:el|le)|indi[ck]ator",
    "spare": r"id|index|nr|no|row|rad|unnamed \d+|(?:comment|kommentar|note|fotnot|anmarkning|remark)\w*"
    r"|status|flag|source|kalla",
    "extra": r"civilstand|marital ?status|fodelse(?:region|land\w*|ar)|(?:region|country|year) of birth"
    r"|birth (?:group|region|year)",
}


def role_of_name(name: str) -> Role | None:
    """The kind of dimension that a column's name announces."""
    phrase = " ".join(words(name))
    return next((role for role, pattern in _NAMES.items() if re.fullmatch(pattern, phrase)), None)


def names_mother(name: str) -> bool:
    return any(re.fullmatch(_MOTHER, word) for word in words(name))


_TOTAL = re.compile(
    r"\b(?:tot|totalt?|totala|totals|totsa|tot\d+|samtliga|(?:total|del|slut)?summa|sum|subtotal|alla|all|bada|both)\b"
    r"|^(?:sc|hela befolkningen|(?:inrikes och utrikes|in- och utrikes) fodda)$"
)
_REMAINDER = re.compile(r"\b(?:other|others|ovriga|ovrigt|andra|utom|except)\b")


def is_total(label: str) -> bool:
    folded = fold(label)
    return bool(_TOTAL.search(folded)) and not _REMAINDER.search(folded)


def is_unknown(label: str) -> bool:
    return bool(
        re.fullmatch(
            r"(?:uppgift saknas|(?:data )?not (?:available|stated|known)|no (?:information|data)|us(?:1|5|10)?|unk"
            r"|(?:alder |age )?(?:okand|okant|unknown|saknas|missing)(?: alder| age| kon| sex)?)",
            fold(label),
        )
    )


SEX_WORDS = {
    **dict.fromkeys(("kvinnor", "kvinna", "flickor", "flicka", "women", "woman", "female", "females", "girls"), WOMEN),
    **dict.fromkeys(("man", "pojkar", "pojke", "men", "male", "males", "boys"), MEN),
}
_SEX_CODES = {"1": MEN, "m": MEN, "2": WOMEN, "k": WOMEN, "kv": WOMEN, "f": WOMEN, "w": WOMEN}


def parse_sex(label: str, *, codes: bool = True) -> int | None:
    """SCB's codes (1 men, 2 women) and initials count only where the dimension is known to be sex."""
    parts = words(label)
    named = {SEX_WORDS[word] for word in parts if word in SEX_WORDS}
    if is_total(label) or len(named) == 2 or label in ("1+2", "T"):
        return BOTH
    if named and all(word in SEX_WORDS or word in _SEX_CODES or word in ("antal", "number") for word in parts):
        return named.pop()
    return _SEX_CODES.get(re.sub(r"[.,]0*$", "", fold(label))) if codes else None


_AGE_UNITS = re.compile(r"(?<![a-z])(?:ar|aringar|years?|yrs?|y|old|of age|aged?|alder)(?![a-z])")
_ABOVE = (
    r"(?:\+ ?(?:1|5|10)?|- ?w?|w|plus|(?:and|or|och|eller|&) (?:over|older|above|more|aldre|mer|daruver|darover|uppat))"
)


def parse_age(label: str) -> Age | None:
    folded = fold(label)
    if is_total(folded):
        return ALL_AGES
    if is_unknown(folded):
        return UNKNOWN_AGE
    age = _age(folded)
    if age is None and " " in folded:
        # A code and its text in one cell: "5 5 år", "-4 0-4 år".
        code, text = folded.split(" ", 1)
        age = UNKNOWN_AGE if is_unknown(text) else _age(text) if _age(code) else None
    return age


def _age(folded: str) -> Age | None:
    text = " ".join(_AGE_UNITS.sub(" ", folded).replace("≥", ">=").replace("≤", "<=").split())
    if found := re.fullmatch(r"(\d{1,3})(?:[.,]0+)?", text):
        age = Age(int(found[1]), int(found[1]))
    elif found := re.fullmatch(r"(\d{1,3}) ?(?:-|to|till) ?(\d{1,3})", text):
        age = Age(int(found[1]), int(found[2]))
    elif found := re.fullmatch(rf"(\d{{1,3}}) ?{_ABOVE}|(?:>=|ge) ?(\d{{1,3}})", text):
        age = Age(int(found[1] or found[2]), OPEN)
    elif found := re.fullmatch(r"> ?(\d{1,3})", text):
        age = Age(int(found[1]) + 1, OPEN)
    elif found := re.fullmatch(
        r"(?:-|<=) ?(\d\d?)(?:5|10)?|(\d\d?) (?:and|or|och|eller) (?:under|younger|yngre)", text
    ):
        age = Age(0, int(found[1] or found[2]))
    elif found := re.fullmatch(r"(?:<|under|less than|lt) ?(\d\d?)", text):
        age = Age(0, int(found[1]) - 1)
    else:
        return None
    return age if age.low <= min(age.high, _OLDEST) and not _OLDEST < age.high < OPEN else None


YEAR = r"(?:1[789]|2[01])\d\d"
_MONTHS = "jan feb mar apr ma[jy] jun jul aug sep o[ck]t nov dec".split()  # noqa: SIM905
_YEAR_END = (
    rf"({YEAR})[-/.]?12[-/.]?31(?:[ t][\d:.]+z?)?|(?:31[-/. ]*(?:12|dec\w*)|(?:12|dec\w*)[-/. ]*31)[-/., ]+({YEAR})"
)


def parse_period(label: str) -> Period | None:
    """A year, the last day of one, or a month such as 2024M12."""
    text = fold(label)
    text = re.sub(r"^(\S+) \1$", r"\1", text)  # A code and its text.
    if found := re.fullmatch(rf"(?:ar |year |x|y)?({YEAR})(?:[.,]0+)?|{_YEAR_END}", text):
        return Period(int(found[1] or found[2] or found[3]))
    if found := re.fullmatch(rf"({YEAR})[m-](0[1-9]|1[0-2])", text):
        return Period(int(found[1]), int(found[2]))
    return None


def years_in(text: str) -> set[str]:
    """The years, year ends and months that stand among other words."""
    return set(re.findall(rf"(?<!\d){YEAR}(?:M\d\d|-12-31)?(?!\d)", text))


def parse_month(label: str) -> int | None:
    """1 to 12, or 0 for all months together."""
    text = fold(label)
    if is_total(text):
        return 0
    if re.fullmatch(r"0?[1-9]|1[0-2]", text):
        return int(text)
    ending = "(?:r?uar[iy]|s|ch|il|[eiy]|usti?|t?ember|ober)?"
    return next((n for n, name in enumerate(_MONTHS, 1) if re.fullmatch(rf"(?:\d\d? )?{name}{ending}", text)), None)


_MARITAL = (
    r"og|ogifta?|single|unmarried|never married",
    r"g|gifta?|married",
    r"sk|skilda?|divorced",
    r"ankl|ankor.*|anklingar.*|anka.*|widow.*",
)
MARITAL_STATUSES = len(_MARITAL)


def parse_marital_status(label: str) -> int | None:
    text = fold(label)
    return next((n for n, names in enumerate(_MARITAL) if re.fullmatch(rf"(?:(?:{names}) ?)+", text)), None)


def is_population_group(label: str) -> bool:
    """Whether a label names a kind of people, and so not a place."""
    kinds = r"\b(?:fodda?|born|bakgrund|background|medborgar\w*|citizens?\w*|\w*utbildning|education)\b"
    return parse_marital_status(label) is not None or bool(re.search(kinds, fold(label)))
