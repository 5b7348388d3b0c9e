"""What labels mean: names of dimensions, totals, sexes, ages and groups of people.

The words are Swedish and English, with the commonest in Norwegian, Danish, Finnish and German.
"""

import re
from typing import Literal, NamedTuple

from popproj.intake.vocabulary.periods import parse_period as parse_period
from popproj.intake.vocabulary.spelling import fold as fold
from popproj.intake.vocabulary.spelling import without_code, words

Role = Literal["region", "sex", "age", "birth_year", "year", "month", "measure", "spare", "extra"]

WOMEN, MEN, BOTH = 0, 1, 2
OPEN = 999
"""The upper end of an age band such as 100+."""


class Age(NamedTuple):
    """The ages from `low` to `high`, both included."""

    low: int
    high: int


ALL_AGES = Age(0, OPEN)
UNKNOWN_AGE = Age(-1, -1)
ABOVE_THE_REST = Age(OPEN, OPEN)
"""An open-ended class whose label does not say where it begins."""
OLDEST = 130

_MOTHER = r"(?:moderns|mammans|mor|moder|mothers?|maternal)"
_CODE_OR_NAME = r"(?: ?(?:s?kod|code|s?namn|name|id|nr|nummer|text|label))?"
_SMALL_AREAS = (
    r"delomrade|stadsdel|kommundel|district|distrikt|valdistrikt|deso|regso|forsamling|parish|nyckelkod|nyko(?: \d)?"
    r"|bydel|grunnkrets|sogn|postnummer|postort|socken|pastorat|stadtteil|kaupunginosa"
)
BIRTH_YEAR = (
    r"fodelsear(?:tal|et)?|fodd(?:a)? ar|arskull(?:ar)?|fodselsa+r|syntymavuosi|geburtsjahr(?:gang)?"
    r"|years? of birth|birth ?years?|year born|(?:fodelse|birth )(?:kohort|cohort)(?:er|s)?"
)
_NAMES: dict[Role, str] = {
    "age": rf"(?:{_MOTHER} (?:s )?)?(?:alder|ages?|ettarsalder|ika|alter)"
    r"(?: ?(?:s?grupp|s?klass|group|class|band)\w*)?(?: .*)?",
    "sex": r"(?:barnets |child s )?(?:kon|sex|gender|kjonn|sukupuoli|geschlecht|sexe)"
    r"(?: (?:of .*|kod|code|text|namn|name|label))?",
    "year": r"(?:calendar |kalender|referens|reference |prognos)?"
    r"(?:ar|aar|artal|years?|yr|tid|time|tidpunkt|period|datum|date|dato|vuosi|jahr)"
    r"(?: (?:period|kod|code|(?:1|31) (?:jan|dec)\w*))?",
    "month": r"manad|maned|month|monat|kuukausi|kvartal|kv|quarter|qtr|quartal|(?:vuosi)?neljannes|tertial|halvar"
    r"|half year",
    "region": r"(?:region|kommun|kommune|kunta|alue|lan|lans|fylke|county|municipality|omrade|omrades|area|geo|geografi"
    rf"|kn|ln|nyckelkodsomrade|{_SMALL_AREAS}){_CODE_OR_NAME}|kod|code|namn|name",
    "measure": r"tabellinnehall|contents?(?: ?code)?|observations?|measure|matt|(?:statistikk)?variab(?:el|le)"
    r"|indi[ck]ator",
    "spare": r"id|index|nr|no|row|rad|unnamed \d+|(?:comment|kommentar|note|fotnot|anmarkning|remark)\w*"
    r"|status|flag|source|kalla",
    "extra": rf"civilstand|marital ?status|fodelse(?:region|land\w*)|(?:region|country) of birth|{BIRTH_YEAR}"
    r"|birth (?:group|region)|hustyp|type of building|upplatelseform|(?:type of )?tenure|vecka|week",
}


def role_of_name(name: str) -> Role | None:
    """The kind of dimension that a column's name announces."""
    phrase = " ".join(words(name))
    role = next((role for role, pattern in _NAMES.items() if re.fullmatch(pattern, phrase)), None)
    code, _, text = name.partition(" - ")
    return role_of_name(text) if role is None and text and role_of_name(code) else role


def names_birth_year(name: str) -> bool:
    return bool(re.fullmatch(rf"{BIRTH_YEAR}|fodd|born|argang|kohort|cohort", " ".join(words(name))))


def is_pivot_caption(name: str) -> bool:
    """Whether a heading is the one that Excel puts over a pivot table's rows, whatever they are."""
    captions = r"radetiketter|row labels|raekke(?:navne|maerkater|etiketter)|riviotsikot|zeilenbeschriftungen"
    return bool(re.fullmatch(captions, fold(name)))


def names_part_of_municipality(name: str) -> bool:
    """Whether a dimension's name can only be that of a part of a municipality, as "parish" can and "area" cannot."""
    return bool(re.fullmatch(rf"(?:{_SMALL_AREAS}){_CODE_OR_NAME}", " ".join(words(name))))


