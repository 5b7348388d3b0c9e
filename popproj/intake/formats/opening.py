"""Opening a file: its format is told from its content, never from its name."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple

from popproj.errors import InputError
from popproj.intake.formats.delimited import read_delimited, split_lone_column
from popproj.intake.formats.encoding import decode
from popproj.intake.formats.grid import Grid
from popproj.intake.formats.limits import COMMAND_LINE_LIMITS, Limits
from popproj.intake.formats.workbook import OLD_EXCEL, WORKBOOK_PARTS, damaged, read_workbook

_ZIP = b"PK\x03\x04"
_MOST_PARTS = 5_000
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, LookupError, ValueError, OverflowError)


class Document(NamedTuple):
    """The text of a file that names its own dimensions: PC-Axis or JSON."""

    text: str
    encoding: str
    is_json: bool


def open_file(source: Path | bytes, limits: Limits) -> list[Grid] | Document:
    """The sheets of a workbook or of delimited text, or else the text of a self-describing format."""
    data = _load(source, limits)
    # The first archive may hold a workbook, which is an archive too.
    for _ in range(2):
        if data.startswith(_ZIP):
            data = _unpack(data, limits)
    if data.startswith((_ZIP, OLD_EXCEL)):
        return _not_empty(read_workbook(data, limits), limits)
    text, encoding = decode(data)
    del data
    opening = text[:5000].lstrip()
    if re.match(r'\{\s*["}]|\[\s*[\[{"\]]', opening):
        return Document(text, encoding, is_json=True)
    if re.match(r"[A-Z-]+(\[\w+])?\s*=", opening, re.I) and re.search(r'(?im)^\s*[A-Z-]{4,}\s*=\s*"', opening):
        return Document(text, encoding, is_json=False)
    if re.match(r"(?i)<(\?xml|!doctype|html|table|meta)|%PDF", opening):
        raise _other_format()
    return _not_empty([read_delimited(text, encoding, limits)], limits)


def read_rows(source: Path | bytes, *, limits: Limits = COMMAND_LINE_LIMITS) -> list[list[str]]:
    """The trimmed text cells of a CSV file, or of a workbook's first sheet, in rows of equal length.

    Empty rows are kept, so `rows[0]` is the file's row 1.
    """
    opened = open_file(source, limits)
    if isinstance(opened, Document):
        raise _other_format()
    return [opened[0].row(index) for index in range(len(opened[0].ids))]


def _load(source: Path | bytes, limits: Limits) -> bytes:
    if isinstance(source, bytes):
        limits.check_file(len(source))
        return source
    try:
        limits.check_file(source.stat().st_size)
        with source.open("rb") as file:
            # A pipe has no size to ask for.
            data = file.read() if source.is_file() else file.read(limits.file_bytes + 1)
    except OSError as error:
        raise InputError(
            f"The file cannot be opened: {error.strerror}.", f"Filen går inte att öppna: {error.strerror}."
        ) from None
    limits.check_file(len(data))
    return data


def _unpack(data: bytes, limits: Limits) -> bytes:
    """The one file in a zip archive, which is how SCB ships whole tables. A workbook is left as it is."""
    try:
        if data.count(b"PK\x01\x02") > _MOST_PARTS:
            raise _other_format()
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [part for part in archive.infolist() if not part.is_dir()]
            # Only for these methods does zipfile stop unpacking at the size that a part declares.
            if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
                raise _other_format()
            limits.check_unpacked(sum(part.file_size for part in parts))
            if WORKBOOK_PARTS.intersection(archive.namelist()):
                return data
            parts = [part for part in parts if not part.filename.startswith("__MACOSX/")]
            if len(parts) != 1:
                raise _other_format()
            limits.check_file(parts[0].file_size)
            with archive.open(parts[0]) as file:
                return file.read(parts[0].file_size + 1)
    except InputError:
        raise
    except _DAMAGE:
        raise damaged() from None


def _not_empty(grids: list[Grid], limits: Limits) -> list[Grid]:
    if not any(len(grid.texts) > 1 for grid in grids):
        raise InputError("The file is empty.", "Filen är tom.")
    return [split_lone_column(grid, limits) for grid in grids]


def _other_format() -> InputError:
    return InputError(
        "This format cannot be read (such as HTML, PDF or several files in one archive). "
        "Save the table as .xlsx or CSV.",
        "Formatet går inte att läsa (till exempel HTML, PDF eller flera filer i ett arkiv). "
        "Spara tabellen som .xlsx eller CSV.",
    )
