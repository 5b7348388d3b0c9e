"""A scenario: a variant, and for each component either a shift or a path of levels."""

from typing import Any, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_serializer,
    field_validator,
    model_validator,
)

from popproj.errors import InputError
from popproj.methods import housing
from popproj.model.baseline import MAIN, Baseline
from popproj.notebook import facts_table
from popproj.scenarios.advanced import Advanced
from popproj.scenarios.budget_groups import parse_groups
from popproj.scenarios.events import Events, parse_events
from popproj.scenarios.flows import FlowLevels, parse_flow
from popproj.scenarios.levels import Levels, parse_levels, parse_year
from popproj.scenarios.levers import BY_YEAR, FLOWS, LEVELS, LEVERS, SHIFTS, Lever, Part, levels_of, shift_of
from popproj.scenarios.names import LONGEST_NAME, clean_name
from popproj.scenarios.service_table import Table, parse_table
from popproj.text import Text
from popproj.typed_numbers import parse_number

LABELS = {name: lever.label for name, lever in LEVERS.items()} | {
    "name": Text("Name", "Namn"),
    "baseline": Text("Projection", "Framskrivning"),
    "variant": Text("Variant", "Alternativ"),
    "until": Text("Last year", "Slutår"),
    "advanced": Text("Advanced assumptions", "Avancerade antaganden"),
    "neutral_pace": Text("Neutral pace of building", "Neutral byggtakt"),
    "events": Text("Events", "Händelser"),
    "services": Text("Services", "Verksamheter"),
    "groups": Text("The budget's age groups", "Budgetens åldersgrupper"),
    "sweden": Text("Scenario for Sweden", "Scenario för Sverige"),
}
"""What a page calls each of a scenario's fields."""
UNSAID_PACE = "past"
"""The `neutral_pace` of a programme in a link or a file that names none."""
_NATIONAL_FIELDS = ("variant", "phase_in", "advanced", "events", *(lever.name for lever in (*SHIFTS, *LEVELS, *FLOWS)))


def named_error(error: ValidationError) -> InputError:
    """The first of pydantic's complaints, as one line that names the field."""
    first = error.errors()[0]
    place = ".".join(str(step)[:40] for step in first["loc"]).replace("_", "-")
    if first["type"] == "extra_forbidden":
        return InputError(f"There is no setting {place!r}.", f"Det finns ingen inställning {place!r}.")
    context = first.get("ctx", {})
    cause = context.get("error")
    if first["type"] == "string_too_long":
        most = context["max_length"]
        cause = InputError(f"Give at most {most} characters.", f"Ange högst {most} tecken.")
    if not isinstance(cause, InputError):
        cause = InputError(f"{first['msg']}.", "Värdet är av fel slag eller ligger utanför gränserna.")
    label = LABELS.get(place.replace("-", "_"), Text(place, place))
    if not place or cause.text.en.startswith(label.en):
        return cause
    return InputError(f"{label.en}: {cause.text.en}", f"{label.sv}: {cause.text.sv}", for_programs=f"{place}: {cause}")


class _Elided(str):
    """Stands in a repr for a value that is too long to show."""

    __repr__ = str.__str__


