"""How often people move between places, where no file says so."""

import numpy as np

from popproj.model.arrays import TINY, Array

STUDENT_POWER = 0.5


def moving_rate(size: float, ages: int = 101) -> Array:
    """[age]: an assumed rate of moving to the rest of Sweden, on Rogers and Castro's model schedule.

    It has a peak for young adults and an echo for their children. Some 5 % leave an area of 30,000 in a year, and
    fewer leave a larger one, since more of the moves stay within it.
    """
    age = np.arange(ages)
    young_adults = 0.26 * np.exp(-0.12 * (age - 20) - np.exp(-0.6 * (age - 20)))
    schedule = 0.06 * np.exp(-0.09 * age) + young_adults + 0.008
    rate: Array = schedule / schedule[:85].mean() * min(0.05 * (size / 30_000) ** -0.2, 0.06)
    return rate


def tilt(arrivals: Array, departures: Array, net: Array) -> Array:
    """The factor k for which `arrivals` times k less `departures` over k is `net`."""
    gross = np.sqrt(net**2 + 4 * arrivals * departures)
    return np.asarray((gross + net) / 2 / arrivals)


def student_shape(women: Array) -> Array:
    """[age, place]: factors on fertility, from `women` by [age, place].

    It is assumed that where women in their twenties are many, they are students, and have their children later.
    """
    shares = (women + TINY) / (women + TINY).sum(axis=1, keepdims=True)
    surplus = np.clip(shares[20:28].mean(axis=0) / shares[30:45].mean(axis=0), 0.25, 25)
    return np.asarray(surplus ** (-STUDENT_POWER * np.interp(np.arange(len(women)), (25, 33), (1, 0))[:, None]))
