"""Charts by age: the pyramid and its relatives."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from popproj.charts import age_findings as words
from popproj.charts import palette
from popproj.charts.axes import extremes
from popproj.charts.chart import AgeChart, Layer, OnDemand
from popproj.charts.claims import age_shares_of, largest_of, peak_of
from popproj.charts.scene import Scene, same
from popproj.formatting import COUNT, PERCENT, Format
from popproj.model.arrays import MEN, NATIVE, WOMEN, Array
from popproj.model.baseline import ABROAD
from popproj.model.indicators import ratio
from popproj.model.rounding import whole
from popproj.scenarios.measures import SEX_LABELS, SUMMARY
from popproj.scenarios.result import Result
from popproj.text import Language, Text


def by_sex_and_age(scene: Scene, result: Result, first_group: int = 0) -> Array:
    """[year, sex, age] with the scene's years and open age. Ages that the result cannot tell apart are NaN."""
    counts = scene.aligned(result, whole(result.projection).population[:, first_group:].sum(axis=1))
    top = scene.baseline.open_age
    own_top = result.baseline.open_age
    if own_top >= top:
        return np.concatenate([counts[..., :top], counts[..., top:].sum(axis=-1, keepdims=True)], axis=-1)
    return np.concatenate([counts[..., :-1], np.full((*counts.shape[:-1], top - own_top + 1), np.nan)], axis=-1)


def _chart(
    scene: Scene,
    title: Callable[[int, int], str],
    subtitle: str,
    layers: Sequence[Layer],
    results: Sequence[Result],
    number_format: Format = COUNT,
) -> AgeChart:
    """`title` takes a year's place and the year."""
    return AgeChart(
        titles=_titles(scene, title),
        subtitle=subtitle,
        source=scene.source(*results),
        results=results,
        language=scene.language,
        format=number_format,
        years=scene.years,
        layers=layers,
    )


def _titles(scene: Scene, title: Callable[[int, int], str]) -> Sequence[str]:
    return OnDemand(len(scene.years), lambda place: scene.title(title(place, scene.years[place])))


def _age_structure(result: Result, year: int, language: Language) -> str:
    if year not in result.years:
        return words.not_covered_words(year, language)
    by_age = whole(result.projection).population[result.years.index(year)].sum(axis=(0, 1))
    return words.age_structure_words(age_shares_of(by_age), year, language)


def pyramid(
    scene: Scene, result: Result | None = None, *, against: Result | None = None, named: bool = False
) -> AgeChart:
    """The population by sex and age. The outline is that of `against` in the same year, or else of the base year."""
    result = result or scene.result
    language = scene.language
    total = by_sex_and_age(scene, result)
    foreign = by_sex_and_age(scene, result, NATIVE + 1)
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
    prefix = f"{scene.name(result)}: " if named else ""
    return _chart(
        scene,
        lambda _, year: prefix + _age_structure(result, year, language),
        scene.subtitle(what, False, *remarks),
        layers,
        (result, against) if against else (result,),
    )


def on_one_scale(charts: Sequence[AgeChart]) -> list[AgeChart]:
    scale = extremes(layer.values for chart in charts for layer in chart.layers)
    return [replace(chart, covers=scale) for chart in charts]


def compared_pyramids(scene: Scene) -> list[AgeChart]:
    """One for each scenario, with the reference's outline on the others."""
    compared = scene.compared()
    reference = scene.reference
    return on_one_scale(
        [
            pyramid(scene, each, against=None if same(each, reference) else reference, named=len(compared) > 1)
            for each in compared
        ]
    )


def foreign_born_pyramid(scene: Scene) -> AgeChart:
    """The pyramid, with a finding about the foreign-born."""
    foreign = by_sex_and_age(scene, scene.result, NATIVE + 1).sum(axis=1)

    def title(place: int, year: int) -> str:
        return words.foreign_born_ages_words(age_shares_of(foreign[place]), year, scene.language)

    return replace(pyramid(scene), titles=_titles(scene, title))


def cohort_pyramid(scene: Scene, born: int) -> AgeChart:
    """The pyramid with those born in one year marked."""
    total = by_sex_and_age(scene, scene.result)
    top = scene.baseline.open_age
    language = scene.language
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

    def title(place: int, year: int) -> str:
        count = float(total[place, :, year - born].sum()) if is_cohort[place].any() else None
        return words.cohort_words(born, year, count, language)

    what = Text(
        "Persons by age and sex, with the cohort in black", "Personer efter ålder och kön, med årskullen i svart"
    )
    return _chart(scene, title, f"{what(language)}, {scene.baseline.region(language)}.", layers, [scene.result])


def foreign_share_by_age(scene: Scene) -> AgeChart:
    def layer(result: Result) -> Layer:
        foreign, everyone = (by_sex_and_age(scene, result, group).sum(axis=1) for group in (NATIVE + 1, 0))
        return Layer(scene.name(result), ratio(foreign, everyone), scene.colour(result), "line")

    own = layer(scene.result)
    reference = scene.reference_for(SUMMARY["foreign_born_share"])
    today = Layer(str(scene.years[0]), own.values[0], palette.OBSERVED, "outline")
    what = Text("Foreign-born, per cent of each age", "Utrikes födda, procent av varje ålder")(scene.language)
    return _chart(
        scene,
        lambda place, year: words.peak_words(peak_of(own.values[place]), year, scene.language),
        f"{what}, {scene.baseline.region(scene.language)}.",
        [today, *([layer(reference)] if reference else []), own],
        [scene.result, *([reference] if reference else [])],
        PERCENT,
    )


def difference_by_age(scene: Scene, result: Result) -> AgeChart:
    """How a result differs from the reference, by sex and age."""
    gaps = by_sex_and_age(scene, result) - by_sex_and_age(scene, scene.reference)
    language = scene.language
    name = scene.name(result)
    reference = scene.name(scene.reference)

    def title(place: int, year: int) -> str:
        if np.isnan(gaps[place]).all():
            lacking = reference if year in result.years else name
            return f"{lacking}: {words.not_covered_words(year, language)}"
        widest = largest_of(dict(enumerate(gaps[place].sum(axis=0).tolist())))
        return f"{name}: {words.widest_gap_words(widest, scene.baseline.open_age, year, language)}"

    what = Text(f"Persons more or fewer than in “{reference}”.", f"Personer fler eller färre än i ”{reference}”.")
    layers = [Layer(label(language), gaps[:, sex], palette.SEXES[sex], "line") for sex, label in SEX_LABELS.items()]
    return _chart(scene, title, what(language), layers, [result, scene.reference], COUNT.difference)
