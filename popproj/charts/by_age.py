"""Charts by age: the pyramid and its relatives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from popproj.charts import palette
from popproj.charts.axes import extremes
from popproj.charts.chart import AgeChart, Layer
from popproj.charts.scene import Scene, same
from popproj.formatting import COUNT, PERCENT, WHOLE_PERCENT, Format
from popproj.model.arrays import MEN, NATIVE, WOMEN, Array
from popproj.model.baseline import ABROAD
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE, ratio
from popproj.model.rounding import whole
from popproj.scenarios.measures import SEX_LABELS, SUMMARY
from popproj.scenarios.result import Result
from popproj.text import Text


def by_sex_and_age(scene: Scene, result: Result, first_group: int = 0) -> Array:
    """[year, sex, age] with the scene's years and open age. Ages that the result cannot tell apart are NaN."""
    counts = scene.aligned(result, whole(result.projection).population[:, first_group:].sum(axis=1))
    top, own_top = scene.baseline.open_age, result.baseline.open_age
    if own_top >= top:
        return np.concatenate([counts[..., :top], counts[..., top:].sum(axis=-1, keepdims=True)], axis=-1)
    return np.concatenate([counts[..., :-1], np.full((*counts.shape[:-1], top - own_top + 1), np.nan)], axis=-1)


def _chart(
    scene: Scene, titles: Sequence[str], subtitle: str, layers: Sequence[Layer], number_format: Format = COUNT
) -> AgeChart:
    return AgeChart(
        titles=[scene.title(title) for title in titles],
        subtitle=subtitle,
        source=scene.source(),
        language=scene.language,
        format=number_format,
        years=scene.years,
        layers=layers,
    )


def _age_structure(scene: Scene, result: Result) -> list[str]:
    series, language = whole(result.projection).series, scene.language
    old, young = (
        scene.aligned(result, ratio(series[band], series["population"])).tolist()
        for band in ("age_65_plus", "age_0_19")
    )
    sentence = Text("In {}, {} are 65 or older and {} under 20", "År {} är {} minst 65 år och {} under 20")(language)
    return [
        sentence.format(year, WHOLE_PERCENT(older, language), WHOLE_PERCENT(younger, language))
        for year, older, younger in zip(scene.years, old, young, strict=True)
    ]


def pyramid(
    scene: Scene, result: Result | None = None, *, against: Result | None = None, named: bool = False
) -> AgeChart:
    """The population by sex and age. The outline is that of `against` in the same year, or else of the base year."""
    result, language = result or scene.result, scene.language
    total, foreign = by_sex_and_age(scene, result), by_sex_and_age(scene, result, NATIVE + 1)
    outline = by_sex_and_age(scene, against) if against else total[0]
    outlined = scene.name(against) if against else str(scene.years[0])
    simulation = scene.simulation if same(result, scene.result) else None
    bands = simulation.pyramid_bands().round() if simulation else None
    has_groups = len(result.baseline.groups) > 1
    layers = []
    for sex in (MEN, WOMEN):
        who = SEX_LABELS[sex](language)
        layers.append(
            Layer(who, total[:, sex], palette.SEXES[sex], "filled", sex, None if bands is None else bands[:, :, sex])
        )
        if has_groups:
            name = f"{who}, {ABROAD.label(language).lower()}"
            layers.append(Layer(name, foreign[:, sex], palette.SEXES_DARK[sex], "filled", sex))
        layers.append(Layer(f"{who}, {outlined}", outline[..., sex, :], palette.OBSERVED, "outline", sex))
    remarks = [
        *[Text("Darker: foreign-born.", "Mörkare: utrikes födda.")] * has_groups,
        Text(f"Outline: {outlined}.", f"Kontur: {outlined}."),
        *[Text("Pale edge: 80% band.", "Ljus kant: 80 %-intervall.")] * (bands is not None),
    ]
    what = Text("Persons by age and sex", "Personer efter ålder och kön")(language)
    titles = [f"{scene.name(result)}: {title}" if named else title for title in _age_structure(scene, result)]
    return replace(_chart(scene, titles, scene.subtitle(what, False, *remarks), layers), source=scene.source(result))


def on_one_scale(charts: Sequence[AgeChart]) -> list[AgeChart]:
    scale = extremes(layer.values for chart in charts for layer in chart.layers)
    return [replace(chart, covers=scale) for chart in charts]


def compared_pyramids(scene: Scene) -> list[AgeChart]:
    """One for each scenario, with the reference's outline on the others."""
    compared, reference = scene.compared(), scene.reference
    return on_one_scale(
        [
            pyramid(scene, each, against=None if same(each, reference) else reference, named=len(compared) > 1)
            for each in compared
        ]
    )


