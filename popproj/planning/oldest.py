"""What one use rate for all aged 80+ misses, as those aged 90+ become a larger or a smaller part of them."""

from typing import NamedTuple

from popproj.formatting import WHOLE_PERCENT
from popproj.model.indicators import People
from popproj.planning.service_findings import horizon_of
from popproj.planning.services import Service
from popproj.scenarios.result import Result
from popproj.text import Language, Text

_EIGHTIES = People(80, 89)
_NINETIES = People(90)
_LEAST_GAP = 0.05
"""Between the two groups' growth. A smaller one moves the need by about a per cent."""
_FEWEST = 100
"""The growth of a smaller group is mostly chance."""


class AgeMix(NamedTuple):
    """The relative change of each group up to a year."""

    year: int
    eighties: float
    nineties: float


def age_mix_of(service: Service, result: Result, until: int | None = None) -> AgeMix | None:
    """None unless the service has one rate from 80 up, and the two groups grow at clearly different paces."""
    spans = [(each.first_age, each.last_age) for each, rate in service.users.terms if rate]
    has_one_rate = any(first == 80 and (last is None or last >= 100) for first, last in spans)
    if not has_one_rate or result.baseline.open_age < _NINETIES.first_age:
        return None
    years = horizon_of(result, until)
    ends = result.projection.population[[0, len(years) - 1]]
    counts = [people.count(ends) for people in (_EIGHTIES, _NINETIES)]
    if min(start for start, _ in counts) < _FEWEST:
        return None
    mix = AgeMix(years[-1], *(float(end / start - 1) for start, end in counts))
    return mix if abs(mix.nineties - mix.eighties) >= _LEAST_GAP else None


def age_mix_note(service: Service, result: Result, language: Language, until: int | None = None) -> str:
    """To stand beside the service's finding. Empty if there is nothing to say."""
    mix = age_mix_of(service, result, until)
    if mix is None:
        return ""
    sentence = Text(
        "One rate for all aged 80+ {errs} the need in {year}: it is greatest among those aged 90+, whose number "
        "changes by {nineties}, against {eighties} for those aged 80–89.",
        "En och samma andel för alla 80+ år {errs} behovet {year}: det är störst bland dem som är 90+ år, och deras "
        "antal ändras med {nineties}, mot {eighties} för 80–89 år.",
    )
    errs = Text("understates", "underskattar") if mix.nineties > mix.eighties else Text("overstates", "överskattar")
    eighties, nineties = (WHOLE_PERCENT.difference(change, language) for change in (mix.eighties, mix.nineties))
    return sentence(language, errs=errs(language), year=mix.year, eighties=eighties, nineties=nineties)
