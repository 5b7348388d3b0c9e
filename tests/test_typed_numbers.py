import random

import numpy as np
import pytest

from popproj import InputError, Scenario
from popproj.scenarios.levels import parse_levels
from popproj.typed_numbers import (
    CHILDREN,
    FRACTION,
    NUMBER,
    PERCENT,
    PERSONS,
    PERSONS_A_YEAR,
    YEARS,
    parse_number,
    parse_whole,
    write_number,
)


@pytest.mark.parametrize(
    ("typed", "unit", "language", "number"),
    [
        ("1,42", CHILDREN, "en", 1.42),
        ("1,425", CHILDREN, "en", 1.425),
        ("1.425 barn", CHILDREN, "sv", 1.425),
        ("− 0,3", CHILDREN, None, -0.3),
        ("90 år", YEARS, "sv", 90),
        ("100,000", PERSONS, "en", 100_000),
        ("100,000", NUMBER, "en", 100_000),
        ("100,000", PERSONS, None, 100_000),
        ("100.000", PERSONS, "sv", 100_000),
        ("1,234", NUMBER, "sv", 1.234),
        ("1,234,567.5", NUMBER, None, 1_234_567.5),
        ("1.234.567,5", NUMBER, None, 1_234_567.5),
        ("–30\u00a0000", PERSONS_A_YEAR, "sv", -30_000),
        ("+30\u202f000 persons a year", PERSONS_A_YEAR, "en", 30_000),
        ("12,3 miljoner", PERSONS, "sv", 12_300_000),
        ("12.345 million people", PERSONS, "en", 12_345_000),
        ("30k", PERSONS, None, 30_000),
        ("1.2E7", PERSONS, None, 12_000_000),
        ("83 %", PERCENT, None, 83),
        ("8,3%", FRACTION, None, 0.083),
        ("0.083", FRACTION, None, 0.083),
        (np.float32(0.5), NUMBER, None, 0.5),
    ],
)
def test_what_is_read(typed, unit, language, number):
    assert parse_number(typed, unit, language) == number


@pytest.mark.parametrize(
    ("typed", "unit", "language", "cause"),
    [
        ("-1%", CHILDREN, None, "percentage. Give a number in children per woman"),
        ("5 procent", PERSONS, "sv", "percentage"),
        ("90 years", CHILDREN, "en", "not a number in children per woman"),
        ("1,234", NUMBER, None, "ambiguous.*1234 or 1,2340"),
        ("1.234", NUMBER, "sv", "ambiguous"),
        ("100,000", PERSONS, "sv", "ambiguous.*100000 or 100"),
        ("12.500", PERSONS, "en", "ambiguous.*12500 or 12.5"),
        *((text, PERSONS, None, "not a number") for text in ("", "1 5", "1,2,3", "12-15", "--1", "nan", "1e99", ".")),
        *((value, NUMBER, None, "not a number") for value in (True, None, np.inf, np.nan, 10**400, [1])),
    ],
)
def test_what_is_refused(typed, unit, language, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(typed, unit, language)


def test_whole_numbers():
    assert parse_whole("2 030") == 2030
    with pytest.raises(InputError, match="not a whole number"):
        parse_whole("20,5")


def test_a_written_number_reads_back_in_every_unit():
    draw = random.Random(1)
    for _ in range(500):
        number = round(draw.uniform(-1, 1), draw.randint(1, 17)) * 10 ** draw.randint(-9, 17)
        number = draw.choice([number, round(number, 3)])
        assert write_number(number) == np.format_float_positional(number + 0.0, trim="-")
        assert {parse_number(write_number(number), unit) for unit in (NUMBER, PERSONS, CHILDREN)} == {number}


def test_a_percentage_is_no_shift():
    with pytest.raises(InputError, match="tfr-shift: '-1%' is a percentage"):
        Scenario(tfr_shift="-1%")


@pytest.mark.parametrize(("language", "number"), [("en", 1250), ("sv", 1.25)])
def test_levels_are_read_in_the_language_of_the_page(language, number):
    assert parse_levels("1,250", NUMBER, language) == number
    assert parse_levels({2030: "1,250"}, NUMBER, language) == ((2030, number),)
