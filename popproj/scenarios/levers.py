"""The registry of levers, which drives the sliders, the link, the command's flags and validation."""

from dataclasses import dataclass
from typing import Literal

from popproj.errors import InputError
from popproj.formatting import all_digits
from popproj.methods import housing
from popproj.model.baseline import Baseline
from popproj.text import Language, Text
from popproj.typed_numbers import CHILDREN, FRACTION, PERSONS, PERSONS_A_YEAR, YEARS, Unit

Part = Literal["fertility", "mortality", "migration"]
PARTS: tuple[Part, ...] = ("fertility", "mortality", "migration")


def _written(numbers: tuple[float, ...], language: Language) -> list[str]:
    return [all_digits(number, language) for number in numbers]


@dataclass(frozen=True)
class Lever:
    name: str
    """The scenario's field. With hyphens it is the flag and the link's parameter."""
    part: Part
    label: Text
    measured_in: Unit
    help: Text
    lowest: float
    highest: float
    step: float
    reach: float = 0
    """How far a shift's slider goes each way. Values beyond it can be typed."""

    @property
    def key(self) -> str:
        return self.name.replace("_", "-")

    @property
    def unit(self) -> Text:
        return self.measured_in.name

    @property
    def counts_persons(self) -> bool:
        return self.part == "migration"

    @property
    def decimals(self) -> int:
        """How finely a level that is worked out is given: well within what a projection is steered to."""
        return {"fertility": 4, "mortality": 3, "migration": 0}[self.part]

    def check(self, value: float) -> float:
        if not self.lowest <= value <= self.highest:
            numbers = (self.lowest, self.highest, value)
            en = "must be between {} and {} ({unit}), not {}.".format(*_written(numbers, "en"), unit=self.unit.en)
            sv = "måste ligga mellan {} och {} ({unit}), inte {}.".format(*_written(numbers, "sv"), unit=self.unit.sv)
            raise InputError(
                f"{self.label.en}: the value {en}",
                f"{self.label.sv}: värdet {sv}",
                for_programs=f"{self.label.en} ({self.key}): the value {en}",
            )
        return value

    def slider(self, baseline: Baseline) -> tuple[float, float]:
        """The slider's reach and step. Migration's follow the baseline's size, so that they suit any area."""
        if not self.counts_persons:
            return self.reach, self.step
        size = max(baseline.population.sum() / 100, baseline.main.migration.immigration[-1].sum(), 50)
        reach = min((digit * 10**power for power in range(1, 6) for digit in (1, 2, 5)), key=lambda r: abs(r - size))
        return reach, max(1, reach // 100)


TFR_SHIFT = Lever(
    "tfr_shift",
    "fertility",
    Text("Fertility", "Fruktsamhet"),
    CHILDREN,
    Text(
        "Children per woman added to the total fertility rate (TFR), phased in over the first years.",
        "Barn per kvinna som läggs till den summerade fruktsamheten, infasat under de första åren.",
    ),
    lowest=-2,
    highest=3,
    step=0.01,
    reach=1,
)
E0_SHIFT = Lever(
    "e0_shift",
    "mortality",
    Text("Life expectancy", "Medellivslängd"),
    YEARS,
    Text(
        "Years of life gained by the baseline's horizon, for both sexes; the gain grows evenly.",
        "År som läggs till medellivslängden vid framskrivningens slutår, för båda könen; tillägget växer jämnt.",
    ),
    lowest=-20,
    highest=15,
    step=0.1,
    reach=6,
)
MIGRATION_SHIFT = Lever(
    "migration_shift",
    "migration",
    Text("Net migration", "Flyttnetto"),
    PERSONS_A_YEAR,
    Text(
        "Persons a year added to moves in less moves out, phased in over the first years.",
        "Personer per år som läggs till inflyttade minus utflyttade, infasat under de första åren.",
    ),
    lowest=-1_000_000,
    highest=1_000_000,
    step=1,
)
TFR = Lever(
    "tfr",
    "fertility",
    Text("Total fertility rate", "Summerad fruktsamhet"),
    CHILDREN,
    Text(
        "The children a woman would have if the year's birth rates held all her life.",
        "Antalet barn en kvinna skulle få om årets fruktsamhet gällde hela hennes liv.",
    ),
    lowest=0,
    highest=6,
    step=0.01,
)
E0_WOMEN, E0_MEN = (
    Lever(
        f"e0_{sex.en}",
        "mortality",
        Text(f"Life expectancy, {sex.en}", f"Medellivslängd, {sex.sv}"),
        YEARS,
        Text(
            f"The years a newborn {child.en} would live if the year's death rates held for life.",
            f"Antalet år en nyfödd {child.sv} skulle leva om årets dödstal gällde hela livet.",
        ),
        lowest=50,
        highest=105,
        step=0.1,
    )
    for sex, child in (
        (Text("women", "kvinnor"), Text("girl", "flicka")),
        (Text("men", "män"), Text("boy", "pojke")),
    )
)
NET_MIGRATION = Lever(
    "net_migration",
    "migration",
    MIGRATION_SHIFT.label,
    PERSONS_A_YEAR,
    Text(
        "Moves in less moves out. At zero as many arrive as leave, which differs from no migration.",
        "Inflyttade minus utflyttade. Vid noll kommer lika många som flyttar, vilket skiljer sig från ingen migration.",
    ),
    lowest=-1_000_000,
    highest=1_000_000,
    step=1,
)
PHASE_IN = Lever(
    "phase_in",
    "fertility",
    Text("Phase-in", "Infasning"),
    YEARS,
    Text(
        "The years until a shift in fertility or migration has its full size.",
        "Antalet år tills en ändring av fruktsamhet eller migration har full storlek.",
    ),
    lowest=0,
    highest=100,
    step=1,
)

IMMIGRATION, EMIGRATION, DOMESTIC_IN, DOMESTIC_OUT = FLOWS = tuple(
    Lever(name, "migration", label, PERSONS_A_YEAR, help_text, lowest=0, highest=1_000_000, step=1)
    for name, label, help_text in (
        ("immigration", Text("Immigration", "Invandring"), Text("Moves in from abroad.", "Inflyttade från utlandet.")),
        ("emigration", Text("Emigration", "Utvandring"), Text("Moves abroad.", "Utflyttade till utlandet.")),
        (
            "domestic_in",
            Text("Domestic moves in", "Inrikes inflyttning"),
            Text("An area's moves in from the rest of Sweden.", "Områdets inflyttade från övriga Sverige."),
        ),
        (
            "domestic_out",
            Text("Domestic moves out", "Inrikes utflyttning"),
            Text("An area's moves out to the rest of Sweden.", "Områdets utflyttade till övriga Sverige."),
        ),
    )
)
"""These take persons, or per cent of the variant's own path: see `flows.py`."""

DWELLINGS_A_YEAR = Unit(Text("dwellings a year", "bostäder per år"), "count", words=("dwellings", "bostäder", "st"))
DWELLINGS, HOUSES, PAST_PACE = (
    Lever(name, "migration", label, DWELLINGS_A_YEAR, help_text, lowest=0, highest=100_000, step=1)
    for name, label, help_text in (
        (
            "dwellings",
            Text("Building programme", "Byggprogram"),
            Text(
                "An area's dwellings, by the year they are completed. Other years stay as projected.",
                "Områdets bostäder, efter året då de färdigställs. Övriga år följer framskrivningen.",
            ),
        ),
        (
            "houses",
            Text("Of which houses", "Varav småhus"),
            Text(
                "How many of those dwellings are houses. The rest are flats.",
                "Hur många av bostäderna som är småhus. Resten ligger i flerbostadshus.",
            ),
        ),
        (
            "past_pace",
            Text("Past pace of building", "Tidigare byggtakt"),
            Text(
                "Dwellings a year to set the programme against, in place of those that the growth calls for.",
                "Bostäder per år att jämföra programmet med, i stället för dem som tillväxten kräver.",
            ),
        ),
    )
)
PERSONS_PER_DWELLING = Lever(
    "persons_per_dwelling",
    "migration",
    Text("Newcomers per extra dwelling", "Inflyttade per extra bostad"),
    PERSONS._replace(size="small"),
    Text(
        f"Net moves in for each dwelling beyond the neutral pace; {housing.PERSONS_PER_DWELLING:g} by default. "
        "Its other residents already live in the area.",
        "Flyttnetto för varje bostad utöver den neutrala takten. Övriga som flyttar in i den bor redan i området.",
    ),
    lowest=0,
    highest=5,
    step=0.1,
)
SHARE_BUILT = Lever(
    "share_built",
    "migration",
    Text("Share of the plan that is built", "Andel av planen som byggs"),
    FRACTION._replace(name=Text("as a fraction, or with %", "som andel, eller med %")),
    Text(
        "The part of the programme that gets built, such as 0.8 or 80%.",
        "Den del av programmet som blir av, till exempel 0,8 eller 80 %.",
    ),
    lowest=0,
    highest=1,
    step=0.05,
)

SHIFTS = (TFR_SHIFT, E0_SHIFT, MIGRATION_SHIFT)
LEVELS = (TFR, E0_WOMEN, E0_MEN, NET_MIGRATION)
BUILDING = (PAST_PACE, DWELLINGS, HOUSES, PERSONS_PER_DWELLING, SHARE_BUILT)
BY_YEAR = (*LEVELS, DWELLINGS, HOUSES)
"""The levers that take points such as `2030:1.5,2050:1.7`."""
LEVERS = {lever.name: lever for lever in (*SHIFTS, *LEVELS, *FLOWS, PHASE_IN, *BUILDING)}


def shift_of(part: Part) -> Lever:
    return SHIFTS[PARTS.index(part)]


def levels_of(part: Part) -> tuple[Lever, ...]:
    return tuple(lever for lever in LEVELS if lever.part == part)
