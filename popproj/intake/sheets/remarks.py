"""What the lines above and below a table declare about its figures."""

import re
from collections.abc import Sequence

from popproj.intake.vocabulary.spelling import fold

REFERENCE_TIME = r"referens(?:tid|datum|tidpunkt)|reference (?:time|period|date)|mattidpunkt"


def declared(lines: Sequence[str], key: str) -> dict[str, str]:
    """The value in "Unit: number", under the empty label.

    SCB's workbooks put the value on the next line, and with several measures each value below its measure's label.
    """
    values: dict[str, str] = {}
    for position, line in enumerate(lines):
        before, colon, after = line.partition(":" if ":" in line else " ")
        if not re.fullmatch(key, fold(before).lstrip("# ")) or not colon:
            continue
        rest = [after.strip()] if after.strip() else list(lines[position + 1 :])
        if rest and not rest[0].endswith(":"):
            values[""] = rest[0]
        while len(rest) > 1 and rest[0].endswith(":") and not rest[1].endswith(":"):
            values.setdefault(rest[0][:-1], rest[1])
            rest = rest[2:]
    return values