class Scenario(BaseModel):
    """What to change in a baseline. With no arguments it is the main projection.

    Levels are a number, a mapping of years to numbers, or a text such as `"2030:1.5,2050:1.7"`.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    name: str = Field("", max_length=LONGEST_NAME)
    baseline: str | None = Field(None, max_length=100)
    """The name of the baseline that a stored scenario was made for."""
    variant: str = Field(MAIN, max_length=100)
    until: int | None = None
    tfr_shift: float = 0.0
    e0_shift: float = 0.0
    migration_shift: float = 0.0
    phase_in: float = 10.0
    tfr: Levels | None = None
    e0_women: Levels | None = None
    e0_men: Levels | None = None
    net_migration: Levels | None = None
    immigration: FlowLevels | None = None
    emigration: FlowLevels | None = None
    domestic_in: FlowLevels | None = None
    domestic_out: FlowLevels | None = None
    """The four flows take levels in persons, or in per cent of the variant's own path, such as `"50%"`."""
    events: Events | None = None
    """Texts such as `"2028-2029:1000:20-44:Factory"`, or mappings with `years`, `net`, `ages` and `name`."""
    advanced: Advanced = Advanced()
    neutral_pace: Literal["growth", "past"] = "growth"
    """What a building programme is set against: the dwellings that the main projection's growth calls for, or the past
    pace, as in the links and files that do not say which."""
    past_pace: float | None = None
    """Dwellings a year. If it is given, it is the neutral pace."""
    dwellings: Levels | None = None
    houses: Levels | None = None
    persons_per_dwelling: float = housing.PERSONS_PER_DWELLING
    share_built: float = 1.0
    services: Table | None = None
    """Rows with the columns of a services file. Without them, the starting values."""
    groups: str | None = None
    """The budget table's age groups, as `"0,1-5,80-89,90+"` or a list. Without them, the usual ones."""
    sweden: "Scenario | None" = None
    """For a bundled municipality or county, what is changed for all of Sweden. The place's own changes come on top."""

    def __init__(self, /, **settings: Any) -> None:
        try:
            super().__init__(**settings)
        except ValidationError as error:
            raise named_error(error) from None

    _name = field_validator("name")(clean_name)

    @field_validator("until", mode="before")
    @classmethod
    def _year(cls, value: object) -> int | None:
        return None if value is None else parse_year(value)

    @field_validator(*(name for name, lever in LEVERS.items() if lever not in (*BY_YEAR, *FLOWS)), mode="before")
    @classmethod
    def _number(cls, value: object, info: ValidationInfo) -> float | None:
        if value is None and info.field_name == "past_pace":
            return None
        lever = LEVERS[str(info.field_name)]
        return lever.check(parse_number(value, lever.measured_in))

    @field_validator(*(lever.name for lever in BY_YEAR), mode="before")
    @classmethod
    def _levels(cls, value: object, info: ValidationInfo) -> Levels | None:
        if value is None:
            return None
        lever = LEVERS[str(info.field_name)]
        levels = parse_levels(value, lever.measured_in)
        for level in dict(levels).values() if isinstance(levels, tuple) else [levels]:
            lever.check(level)
        return levels

    @field_validator(*(lever.name for lever in FLOWS), mode="before")
    @classmethod
    def _flow(cls, value: object, info: ValidationInfo) -> FlowLevels | None:
        return None if value is None else parse_flow(value, LEVERS[str(info.field_name)])

    @field_validator("events", mode="plain")
    @classmethod
    def _events(cls, value: object) -> Events | None:
        return None if value is None else parse_events(value)

    @field_validator("services", mode="plain")
    @classmethod
    def _services(cls, value: object) -> Table | None:
        return None if value is None else parse_table(value)

    @field_validator("groups", mode="before")
    @classmethod
    def _groups(cls, value: object) -> str | None:
        return None if value is None else parse_groups(value)

    @field_validator("sweden")
    @classmethod
    def _national_changes(cls, value: "Scenario | None") -> "Scenario | None":
        if value is None:
            return None
        if value.sweden is not None or value.dwellings is not None:
            raise InputError(
                "It cannot have a building programme, or another scenario for Sweden within it.",
                "Det kan inte ha ett byggprogram, eller ännu ett scenario för Sverige i sig.",
            )
        # The years and the services are the place's own.
        changes = Scenario(**{name: getattr(value, name) for name in _NATIONAL_FIELDS})
        return None if changes == Scenario() else changes

    @field_serializer("services", "events")
    def _named_cells(self, rows: Table | Events | None) -> list[dict[str, object]] | None:
        filled = [{name: cell for name, cell in row._asdict().items() if cell not in ("", None)} for row in rows or ()]
        return filled or None

    @model_validator(mode="after")
    def _houses_among_dwellings(self) -> Self:
        if self.houses is not None:
            whole, part = (
                dict(each) if isinstance(each, tuple) else {0: each} for each in (self.dwellings, self.houses)
            )
            if any((total := whole.get(year)) is None or (count or 0) > total for year, count in part.items()):
                raise InputError(
                    "The houses are a part of the dwellings, so each of their years needs at least as many dwellings.",
                    "Småhusen är en del av bostäderna, så varje år med småhus behöver minst lika många bostäder.",
                )
        return self

    @model_validator(mode="after")
    def _shift_or_levels(self) -> Self:
        for lever in LEVELS:
            shift = shift_of(lever.part)
            if getattr(self, lever.name) is not None and getattr(self, shift.name):
                raise InputError(
                    f"{lever.label.en}: give either a change or levels, not both.",
                    f"{lever.label.sv}: ange antingen en ändring eller nivåer, inte båda.",
                    for_programs=f"Give either {shift.key} or {lever.key}, not both.",
                )
        return self

    def __repr_args__(self) -> list[tuple[str, Any]]:
        """Only what differs from the main projection, in the form in which it is typed."""
        settings = self.model_dump(exclude_defaults=True, exclude_none=True)
        for name, value in settings.items():
            if isinstance(value, tuple | list) and name != "events":
                settings[name] = dict(value) if name in LEVERS else _Elided(f"<{len(value)} rows>")
        return list(settings.items())

    def _repr_html_(self) -> str:
        settings = {name: str(value) for name, value in self.__repr_args__()}
        return facts_table("Scenario", settings or {"variant": MAIN})

    def stored_settings(self, mode: Literal["python", "json"]) -> dict[str, Any]:
        """What differs from the main projection, for a link or a file.

        The first links and files had no `neutral_pace`, and set a programme against the past pace. So there it is
        "past" that goes without saying.
        """
        settings = self.model_dump(mode=mode, exclude_defaults=True, exclude_none=True, exclude={"neutral_pace"})
        is_said = self.dwellings is not None and self.neutral_pace != UNSAID_PACE
        return settings | ({"neutral_pace": self.neutral_pace} if is_said else {})

    def changed(self, **settings: Any) -> "Scenario":
        """A checked copy with some settings replaced."""
        return Scenario(**{**dict(self), **settings})

    def made_for_another(self, baseline: Baseline) -> Text | None:
        """A warning if the scenario names another baseline. A user's own is named `NAME~DIGEST`."""
        if self.baseline in (None, baseline.name) or str(self.baseline).rpartition("~")[0] == baseline.name:
            return None
        return Text(
            f"The scenario was made for {self.baseline}, but runs on {baseline.name}.",
            f"Scenariot gjordes för {self.baseline}, men körs på {baseline.name}.",
        )

    @property
    def flows(self) -> dict[Lever, FlowLevels]:
        """Those that are set."""
        return {lever: levels for lever in FLOWS if (levels := getattr(self, lever.name)) is not None}

    def without_moves(self) -> "Scenario":
        """The scenario with its flows and events taken away."""
        return self.changed(events=None, **{lever.name: None for lever in FLOWS})

    def has_levels(self, part: Part) -> bool:
        return any(getattr(self, lever.name) is not None for lever in levels_of(part))

    def steers(self, part: Part) -> bool:
        """Whether a shift or a level takes this component off its own path."""
        return bool(getattr(self, shift_of(part).name)) or self.has_levels(part)

    def without(self, part: Part) -> "Scenario":
        """The scenario with one component's shift and levels taken away."""
        return self.changed(**{shift_of(part).name: 0}, **{lever.name: None for lever in levels_of(part)})

    def for_another_area(self) -> "Scenario":
        """Without the dwellings, places and users that belong to one area. Use rates and costs are kept."""
        rows = [row._replace(capacity=None, users=None) for row in self.services or ()]
        return self.changed(neutral_pace="growth", past_pace=None, dwellings=None, houses=None, services=rows)

    @property
    def content(self) -> str:
        """Equal for two scenarios that differ only in what leaves the population alone, such as their names."""
        of_programme = ("neutral_pace", "past_pace", "persons_per_dwelling", "share_built")
        idle = of_programme if self.dwellings is None else ()
        nameless = self.events and tuple(event._replace(name="") for event in self.events)
        return (self.model_copy(update={"events": nameless}) if nameless else self).model_dump_json(
            exclude={"name", "baseline", "services", "groups", *idle}, exclude_defaults=True, exclude_none=True
        )
