"""Workbooks: Excel (.xlsx, .xls, .xlsb) and OpenDocument (.ods)."""

import json
import re
import subprocess
import sys
from pathlib import Path

from popproj.errors import InputError
from popproj.intake.formats.grid import Grid, build_grid
from popproj.intake.formats.limits import MAX_SHEETS, Limits, too_many
from popproj.text import Text

WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
"""A zip archive with one of these is a workbook."""
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_READER = Path(__file__).with_name("calamine_process.py")
_OUT_OF_MEMORY = re.compile(rb"MemoryError|memory allocation")
_CELLS_A_SECOND = 50_000  # Far slower than any sound workbook is read.


def read_workbook(data: bytes, limits: Limits) -> list[Grid]:
    """The visible sheets that hold anything."""
    command = [sys.executable, "-P", str(_READER), str(limits.cells)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=10 + limits.cells / _CELLS_A_SECOND)
    except subprocess.TimeoutExpired:
        raise damaged() from None
    if done.returncode:
        raise too_many(Text("cells", "celler"), limits.cells) if _OUT_OF_MEMORY.search(done.stderr) else damaged()
    texts, sheets = json.loads(done.stdout)
    if len(sheets) > MAX_SHEETS:
        raise too_many(Text("sheets", "blad"), MAX_SHEETS)
    limits.check_texts(len(texts))
    is_excel = b"opendocument" not in data[:200]
    format = Text("Excel workbook", "Excel-arbetsbok") if is_excel else Text("OpenDocument", "OpenDocument")
    grids = (
        build_grid(([texts[position] for position in row] for row in rows), limits, format, name)
        for name, rows in sheets.items()
    )
    return [grid for grid in grids if len(grid.texts) > 1]


def damaged() -> InputError:
    return InputError(
        "The workbook or archive is damaged, or has a password. Download it again, or save it again as .xlsx or CSV.",
        "Arbetsboken eller arkivet är skadat eller har lösenord. Hämta filen igen, eller spara om den som .xlsx "
        "eller CSV.",
    )
