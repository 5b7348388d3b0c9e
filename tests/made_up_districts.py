"""Made-up districts of the bundled Sundsvall, as a planner's files."""

import numpy as np
import orjson
import pandas as pd

from popproj import load_baseline

TOWN = load_baseline("Sundsvall")
GROUPS = {"0-5": 0, "6-15": 6, "16-18": 16, "19-24": 19, "25-44": 25, "45-64": 45, "65-79": 65, "80+": 80}
SHARES = {
    "10 Centrum": (0.2, 0.2, 0.2, 0.2, 0.3, 0.3, 0.3, 0.4),
    "20 Campus": (0.05, 0.05, 0.05, 0.5, 0.2, 0.05, 0.05, 0.05),
    "30 Villastaden": (0.45, 0.45, 0.45, 0.15, 0.25, 0.35, 0.3, 0.25),
    "40 Landet": (0.3, 0.3, 0.3, 0.15, 0.25, 0.3, 0.35, 0.3),
}
BY_GROUP = np.add.reduceat(TOWN.population.sum(axis=(0, 1)), list(GROUPS.values()))


def population(year=2025):
    """One row for each district, and one column for each age group."""
    counts = (np.array(list(SHARES.values())) * BY_GROUP).round().astype(int)
    table = pd.DataFrame(counts, columns=[f"{group} år" for group in GROUPS])
    table.insert(0, "År", year)
    table.insert(0, "Delområde", list(SHARES))
    return table


def in_two_scenarios():
    """A table that the reader has to ask about. Only the low scenario adds up to the municipality."""
    low = population().melt(["Delområde", "År"], var_name="Ålder", value_name="Folkmängd")
    return pd.concat([low.assign(Scenario="Low"), low.assign(Scenario="High", Folkmängd=2 * low["Folkmängd"])])


def boundaries():
    """A square for each district but the last, side by side and anticlockwise, as GeoJSON has them."""
    squares = [
        [[17 + x / 10, 62 + y / 20] for x, y in ((n, 0), (n + 1, 0), (n + 1, 1), (n, 1), (n, 0))] for n in range(3)
    ]
    features = [
        {"properties": {"name": label[3:]}, "geometry": {"type": "Polygon", "coordinates": [square]}}
        for label, square in zip(SHARES, squares, strict=False)
    ]
    return orjson.dumps({"type": "FeatureCollection", "features": features})


def totals(**lost_by_2015):
    """Each district has kept its share, except for the persons that it lacked in 2015 and has gained evenly since."""
    sizes, town = population().iloc[:, 2:].sum(axis=1), dict(zip(*TOWN.history.known("population"), strict=True))
    rows = [
        (label, year, round(size * town[year] / town[2025] - lost_by_2015.get(label[3:], 0) * (2025 - year) / 10))
        for label, size in zip(SHARES, sizes, strict=True)
        for year in range(2015, 2026)
    ]
    return pd.DataFrame(rows, columns=["Delområde", "År", "Folkmängd"])


def plan(*rows):
    return pd.DataFrame(rows, columns=["Delområde", "År", "Bostäder", "Typ"])


def as_file(table):
    return table.to_csv(index=False).encode()
