"""The round, the variant and the three sliders."""

import numpy as np

from popproj.formatting import typed
from popproj.model.arrays import Array
from popproj.model.rounding import whole
from popproj.scenarios.describe import is_plain_variant, variant_label
from popproj.scenarios.levers import SHIFTS, Lever, levels_of
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.result import Result
from popproj.text import Text
from popproj.web import controls
from popproj.web.elements import Element, h, joined
from popproj.web.options import BANDS
from popproj.web.view import View

BANDS_HELP = Text(
    "The darker band holds 80 % of 1,000 random paths around your scenario, and the lighter one 95 %.",
    "Det mörkare bandet rymmer 80 % av 1 000 slumpade banor kring ditt scenario, och det ljusare 95 %.",
)
_RESET = Text("Reset", "Återställ")
_SPARK_WIDTH, _SPARK_HEIGHT, _SPARK_HISTORY = 240, 34, 25


def sidebar(view: View) -> Element:
    baseline, scenario = view.baseline, view.scenario
    variants = {name: variant_label(baseline, name, view.language) for name in baseline.variants}
    untouched = is_plain_variant(scenario) and scenario.variant == "main" and not scenario.until and not scenario.name
    advanced = Text("Advanced assumptions are in use", "Avancerade antaganden används")
    return h(
        "aside.sliders",
        h(
            "div.starting-point",
            controls.labelled(
                Text("Projection", "Framskrivning"),
                controls.select("baseline", scenario.baseline or "", view.library.choices),
                baseline.description,
            ),
            controls.labelled(
                Text("Variant", "Alternativ"),
                controls.select("variant", scenario.variant, variants),
                baseline.variants[scenario.variant].description,
            ),
        ),
        h("div.levers", [_lever(view, lever) for lever in SHIFTS]),
        h("p.note", controls.page_link(advanced, "advanced")) if scenario.advanced.root else None,
        h(
            "div.spread",
            h("div.caption", BANDS.control(view), controls.explained(BANDS.label, BANDS_HELP)),
            controls.button(Text("Reset all", "Återställ allt"), "do:reset", look="quiet", off=untouched),
        ),
        aria_label=Text("Scenario", "Scenario"),
    )


def _lever(view: View, lever: Lever) -> Element:
    shift, has_levels = getattr(view.scenario, lever.name), view.scenario.has_levels(lever.part)
    reach, step = lever.slider(view.baseline)
    reach = max(reach, abs(shift))
    shown = ("+" if shift > 0 else "" if shift else "±") + typed(shift, view.language).replace("-", "−")
    change = joined(lever.label, Text("change", "ändring"), lever.unit)
    levels = controls.page_link(Text("Set by levels", "Styrs av nivåer"), "assumptions")
    return h(
        "section.lever",
        h(
            "div.spread",
            h("div.caption", h("h2", lever.label), controls.explained(lever.label, lever.help)),
            levels if has_levels else controls.field(lever.key, shown, name=change),
            controls.button(
                h("Icon", shape="reset"),
                f"do:reset:{lever.part}",
                look="quiet.icon",
                name=joined(_RESET, lever.label, separator=": "),
                off=not view.scenario.steers(lever.part),
            ),
        ),
        controls.slider(lever.key, shift, -reach, reach, step, lever.label, off=has_levels),
        _read_out(view, lever),
        _spark(view, lever),
    )


def _read_out(view: View, lever: Lever) -> Element:
    def last(result: Result) -> list[str]:
        series = whole(result.projection).series
        return [SUMMARY[level.name].format(series[level.name][-1], view.language) for level in levels_of(lever.part)]

    own, main, year = last(view.result), last(view.main), view.years[-1]
    official = view.baseline.official and year <= view.baseline.horizon
    beside = Text("Official:", "Officiellt:") if official else Text("Main projection:", "Huvudalternativ:")
    if len(own) == 1:
        level = [h("b", own[0]), Text(f" {lever.unit.en} in {year}", f" {lever.unit.sv} {year}")]
    else:
        level = [Text("Women ", "Kvinnor "), h("b", own[0]), Text(", men ", ", män "), h("b", own[1])]
        level.append(Text(f" in {year}", f" år {year}"))
    both = joined(*main, separator=Text(" and ", " och ")(view.language))
    return h("p.read-out", level, " ", h("span", beside, " ", both), id=f"{lever.key}-level")


def _spark(view: View, lever: Lever) -> Element:
    """The lever's path, with the last years observed and the main projection. For life expectancy, both sexes' mean."""
    columns = [level.name for level in levels_of(lever.part)]
    base_year, history = view.baseline.base_year, view.baseline.history
    known = [history.known(column, base_year) for column in columns]
    projected = np.array(view.years[1:])
    paths: dict[str, tuple[Array, Array]] = {
        role: (projected, np.mean([whole(result.projection).series[column][1:] for column in columns], axis=0))
        for role, result in (("reference", view.main), ("scenario", view.result))
    }
    if known[0][0] and all(years == known[0][0] for years, _ in known):
        observed = np.mean([values for _, values in known], axis=0)
        paths["observed"] = np.array(known[0][0][-_SPARK_HISTORY:]), observed[-_SPARK_HISTORY:]
    years, values = (np.concatenate(part) for part in zip(*paths.values(), strict=True))
    first, low = years.min(), values.min()
    across, up = _SPARK_WIDTH / max(years.max() - first, 1), (_SPARK_HEIGHT - 4) / max(values.max() - low, 1e-6)
    lines = [
        h(
            f"polyline.{role}",
            points=np.stack([(x - first) * across, _SPARK_HEIGHT - 2 - (y - low) * up], axis=1).round(1).ravel(),
        )
        for role, (x, y) in paths.items()
    ]
    box = f"0 0 {_SPARK_WIDTH} {_SPARK_HEIGHT}"
    ends = h("div.spread", h("span", str(first)), h("span", str(years.max())))
    return h("div.spark", h("svg", lines, viewBox=box, preserveAspectRatio="none"), ends, aria_hidden=True)