def foreign_born_pyramid(scene: Scene) -> AgeChart:
    """The pyramid, with a finding about the foreign-born."""
    foreign = by_sex_and_age(scene, scene.result, NATIVE + 1).sum(axis=1)
    shares = ratio(foreign[:, FIRST_WORKING_AGE:FIRST_OLD_AGE].sum(axis=1), foreign.sum(axis=1))
    sentence = Text("In {}, {} of the foreign-born are aged 20–64", "År {} är {} av de utrikes födda 20–64 år")(
        scene.language
    )
    titles = [
        sentence.format(year, WHOLE_PERCENT(share, scene.language))
        for year, share in zip(scene.years, shares, strict=True)
    ]
    return replace(pyramid(scene), titles=[scene.title(title) for title in titles])


def cohort_pyramid(scene: Scene, born: int) -> AgeChart:
    """The pyramid with those born in one year marked."""
    total, top, language = by_sex_and_age(scene, scene.result), scene.baseline.open_age, scene.language
    is_cohort = (np.array(scene.years)[:, None] - np.arange(top + 1) == born) & (np.arange(top + 1) < top)
    name = Text(f"Born in {born}", f"Födda {born}")(language)
    layers = [
        layer
        for sex in (MEN, WOMEN)
        for layer in (
            Layer(SEX_LABELS[sex](language), total[:, sex], palette.SEXES[sex], "filled", sex),
            Layer(f"{SEX_LABELS[sex](language)}: {name}", total[:, sex] * is_cohort, palette.OBSERVED, "marked", sex),
        )
    ]

    def title(place: int, year: int) -> Text:
        if not is_cohort[place].any():
            return Text(
                f"Those born in {born} are not in the pyramid of {year}", f"Årskullen {born} syns inte år {year}"
            )
        count = COUNT.rough(total[place, :, year - born].sum(), language)
        return Text(
            f"In {year}, those born in {born} turn {year - born} and number {count}",
            f"År {year} fyller årskullen {born} {year - born} år och är {count} personer",
        )

    what = Text(
        "Persons by age and sex, with the cohort in black", "Personer efter ålder och kön, med årskullen i svart"
    )
    titles = [title(place, year)(language) for place, year in enumerate(scene.years)]
    return _chart(scene, titles, f"{what(language)}, {scene.baseline.region(language)}.", layers)


def foreign_share_by_age(scene: Scene) -> AgeChart:
    def layer(result: Result) -> Layer:
        foreign, everyone = (by_sex_and_age(scene, result, group).sum(axis=1) for group in (NATIVE + 1, 0))
        return Layer(scene.name(result), ratio(foreign, everyone), scene.colour(result), "line")

    own, reference = layer(scene.result), scene.reference_for(SUMMARY["foreign_born_share"])
    today = Layer(str(scene.years[0]), own.values[0], palette.OBSERVED, "outline")
    # Among the very old, a handful of persons would decide the peak.
    shares = np.nan_to_num(own.values[:, :90])
    sentence = Text(
        "In {} the foreign-born share peaks at age {}, at {}", "År {} är andelen utrikes födda högst vid {} år: {}"
    )
    titles = [
        sentence(scene.language).format(year, row.argmax(), WHOLE_PERCENT(row.max(), scene.language))
        for year, row in zip(scene.years, shares, strict=True)
    ]
    what = Text("Foreign-born, per cent of each age", "Utrikes födda, procent av varje ålder")(scene.language)
    layers = [today, *([layer(reference)] if reference else []), own]
    return _chart(scene, titles, f"{what}, {scene.baseline.region(scene.language)}.", layers, PERCENT)


def difference_by_age(scene: Scene, result: Result) -> AgeChart:
    """How a result differs from the reference, by sex and age."""
    gaps, language = by_sex_and_age(scene, result) - by_sex_and_age(scene, scene.reference), scene.language
    name, reference = scene.name(result), scene.name(scene.reference)

    def title(year: int, by_age: Array) -> Text:
        age = int(np.abs(by_age).argmax())
        if not by_age[age]:
            return Text(f"{name}: no difference in {year}", f"{name}: ingen skillnad år {year}")
        return Text(
            f"{name}: the gap in {year} is widest at age {age}", f"{name}: skillnaden {year} är störst vid {age} år"
        )

    titles = [title(*each)(language) for each in zip(scene.years, np.nan_to_num(gaps.sum(axis=1)), strict=True)]
    what = Text(f"Persons more or fewer than in “{reference}”.", f"Personer fler eller färre än i ”{reference}”.")
    layers = [Layer(label(language), gaps[:, sex], palette.SEXES[sex], "line") for sex, label in SEX_LABELS.items()]
    return _chart(scene, titles, what(language), layers, COUNT.difference)
