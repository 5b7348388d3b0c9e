"""A program that takes a workbook on standard input and prints its visible sheets as JSON.

It runs in a process of its own because calamine lays out a whole sheet before its size can be checked, and ends
the process when memory runs out: two cells in opposite corners of a 2 kB file ask for hundreds of gigabytes.
It imports nothing from popproj, so that it starts at once.
"""

import contextlib
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_BASE_BYTES = 200_000_000
_BYTES_PER_CELL = 120


def _text(value: object) -> str:
    if not isinstance(value, float):
        return str(value).removesuffix(" 00:00:00")
    text = f"{value:.15g}"
    # A workbook's 1.234 is never a thousand and more; a fourth decimal tells the number parser so.
    return text + "0" if text[-4:-3] == "." else text


def main(most_cells: int) -> None:
    """Each distinct text is printed once, and the rows refer to it by position."""
    data = sys.stdin.buffer.read()
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        most_bytes = _BASE_BYTES + len(data) + _BYTES_PER_CELL * most_cells
        # A system may refuse the limit, or have a lower one already.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    texts: dict[str, int] = {}
    sheets = {}
    for about in workbook.sheets_metadata:
        if about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (-1, -1)
            most_cells -= (last_row + 1) * (last_column + 1)
            if most_cells < 0:
                raise MemoryError
            rows = sheet.to_python(skip_empty_area=False)
            sheets[about.name] = [[texts.setdefault(_text(cell), len(texts)) for cell in row] for row in rows]
    print(json.dumps([list(texts), sheets]))


if __name__ == "__main__":
    main(int(sys.argv[1]))
