"""How scenarios differ from the reference, and why. The Compare page and the report both show it."""

from collections.abc import Sequence

import numpy as np

from popproj.formatting import COUNT, PERCENT
from popproj.model.arrays import Array
from popproj.model.indicators import ratio
from popproj.scenarios.decomposition import decompose
from popproj.scenarios.levers import Part
from popproj.scenarios.measures import SEX_LABELS, SUMMARY, Measure
from popproj.scenarios.result import Result
from popproj.text import Text
from popproj.web.blocks import YEAR_CHOSEN, by_year, note, number, table
from popproj.web.elements import Content, Element, Words, h, joined
from popproj.web.figures.chart import line_key, source_of
from popproj.web.figures.lines import Line, time_chart
from popproj.web.figures.measures import has, topic_of
from popproj.web.figures.pyramid import PYRAMID, age_chart, age_trace, by_sex_and_age, pyramid
from popproj.web.figures.style import AMBER, BLUE, GREEN, Stroke, nth_stroke
from popproj.web.headlines import gap
from popproj.web.options import Option
from popproj.web.pages import people
from popproj.web.view import View

MEASURE = Option("compare", Text("Measure", "Mått"))
_PARTS: dict[Part, tuple[Text, str]] = {
    "fertility": (Text("Fertility", "Fruktsamhet"), AMBER),
    "mortality": (Text("Mortality", "Dödlighet"), GREEN),
    "migration": (Text("Migration", "Migration"), BLUE),
}


def compared(view: View) -> list[Result]:
    """The scenario on screen, the reference and the kept scenarios. A nameless twin of another is left out."""
    results = [view.result, view.reference, *map(view.run, view.kept)]
    chosen: list[Result] = []
    for result in results:
        twins = [place for place, other in enumerate(chosen) if _same(result, other)]
        if not twins or (result.scenario.name and chosen[twins[0]].scenario.name not in ("", result.scenario.name)):
            chosen.append(result)
        elif result.scenario.name:
            chosen[twins[0]] = result
    return chosen


def _same(one: Result, other: Result) -> bool:
    return one.baseline is other.baseline and one.scenario.content == other.scenario.content


def _explained(view: View) -> Result | None:
    """The scenario whose gap to the reference is split: the one on screen, or else the first that differs."""
    if view.reference.scenario.baseline != view.scenario.baseline:
        return None
    others = (r for r in compared(view) if r.baseline is view.baseline and not _same(r, view.reference))
    return next(others, None)


def _parts(view: View, result: Result, measure: Measure) -> tuple[Array, dict[Part, Array]]:
    """The gap as it is shown, and parts that are rounded to sum to it."""
    decimals, reference = measure.format.decimals, view.reference
    total = np.round(measure.shown(result.projection), decimals) - np.round(
        measure.shown(reference.projection), decimals
    )
    exact = decompose(view.baseline, result.scenario, reference.scenario, measure.exact)
    parts = np.round(list(exact.values()), decimals)
    parts[np.abs(list(exact.values())).argmax(axis=0), np.arange(len(total))] += total - parts.sum(axis=0)
    return total, dict(zip(exact, parts, strict=True))


def why_chart(view: View, measure: Measure) -> Element:
    result = _explained(view)
    if result is None:
        why_not = Text(
            "Here the gap to the reference is split into fertility, mortality and migration. "
            "That needs a scenario which differs from the reference and starts from the same projection.",
            "Här delas skillnaden mot referensen upp på fruktsamhet, dödlighet och migration. "
            "Det kräver ett scenario som skiljer sig från referensen och utgår från samma framskrivning.",
        )
        return h("div.card.empty", note(why_not))
    lines = [
        Line(_PARTS[part][0], view.years, values, Stroke(_PARTS[part][1]))
        for part, values in _parts(view, result, measure)[1].items()
    ]
    own, reference = view.name(result), view.name(view.reference)
    title = Text(f"Why “{own}” differs from “{reference}”", f"Varför ”{own}” skiljer sig från ”{reference}”")
    explanation = Text(
        "Shapley values: what each component adds, averaged over every order of changing the three.",
        "Shapleyvärden: vad varje komponent tillför, i medeltal över alla ordningar.",
    )
    topic = topic_of("why", measure, title)._replace(
        unit=joined(measure.label, measure.unit), format=measure.format.difference, help=explanation
    )
    return time_chart(view, topic, lines, bars=True)


