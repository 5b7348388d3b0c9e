"""How far the rule for districts' totals has missed. `python -m benchmarks.districts` gives the figures."""

from typing import NamedTuple

from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.text import Language, Text


class Miss(NamedTuple):
    """Four projections in five came within these shares of a district's population."""

    smallest: int
    after_five: float
    after_ten: float


MISSES = (Miss(100, 0.12, 0.19), Miss(500, 0.09, 0.15), Miss(2000, 0.10, 0.14), Miss(5000, 0.07, 0.11))
TESTED = Text(
    "The test is of totals, on Linköping's districts from 2000 to 2025, with no building plan and with the "
    "municipality's own total known. No series of districts by age was found to test on, and age groups miss more.",
    "Testet gäller totaler för Linköpings delområden 2000–2025, utan byggplan och med kommunens egen total känd. Någon "
    "serie för delområden efter ålder har inte funnits att testa på, och åldersgrupper slår mer fel.",
)


def _all_sizes(language: Language) -> str:
    words = Text(
        "Districts are less certain than the municipality. After ten years, four projections in five came within "
        "{large} for districts of over {most} inhabitants, and within {small} for those of {least} to {next}.",
        "Delområden är osäkrare än kommunen. Efter tio år hamnade fyra av fem framskrivningar inom {large} för "
        "delområden med över {most} invånare och inom {small} för dem med {least} till {next}.",
    )
    small, large = (WHOLE_PERCENT(miss.after_ten, language) for miss in (MISSES[0], MISSES[-1]))
    least, following, *_, most = (COUNT(miss.smallest, language) for miss in MISSES)
    return words(language, large=large, most=most, small=small, least=least, next=following)


ALL_SIZES = Text(_all_sizes("en"), _all_sizes("sv"))


def miss_for(size: float) -> Miss | None:
    return next((miss for miss in reversed(MISSES) if size >= miss.smallest), None)


def miss_words(size: float) -> Text:
    """For a district with so many inhabitants in the base year."""
    if (miss := miss_for(size)) is None:
        least = [COUNT(MISSES[0].smallest, language) for language in ("en", "sv")]
        return Text(
            f"With under {least[0]} inhabitants today, the district's figures can be far off.",
            f"Med under {least[1]} invånare i dag kan delområdets tal slå mycket fel.",
        )
    en, sv = ([WHOLE_PERCENT(share, language) for share in miss[1:]] for language in ("en", "sv"))
    return Text(
        f"For districts of this size, four projections in five came within {en[0]} of the population after five "
        f"years, and within {en[1]} after ten.",
        f"För delområden av den här storleken hamnade fyra av fem framskrivningar inom {sv[0]} från folkmängden efter "
        f"fem år och inom {sv[1]} efter tio.",
    )
