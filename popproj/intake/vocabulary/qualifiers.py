"""Words that change what a figure is: a forecast, a part of another row, one sex, or another subject altogether."""

import re

from popproj.intake.vocabulary.labels import SEX_WORDS
from popproj.intake.vocabulary.spelling import fold, words

_FORECAST = re.compile(
    r"progn(?:os(?!omr|distr)|\b)|fram(?:skriv|rakn)|fremskriv|ennuste|vorausberech|forecast(?! (?:area|district))"
    r"|\bproject(?:ed|ions?)\b|\bpredict|^budget\b|\bplanerade?\b|\bplanned\b"
)
_OUTCOME = (
    r"(?i)\b(?:utfall(?:et)?|faktiskt?a?|observera[dt]e?|histori(?:k|skt?a?|cal|y)|registrer(?:a[dt]e?|t|et)"
    r"|outcome|outturn|actuals?|observed|observert|toteutunut)\b"
)


def says_forecast(text: str) -> bool:
    return bool(_FORECAST.search(fold(text)))


def says_outcome(label: str) -> bool:
    return bool(re.search(_OUTCOME, label[:200].replace("_", " "))) and not says_forecast(label)


def without_outcome(label: str) -> str:
    if not says_outcome(label):
        return label
    return " ".join(re.sub(_OUTCOME, "", label.replace("_", " ")).replace("()", "").split()).strip(" ,:-–")


_OF_WHICH = r"(?:varav|d[äae]ra[vf]|(?:hvor|her)a[vf]|davon|darunter|joista|of wh(?:ich|om)|thereof)"


def of_which(label: str) -> str | None:
    """What follows "of which" in a label, or stands before it in brackets."""
    forms = (
        rf"[\s\-–•*.(]*{_OF_WHICH}\b[\s:,.]*(.*?)\)?",
        rf"(.+?)[\s,]*\({_OF_WHICH}\)",
        rf"[^(]+\s{_OF_WHICH}[\s:]+(\w.*)",
    )
    found = next(filter(None, (re.fullmatch(form, label[:200].replace("_", " "), re.I) for form in forms)), None)
    return found[1] if found else None


_ENGLISH = re.compile(r"\b(?:population|deaths|births|born|moves|\w*migra\w+|residents|inhabitants|sex|number|only)\b")
_NOT_THE_WHOLE = re.compile(r"\b(?:varav|darav|which|per|andel|share|och|and|samt|bada|both)\b(?: \w+)?$")


_AS_NOUN = {"kvinnlig": "kvinnor", "kvinnliga": "kvinnor", "manlig": "males", "manliga": "males"}


def names_any_sex(title: str) -> bool:
    return any(word in SEX_WORDS or word in _AS_NOUN for word in words(title))


def sex_in_title(title: str) -> int | None:
    """The one sex that a line names. Swedish "man" (one) and "men" (but) are mostly not the sex."""
    parts = [_AS_NOUN.get(word, word) for word in words(title)]
    phrase = " ".join(parts)
    named = [position for position, word in enumerate(parts) if word in SEX_WORDS]
    if len({SEX_WORDS[parts[position]] for position in named}) != 1:
        return None
    word = parts[named[0]]
    is_last = all(each.isdigit() or each in ("csv", "xlsx", "xls", "txt") for each in parts[named[0] + 1 :])
    is_plain = {"man": "män" in title.casefold(), "men": bool(_ENGLISH.search(phrase))}.get(word, True)
    before = " ".join(parts[: named[0]])
    is_aside = _NOT_THE_WHOLE.search(before) and not re.search(r"\b(?:ar|year|alder|age|region)$", before)
    return SEX_WORDS[word] if (is_plain or is_last) and not is_aside else None


_OTHER_SUBJECT = re.compile(
    r"medborgar|statsborger|\bcitizens?\b|\bnationals\b|\bforeigners\b|utlanning|auslander"
    r"|(?:utlandsk|svensk) bakgrund|(?:foreign|swedish|immigrant) background|fodda? foraldr|born parents?"
    r"|asyl|flykting|refugee|nyanlanda|uppehallstillstand|residence permits?|kommunmottagna"
    r"|forvarvsarbet|sysselsatt|arbetslos|arbetssokande|\b(?:un)?employ|dagbefolkning|daytime population|pendl|commut"
    r"|\belever\b|studerande|\bstudenter\b|\bpupils\b|\bstudents\b|\binskrivna\b|\benrolled\b|utbildade\b"
    r"|\bhushall(?:en)?\b|\bhouseholds\b|\bfamiljer\b|\bfamilies\b|pensionarer|pensioners|rostberattigade|\bvoters\b"
    r"|\b(?:ny)?gifta\b|giftermal|\bvigda\b|vigslar|skilsmass|\bmarriages\b|\bdivorces\b|\baborter\b|\babortions\b"
    r"|adopt(?:erade|ioner|ed|ions)|hemtjanst|\bbrukare\b|sarskilt boende|\bpatient"
    r"|cancer|tumor|covid|sjalvmord|suicid|olyck|accident|spadbarnsdod|infant deaths"
    r"|bostadsbestand|dwelling stock|housing stock|bygglov|building permits|paborjade|\brivna\b|ombyggnad"
    r"|fritidshus|holiday homes|\bsalda\b|\bsold\b|\blediga\b|\bvacant\b|personbilar"
)
_BY = re.compile(r"\b(?:by|efter|etter|fordela[dt]e? pa|inkl\w*|incl\w*|exkl\w*|excl\w*|oavsett|kalla|source)\b")


def subject_of(title: str) -> str:
    """What a title says is counted: its folded words before "by region, age and year" or an aside."""
    return _BY.split(" ".join(words(title)), maxsplit=1)[0].strip()


def names_other_subject(title: str) -> bool:
    """Whether a title counts something that is often mistaken for a measure, as citizens are for the foreign-born."""
    return bool(_OTHER_SUBJECT.search(subject_of(title)))