def names_small_area(name: str) -> bool:
    """Whether a dimension's name may be that of a part of a municipality.

    This takes more than `role_of_name`, which must not mistake a label such as "Norra området" for a name.
    """
    phrase = " ".join(words(name))
    kinds = rf"{_SMALL_AREAS}|\w*(?:omraden?|distrikt)|\w* (?:area|district)|ort|tatort|kvarter|locality|ward|borough"
    kinds += r"|by|village|zone?|(?:census )?tract|\w*krets"
    is_other = re.match("fodelse|utbildning|verksamhet|yrkes|amnes|subject|birth", phrase)
    return not is_other and bool(re.fullmatch(rf"(?:{kinds}|neighbou?rhood){_CODE_OR_NAME}", phrase))


def names_alternatives(name: str) -> bool:
    """Whether a dimension's values are different figures for the same people, which cannot be added up."""
    names = r"alternativ|scenario|variant|version|prognos|forecast|projection|\bunit\b|enhet|^(?:status|source|kalla)$"
    return bool(re.search(names, fold(name)))


def is_alternative(label: str) -> bool:
    kinds = r"prelimin|\bprel\b|slutlig|definitiv|\bfinal\b|revi[ds]e|provisional|utfall|prognos|alternativ|scenario"
    return bool(re.search(rf"{kinds}|forecast|projected|observe[dr]", fold(label)))


def names_mother(name: str) -> bool:
    return any(re.fullmatch(_MOTHER, word) for word in words(name))


_SUM = (
    r"tot|totalt?|totala|totals|totsa|tot\d+|samtliga|(?:total|del|slut)?summa|sum|subtotal|i ?alt|yhteensa|insgesamt"
)
_ALL = r"alla|all|alle|bada|both|begge"
_EVERYONE = r"sc|samt|hela befolkningen|(?:inrikes och utrikes|in- och utrikes) fodda|totalt?,? (?:samtliga|all) .*"
_REMAINDER = re.compile(r"\b(?:other|others|ovriga|ovrigt|andra|utom|except)\b")
_ANY_KIND = re.compile(
    rf"{_SUM}|{_ALL}|i|alt|of|the|och|and|grand|antal|sa|\d|lan|lanet|kon|konen|sexes|ages|hus|status(?:es)?|birth"
    r"|(?:region|omrad|delomrad|kommun|forsamling|stadsdel|distri|area|municipalit|count|parish|grupp|group|kategori"
    r"|categor|typ|hustyp|person|befolkning|population|invanare|civilstand|marital|aldrar|fodelse)\w*"
)


def is_total(label: str) -> bool:
    """Whether a label could be that of a total. For a place or a group, only the figures can tell that it is."""
    folded = fold(label)
    return bool(re.search(rf"\b(?:{_SUM}|{_ALL})\b|^(?:{_EVERYONE})$", folded)) and not _REMAINDER.search(folded)


def says_total(label: str) -> bool:
    """Whether a label has a word such as "total", and not just "all" or "both", which also occur in names."""
    return is_total(label) and bool(re.search(rf"\b(?:{_SUM})\b", fold(label)))


def is_plain_total(label: str, name: str = "") -> bool:
    """Whether a label says "total" and nothing that narrows it, as "all regions" does and "Europe, total" does not."""
    stems = tuple(word[:5] for word in words(name) if len(word) > 2)
    is_bare = all(_ANY_KIND.fullmatch(word) or word.startswith(stems) for word in words(without_code(label) or label))
    return is_total(label) and (is_bare or bool(re.fullmatch(_EVERYONE, fold(label))))


def says_whole_area(label: str) -> bool:
    """Whether a region's label is one such as "the whole municipality"."""
    areas = r"kommunen|staden|stan|lanet|regionen|omradet|municipality|city|town|county|region|area"
    return bool(
        re.fullmatch(rf"(?:hela|hele|(?:the )?(?:whole|entire)) .+|(?:the )?(?:{areas})(?: som helhet)?", fold(label))
    )


def without_total(label: str) -> str:
    return re.sub(rf"(?i)\b(?:{_SUM})\b", "", label).strip(" ,:()")


def is_unknown(label: str) -> bool:
    return bool(
        re.fullmatch(
            r"(?:uppgift saknas|(?:data )?not (?:available|stated|known)|no (?:information|data)|us(?:1|5|10)?|unk"
            r"|\((?:tom|blank)\)"
            r"|(?:alder |age )?(?:okand|okant|unknown|saknas|missing)(?: alder| age| kon| sex)?)",
            fold(label),
        )
    )


