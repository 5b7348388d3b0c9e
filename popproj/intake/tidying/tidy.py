"""From understood figures to the tidy table: each person once, and a word on whatever is lacking."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import group_numbers
from popproj.intake.noise import FIRST_NOISY_YEAR
from popproj.intake.notes import Notes, listing, runs
from popproj.intake.tidying.ages import choose_ages, merge_open_ages, place_open_ended_class
from popproj.intake.tidying.figures import Legend, age_text, compare, has_any, is_measure, keys, only
from popproj.intake.tidying.further_dimensions import sum_over
from popproj.intake.tidying.measures_in_parts import with_dwellings, with_moves_joined
from popproj.intake.tidying.table import Table
from popproj.intake.tidying.whole_years import NoWholeYearError, unreported_years, whole_years
from popproj.intake.vocabulary.labels import ALL_AGES, BOTH, MEN, OPEN, UNKNOWN_AGE, WOMEN, Age
from popproj.intake.vocabulary.measure_names import BY_MOTHER, MEANS, MEASURES, RATES
from popproj.intake.vocabulary.regions import Region
from popproj.text import Text

_AXES = ["region", "sex", "age", "year"]


def tidy(frame: pd.DataFrame, legend: Legend, keep_bands: bool, wanted: Collection[str]) -> Table:
    """A measure with no whole year is left out, unless it is among the `wanted` or the file has no other.

    The table is compact: see `Table.widened`.
    """
    frame = with_dwellings(with_moves_joined(frame, legend), legend)
    frame = merge_open_ages(place_open_ended_class(frame, legend), legend)
    unreported = unreported_years(frame)
    parts: list[pd.DataFrame] = []
    numbers = np.unique(frame["measure"].to_numpy()).tolist()
    for number in numbers:
        measure = list(MEASURES)[number]
        try:
            part = whole_years(only(frame, frame["measure"] == number), measure, unreported, legend)
        except NoWholeYearError:
            if measure in wanted or (number == numbers[-1] and not parts):
                raise
            name = MEASURES[measure]
            legend.notes.warn(f"the file has no whole year of {name.en}.", f"filen har inget helt år med {name.sv}.")
            continue
        for key in legend.extras:
            part = sum_over(part, key, measure, legend)
        part = _choose_sexes(choose_ages(part, measure, keep_bands, legend), measure, legend)
        _warn_of_missing(part, measure, legend)
        parts.append(part[["measure", *_AXES, "value"]])
    if all(part["value"].isna().all() for part in parts):
        raise InputError(
            "The table has no figures: every cell is empty or marked as missing. Export other years or regions.",
            "Tabellen har inga tal: alla celler är tomma eller markerade som saknade. "
            "Exportera andra år eller regioner.",
        )
    return _table(pd.concat(parts, ignore_index=True), legend)


def _choose_sexes(frame: pd.DataFrame, measure: str, legend: Legend) -> pd.DataFrame:
    name = MEASURES[measure]
    sex = frame["sex"].to_numpy()
    is_both = sex == BOTH
    if is_both.all():
        return frame
    if not ((sex == WOMEN).any() and (sex == MEN).any()):
        if measure != "fertility_rate":
            one = Text("women", "kvinnor") if (sex == WOMEN).any() else Text("men", "män")
            legend.notes.warn(f"the file has {name.en} for {one.en} only.", f"filen har {name.sv} bara för {one.sv}.")
    elif is_both.any() and measure not in RATES:
        groups = group_numbers(frame, keys(frame, "sex"))
        totals = compare(frame, groups, is_both, ~is_both)
        known = totals[totals["parts"].notna() & totals["value"].notna()]
        if (known["parts"] == 2 * known["value"]).all() and known["disagrees"].any():
            legend.notes.warn(
                f"each sex's row repeats the figure for both sexes, so this is not known by sex: {name.en}.",
                f"varje köns rad upprepar talet för båda könen, så detta är inte känt per kön: {name.sv}.",
            )
            return only(frame, is_both)
        legend.warn_of_gaps(totals)
    if not is_both.any():
        return frame
    legend.notes.add(
        "Totals of both sexes are left out where the file has each sex.",
        "Totaler för båda könen utelämnas där filen har varje kön.",
    )
    return only(frame, is_both != has_any(frame, ~is_both, ["region", "year"]))


def _warn_of_missing(frame: pd.DataFrame, measure: str, legend: Legend) -> None:
    """A missing figure is left out, never made zero. Both it and an absent row are pointed out."""
    notes = legend.notes
    missing = frame["value"].isna()
    if missing.all():
        name = MEASURES[measure]
        notes.add(f"The cells for {name.en} are all empty.", f"Alla celler för {name.sv} är tomma.")
    elif missing.any():
        first = frame.iloc[int(missing.argmax())]
        what = legend.describe(first)
        where = legend.cube.place(int(first["cell"]))
        notes.warn(
            f"cells that are empty or marked as missing are left out: {missing.sum()}, "
            f"the first being {what.en} ({where.en}).",
            f"celler som är tomma eller markerade som saknade utelämnas: {missing.sum()}, "
            f"den första är {what.sv} ({where.sv}).",
        )
    by_age = only(frame, np.array([age != UNKNOWN_AGE for age in legend.ages])[frame["age"].to_numpy()])
    axes = {axis: np.unique(by_age[axis].to_numpy()) for axis in _AXES}
    absent = int(np.prod([len(values) for values in axes.values()])) - len(by_age)
    if len(by_age) and absent:
        example = by_age.iloc[0].copy()
        for axis, values in axes.items():
            example[axis] = by_age[axis].value_counts().reindex(values, fill_value=0).idxmin()
            by_age = by_age[by_age[axis] == example[axis]]
        what = legend.describe(example)
        notes.warn(
            f"cells that the file has no row for: {absent}, such as {what.en}.",
            f"celler som filen saknar rad för: {absent}, till exempel {what.sv}.",
        )
    if measure not in MEANS and 2 * np.count_nonzero(frame["value"].to_numpy() % 1 > 0) > len(frame):
        name = MEASURES[measure]
        notes.warn(
            f"most figures for {name.en} have decimals. They are read as plain counts, not as thousands or per cent.",
            f"de flesta tal för {name.sv} har decimaler. De läses som antal, inte som tusental eller procent.",
        )
    elif measure not in MEANS:
        _warn_of_thousands_as_decimals(frame, legend, notes)


def _warn_of_thousands_as_decimals(frame: pd.DataFrame, legend: Legend, notes: Notes) -> None:
    """Among whole numbers, 4,054 is probably thousands, even if the file has decimal commas elsewhere."""
    fractional = frame["value"][frame["value"] % 1 > 0]
    has_three_decimals = (fractional.round(3) == fractional) & (fractional.round(2) != fractional)
    stray = fractional[has_three_decimals & fractional.between(1, 1000)]
    if len(stray):
        value = float(stray.iloc[0])
        what = legend.describe(frame.loc[stray.index[0]])
        notes.warn(
            f"the figure for {what.en} is read as about {value:.0f}. If it is {value * 1000:.0f}, write it so.",
            f"talet för {what.sv} läses som ungefär {value:.0f}. Skriv {value * 1000:.0f} om det är vad som menas.",
        )


def _cells(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    """Rows come in one order whatever the file's: measure, region, year, sex, age."""
    lows = np.array([-1 if age in (ALL_AGES, UNKNOWN_AGE) else age.low for age in legend.ages], np.int16)
    low = lows[frame["age"].to_numpy()]
    ranks = np.argsort(sorted(range(len(legend.regions)), key=legend.regions.__getitem__)).astype(np.int16)
    order = np.lexsort(
        (np.where(low < 0, OPEN, low), frame["sex"], frame["year"], ranks[frame["region"].to_numpy()], frame["measure"])
    )
    order = order.astype(np.int32)  # Reading takes the most memory here, while both forms of the table exist.

    def texts(column: str, labels: list[str]) -> "pd.Categorical[str]":
        positions = frame[column].to_numpy()[order]
        return pd.Categorical(labels)[positions]

    return pd.DataFrame(
        {
            "region": texts("region", [region.label for region in legend.regions]),
            "sex": texts("sex", ["women", "men", ""]),
            "age": pd.arrays.IntegerArray(low[order], low[order] < 0),
            "year": frame["year"].to_numpy()[order].astype(np.int16),
            "measure": texts("measure", list(MEASURES)),
            "value": frame["value"].to_numpy()[order] + 0.0,  # No negative zero.
        },
        copy=False,
    )


