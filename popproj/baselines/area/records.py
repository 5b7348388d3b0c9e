"""What is shown beside an area's projection: the national round that it follows, and SCB's own projection for it."""

from dataclasses import replace

from popproj.baselines.area.nation import STILL_CURRENT, national_rounds
from popproj.model.baseline import Baseline, ScbProjection, Source
from popproj.text import Text

_SCB_PROJECTION = Text("SCB's regional projection", "SCB:s regionala framskrivning")


def national_round(baseline: Baseline) -> Baseline | None:
    """The bundled round whose trends the area follows."""
    year = baseline.parent and baseline.parent.base_year
    return next((round_ for round_ in national_rounds() if round_.base_year == year), None)


def rests_on(baseline: Baseline) -> Text | None:
    """One sentence on the national round that the area follows."""
    round_ = national_round(baseline)
    return round_sentence(round_, baseline.base_year) if round_ else None


def round_sentence(round_: Baseline, base_year: int) -> Text:
    newest = national_rounds()[0]
    published = round_.base_year + 1
    if round_ is newest:
        return Text(
            f"The area follows the trends in SCB's national projection of {published}.",
            f"Området följer utvecklingen i SCB:s riksframskrivning från {published}.",
        )
    first = newest.base_year - STILL_CURRENT
    latest = newest.base_year + 1
    return Text(
        f"The projection starts from {base_year}, so it rests on SCB's national assumptions of {published}; starting "
        f"from {first} or later it would rest on those of {latest}.",
        f"Framskrivningen utgår från {base_year} och vilar därför på SCB:s antaganden för riket från {published}; med "
        f"start {first} eller senare skulle den vila på dem från {latest}.",
    )


def with_scb_projection(baseline: Baseline, projection: ScbProjection) -> Baseline:
    """The baseline with SCB's projection attached for comparison. Its own figures stay the same."""
    years = projection.years
    published = projection.published
    span = f"{years[0]}–{years[-1]}"
    edition = Text("", "")
    if published:
        edition = Text(f", published in {published}", f", publicerad {published}")
    source = Source(
        _SCB_PROJECTION,
        "published",
        Text(
            f"For {span}{edition.en}. It is shown for comparison, and is not used to project.",
            f"För {span}{edition.sv}. Den visas som jämförelse och används inte i framskrivningen.",
        ),
    )
    others = (each for each in baseline.sources if each.input != _SCB_PROJECTION)
    return replace(baseline, scb_projection=projection, sources=(*others, source))
