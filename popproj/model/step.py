"""One year of the cohort-component model. Arrays are [group, sex, age, scenario]."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from popproj.model.arrays import MEN, NATIVE, TINY, WOMEN, Array
from popproj.model.baseline import Convention


class Rates(NamedTuple):
    fertility: Array
    """[group, age, scenario]"""
    death_rate: Array
    immigration: Array
    emigration: Array

    def of_year(self, t: int) -> "Rates":
        """From one scenario's rates for all years, that year's with a scenario axis."""
        return Rates._make(rates[t, ..., None] for rates in self)


class Year(NamedTuple):
    population: Array
    births: Array
    """[mother's group, mother's age, scenario]"""
    deaths: Array
    immigrants: Array
    emigrants: Array
    exposure: Array


def aged(population: Array) -> Array:
    """Last year's population by its age at the end of this year. The open age keeps its own."""
    residents = np.zeros(population.shape, population.dtype)
    residents[:, :, 1:] = population[:, :, :-1]
    residents[:, :, -1] += population[:, :, -1]
    return residents


class Staying(NamedTuple):
    """What a rate z of dying or emigrating means for one person in one year."""

    survival: Array
    """e^−z: the chance that a resident is still there at the year's end."""
    resident_time: Array
    """(1 − e^−z) / z: the years that a resident lives in the country. It is also an entrant's chance of staying."""
    entrant_time: Array
    """1/z + (e^−z − 1) / z²: the years that an immigrant or a newborn lives in the country."""


def staying(leaving: Array) -> Staying:
    minus_z = -TINY - leaving
    survival = np.expm1(minus_z)
    resident_time = survival / minus_z
    survival += 1
    entrant_time = resident_time - 1
    entrant_time /= minus_z
    # Near z = 0 the formula loses its digits to cancellation, so its Taylor series is used there.
    if leaving.min() < 1e-4:
        z = leaving[small := leaving < 1e-4]
        entrant_time[small] = 1 / 2 - z * (1 / 6 - z / 24)
    return Staying(survival, resident_time, entrant_time)


def births_of(fertility: Array, exposure: Array, tfr: Array | None) -> Array:
    """F = M · f, with the rates scaled to the TFR of all women where one is asked for."""
    women = exposure[:, WOMEN]
    births = fertility * women
    if tfr is not None:
        births *= tfr / ((births.sum(axis=0) / (women.sum(axis=0) + TINY)).sum(axis=0) + TINY)
    return births


def sex_shares(boys_share: float) -> Array:
    """[sex]"""
    shares = np.empty(2)
    shares[WOMEN], shares[MEN] = 1 - boys_share, boys_share
    return shares


def newborns_of(births: Array, boys_share: float) -> Array:
    """[sex, scenario]"""
    newborns: Array = sex_shares(boys_share)[:, None] * births.sum(axis=(0, 1))
    return newborns


def competing_risks(residents: Array, rates: Rates, boys_share: float, tfr: Array | None) -> Year:
    """SCB's step: death (m) and emigration (e) compete for residents, immigrants and newborns alike."""
    survival, resident_time, entrant_time = staying(rates.death_rate + rates.emigration)

    exposure = residents * resident_time + rates.immigration * entrant_time
    population = residents * survival + rates.immigration * resident_time

    births = births_of(rates.fertility, exposure, tfr)
    newborns = newborns_of(births, boys_share)
    exposure[NATIVE, :, 0] += newborns * entrant_time[NATIVE, :, 0]
    population[NATIVE, :, 0] += newborns * resident_time[NATIVE, :, 0]

    # SCB splits the losses as m / (m + e) and e / (m + e); the losses are (m + e) · exposure.
    # Its text gives the losses of residents as end − start, a misprint that would make them negative.
    deaths = rates.death_rate * exposure
    emigrants = rates.emigration * exposure
    return Year(population, births, deaths, rates.immigration, emigrants, exposure)


def death_risks(residents: Array, rates: Rates, boys_share: float, tfr: Array | None) -> Year:
    """SCB's step of 1986: deaths are a risk on the year's start, and migrants are counts, added after them."""
    deaths = residents * -np.expm1(-rates.death_rate)
    present = residents - deaths + rates.immigration
    exposure = (residents + np.maximum(present - rates.emigration, 0)) / 2

    births = births_of(rates.fertility, exposure, tfr)
    newborns = newborns_of(births, boys_share)
    deaths[NATIVE, :, 0] = newborns * -np.expm1(-rates.death_rate[NATIVE, :, 0] / 2)
    present[NATIVE, :, 0] += newborns - deaths[NATIVE, :, 0]

    emigrants = np.minimum(rates.emigration, present)
    population = present - emigrants
    return Year(population, births, deaths, rates.immigration, emigrants, (residents + population) / 2)


Step = Callable[[Array, Rates, float, Array | None], Year]
STEPS: dict[Convention, Step] = {"competing-risks": competing_risks, "death-risks": death_risks}