def _table(frame: pd.DataFrame, legend: Legend) -> Table:
    is_missing = frame["value"].isna()
    missing = _cells(only(frame, is_missing), legend)
    frame = only(frame, ~is_missing)
    regions = sorted(legend.regions[each] for each in np.unique(frame["region"].to_numpy()).tolist())
    used = [legend.ages[each] for each in np.unique(frame["age"].to_numpy()).tolist()]
    ages = sorted(age for age in used if age not in (ALL_AGES, UNKNOWN_AGE))
    notes = legend.notes
    _describe(frame, regions, ages, UNKNOWN_AGE in used, notes)
    open_age = _open_age(ages, notes)
    facts, warnings = (tuple(dict.fromkeys(each)) for each in (notes.facts, notes.warnings))
    bands = {age.low: age.high for age in ages if age.low < age.high < OPEN}
    return Table(
        _cells(frame, legend),
        tuple(regions),
        open_age,
        bands,
        facts + warnings,
        warnings,
        missing,
        tuple(notes.selected),
        faults=notes.faults or {},
    )


def _open_age(ages: list[Age], notes: Notes) -> int | None:
    if not ages or ages[-1].high < 100:
        return None
    top = ages[-1].low
    if ages[-1].high != OPEN:
        notes.add(f"The highest age, {top}, is taken as {top}+.", f"Den högsta åldern, {top}, tolkas som {top}+.")
    return top


