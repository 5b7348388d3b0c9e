import math

import numpy as np
import pytest

from popproj.model import lifetable
from popproj.model.brass import Brass
from tests.toy import toy_baseline

RATES = toy_baseline(years=3).main.mortality.rates[:, 0]


@pytest.mark.parametrize("age", [0, 65])
def test_life_expectancy_equals_a_table_worked_row_by_row(age):
    m = RATES[0, 0]
    alive, lived = [1.0], []
    for x in range(len(m) - 1):
        alive.append(alive[-1] * math.exp(-(m[x] + m[x + 1]) / 2))
        lived.append(alive[-1] + (0.5 if x else 0.1) * (alive[-2] - alive[-1]))
    expected = (sum(lived[age:]) + alive[-1] * 1.2) / alive[age]
    assert lifetable.life_expectancy(m, np.array(1.2), age) == pytest.approx(expected, rel=1e-12)


def test_a_brass_shift_adds_the_same_to_the_log_odds_at_every_age():
    shifted = lifetable.brass_shift(RATES, np.full((3, 2), 0.4))
    np.testing.assert_allclose(np.log(lifetable.odds_of_death(shifted) / lifetable.odds_of_death(RATES)), 0.4)


@pytest.mark.parametrize("gain", [-25, -9, -0.3, 0, 1e-6, 2, 8, 15])
def test_the_shift_gives_the_life_expectancy_asked_for(gain):
    brass, wanted = Brass(RATES, None), lifetable.life_expectancy(RATES) + gain
    rates = brass.rates(brass.shifts(wanted[..., None]))[..., 0]
    np.testing.assert_allclose(lifetable.life_expectancy(rates), wanted, atol=1e-3)


def test_a_table_without_deaths_cannot_be_shifted_and_stays_finite():
    brass = Brass(RATES * 0, None)
    assert not brass.rates(brass.shifts(np.full((3, 2, 1), 80.0))).any()


@pytest.mark.parametrize("remaining", [None, np.full((3, 2), 1.2)])
def test_life_expectancy_from_the_odds_equals_that_from_the_rates(remaining):
    from_odds = lifetable.life_expectancy_from(lifetable.odds_of_death(RATES), remaining)
    np.testing.assert_allclose(from_odds, lifetable.life_expectancy(RATES, remaining), rtol=1e-13)
