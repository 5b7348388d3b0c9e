"""The names that users give to scenarios and services."""

import unicodedata

from popproj.text import without_direction_controls

LONGEST_NAME = 60


def clean_name(name: str) -> str:
    """A name on one line, without characters that no page or spreadsheet can show."""
    name = without_direction_controls(name)
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn", "Zl", "Zp") else c for c in name).strip()
