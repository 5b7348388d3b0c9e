"""The tables that both the dashboard and the report show."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from popproj.charts.alternatives import variant_results
from popproj.charts.chart import BAND_NAMES
from popproj.charts.scene import Scene, has, same
from popproj.formatting import COUNT, PERCENT, WHOLE_PERCENT, YEAR
from popproj.model.arrays import Array
from popproj.model.baseline import MAIN, Baseline
from popproj.model.indicators import People, ratio
from popproj.model.rounding import whole
from popproj.reports.reading_table import Cell, Figures, Table, chosen_year
from popproj.scenarios.describe import STATUS, variant_label
from popproj.scenarios.measures import SUMMARY, Measure, age_group
from popproj.scenarios.result import Result
from popproj.text import Language, Text


def table_of_scene(
    scene: Scene,
    title: Text,
    header: Sequence[Text | Cell],
    rows: Sequence[Sequence[Cell]],
    first_rows: int | None = None,
    results: Sequence[Result] | None = None,
) -> Table:
    """`results` are the projections that it shows, if they are not just the scene's own."""
    headings = [heading(scene.language) if isinstance(heading, Text) else heading for heading in header]
    results = [scene.result] if results is None else results
    source = scene.source(*results)
    return Table(title(scene.language), headings, rows, scene.language, scene.years, source, first_rows, results)


def difference(measure: Measure, values: Array, reference: Array) -> Figures:
    """That of two shares is shown in points, and is a fraction like them in a file."""
    return Figures(values - reference, measure.gap_format)


def differences_table(scene: Scene, measures: Iterable[Measure], first_rows: int | None = None) -> Table:
    """One row for each measure. Each scenario has a column with its value and one with its difference."""
    reference = scene.reference
    language = scene.language
    others = [result for result in scene.compared() if not same(result, reference)]
    rows = []
    for measure in (measure for measure in measures if has(reference, measure)):
        base = scene.aligned(reference, measure.shown(reference.projection))
        row: list[Cell] = [measure.label(language), Figures(base, measure.format)]
        for result in others:
            values = scene.aligned(result, measure.shown(result.projection)) if has(result, measure) else base * np.nan
            row += [Figures(values, measure.format), difference(measure, values, base)]
        rows.append(row)
    names = [cell for result in others for cell in (scene.name(result), Text("Difference", "Skillnad"))]
    title = Text(
        f"The scenarios against “{scene.name(reference)}”", f"Scenarierna jämförda med ”{scene.name(reference)}”"
    )
    return table_of_scene(
        scene, title, [chosen_year(scene.years), scene.name(reference), *names], rows, first_rows, [*others, reference]
    )


def variants_table(scene: Scene, measures: Sequence[Measure]) -> Table:
    """The first measure also has its difference from the main projection."""
    baseline = scene.baseline
    language = scene.language
    results = variant_results(scene)
    main = measures[0].shown(results[MAIN].projection)
    rows: list[list[Cell]] = []
    for name, result in results.items():
        first, *others = (Figures(measure.shown(result.projection), measure.format) for measure in measures)
        gap = "" if name == MAIN else difference(measures[0], np.asarray(first.values), main)
        rows.append(
            [
                variant_label(baseline, name, language),
                first,
                gap,
                *others,
                baseline.variants[name].description(language),
            ]
        )
    header: list[Text | Cell] = [chosen_year(scene.years), measures[0].label, Text("Against main", "Mot huvudalt.")]
    header += [*(measure.label for measure in measures[1:]), Text("What it assumes", "Antagande")]
    return table_of_scene(
        scene, Text("The alternatives in figures", "Alternativen i siffror"), header, rows, results=[results[MAIN]]
    )


def groups_table(scene: Scene, title: Text, groups: Mapping[Text, Measure], *, index: bool = False) -> Table:
    """Age groups today and in the chosen year, with their highest and lowest points."""

    def extreme(counts: Array, place: np.intp) -> list[Cell]:
        return [Figures(float(counts[place]), COUNT), Figures(scene.years[place], YEAR)]

    rows = []
    for label, group in groups.items():
        counts = group.shown(scene.result.projection)
        relative = ratio(counts, counts[:1])
        change = Figures(relative * 100, COUNT) if index else Figures(relative - 1, WHOLE_PERCENT.difference)
        stocks: list[Cell] = [label(scene.language), Figures(float(counts[0]), COUNT), Figures(counts, COUNT), change]
        rows.append([*stocks, *extreme(counts, counts.argmax()), *extreme(counts, counts.argmin())])
    header: list[Text | Cell] = [
        *(Text("Group", "Grupp"), str(scene.years[0]), chosen_year(scene.years)),
        "Index" if index else Text("Change", "Förändring"),
        *(Text("Highest", "Som mest"), Text("In", "År"), Text("Lowest", "Som minst"), Text("In", "År")),
    ]
    return table_of_scene(scene, title, header, rows)


def birth_groups_table(scene: Scene) -> Table:
    cells = whole(scene.result.projection).population
    bands = (People(), People(0, 19), People(20, 64), People(65))
    rows: list[list[Cell]] = [
        [
            group.label(scene.language),
            *(Figures(band.count(cells[:, place : place + 1]), COUNT) for band in bands),
            Figures(ratio(cells[:, place].sum(axis=(1, 2)), People().count(cells)), PERCENT),
        ]
        for place, group in enumerate(scene.baseline.groups)
    ]
    header: list[Text | Cell] = [
        chosen_year(scene.years),
        *(age_group(band).label for band in bands),
        Text("Share", "Andel"),
    ]
    return table_of_scene(scene, Text("Birth-country groups by age", "Födelselandsgrupper efter ålder"), header, rows)


def intervals_table(scene: Scene, measures: Iterable[Measure], first_rows: int | None = None) -> Table:
    rows: list[list[Cell]] = []
    for measure in measures:
        bands = scene.bands(measure)
        bounds = np.full((len(BAND_NAMES), len(scene.years)), np.nan) if bands is None else bands
        own = measure.shown(scene.result.projection)
        rows.append([measure.label(scene.language), *(Figures(values, measure.format) for values in (own, *bounds))])
    header: list[Text | Cell] = [chosen_year(scene.years), scene.name(scene.result), *BAND_NAMES]
    return table_of_scene(scene, Text("The bands in figures", "Intervallen i siffror"), header, rows, first_rows)


def sources_table(baseline: Baseline, language: Language) -> Table:
    title = Text(f"What {baseline.title.en} is made from", f"Underlaget till {baseline.title.sv}")
    header = [text(language) for text in (Text("Input", "Underlag"), Text("Status", "Status"), Text("Source", "Källa"))]
    rows = [[text(language) for text in (each.input, STATUS[each.status], each.source)] for each in baseline.sources]
    return Table(title(language), header, rows, language)


def headline_measures(scene: Scene) -> list[Measure]:
    share = SUMMARY["foreign_born_share"]
    ages = ("age_0_19", "age_65_plus") if has(scene.result, share) else ("age_0_19", "age_20_64", "age_65_plus")
    measures = [SUMMARY[column] for column in ("population", *ages, "dependency_ratio")]
    return [*measures, share] if has(scene.result, share) else measures
