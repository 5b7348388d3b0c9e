"""Persons and rates by marital status, sex and age group."""

import re
from itertools import pairwise
from pathlib import Path

from popproj.baselines.estimates.filled_templates import Row, read_form, write_form
from popproj.errors import InputError
from popproj.intake.vocabulary.labels import fold
from popproj.methods.marital import FIRST_AGE, STATUSES
from popproj.model.arrays import SEXES
from popproj.model.baseline import Baseline
from popproj.scenarios.advanced.marital import COLUMNS, key_of
from popproj.scenarios.advanced.setting import OLDEST, Setting, Value
from popproj.text import Language, Text
from popproj.typed_numbers import PERSONS, RATIO

_SEX = {"women": "women", "kvinnor": "women", "men": "men", "man": "men"}
_AGES = re.compile(r"([0-9]{1,3})\s*(?:[-–]\s*([0-9]{1,3})|(\+|-w|-))?(?:\s*(?:years?|år))?")
_NOTES = (
    Text(
        "never_married to married: persons on 31 December. Delete the youngest rows if you only know the old.",
        "never_married (ogifta) widowed (änkor och änklingar) divorced (skilda) married (gifta): personer 31 december.",
    ),
    Text(
        "mortality: the death risk over that of the married. Empty means 1.",
        "mortality: dödsrisken i förhållande till de giftas. Tomt betyder 1.",
    ),
    Text(
        "marriages and divorces: a year per 1000 with that status. Empty means none.",
        "marriages (giftermål) och divorces (skilsmässor): per år och 1000 med det civilståndet. Tomt betyder inga.",
    ),
)


def marital_template(baseline: Baseline, language: Language = "en") -> bytes:
    bands = [*(f"{age}-{age + 4}" for age in range(FIRST_AGE, 95, 5)), "95+"]
    rows = [(sex, band, baseline.base_year) for sex in SEXES for band in bands]
    return write_form(_NOTES, [("sex", "age", "year", *COLUMNS), *rows], language)


def marital_settings(source: Path | bytes, baseline: Baseline, name: str) -> dict[str, Value | None]:
    """Every setting that a file can give, so that none is left from an earlier one."""
    found: dict[str, list[tuple[int, int | None, Row]]] = {sex: [] for sex in SEXES}
    years = set()
    for row in read_form(source, ("sex", "age", *STATUSES), ("year", *COLUMNS)):
        sex = _SEX.get(fold(row.cells["sex"]))
        ages = _AGES.fullmatch(row.cells["age"])
        if sex is None:
            raise row.refusal("sex", Text("write women or men.", "skriv kvinnor eller män."))
        if ages is None or int(ages[1]) > OLDEST:
            raise row.refusal("age", Text("write it as 67, 65-69 or 95+.", "skriv den som 67, 65-69 eller 95+."))
        for status in STATUSES:
            if row.figure(status, PERSONS) is None:
                raise row.refusal(status, Text("it is empty. Write 0 for nobody.", "den är tom. Skriv 0 för ingen."))
        years.add(row.figure("year") or float(baseline.base_year))
        found[sex].append((int(ages[1]), None if ages[3] else int(ages[2] or ages[1]), row))
    if not all(found.values()) or len(years) > 1:
        raise InputError(
            "The file needs rows for both women and men, all for one year.",
            "Filen behöver rader för både kvinnor och män, alla för samma år.",
        )
    settings: dict[str, Value | None] = {"marital-year": years.pop(), "marital-source": Setting.note(name)}
    for sex, bands in found.items():
        bands.sort(key=lambda band: band[0])
        for (_, last, _), (first, _, row) in pairwise(bands):
            if last != first - 1:
                cause = Text(
                    "the age groups overlap, or leave a gap.", "åldersgrupperna överlappar, eller har en lucka."
                )
                raise row.refusal("age", cause)
        if bands[-1][1] is not None and bands[-1][1] < 95:
            cause = Text("the last group must be open, as 95+.", "den sista gruppen måste vara öppen, som 95+.")
            raise bands[-1][2].refusal("age", cause)
        for column in COLUMNS:
            usual = 1.0 if column.startswith("mortality") else 0.0
            figures = [(first, row.figure(column, PERSONS if column in STATUSES else RATIO)) for first, _, row in bands]
            points = tuple((first, usual if figure is None else figure) for first, figure in figures)
            settings[key_of(column, sex)] = points if any(figure is not None for _, figure in figures) else usual
    return settings