def _describe(frame: pd.DataFrame, regions: list[Region], ages: list[Age], has_unknown: bool, notes: Notes) -> None:
    measures = [list(MEASURES)[each] for each in np.unique(frame["measure"].to_numpy()).tolist()]
    names = Text(*(", ".join(each) for each in zip(*(MEASURES[measure] for measure in measures), strict=True)))
    years = np.unique(frame["year"].to_numpy()).tolist()
    notes.add(f"Holds {names.en}, for {runs(years)}.", f"Innehåller {names.sv}, för {runs(years)}.")
    if regions[0].label:
        shown = listing((region.label for region in regions), 3)
        notes.add(f"Regions: {len(regions)} ({shown}).", f"Regioner: {len(regions)} ({shown}).")
    else:
        notes.add("No region is named.", "Ingen region anges.")
    if len({region.level for region in regions}) > 1:
        notes.warn(
            "the regions are of several levels, so one may contain another. Choose among them; do not add them up.",
            "regionerna är på flera nivåer, så en kan ingå i en annan. Välj bland dem; summera dem inte.",
        )
    if (frame["sex"] == BOTH).all():
        notes.add("Not divided by sex.", "Inte uppdelat efter kön.")
    elif (frame["sex"][is_measure(frame, "births")] != BOTH).any():
        notes.add("For births, sex is the child's.", "För födda avser könet barnet.")
    if ages:
        first = age_text(ages[0])
        last = age_text(ages[-1])
        whose = Text(" (the mother's)", " (moderns)") if set(measures) <= set(BY_MOTHER) else Text("", "")
        span = Text(f"{first} to {last}", f"{first} till {last}") if len(ages) > 1 else Text(first, first)
        notes.add(f"Ages{whose.en}: {span.en}.", f"Åldrar{whose.sv}: {span.sv}.")
    else:
        notes.add("Not divided by age.", "Inte uppdelat efter ålder.")
    if has_unknown:
        notes.add("Those of unknown age are kept, with no age.", "De med okänd ålder behålls, utan ålder.")
    if years[-1] >= FIRST_NOISY_YEAR and not set(measures) <= set(RATES):
        notes.add(
            f"From {FIRST_NOISY_YEAR} SCB adds a little noise to counted figures, "
            "so sums may differ slightly from its totals.",
            f"Från {FIRST_NOISY_YEAR} lägger SCB lite brus på räknade tal, "
            "så summor kan avvika något från SCB:s totaler.",
        )
