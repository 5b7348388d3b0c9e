"""SCB's fertility model for women born in Sweden: first, second, third and later births, cohort by cohort."""

from functools import cache
from typing import NamedTuple

import numpy as np

from popproj.methods.cohorts import AGES, by_cohort, by_period, mean_age, pattern_of, postponed
from popproj.methods.published import table
from popproj.model.arrays import TINY, Array, held

ORDERS = 4
MOST_CATCHING_UP = 3.0
"""A cohort's remaining births of an order are at most this many times what is usual from its age on."""


class Families(NamedTuple):
    shares: Array
    """[order]: the births of each order per woman."""
    first_birth_age: float


@cache
def transitions() -> Array:
    """[order − 2, age at the previous birth, age at this one]: SCB's p(j, x − j)."""
    printed = table("birth_transitions").filter(like="after_").to_numpy().reshape(ORDERS - 1, len(AGES), -1)
    previous, waited = np.indices(printed.shape[1:])
    kernels = np.zeros((ORDERS - 1, len(AGES), len(AGES) + printed.shape[2]))
    kernels[:, previous, previous + waited] = printed
    return kernels[..., : len(AGES)]


def split_by_order(rates: Array) -> Array:
    """[order, ..., age]: the rates by order that sum to `rates` and follow from each other by the transitions."""
    orders = np.zeros((ORDERS, *rates.shape))
    for age in range(len(AGES)):
        # A next birth in the same calendar year is rare. Without it, each age follows from the earlier ones.
        later = np.einsum("o...j,oj->o...", orders[:-1, ..., :age], transitions()[:, :age, age])
        later *= np.minimum(rates[..., age] / (later.sum(axis=0) + TINY), 1)
        orders[1:, ..., age] = later
        orders[0, ..., age] = np.maximum(rates[..., age] - later.sum(axis=0), 0)
    return orders


def first_birth_pattern(age: float) -> Array:
    """[age]: first births as SCB's rates for 2011 imply them, moved to a mean age."""
    rates = table("fertility_by_age").query("year == 2011")["rate"].to_numpy()
    printed = pattern_of(split_by_order(rates)[0])
    pattern = printed
    shift = 0.0
    for _ in range(12):  # a pattern loses its tail at either end of the fertile ages, so one move falls short
        shift += age - float(mean_age(pattern))
        pattern = postponed(printed, shift)
    return pattern


def finish_cohorts(totals: Array, first_births: Array, so_far: Array, to_come: Array) -> Array:
    """[order, cohort, age]: the births so far, and the rest of each order's total spread over the ages to come.

    `totals` is [order, cohort], and `to_come` is 1 at the ages that a cohort has yet to live. First births are spread
    by `first_births`, and each later order by v(x) = Σ f(j) · p(j, x − j) over the order before it.
    """
    orders = so_far * (1 - to_come)
    for order in range(ORDERS):
        weights = pattern_of(orders[order - 1] @ transitions()[order - 1]) if order else first_births
        weights = weights * to_come
        most = MOST_CATCHING_UP * totals[order] * weights.sum(axis=-1)
        remaining = np.clip(totals[order] - orders[order].sum(axis=-1), 0, most)
        orders[order] += remaining[:, None] * pattern_of(weights)
    return orders


def period_rates(past: Array, own: Array, usual: Families, wanted: Families, from_age: int, settling: int) -> Array:
    """[year, age]: `own`, changed as much as SCB's model changes when it goes from `usual` to `wanted` families.

    `past` has the rates of as many earlier years as there are fertile ages. Women up to `from_age` in the last of
    those years make the whole change, and older ones a part of it, as far as they have births left. The rates leave
    `own` over `settling` years, as SCB adjusts the first years to the latest trend; each cohort makes up for it later.
    """
    span = len(AGES)
    years = len(own) + len(AGES)

    def cohorts_of(earlier: Array, later: Array) -> Array:
        """The cohorts that are fertile in any of the years of `own`."""
        return by_cohort(np.vstack([earlier, later]))[span : 2 * span + len(own) - 1]

    own_rates = cohorts_of(past, held(own, years))
    elapsed = cohorts_of(np.zeros_like(past), np.indices((years, span))[0] + 1.0)
    to_come = np.minimum(elapsed, 1)

    own_orders = split_by_order(own_rates)
    remaining = own_rates * to_come
    first_births = first_birth_pattern(usual.first_birth_age)
    way = np.minimum(to_come @ first_births / (first_births[from_age < AGES].sum() + TINY), 1)

    def modelled(families: Families) -> Array:
        totals = own_orders.sum(axis=-1) + way * (families.shares - usual.shares)[:, None]
        orders = finish_cohorts(totals, first_birth_pattern(families.first_birth_age), own_orders, to_come)
        return np.asarray(orders.sum(axis=0) * to_come)

    changed = remaining + modelled(wanted) - modelled(usual)
    settled = np.minimum(elapsed / max(settling, 1), 1) * way[:, None]
    kept = (1 - settled) * remaining
    new = settled * np.maximum(changed, 0)
    scale = (changed.sum(axis=-1) - kept.sum(axis=-1)) / (new.sum(axis=-1) + TINY)
    return by_period(kept + np.clip(scale, 0, MOST_CATCHING_UP)[:, None] * new)
