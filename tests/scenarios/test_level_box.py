import pytest

from popproj import InputError, Scenario, load_baseline, project
from popproj.scenarios.level_box import level_of, with_level

SCB2026 = load_baseline("scb2026")


def last(scenario, part):
    row = project(SCB2026, scenario).summary().iloc[-1]
    levels = {"fertility": row.tfr, "mortality": (row.e0_women + row.e0_men) / 2, "migration": row.net_migration}
    return levels[part]


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario(variant="low-fertility", tfr=2, e0_men=80, net_migration=5),
        Scenario(variant="high-migration", until=2050, phase_in=40, tfr_shift=0.2),
        Scenario(until=2100, advanced={"first-births": 80}),
    ],
)
@pytest.mark.parametrize(
    ("part", "typed", "level", "tolerance"),
    [
        ("fertility", "1,42", 1.42, 0.001),
        ("migration", "30 000", 30_000, 1),
        ("migration", "0", 0, 1),
        ("mortality", "90 år", 90, 0.01),
    ],
)
def test_the_last_year_has_the_typed_level(scenario, part, typed, level, tolerance):
    changed = with_level(SCB2026, scenario, part, typed, "sv")
    shown = level_of(SCB2026, changed, part)
    assert last(changed, part) == pytest.approx(level, abs=tolerance)
    assert shown.value == pytest.approx(level, abs=tolerance) and shown.year == (scenario.until or 2070)
    assert shown.difference == pytest.approx(level - last(Scenario(until=scenario.until), part), abs=tolerance)


@pytest.mark.parametrize("part", ["fertility", "mortality", "migration"])
def test_typing_what_the_box_shows_moves_nothing(part):
    def shown(scenario):
        level = level_of(SCB2026, scenario, part)
        return level.format(level.value, "en")

    moved = Scenario(tfr_shift=-0.2, e0_shift=1, migration_shift=5000)
    assert with_level(SCB2026, moved, part, shown(moved), "en") == moved
    assert with_level(SCB2026, moved, part, shown(Scenario()), "en") == moved.without(part)
    assert with_level(SCB2026, moved, part, "", "en") == moved.without(part)


@pytest.mark.parametrize(("part", "typed"), [("fertility", "-0.3"), ("fertility", "+0.2"), ("mortality", "2")])
def test_a_change_typed_for_a_level_is_refused(part, typed):
    with pytest.raises(InputError, match="give the level in 2070, not a change"):
        with_level(SCB2026, Scenario(), part, typed, "en")


def test_a_refusal_gives_the_range_of_levels():
    """The main projection ends at 1.729, and the shift may be up to 3."""
    with pytest.raises(InputError, match=r"from 0\.00 to 4\.72 "):
        with_level(SCB2026, Scenario(), "fertility", "5", "en")
