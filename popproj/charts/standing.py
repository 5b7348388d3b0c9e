"""How a bundled municipality or county compares with its county and with Sweden."""

from collections.abc import Sequence

import numpy as np

from popproj.baselines.municipalities.all_places import project_places
from popproj.baselines.places import find_place
from popproj.charts.chart import OnDemand
from popproj.charts.map_claims import Standing, standing_of
from popproj.charts.map_findings import standing_words
from popproj.charts.places_map import KINDS
from popproj.model.arrays import Array
from popproj.model.rounding import whole
from popproj.scenarios.national import has_own_changes, national_scenario, whole_of
from popproj.scenarios.result import Result
from popproj.text import Language, Text

_OWN_CHANGES = Text(
    " The others are without the changes made for {place} alone.", " De andra är utan ändringarna för {place}."
)


def _change(counts: Array) -> Array:
    return np.asarray(counts / counts[0] - 1)


def standings(result: Result, language: Language) -> Sequence[Standing]:
    """For each year of a bundled place's result. The others follow the same scenario for Sweden."""
    place = find_place(result.baseline.region_code or "")
    peers = project_places(national_scenario(result.scenario), counties=place.kind == "county")
    counts = peers.aged()
    others = np.array([each != place for each in peers.places])
    in_county = np.array([each.county == place.county for each in peers.places])
    # A county, and the municipality of Gotland, would be compared with themselves.
    wholes = {place.county: counts[:, in_county].sum(axis=1)} if in_county.sum() > 1 else {}
    wholes[peers.sweden.baseline.region(language)] = counts.sum(axis=1)
    changes = {name: _change(np.rint(totals)) for name, totals in wholes.items()}
    own = _change(whole(result.projection).series["population"])
    of_peers = _change(np.rint(counts[:, others]))

    def standing(at: int) -> Standing:
        return standing_of(float(own[at]), {name: float(each[at]) for name, each in changes.items()}, of_peers[at])

    return OnDemand(len(result.years), standing)


def standing_sentences(result: Result, language: Language) -> Sequence[str] | None:
    """For each year, or None unless the result is a bundled place's."""
    if whole_of(result.baseline) is None:
        return None
    place = find_place(result.baseline.region_code or "")
    claims = standings(result, language)
    remark = _OWN_CHANGES(language, place=place.name) if has_own_changes(result.scenario) else ""
    start = Text(
        "Move the year on to see how {place} compares with the rest of Sweden.",
        "Flytta fram året för att jämföra {place} med övriga Sverige.",
    )

    def sentence(at: int) -> str:
        if not at:
            return start(language, place=place.name)
        return standing_words(claims[at], result.years[at], KINDS[place.kind], language) + remark

    return OnDemand(len(claims), sentence)
