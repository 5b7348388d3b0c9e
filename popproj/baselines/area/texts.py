"""What an area's baseline says about itself, in English and Swedish."""

import re
from dataclasses import replace

from popproj.baselines.area.records import national_round
from popproj.baselines.area.stocks import Stocks
from popproj.baselines.scb_projections.texts import Names
from popproj.intake import Region
from popproj.intake.vocabulary.labels import fold
from popproj.model.baseline import Baseline
from popproj.text import Text

_SMALL = 10_000
_AS_THE_NATION = Text(
    "{} follows the national variant, at the area's own level.",
    "{} följer rikets alternativ, på områdets egen nivå.",
)
_ABROAD = Text(
    "Moves to and from abroad follow the national variant, at the area's own level.",
    "In- och utvandringen följer rikets alternativ, på områdets egen nivå.",
)
_FERTILITY = Text(_AS_THE_NATION.en.format("Fertility"), _AS_THE_NATION.sv.format("Fruktsamheten"))
_MORTALITY = Text(_AS_THE_NATION.en.format("Mortality"), _AS_THE_NATION.sv.format("Dödligheten"))
VARIANTS = {
    "low-fertility": ("fertility", Text("Low fertility", "Lägre fruktsamhet"), _FERTILITY),
    "high-fertility": ("fertility", Text("High fertility", "Högre fruktsamhet"), _FERTILITY),
    "low-mortality": ("mortality", Text("Low mortality", "Lägre dödlighet"), _MORTALITY),
    "high-mortality": ("mortality", Text("High mortality", "Högre dödlighet"), _MORTALITY),
    "low-migration": ("migration", Text("Low migration", "Lägre migration"), _ABROAD),
    "high-migration": ("migration", Text("High migration", "Högre migration"), _ABROAD),
}
"""The component that each variant changes, its label and its description."""


def names_of(region: Region, name: str, stocks: Stocks) -> Names:
    nation = stocks.nation
    area = Text("Sweden", "Sverige") if stocks.is_nation else Text(name or "Your area", name or "Ditt område")
    words = re.findall("[a-z0-9]+", fold(f"{region.code} {area.en}"))
    return Names(
        name=f"{'-'.join(words)[:40].strip('-') or 'area'}-{nation.base_year}",
        title=Text(f"{area.en} {nation.base_year} (own)", f"{area.sv} {nation.base_year} (egen)"),
        description=Text(
            f"{area.en}: your own projection for {nation.base_year + 1}–{nation.horizon}: the area's levels, from "
            f"your files, on the national trends of {nation.round.title.en}. It is not a projection by SCB.",
            f"{area.sv}: din egen framskrivning för {nation.base_year + 1}–{nation.horizon}: områdets nivåer, ur "
            f"dina filer, med rikets utveckling enligt {nation.round.title.sv}. Den är inte gjord av SCB.",
        ),
        credit=Text(
            f"Own projection, not SCB's. From the user's files, with national trends from {nation.round.title.en}",
            f"Egen framskrivning, inte SCB:s. Ur användarens filer, med rikets utveckling från {nation.round.title.sv}",
        ),
        region=area,
    )


def from_register(baseline: Baseline) -> Baseline:
    """The same baseline, described as built from SCB's register tables rather than from the user's files."""
    area = baseline.region
    round_ = national_round(baseline)
    assert round_ is not None
    years = f"{baseline.base_year + 1}–{baseline.horizon}"
    return replace(
        baseline,
        title=Text(f"{area.en} {baseline.base_year}", f"{area.sv} {baseline.base_year}"),
        description=Text(
            f"{area.en}: popproj's projection for {years}: the area's levels, from SCB's population statistics, on "
            f"the national trends of {round_.title.en}. It is not a projection by SCB.",
            f"{area.sv}: popprojs framskrivning för {years}: områdets nivåer, ur SCB:s befolkningsstatistik, med "
            f"rikets utveckling enligt {round_.title.sv}. Den är inte gjord av SCB.",
        ),
        credit=Text(
            f"Projection by popproj, not by SCB. From SCB's statistics, with national trends from {round_.title.en}",
            f"Framskrivning av popproj, inte av SCB. Ur SCB:s statistik, med rikets utveckling från {round_.title.sv}",
        ),
    )


def area_notes(size: float) -> list[Text]:
    notes = [
        Text(
            "This projection is not SCB's. It carries on the area's past years, and knows nothing of "
            "planned housing or workplaces.",
            "Framskrivningen är inte SCB:s. Den drar ut områdets tidigare utveckling och tar inte hänsyn till "
            "planerade bostäder eller arbetsplatser.",
        )
    ]
    if size < _SMALL:
        notes.append(
            Text(
                "The area is small, so its rates lean on Sweden's, and chance matters. Read single ages and single "
                "years with their uncertainty.",
                "Området är litet, så dess tal lutar sig mot rikets och slumpen spelar stor roll. Läs enskilda åldrar "
                "och år tillsammans med osäkerheten.",
            )
        )
    return notes
