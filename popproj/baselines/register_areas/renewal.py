"""Renewing a place's figures table by table, so that none is replaced by a poorer one."""

from datetime import date

import numpy as np

from popproj.intake.scb_api.register_figures import PROJECTION, Extract, Figures, Gap
from popproj.intake.scb_api.register_tables import content_of, in_usual_order
from popproj.text import Text

_POORER = Text("SCB's table now lacks figures that it had before.", "SCB:s tabell saknar nu uppgifter som fanns förut.")


def renewed(old: Figures, fetched: date, new: Figures) -> Figures:
    """The new figures, but with each old table that is missing or poorer among them. Its gap then says so."""
    extracts = {extract.table: extract for extract in new.extracts}
    gaps = {gap.table: gap for gap in new.gaps}
    projection = new.projection
    warnings = new.warnings
    kept_before = {gap.table: gap.kept_from for gap in old.gaps}

    def note_kept(table: str) -> None:
        gap = gaps.get(table) or Gap(table=table, content=content_of(table), cause=_POORER, detail=f"{table} has less")
        gaps[table] = gap.model_copy(update={"kept_from": kept_before.get(table) or fetched.isoformat()})

    for extract in old.extracts:
        if extract.table not in extracts or not _covered(extract) <= _covered(extracts[extract.table]):
            extracts[extract.table] = extract
            note_kept(extract.table)
    # A projection that begins earlier is an older one, which a search has found in place of the current.
    if old.projection and (projection is None or projection.years[0] < old.projection.years[0]):
        projection = old.projection
        warnings = old.warnings
        note_kept(PROJECTION)
    ordered = in_usual_order(list(extracts.values()))
    return Figures(extracts=ordered, projection=projection, warnings=warnings, gaps=list(gaps.values()))


def _covered(extract: Extract) -> set[tuple[str, int]]:
    """The measures and years with a figure in every cell. SCB fills a year that it does not have with zeros."""
    cells = np.array(extract.cells, float)
    whole = ~np.isnan(cells).any(axis=(2, 3))
    counted = (cells > 0).any(axis=(0, 2, 3))
    return {(extract.measures[measure], extract.years[year]) for measure, year in np.argwhere(whole & counted)}
