"""Which of its years a chart or a table shows."""


def nearest_place(years: range, year: int | None) -> int:
    """The place among the years of the one nearest to `year`; without one, of the last."""
    return len(years) - 1 if year is None else min(max(year - years[0], 0), len(years) - 1)
