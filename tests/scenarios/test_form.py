import pytest

from popproj import InputError, Scenario, load_baseline, project
from popproj.reports.model_results import results_of
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.advanced.form import (
    AT,
    CellErrors,
    form_of,
    with_box,
    with_settings,
    with_table,
)

SCB1986, SCB2012, SCB2026 = (load_baseline(f"scb{year}") for year in (1986, 2012, 2026))
PACE, TFR = "mortality-pace:pace", "groups:tfr-of"
MODELS_ON = [
    pytest.param(baseline, key, id=f"{baseline.name}-{key}")
    for baseline in (SCB1986, SCB2012, SCB2026)
    for key, model in MODELS.items()
    if not model.obstacle(baseline)
]


def table_of(key, scenario=None):
    return next(t for t in form_of(SCB2026, scenario or Scenario(), key.partition(":")[0]).tables if t.key == key)


@pytest.mark.parametrize(("baseline", "key"), MODELS_ON)
def test_a_form_sent_back_untouched_changes_nothing(baseline, key):
    scenario = Scenario(name="Mine")
    form = form_of(baseline, scenario, key)
    for box in form.boxes:
        assert with_box(baseline, scenario, box.key, box.text("sv"), "sv") == scenario
    for table in form.tables:
        assert with_table(baseline, scenario, table.key, [*table.rows("sv"), {}], "sv") == scenario
    for _, settings in form.shortcuts:
        changed = with_settings(baseline, scenario, settings)
        assert form_of(baseline, changed, key).in_use
        assert with_settings(baseline, changed, dict.fromkeys(changed.advanced.of(MODELS[key]))) == scenario


@pytest.mark.parametrize(("baseline", "key"), MODELS_ON)
def test_every_model_has_something_to_show(baseline, key):
    for until in (None, baseline.base_year + 1):
        results = results_of(project(baseline, Scenario(until=until)), key)
        assert results.charts or results.notes
        assert all(len(each.x) == len(each.y) > 0 for chart in results.charts for each in chart.series)
        assert all(len(row) == len(table.header) for table in results.tables for row in table.rows)


def test_a_box_takes_a_number_and_goes_back_to_the_projections_own():
    own = form_of(SCB2026, Scenario(), "birth-order").boxes[0]
    changed = with_box(SCB2026, Scenario(), "first-births", "83,5 %", "sv")
    box = form_of(SCB2026, changed, "birth-order").boxes[0]
    assert changed.advanced.root == {"first-births": 83.5}
    assert (box.text("sv"), box.given, own.given) == ("83,5", True, False)
    for typed in ("", None, own.text("en")):
        assert with_box(SCB2026, changed, "first-births", typed, "en") == Scenario()
    with pytest.raises(InputError, match="at least two children is 62"):
        with_box(SCB2026, Scenario(), "first-births", "50", "en")


def test_only_the_edited_column_becomes_a_setting_and_its_curve_is_what_the_projection_has():
    rows = [*table_of(TFR).rows("en"), {AT: 2065, "tfr-of-foreign": "2.5"}]
    changed = with_table(SCB2026, Scenario(), TFR, rows, "en")
    assert list(changed.advanced.root) == ["tfr-of-foreign"]
    curve, run = table_of(TFR, changed).chart.series[1], project(SCB2026, changed).projection
    assert curve.y[curve.x.index(2065)] == 2.5
    assert curve.y == pytest.approx((run.births[:, 1] / (run.exposure[:, 1, 0] + 1e-30)).sum(axis=1))
    assert with_table(SCB2026, changed, TFR, [], "en") == Scenario()


def test_ages_and_figures_are_read_as_a_spreadsheet_from_scb_has_them():
    cells = [("0 år", "2,0 %", "2,5"), ("100+", "0,5", "−0,1")]
    rows = [dict(zip((AT, "pace-women", "pace-men"), row, strict=True)) for row in cells]
    assert with_table(SCB2026, Scenario(), PACE, rows, "sv").advanced.root == {
        "pace-women": ((0, 2), (100, 0.5)),
        "pace-men": ((0, 2.5), (100, -0.1)),
    }


def test_every_bad_cell_is_named():
    cells = [("2025", "1.5"), ("2030", "many"), ("2030", "9"), ("", "1.5"), ("2040", "5%"), ("2050", "1.5")]
    with pytest.raises(CellErrors, match="Row 1: Give a year from 2026") as refusal:
        with_table(SCB2026, Scenario(), TFR, [{AT: at, "tfr-of-sweden": tfr} for at, tfr in cells], "en")
    causes = {
        (0, AT): "from 2026",
        (1, "tfr-of-sweden"): "not a number",
        (2, AT): "two rows",
        (2, "tfr-of-sweden"): "between 0 and 8",
        (3, AT): "Give a year",
        (4, "tfr-of-sweden"): "percentage",
    }
    assert refusal.value.cells.keys() == causes.keys()
    assert all(cause in refusal.value.cells[cell].en for cell, cause in causes.items())


def test_the_marital_tables_have_scbs_figures_under_the_right_headings():
    persons = form_of(SCB1986, Scenario(), "marital").tables[0]
    by_age, check = results_of(project(SCB1986), "marital").tables
    shown = {column.label.en: column.points[65] for column in persons.columns}
    modelled = dict(zip((heading.en for heading in by_age.header), by_age.rows[0], strict=True))
    assert modelled["Age"].en == "Age 65–69"
    assert modelled["Women, Widowed"] == pytest.approx(shown["Widowed, women"], rel=0.03)
    assert modelled["Men, Married"] == pytest.approx(shown["Married, men"], rel=0.03)
    assert all(abs(ours - scbs) < 2000 for _, ours, scbs in check.rows)
