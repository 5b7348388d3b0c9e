"""A scenario in words: its name, its settings, and what a reader must know about its result."""

from popproj.formatting import COUNT, Format, all_digits
from popproj.model.baseline import MAIN, NO_MIGRATION, Baseline, Status
from popproj.scenarios.advanced.setting import Setting
from popproj.scenarios.describe_moves import caveats_of_moves, changes_of_moves
from popproj.scenarios.levels import Levels
from popproj.scenarios.levers import (
    DWELLINGS,
    HOUSES,
    LEVELS,
    PARTS,
    PAST_PACE,
    PERSONS_PER_DWELLING,
    PHASE_IN,
    SHARE_BUILT,
    SHIFTS,
)
from popproj.scenarios.national import whole_of
from popproj.scenarios.programme import follows_growth, past_pace
from popproj.scenarios.projecting import is_overridden
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import LABELS, Scenario
from popproj.text import Language, Text

STATUS: dict[Status, Text] = {
    "published": Text("Published", "Publicerad"),
    "derived": Text("Derived", "Härledd"),
    "estimated": Text("Estimated", "Skattad"),
}
ESTIMATED_GROUPS = Text(
    "The base population's split into birth-country groups is an estimate.",
    "Startbefolkningens fördelning på födelselandsgrupper är en skattning.",
)
WHAT_IF = Text(
    "A building programme is a what-if more than a forecast: it assumes that the dwellings are built and filled.",
    "Ett byggprogram är mer ett räkneexempel än en prognos: det förutsätter att bostäderna byggs och fylls.",
)
_CALLED_FOR = Text("what the main projection's growth calls for", "det som huvudalternativets tillväxt kräver")
_CHANGE_IN = Text("Change in {what}", "Ändring av {what}")
_IN_SWEDEN = Text("{setting}, all of Sweden", "{setting}, hela Sverige")
_PROGRAMME_OVERRIDDEN = Text(
    "The building programme has no effect, as the levels of net migration say how many move.",
    "Byggprogrammet har ingen verkan, eftersom nivåerna för flyttnettot anger hur många som flyttar.",
)


def is_plain_variant(scenario: Scenario) -> bool:
    return (
        not (any(map(scenario.steers, PARTS)) or scenario.advanced.root or scenario.sweden)
        and scenario.dwellings is None
        and not (scenario.flows or scenario.events)
    )


def variant_label(baseline: Baseline, name: str, language: Language) -> str:
    """An alternative that SCB did not publish says so, beside those that it did."""
    variant = baseline.variants[name]
    label = variant.label(language)
    ours = baseline.official and not variant.official and name != NO_MIGRATION and "popproj" not in label
    return f"{label} (popproj)" if ours else label


def name_of(baseline: Baseline, scenario: Scenario, language: Language) -> str:
    if scenario.name:
        return scenario.name
    if is_plain_variant(scenario):
        return variant_label(baseline, scenario.variant, language)
    return Text("Your scenario", "Ditt scenario")(language)


def national_changes(baseline: Baseline, scenario: Scenario, language: Language) -> list[tuple[str, str]]:
    """What a bundled place's scenario for Sweden changes. An alternative that is chosen for the place overrules its."""
    if not (scenario.sweden and (sweden := whole_of(baseline))):
        return []
    is_overruled = scenario.variant not in (MAIN, NO_MIGRATION)
    return changes_of(sweden, scenario.sweden.changed(variant=MAIN) if is_overruled else scenario.sweden, language)


def changes_of(baseline: Baseline, scenario: Scenario, language: Language) -> list[tuple[str, str]]:
    """What the scenario changes in the main projection, as (setting, value)."""
    national = national_changes(baseline, scenario, language)
    rows = [(_IN_SWEDEN(language, setting=setting), value) for setting, value in national]
    if scenario.variant != MAIN:
        rows.append((LABELS["variant"](language), variant_label(baseline, scenario.variant, language)))
    for lever in SHIFTS:
        if shift := getattr(scenario, lever.name):
            size = ("+" if shift > 0 else "−") + _written(abs(shift), language)
            rows.append((_CHANGE_IN(language, what=lever.label(language).lower()), f"{size} {lever.unit(language)}"))
    if scenario.tfr_shift or scenario.migration_shift:
        rows.append((PHASE_IN.label(language), f"{all_digits(scenario.phase_in, language)} {PHASE_IN.unit(language)}"))
    rows += changes_of_moves(baseline, scenario, language)
    for lever in (*LEVELS, DWELLINGS, HOUSES):
        if (levels := getattr(scenario, lever.name)) is not None:
            rows.append((lever.label(language), f"{_levels_text(levels, language)} {lever.unit(language)}"))
    if scenario.dwellings is not None:
        if follows_growth(scenario):
            rows.append((LABELS["neutral_pace"](language), _CALLED_FOR(language)))
        elif (pace := past_pace(baseline, scenario)) is not None:
            rows.append((PAST_PACE.label(language), f"{COUNT(pace, language)} {PAST_PACE.unit(language)}"))
        rows.append((PERSONS_PER_DWELLING.label(language), all_digits(scenario.persons_per_dwelling, language)))
        if scenario.share_built < 1:
            rows.append((SHARE_BUILT.label(language), Format(percent=True)(scenario.share_built, language)))
    return rows + scenario.advanced.describe(baseline, language)


def changes_text(baseline: Baseline, scenario: Scenario, language: Language) -> str:
    """The baseline and the changes, on one line."""
    changes = [f"{setting}: {value}" for setting, value in changes_of(baseline, scenario, language)]
    return " · ".join([baseline.title(language), *(changes or [baseline.variants[MAIN].label(language)])])


def origin_of(setting: Setting, given: bool) -> Text:
    """Where an advanced setting's value came from."""
    if given:
        return Text("Yours", "Ditt värde")
    if setting.default is None:
        return Text("Not given", "Inte angivet")
    if setting.status is None or setting.source is None:
        return Text("As in the projection", "Som i framskrivningen")
    return Text(*(f"{status}: {source}" for status, source in zip(STATUS[setting.status], setting.source, strict=True)))


def _levels_text(levels: Levels, language: Language) -> str:
    if isinstance(levels, tuple):
        return "; ".join(f"{year}: {_written(level, language)}" for year, level in levels)
    return _written(levels, language)


def _written(number: float, language: Language) -> str:
    return COUNT(number, language) if number == int(number) else all_digits(number, language)


def caveats(result: Result) -> list[Text]:
    """What must go with the figures wherever they are shown."""
    baseline = result.baseline
    found = list(result.warnings)
    if result.years[-1] > baseline.horizon:
        found.append(
            Text(
                f"The years after {baseline.horizon} are not official: fertility and migration are held, "
                "and death rates fall on at their last pace.",
                f"Åren efter {baseline.horizon} är inte officiella: fruktsamhet och migration ligger fast, "
                "och dödstalen fortsätter att sjunka i samma takt.",
            )
        )
    if is_overridden(baseline, result.scenario):
        found.append(
            Text(
                "The variant has no effect, as the given levels take the place of what it changes.",
                "Alternativet har ingen verkan, eftersom de angivna nivåerna ersätter det som det ändrar.",
            )
        )
    if result.scenario.dwellings is not None:
        found.append(WHAT_IF if result.scenario.net_migration is None else _PROGRAMME_OVERRIDDEN)
    found += caveats_of_moves(result)
    if baseline.groups_estimated:
        found.append(ESTIMATED_GROUPS)
    return found
