"""What was understood of the files that an area is built from."""

from popproj.baselines import area
from popproj.formatting import COUNT
from popproj.reports.reading_table import Table
from popproj.text import Language, Text


def understood_table(built: area.Area, language: Language) -> Table:
    name = built.baseline.region(language)
    year = built.baseline.base_year
    people = COUNT(built.baseline.population.sum(), language)
    title = Text(
        f"{name} had {people} inhabitants at the end of {year}", f"{name} hade {people} invånare vid slutet av {year}"
    )
    header = [
        Text("Figures", "Uppgift"),
        Text("Years", "År"),
        Text("Detail", "Indelning"),
        Text("Latest", "Senast"),
        Text("File", "Fil"),
    ]
    rows = [
        [
            each.measure(language),
            each.years,
            each.detail(language),
            f"{COUNT(each.latest, language)} ({each.latest_year})",
            each.files,
        ]
        for each in built.understood
    ]
    return Table(title(language), [text(language) for text in header], rows, language)
