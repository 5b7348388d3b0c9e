"""Whether figures are plain counts, or in a unit that would make them wrong as counts."""

import re

from popproj.errors import InputError
from popproj.intake.vocabulary.spelling import fold

UNIT = r"sort|enhet|mattenhet|units?(?: of measure\w*| measure)?"
"""What a unit is called, as the name of a column or of a note."""
_THOUSAND = r"1[ ,.]?000"
_MULTIPLES = re.compile(
    rf"(?:(?<!\d )\b(?:tusen(?:tals?|der?)?|tusind\w*|tausend\w*|tuhatta|thousands?|ths"
    r"|hundratals?|hundreds|miljon\w*|millions?)\b"
    r"|\b100 ?-?tals?\b|^(?:k|mn|mio\.?|milj\.?)$|\((?:k|mn)\)"
    rf"|\b{_THOUSAND}(?: ?-?tals?|'?s)\b|['’(]000s?\b|\b000s\b|\bx ?10+\b"
    rf"|(?:^|[(,:] ?|\bin? ){_THOUSAND}(?= ?(?:$|\)|pers|inv|inh|people)))(?! ?(?:kr|sek|eur))"
)
_SHARES = re.compile(
    r"%|‰|\b(?:per ?cent\w*|pro[csz]ent\w*|pct|pc|promille|per mille|andel(?:ar|en)?|shares?|proportions?|index)\b"
    rf"|\b(?:per|pr) (?:{_THOUSAND}|100|10 ?000|tusen|thousand|km|kv|sq|inv\b|invanare|inhabitant|capita)"
    rf"|(?<=[a-z]) ?/ ?(?:(?:{_THOUSAND}|10+ ?000|100)(?!\d)|tusen|inv\b|invanare|inh\b|capita|km)"
)
_COUNT = re.compile(
    r"(?:(?:antal\w*|numbers?|no|nr|of|counts?|persons?|personer|pers|people|individ\w*|st|styck\w*|invanare"
    r"|anzahl|personen|henkiloa|lukumaara"
    r"|inhabitants|barn|children|dwellings|lagenheter|bostader|births|deaths|moves|flyttningar)[ .,]*)*"
)


def is_multiple(text: str) -> bool:
    """Whether a text says that figures are in thousands or the like."""
    return bool(_MULTIPLES.search(fold(text)))


def is_share(text: str) -> bool:
    """Whether a text says that figures are per cent, per thousand or the like."""
    return bool(_SHARES.search(fold(text)))


def is_other_unit(text: str) -> bool:
    return is_multiple(text) or is_share(text)


def is_count(unit: str) -> bool:
    return bool(_COUNT.fullmatch(fold(unit)))


def not_counts(unit: str) -> InputError:
    return InputError(
        f"The figures are not plain counts: the file gives their unit as {unit}. Export the table as numbers of "
        "persons, or with rates per person.",
        f"Talen är inte vanliga antal: filen anger enheten {unit}. Exportera tabellen som antal personer, "
        "eller med tal per person.",
    )
