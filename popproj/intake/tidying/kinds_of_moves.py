"""Choosing, among a table's kinds of moves, those that count each move once."""

from popproj.errors import InputError, Remedy
from popproj.intake.notes import Notes, listing
from popproj.intake.vocabulary.measure_names import (
    BETWEEN_COUNTIES,
    BETWEEN_MUNICIPALITIES,
    MEASURES,
    WITHIN_COUNTY,
    WITHIN_MUNICIPALITY,
    Content,
)
from popproj.text import Text

_ALL_MOVES = {"domestic_in": "in_moves", "domestic_out": "out_moves"}
_WHOLE = 0
_BEYOND_MUNICIPALITY = ({WITHIN_COUNTY, BETWEEN_COUNTIES}, {BETWEEN_MUNICIPALITIES})


def without_needless_moves(
    contents: list[Content | None], labels: list[str], stated: str | None, notes: Notes
) -> list[Content | None]:
    """A net is needless beside moves in and out. Parts serve only together, and if the whole is lacking."""
    parts = {measure: {x.part for x in contents if x and x.measure == measure} for measure in _ALL_MOVES}
    serving = {measure: _serving(each) for measure, each in parts.items()}
    lone = [bool(x and x.part and not serving[x.measure]) for x in contents]
    if left := listing(label for label, is_lone in zip(labels, lone, strict=True) if is_lone):
        if not any(x and not is_lone for x, is_lone in zip(contents, lone, strict=True)):
            return _parts_as_whole(contents, left, stated, notes)
        notes.warn(
            f"only a part of the domestic moves, and so left out: {left}.",
            f"bara en del av de inrikes flyttningarna, och därför utelämnat: {left}.",
        )
    inner = (x and x.part == WITHIN_MUNICIPALITY and _WHOLE in parts[x.measure] for x in contents)
    if left := listing(label for label, is_inner in zip(labels, inner, strict=True) if is_inner):
        notes.warn(
            f"the domestic moves are taken to include {left}. If they do not, add those to them.",
            f"de inrikes flyttningarna antas omfatta {left}. Om de inte gör det, lägg till dem.",
        )
    present = {x.measure for x in contents if x}
    has_gross = all(present & {*pair} for pair in _ALL_MOVES.items()) and stated != "net_moves"

    def is_needless(content: Content) -> bool:
        if content.measure == "net_moves":
            return has_gross
        return bool(content.part) and content.part not in serving[content.measure]

    return [None if not x or is_needless(x) else x for x in contents]


def _serving(parts: set[int]) -> set[int]:
    """The parts that make up all domestic moves, or none if some are lacking. Only a district has moves within."""
    if _WHOLE in parts:
        return {_WHOLE}
    beyond = next((each for each in _BEYOND_MUNICIPALITY if each <= parts), None)
    # Beside other counties, "other municipalities" may be only those of the same county.
    if beyond is None or (beyond == {BETWEEN_MUNICIPALITIES} and BETWEEN_COUNTIES in parts):
        return set()
    return beyond | (parts & {WITHIN_MUNICIPALITY})


def _parts_as_whole(
    contents: list[Content | None], left: str, stated: str | None, notes: Notes
) -> list[Content | None]:
    """Some of the domestic moves stand for all of them only if the caller says so."""
    is_within = all(x.part == WITHIN_MUNICIPALITY for x in contents if x)
    if not is_within:
        raise InputError(
            f"{left} is only a part of the domestic moves. Export those within the county and those with other "
            "counties, or all domestic moves.",
            f"{left} är bara en del av de inrikes flyttningarna. Exportera både dem inom länet och dem mot övriga "
            "län, eller alla inrikes flyttningar.",
        )
    if stated not in (*_ALL_MOVES, *_ALL_MOVES.values()):
        choices = {x.measure: MEASURES[x.measure] for x in contents if x}
        raise InputError(
            f"The file has only moves within the municipality ({left}). Export those with other municipalities too.",
            f"Filen har bara flyttningar inom kommunen ({left}). Exportera även dem mot andra kommuner.",
            remedy=Remedy("measure", Text("Read them all the same, as", "Läs dem ändå, som"), choices),
        )
    notes.warn(
        f"the file has only moves within the municipality ({left}). They stand for all, as asked.",
        f"filen har bara flyttningar inom kommunen ({left}). De får gälla för alla, enligt valet.",
    )
    return [
        x and x._replace(measure=x.measure if stated in _ALL_MOVES else _ALL_MOVES[x.measure], part=0) for x in contents
    ]
