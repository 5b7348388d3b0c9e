"""The names that users give to scenarios and services."""

import unicodedata

LONGEST_NAME = 60


def clean_name(name: str) -> str:
    """A name on one line, without characters that no page or spreadsheet can show."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn", "Zl", "Zp") else c for c in name).strip()
