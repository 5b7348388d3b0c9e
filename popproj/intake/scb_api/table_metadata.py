"""What a table in SCB's database holds, as told by its metadata: which variable is which, and what the codes mean."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from popproj.errors import InputError
from popproj.intake.formats import jsonstat
from popproj.intake.vocabulary.labels import (
    ALL_AGES,
    OPEN,
    UNKNOWN_AGE,
    Age,
    fold,
    is_total,
    parse_age,
    parse_period,
    parse_sex,
    role_of_name,
)
from popproj.intake.vocabulary.measure_names import MEASURES, UNSAID, measure_in_title, parse_content
from popproj.intake.vocabulary.regions import Region, parse_region
from popproj.text import Text

Selection = Mapping[str, Sequence[str]]
"""The value codes wanted of each variable."""

_BIRTH_GROUP = re.compile(r"fod(?:else)? ?(?:region|land)|(?:region|country) of birth|birth (?:region|country)")
_SWEDEN = re.compile(r"(?:(?:fodda? i|born in) )?(?:sverige|sweden)|inrikes fodda?|(?:sweden|swedish|native)[- ]born")
_ABROAD = re.compile(r"utrikes fodda?|fodda? (?:i utlandet|utomlands)|foreign[- ]born|born abroad")


class _Extension(BaseModel):
    elimination: bool | None = None


class _Dimension(BaseModel):
    label: str = ""
    extension: _Extension = _Extension()


class _Metadata(BaseModel):
    label: str = ""
    updated: str | None = None
    id: list[str]
    role: dict[str, list[str] | None] = {}
    dimension: dict[str, _Dimension]


class Variable(NamedTuple):
    code: str
    labels: dict[str, str]
    """By value code."""
    optional: bool
    """Whether the server sums over it when it is left out."""

    @property
    def total(self) -> str | None:
        return next((code for code, label in self.labels.items() if is_total(label)), None)


@dataclass(frozen=True)
class Table:
    id: str
    title: str
    updated: str
    """The date, or nothing."""
    variables: Mapping[str, Variable]
    """By role: `measure`, `year`, `group`, `region`, `sex`, `age`; any other by its code."""

    @classmethod
    def of(cls, table: str, metadata: Mapping[str, Any]) -> "Table":
        try:
            parsed = _Metadata.model_validate(metadata)
            variables: dict[str, Variable] = {}
            for code in parsed.id:
                role = _role(code, parsed)
                dimension = parsed.dimension[code]
                variable = Variable(code, jsonstat.categories(metadata, code), bool(dimension.extension.elimination))
                variables[role if role and role not in variables else f"[{code}]"] = variable
        except (ValidationError, InputError, KeyError):
            raise InputError(
                f"SCB's description of {table} cannot be understood.",
                f"SCB:s beskrivning av {table} går inte att tolka.",
            ) from None
        return cls(table, parsed.label, (parsed.updated or "")[:10], variables)

    def labels(self, role: str) -> dict[str, str]:
        return self.variables[role].labels if role in self.variables else {}

    def measures(self) -> dict[str, str]:
        """The content code of each measure. One that two contents claim is left out, rather than guessed."""
        labels = self.labels("measure")
        found = {code: _measure(code, label, self.title if len(labels) == 1 else "") for code, label in labels.items()}
        names = list(found.values())
        return {name: code for code, name in found.items() if name and names.count(name) == 1}

    def years(self) -> dict[int, str]:
        periods = {code: parse_period(label) or parse_period(code) for code, label in self.labels("year").items()}
        return dict(sorted((period.year, code) for code, period in periods.items() if period and not period.month))

    def sexes(self) -> list[str]:
        """The codes of women and men, or none."""
        codes = {parse_sex(label): code for code, label in self.labels("sex").items()}
        return [codes[0], codes[1]] if {0, 1} <= codes.keys() else []

    def ages(self) -> dict[int, str]:
        """Single ages, between the open classes at either end, which count as their nearest age.

        Totals and bands are left out, so that nobody is counted twice. Ages with a gap give nothing.
        """
        bands = self._age_codes()
        ages = {age.low: code for age, code in bands.items() if age.low == age.high}
        if not ages or len(ages) != max(ages) - min(ages) + 1:
            return {}
        ends = {min(ages) - 1: Age(0, min(ages) - 1), max(ages) + 1: Age(max(ages) + 1, OPEN)}
        return dict(sorted((ages | {age: bands[band] for age, band in ends.items() if band in bands}).items()))

    def age_bands(self) -> dict[Age, str]:
        """The age groups from the youngest, or none unless they hold each age once."""
        bands = dict(sorted(self._age_codes().items()))
        is_whole = [*(age.low for age in bands), OPEN + 1] == [0, *(age.high + 1 for age in bands)]
        return bands if is_whole else {}

    def _age_codes(self) -> dict[Age, str]:
        codes: dict[Age, str] = {}
        for code, label in self.labels("age").items():
            if (age := parse_age(label) or parse_age(code)) and age not in (ALL_AGES, UNKNOWN_AGE):
                codes.setdefault(age, code)
        return codes

    def groups(self) -> dict[str, str]:
        """The labels of the birth groups by code, Sweden first and without sums; none if Sweden is not among them."""
        labels = {code: label for code, label in self.labels("group").items() if not is_total(label)}
        if len(labels) > 2:
            labels = {code: label for code, label in labels.items() if not _ABROAD.fullmatch(fold(label))}
        sweden = {code: label for code, label in labels.items() if _SWEDEN.fullmatch(fold(label))}
        return sweden | labels if len(sweden) == 1 else {}

    def regions(self) -> dict[Region, str]:
        return {parse_region(label, code): code for code, label in self.labels("region").items()}

    def region_code(self, code: str) -> str | None:
        """The table's own code for the region that SCB's regional division gives this one."""
        return next((own for region, own in self.regions().items() if region.code == code), None)

    def selection(self, chosen: Selection) -> Selection:
        """The values `chosen` by role, in that order, and then what makes up the total of each other variable.

        That is its own total if it has one. If not, the server sums over it where it can, and else all values are
        selected.
        """
        others = (variable for role, variable in self.variables.items() if role not in chosen)
        return {self.variables[role].code: codes for role, codes in chosen.items()} | {
            variable.code: [variable.total] if variable.total else list(variable.labels)
            for variable in others
            if variable.total or not variable.optional
        }

    def lacking(self, what: Text) -> InputError:
        return InputError(f"{self.id} lacks {what.en}.", f"{self.id} saknar {what.sv}.")


def _role(code: str, metadata: _Metadata) -> str | None:
    for said, role in (("time", "year"), ("metric", "measure")):
        if code in (metadata.role.get(said) or ()):
            return role
    names = (metadata.dimension[code].label, code)
    if any(_BIRTH_GROUP.search(fold(name)) for name in names):
        return "group"
    return next(filter(None, map(role_of_name, names)), None)


def _measure(code: str, label: str, title: str) -> str | None:
    """The label decides. Only where it says nothing, like "Antal", do the title and then a known code speak."""
    content = parse_content(re.sub(r"(?i)\bpopulation size\b", "population", label))
    said = content.measure if content else None
    if said == UNSAID:
        said = measure_in_title(title)
    if said is None and (content := parse_content(code)):
        said = content.measure
    return said if said in MEASURES else None
