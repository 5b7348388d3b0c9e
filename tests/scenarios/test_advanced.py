import numpy as np
import pytest

from popproj import InputError, Scenario, load_baseline, project
from popproj.baselines.rounds.round import Round
from popproj.methods import cohorts
from popproj.methods.birth_order import split_by_order
from popproj.methods.published import table
from popproj.reports.model_tables import cohort_table, returns_table
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.advanced.mortality import steps_of_2011
from popproj.scenarios.advanced.reasons import growth_rules
from popproj.scenarios.projecting import inputs_of
from tests.checks import assert_accounts_balance

SCB1986, SCB2012, SCB2016, SCB2026 = (load_baseline(f"scb{year}") for year in (1986, 2012, 2016, 2026))


def run(baseline, settings, **more):
    return project(baseline, Scenario(advanced=settings, **more))


def change(baseline, settings, column):
    return run(baseline, settings).series[column] - project(baseline).series[column]


@pytest.mark.parametrize("baseline", [SCB1986, SCB2012, SCB2026], ids=lambda baseline: baseline.name)
@pytest.mark.parametrize("more", [{}, {"until": 2120, "tfr_shift": 0.2}, {"variant": "no-migration", "until": 2027}])
def test_all_models_run_together(baseline, more):
    settings = {key: "on" for key, model in MODELS.items() if not model.obstacle(baseline)}
    assert_accounts_balance(run(baseline, settings, **more).projection, baseline.boys_share)


def test_scbs_birth_rates_of_2012_split_into_nearly_the_shares_of_its_table_a():
    orders = split_by_order(cohorts.fertile(SCB2012.main.fertility.rates[-1, 0])).sum(axis=1)
    print(orders.round(3))
    assert orders == pytest.approx([0.865, 0.72, 0.24, 0.065], abs=0.03)


@pytest.mark.parametrize("shares", [(86.5, 72, 24, 6.5), (70, 50, 10, 0), (95, 90, 60, 30), (0, 0, 0, 0)])
def test_late_cohorts_have_the_children_that_the_shares_sum_to(shares):
    settings = dict(zip(("first-births", "second-births", "third-births", "fourth-births"), shares, strict=True))
    completed = cohort_table(run(SCB2026, settings, until=2110)).set_index("cohort")["completed_fertility"]
    assert completed.loc[2056:2061].to_numpy() == pytest.approx(sum(shares) / 100, abs=0.002)


def test_a_later_first_birth_lowers_the_period_tfr_for_a_while_but_not_the_cohorts():
    early, late = (run(SCB2026, {"first-birth-age": age, "third-births": 20}) for age in (29, 33))
    assert late.series["tfr"][8] < early.series["tfr"][8] - 0.05
    ends = [cohort_table(result).set_index("cohort").loc[2015] for result in (early, late)]
    own = cohort_table(project(SCB2026)).set_index("cohort").loc[2015, "completed_fertility"]
    added = 0.20 - inputs_of(SCB2026, Scenario(), MODELS["birth-order"]).number("third-births") / 100
    assert [end["completed_fertility"] for end in ends] == pytest.approx([own + added] * 2, abs=0.003)
    assert ends[1]["mean_age"] > ends[0]["mean_age"] + 2.5


@pytest.mark.parametrize(
    ("baseline", "given", "implied"),
    [(SCB2026, {"fourth-births": 20}, {"third-births": 20}), (SCB1986, {"third-births": 7}, {"fourth-births": 7})],
)
def test_shares_that_fit_table_a_run_on_any_round(baseline, given, implied):
    assert inputs_of(baseline, Scenario(advanced=given), MODELS["birth-order"]).given == given | implied
    assert run(baseline, given).projection is run(baseline, given | implied).projection


def test_a_slower_phase_in_delays_a_change_in_fertility():
    quick, slow = (change(SCB2026, {"first-births": 95, "settling-years": years}, "tfr") for years in (2, 12))
    assert quick[1] > 2 * slow[1] > 0 and quick[3] > slow[3] and slow[-1] == pytest.approx(quick[-1], abs=0.001)


def test_added_immigrants_have_the_ages_given():
    added = run(SCB2026, {"more-work": 1000, "ages-work": "29:0,30:1,31:0"}).projection.immigrants
    added = added - project(SCB2026).projection.immigrants
    assert added[0, ..., 30].sum() == pytest.approx(1000) == added[0].sum()


def test_an_unfinished_cohort_is_completed_between_the_two_curves():
    middle = cohorts.pattern_of(np.exp(-(((cohorts.AGES - 29) / 6) ** 2)))
    early, late = cohorts.postponed(middle, -2), cohorts.postponed(middle, 2)
    true = 1.8 * (0.3 * early + 0.7 * late)
    completed = cohorts.complete_cohort(true[:15], 1.8, early, late)
    assert completed.early_weight == pytest.approx(0.3)
    np.testing.assert_allclose(completed.rates, true)


