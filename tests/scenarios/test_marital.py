import numpy as np
import pytest

from popproj import InputError, Scenario, load_baseline, project
from popproj.baselines.estimates.marital import marital_settings, marital_template
from popproj.methods import marital
from popproj.methods.marital import DIVORCED, MARRIED, STATUSES, WIDOWED
from popproj.methods.published import table
from popproj.reports.model_tables import marital_table
from popproj.scenarios.advanced.marital import Marital
from tests.made_up import marital_file

SCB2026 = load_baseline("scb2026")


def statuses(content):
    result = project(SCB2026, Scenario(advanced=marital_settings(content, SCB2026, "made up"), migration_shift=30_000))
    return Marital().statuses(result.scenario.advanced.inputs(Marital(), SCB2026), result.projection), result


def test_the_case_of_1985_comes_near_scbs_figures_for_2000():
    ours, printed = (
        rows.query("year == 2000 and age >= 80").groupby("sex")[list(STATUSES)].sum()
        for rows in (marital_table(project(load_baseline("scb1986"))), table("marital_results"))
    )
    print((ours - printed).abs().max().max(), (ours / printed - 1).abs().max().max())
    # SCB printed four age groups in whole thousands, so each sum is unsure by 2,000.
    assert (ours - printed).abs().max().max() <= 2000


def test_married_men_equal_married_women_and_all_add_up_to_the_projection():
    cells, result = statuses(marital_file())
    np.testing.assert_allclose(cells[:, MARRIED, 0].sum(axis=-1), cells[:, MARRIED, 1].sum(axis=-1))
    np.testing.assert_allclose(cells.sum(axis=1), result.projection.population.sum(axis=1), atol=1e-6)
    assert cells.min() >= 0 and not cells[:, MARRIED, :, :15].any()


def test_marriages_and_divorces_do_what_they_should():
    usual, unwed, stable = (statuses(marital_file(**rates))[0][20] for rates in ({}, {"marriages": 0}, {"divorces": 0}))
    assert unwed[MARRIED, :, :35].sum() < 1 < usual[MARRIED, :, :35].sum()
    assert stable[DIVORCED].sum() < 0.7 * usual[DIVORCED].sum()


def test_one_couples_fates_are_scbs():
    single, couples, risk = np.zeros((3, 2, 90)), np.zeros((90, 90)), np.zeros((2, 90))
    couples[70, 67], risk[1, 71], risk[0, 68] = 1000, 0.1, 0.05
    population = np.zeros((2, 90))
    population[1, 71], population[0, 68] = 900, 950
    rates = marital.MaritalRates(np.zeros((3, 90, 3, 90)), np.zeros((90, 90)), np.ones((4, 2, 90)))
    after = marital.next_year(marital.Households(single, couples), rates, risk, population)
    assert (after.couples[71, 68], *after.single[WIDOWED].sum(axis=-1)) == pytest.approx((855, 95, 45))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (marital_template(SCB2026), "Row 2, never_married: it is empty"),
        (marital_file().replace(b"men,40-44", b"men,41-44"), "gap"),
        (marital_file().replace(b"divorces", b"splits"), "not in the template"),
        (b"a,b\n1,2\n", "Start from the template"),
    ],
)
def test_a_faulty_file_names_the_place(content, cause):
    with pytest.raises(InputError, match=cause):
        marital_settings(content, SCB2026, "")


def test_twelve_divorces_in_a_thousand_end_that_share_of_the_marriages_in_a_year():
    usual, stable = (statuses(marital_file(0, divorces))[0][1, MARRIED].sum() for divorces in (12, 0))
    assert 1 - usual / stable == pytest.approx(0.012, abs=0.0003)
