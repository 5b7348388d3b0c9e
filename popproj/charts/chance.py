"""In words: where the random paths lie in a year, and how many of them pass a value."""

from popproj.charts import findings
from popproj.charts.claims import chance_of_exceeding, likely_span_of
from popproj.charts.scene import Scene
from popproj.formatting import WHOLE_PERCENT
from popproj.model.arrays import Array
from popproj.scenarios.measures import Measure
from popproj.text import Text


def chance_sentence(scene: Scene, measure: Measure, paths: Array, bands: Array, year: int, above: float | None) -> str:
    language = scene.language
    likely = likely_span_of(year, bands, wide=True)
    if year == scene.years[0]:
        return Text(f"For {year} there are no random paths.", f"För {year} finns inga slumpade banor.")(language)
    if likely is None:
        return Text(
            f"In {year}, some of the random paths have nobody to count.",
            f"År {year} finns ingen att räkna i en del av de slumpade banorna.",
        )(language)
    span = findings.likely_span_words(likely, measure, language) + "."
    if above is None:
        return span
    limit = above / (100 if measure.format.percent else 1)
    share = chance_of_exceeding(paths, limit)
    # A thousand paths cannot tell a very small chance from none.
    side = "under " if share < 0.01 else Text("over ", "över ")(language) if share > 0.99 else ""
    chance = side + WHOLE_PERCENT(min(max(share, 0.01), 0.99), language)
    shown = measure.format(limit, language)
    return Text(
        f"{span} The chance that it exceeds {shown} is {chance}.",
        f"{span} Sannolikheten att överstiga {shown} är {chance}.",
    )(language)