def test_a_groups_tfr_and_immigration_are_as_asked():
    projection = run(SCB2012, {"tfr-of-low-hdi": "2030:2.5", "immigrants-of-eu": 30_000}).projection
    assert (projection.births[-1, 6] / (projection.exposure[-1, 6, 0] + 1e-30)).sum() == pytest.approx(2.5)
    np.testing.assert_allclose(projection.immigrants[:, 2].sum(axis=(1, 2)), 30_000)
    np.testing.assert_array_equal(projection.immigrants[:, 1], project(SCB2012).projection.immigrants[:, 1])


def test_the_sexes_meet_halfway():
    mixed, own = run(SCB2026, {"sexes-alike-after": 20}).projection.immigrants, SCB2026.main.migration.immigration
    np.testing.assert_allclose(mixed[0], own[0])
    np.testing.assert_allclose(mixed[20:, :, 0], own[20:].mean(axis=2))


def test_immigration_follows_the_population_at_the_origin():
    settings = {"origin-of-nordic": "2012:16000000,2060:20000000"}
    free, rated = (
        run(SCB2012, settings | rate).projection.immigrants[:, 1] for rate in ({}, {"origin-rate-of-nordic": 500})
    )
    assert free[-1].sum() == pytest.approx(1.25 * SCB2012.main.migration.immigration[0, 1].sum())
    assert rated[-1].sum() == pytest.approx(10_000)


def test_stepping_down_lowers_life_expectancy_after_ten_years():
    stepped = change(SCB2012, {"pace-share": steps_of_2011(SCB2012)}, "e0_women")
    assert abs(stepped[10]) < 0.02 and stepped[-1] < -1


@pytest.mark.parametrize("pace", [0, 4])
def test_death_rates_fall_at_the_pace_given(pace):
    rates = run(SCB2026, {"pace-women": pace}).projection.death_rate
    np.testing.assert_allclose(rates[:, 0], rates[0, 0] * (1 - pace / 100) ** np.arange(45)[:, None], rtol=1e-6)
    np.testing.assert_allclose(rates[:, 1], project(SCB2026).projection.death_rate[:, 1], rtol=1e-6)


def test_returns_are_near_table_t5_in_the_years_not_fitted_to():
    both = returns_table(run(SCB2012, {"returns": "on"})).merge(table("sweden_born_migration")).query("year > 2016")
    errors = (both["modelled_returns"] / both["immigrants"] - 1).abs()
    print(f"mean {errors.mean():.1%}, largest {errors.max():.1%}")
    assert errors.max() < 0.05


def test_more_emigration_brings_more_returns_from_three_years_on():
    usual, more = (returns_table(run(SCB2026, {"native-emigration": share})) for share in (100, 150))
    gain = (more["native_immigrants"] - usual["native_immigrants"]).to_numpy()
    assert gain[0] == 0 and gain[3] > gain[2] + 3000


def test_a_shift_from_asylum_to_work_shows_in_later_emigration():
    settings = {"more-work": 5000, "more-asylum": -5000}
    np.testing.assert_allclose(change(SCB2026, settings, "immigrants")[1:], 0, atol=1e-6)
    emigrants = change(SCB2026, settings, "emigrants")
    assert 0 < emigrants[1] < emigrants[5] < emigrants[20]


def test_growth_rules_replace_the_reasons_own_paths():
    assert growth_rules() == {"growth-work": 0.5, "growth-asylum": 0, "growth-study": 0.5}
    foreign = SCB2026.main.migration.immigration[:, 1].sum(axis=(1, 2))
    expected = 0.2 * (foreign[0] * 1.005**44 - foreign[-1])
    assert change(SCB2026, {"growth-work": 0.5}, "immigrants")[-1] == pytest.approx(expected)


@pytest.mark.parametrize("alternative", ["A", "C"])
def test_the_asylum_alternatives_of_2016_come_out_of_the_same_mechanism(alternative):
    permits = Round.open("scb2016").table("asylum_permits").pivot(index="year", columns="alternative", values="permits")
    more = (permits[alternative] - permits["B"]).to_dict() | {2021: 0}
    variant = project(SCB2016, Scenario(variant=f"asylum-{alternative.lower()}"))
    np.testing.assert_allclose(
        run(SCB2016, {"more-asylum": more}).series["population"], variant.series["population"], 1e-6
    )


@pytest.mark.parametrize(
    ("baseline", "settings", "cause"),
    [
        (SCB2026, {"second-births": 95}, "further child"),
        (SCB2026, {"first-births": 120}, "between 0 and 100"),
        (SCB2026, {"tfr-of-eu": 2}, "has no setting"),
        (SCB2026, {"unheard-of": 2}, "no advanced setting"),
        (SCB2026, {"marital-year": 1985}, "too far"),
        (SCB1986, {"more-work": 2}, "born abroad"),
    ],
)
def test_bad_settings_name_their_cause(baseline, settings, cause):
    with pytest.raises(InputError, match=cause):
        run(baseline, settings)