_WOMEN = "kvinnor kvinna flickor flicka women woman female females girls kvinner kvinder jenter piger naiset frauen"
_MEN = "man pojkar pojke men male males boys menn maend gutter drenge miehet manner"
SEX_WORDS = {
    **dict.fromkeys((*_WOMEN.split(), "kvinne", "kvinde", "weiblich", "femmes", "feminin", "konur"), WOMEN),
    **dict.fromkeys((*_MEN.split(), "mann", "mand", "mannlich", "hommes", "masculin", "karlar"), MEN),
}
_SEX_CODES = {"1": MEN, "m": MEN, "2": WOMEN, "k": WOMEN, "kv": WOMEN, "f": WOMEN, "w": WOMEN}


def parse_sex(label: str, *, codes: bool = True) -> int | None:
    """SCB's codes (1 men, 2 women) and initials count only where the dimension is known to be sex."""
    parts = words(label)
    named = {SEX_WORDS[word] for word in parts if word in SEX_WORDS}
    if (is_total(label) and not named) or len(named) == 2 or label in ("1+2", "T"):
        return BOTH
    beside = (*SEX_WORDS, *_SEX_CODES, "antal", "number")
    if named and all(word in beside or is_total(word) for word in parts):
        return named.pop()
    return _SEX_CODES.get(re.sub(r"[.,]0*$", "", fold(label))) if codes else None


_AGE_UNITS = re.compile(
    r"(?<![a-z])(?:ar|aringar|years?|yrs?|y|old|of age|age[ds]?|alder|jahre?|v)(?![a-z])|^[ax](?=\d)"
)
_ABOVE = (
    r"(?:\+ ?(?:1|5|10)?|- ?w?|w|p|plus|(?:(?:and|or|och|eller|og|und|&) )?"
    r"(?:over|older|above|more|up|aldre|eldre|alter|mer|mehr|daruver|darover|derover|uppat))"
)
_FIRST_YEAR = r"(?:in )?(?:the )?(?:1st|first) year(?: of life)?|(?:i |under )?forsta levnadsaret|under (?:ett|one) .*"
_OPEN_ENDED = r"(?:y )?open(?:[- ]ended)?(?: age)?(?: class| group)?|oppen (?:alders)?(?:klass|grupp)"


def _with_dash(label: str) -> str:
    """Column names cannot always hold a dash, so a range may be written `age_0_4`, `Age 0 4`, `age.0.4` or `X0.4`."""
    label = re.sub(r"^X(\d+)\.(\d*)$", r"\1-\2", label)
    label = re.sub(r"(?i)^(ages?|[åa]lder)[ .](\d+)[ .]([1-9]\d*)$", r"\1 \2-\3", label)
    label = re.sub(r"(?i)^(ages?|[åa]lder)\.(\d+)(?:\.(?=[a-z])|$)", r"\1 \2 ", label)
    return re.sub(r"(?<=\d)_(?=\d|$)", "-", label)


def parse_age(label: str) -> Age | None:
    folded = fold(_with_dash(label))
    if is_total(folded):
        rest = without_total(folded)
        return (None if rest.isdigit() else _age(rest)) or ALL_AGES
    if is_unknown(folded):
        return UNKNOWN_AGE
    if re.fullmatch(_FIRST_YEAR, folded):
        return Age(0, 0)
    if re.fullmatch(_OPEN_ENDED, folded):
        return ABOVE_THE_REST
    age = _age(folded)
    if age is None and (text := without_code(label)):
        return parse_age(text)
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
    return age if age.low <= min(age.high, OLDEST) and not OLDEST < age.high < OPEN else None


_MARITAL = (
    r"og|ogifta?|single|unmarried|never married",
    r"g|gifta?|married",
    r"sk|skilda?|divorced",
    r"ankl|ankor.*|anklingar.*|anka.*|widow.*",
)
MARITAL_STATUSES = len(_MARITAL)


def parse_marital_status(label: str) -> int | None:
    text = fold(label)
    return next((n for n, names in enumerate(_MARITAL) if re.fullmatch(rf"(?:(?:{names})[ :-]*)+", text)), None)


_NATIVE = r"(?:(?:fodda? i|born in) )?(?:sverige|sweden)|inrikes ?fodda?|(?:sweden|swedish|native|domestic)[- ]born"
FOREIGN_BORN = r"ut(?:rikes|lands) ?fodda?|fodda? (?:i utlandet|utomlands)|foreign[- ]born|born abroad"


def is_born_abroad(label: str) -> bool | None:
    """True for the foreign-born as a whole, False for those born in Sweden, and None for any other label."""
    text = " ".join(word for word in words(without_total(without_code(label) or label)) if not word.isdigit())
    return True if re.fullmatch(FOREIGN_BORN, text) else False if re.fullmatch(_NATIVE, text) else None


def is_population_group(label: str) -> bool:
    """Whether a label names a kind of people, and so not a place."""
    kinds = r"\b(?:fodda?|born|bakgrund|background|medborgar\w*|citizens?\w*|\w*utbildning|education)\b"
    return parse_marital_status(label) is not None or bool(re.search(kinds, fold(label)))
