"""The headings of pasted flows of moves, and a pasted list of events."""

from collections.abc import Sequence

from popproj.intake.plans.by_year import YEAR
from popproj.intake.plans.headings import PERCENT, THOUSAND, Column, Vocabulary, by_headings, find_headings
from popproj.intake.plans.lines import Line, Reading, by_position, is_total, without_notes

_IN, _OUT = "inflytt(?:ning(?:ar)?|ade)|moves in|in ?moves", "utflytt(?:ning(?:ar)?|ade)|moves out|out ?moves"


def _of_kind(kind: str, direction: str) -> str:
    return f"(?:{kind}) (?:{direction})|(?:{direction}) (?:{kind})"


_FLOWS = {
    "immigration": "invandr(?:ing|ingar|are|ade)|immigra(?:tion|nts)|" + _of_kind("utrikes|from abroad", f"{_IN}|in"),
    "emigration": "utvandr(?:ing|ingar|are|ade)|emigra(?:tion|nts)|" + _of_kind("utrikes|abroad", f"{_OUT}|ut|out"),
    "domestic_in": _of_kind("inrikes|domestic", f"{_IN}|in"),
    "domestic_out": _of_kind("inrikes|domestic", f"{_OUT}|ut|out"),
}
_ALL_MOVES = {"immigration": f"|(?:all )?(?:{_IN})", "emigration": f"|(?:all )?(?:{_OUT})"}
_NET = "net(?:to)?|flytt(?:nings)?netto|net (?:moves|migration)|antal(?: personer)?|number|personer|persons|people"
_EVENTS = {
    "name": Column("namn|name|handelse|events?|projekt|project|beskrivning|description"),
    "years": Column(f"{YEAR}|(?:fran|from|forsta|first|start) ?(?:ar|year)?"),
    "last_year": Column("(?:till|to|sista|last|slut|end) ?(?:ar|year)?"),
    "net": Column(f"(?:{_NET})(?: per ar| a year| per year)?"),
    "ages": Column("(?:ald(?:er|rar|ersgrupp)|ages?|age group)(?: (?:eller|or) profile?)?|profile?"),
}


def flow_vocabulary(flows: Sequence[str]) -> Vocabulary:
    """With two flows only, plain moves in and out can mean nothing else."""
    others = _ALL_MOVES if len(flows) == len(_ALL_MOVES) else {}
    columns = {name: Column(_FLOWS[name] + others.get(name, ""), (PERCENT, THOUSAND)) for name in flows}
    return {"year": Column(YEAR), **columns}


def pasted_events(lines: Sequence[Line], columns: Sequence[str]) -> Reading:
    """`columns` are the table's, from the cell that was pasted into. The first and the last year may stand apart."""
    table = find_headings(without_notes(lines), _EVENTS)
    if table is None or not {"years", "net"} <= set(table.columns):
        return by_position(lines, columns)
    reading = by_headings(table)
    reading.keep([at for at, row in enumerate(reading.rows) if row["years"] or not is_total(row.get("name", ""))])
    for row in reading.rows:
        if last := row.pop("last_year", ""):
            row["years"] += f"–{last}"
    return reading
