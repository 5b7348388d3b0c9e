"""What a building programme comes to, in words. Each claim is one signed number and its year."""

from popproj.formatting import COUNT
from popproj.text import Language, Text


def _by_sign(number: float, year: int, language: Language, *, more: Text, fewer: Text, same: Text) -> str:
    count = round(number)
    sentence = more if count > 0 else fewer if count < 0 else same
    return sentence(language, count=COUNT.rough(abs(count), language), year=year)


def past_pace_words(pace: float, language: Language) -> str:
    sentence = Text(
        "A programme is set against {pace} dwellings a year", "Ett program jämförs med {pace} bostäder per år"
    )
    return sentence(language, pace=COUNT.rough(pace, language))


def beyond_growth_words(extra: float, year: int, language: Language) -> str:
    """`extra` is what the programme builds up to the year, less what the growth calls for."""
    return _by_sign(
        extra,
        year,
        language,
        more=Text(
            "{count} more dwellings by {year} than growth calls for",
            "{count} fler bostäder till {year} än tillväxten kräver",
        ),
        fewer=Text(
            "{count} fewer dwellings by {year} than growth calls for",
            "{count} färre bostäder till {year} än tillväxten kräver",
        ),
        same=Text(
            "As many dwellings by {year} as growth calls for", "Lika många bostäder till {year} som tillväxten kräver"
        ),
    )


def extra_dwellings_words(extra: float, year: int, language: Language) -> str:
    """`extra` is what the programme builds up to the year, less what the past pace would."""
    return _by_sign(
        extra,
        year,
        language,
        more=Text(
            "{count} more dwellings by {year} than at the past pace",
            "{count} fler bostäder till {year} än med tidigare takt",
        ),
        fewer=Text(
            "{count} fewer dwellings by {year} than at the past pace",
            "{count} färre bostäder till {year} än med tidigare takt",
        ),
        same=Text(
            "As many dwellings by {year} as at the past pace", "Lika många bostäder till {year} som med tidigare takt"
        ),
    )


def called_for_words(dwellings_a_year: float, year: int, language: Language) -> str:
    none = Text(
        "No more dwellings are called for in {year} than today", "Det behövs inte fler bostäder {year} än i dag"
    )
    some = Text(
        "Growth calls for {count} dwellings a year to {year}", "Tillväxten kräver {count} bostäder per år till {year}"
    )
    return _by_sign(dwellings_a_year, year, language, more=some, fewer=none, same=none)


def effect_words(gain: float, year: int, language: Language) -> str:
    """`gain` is the population with the programme, less that without it."""
    return _by_sign(
        gain,
        year,
        language,
        more=Text(
            "The building programme gives {count} more inhabitants in {year}",
            "Byggprogrammet ger {count} fler invånare år {year}",
        ),
        fewer=Text(
            "The building programme gives {count} fewer inhabitants in {year}",
            "Byggprogrammet ger {count} färre invånare år {year}",
        ),
        same=Text(
            "The building programme does not change the population in {year}",
            "Byggprogrammet ändrar inte folkmängden år {year}",
        ),
    )