def why_sentence(view: View, measure: Measure) -> Element | None:
    result, language = _explained(view), view.language
    if result is None:
        return None
    total, parts = _parts(view, result, measure)
    own, reference, what = view.name(result), view.name(view.reference), measure.label(language)

    def sentence(place: int, year: int) -> Words:
        if not np.isfinite(total[place]) or not any(values[place] for values in parts.values()):
            return Text(f"{what} in {year}: the two do not differ.", f"{what} år {year}: de två skiljer sig inte åt.")
        size = measure.format(abs(total[place]), language)
        side = Text("higher", "högre") if total[place] > 0 else Text("lower", "lägre")
        causes = ", ".join(
            (
                Text("{part} adds {size}", "{part}en bidrar med {size}")
                if values[place] > 0
                else Text("{part} takes away {size}", "{part}en bidrar med −{size}")
            )(language, part=_PARTS[part][0](language).lower(), size=measure.format(abs(values[place]), language))
            for part, values in sorted(parts.items(), key=lambda item: -abs(item[1][place]))
            if values[place]
        )
        return Text(
            f"{what} in {year} is {size} {side.en} in “{own}” than in “{reference}”: {causes}.",
            f"{what}, år {year}: {size} {side.sv} i ”{own}” än i ”{reference}”, där {causes}.",
        )

    return h("p.answer", by_year([sentence(*at) for at in enumerate(view.years)]), id="why-sentence")


def differences(view: View, results: Sequence[Result]) -> Element:
    stocks = people.stocks(view)
    keys = ("population", "age_0_19", "age_20_64", "age_65_plus", MEASURE.among(view, stocks), "dependency_ratio")
    measures = [*(stocks[key] for key in dict.fromkeys(keys)), SUMMARY["foreign_born"]]
    reference = view.reference
    rows: list[list[Content]] = []
    for measure in (measure for measure in measures if has(reference, measure)):
        base = view.aligned(reference, measure.shown(reference.projection))
        rows.append([measure.label, view.name(reference), number(base, measure.format), None, None])
        for result in (result for result in results if has(result, measure) and not _same(result, reference)):
            values = view.aligned(result, measure.shown(result.projection))
            relative = number(ratio(values, base) - 1, PERCENT.difference)
            figures = [number(values, measure.format), gap(measure, values, base), relative]
            rows.append([h("span.unseen", measure.label), view.name(result), *figures])
    header: list[Content] = [
        *(Text("Measure", "Mått"), "Scenario", YEAR_CHOSEN),
        *(Text("Difference", "Skillnad"), Text("In per cent", "I procent")),
    ]
    title = [Text("Differences from the reference in ", "Skillnader mot referensen år "), YEAR_CHOSEN]
    return table("differences", title, header, rows)


def pyramids(view: View, results: Sequence[Result]) -> Content:
    return [
        pyramid(
            view,
            result,
            PYRAMID._replace(key=f"pyramid-{place + 1}", title=view.name(result), source=source_of(view, result)),
            outline=None if _same(result, view.reference) else view.reference,
            beside=results,
        )
        for place, result in enumerate(results)
    ]


def pyramid_difference(view: View, results: Sequence[Result]) -> Content:
    reference = by_sex_and_age(view, view.reference)
    others = [result for result in results if not _same(result, view.reference)] or [view.result]
    gaps = [by_sex_and_age(view, result) - reference for result in others]
    low, high = (float(side(np.nan_to_num(gaps))) for side in (np.min, np.max))
    legend = [line_key(label, nth_stroke(sex)) for sex, label in SEX_LABELS.items()]
    return [
        age_chart(
            view,
            PYRAMID._replace(
                key=f"difference-{place + 1}",
                title=f"{view.name(result)} − {view.name(view.reference)}",
                format=COUNT.difference,
                source=source_of(view, result),
            ),
            [age_trace(label, cells[:, sex], line=nth_stroke(sex)._asdict()) for sex, label in SEX_LABELS.items()],
            legend,
            min(low, 0),
            max(high, 0),
        )
        for place, (result, cells) in enumerate(zip(others, gaps, strict=True))
    ]
