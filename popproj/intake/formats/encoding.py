"""Bytes to text, in the encodings that SCB, Windows and spreadsheets write."""

import codecs
import contextlib
import re

from popproj.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_CODE_PAGES = ("Windows-1252", "MacRoman", "CP850")
_SWEDISH = "åäöÅÄÖ"
_GARBLED = re.compile("Ã[¥¤¶…„–]|^ï»¿")


def decode(data: bytes) -> tuple[str, str]:
    """The text and the name of its encoding."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "UTF-8")
    except UnicodeDecodeError:
        if encoding:
            raise _not_text() from None
        text, encoding = _legacy(data.removeprefix(codecs.BOM_UTF8))
    if _GARBLED.search(text):
        # UTF-8 that was once opened as Windows text and saved again.
        with contextlib.suppress(UnicodeError):
            text = text.encode("Windows-1252").decode("UTF-8")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise _not_text()
    return text, encoding or "UTF-8"


def _unmarked_utf16(data: bytes) -> str | None:
    even = data[0:400:2].count(0)
    odd = data[1:400:2].count(0)
    if max(even, odd) <= len(data[:400]) // 4:
        return None
    return "UTF-16-LE" if odd > even else "UTF-16-BE"


def _legacy(data: bytes) -> tuple[str, str]:
    """Nothing marks a code page, so take the one in which the most bytes are Swedish letters."""
    page = max(_CODE_PAGES, key=lambda name: sum(map(data.count, _SWEDISH.encode(name))))
    text = data.decode(page, errors="replace")
    # Rows pasted together from two files can differ in encoding.
    for letter in _SWEDISH:
        text = text.replace(letter.encode().decode(page, errors="replace"), letter)
    return text, page


def _not_text() -> InputError:
    return InputError(
        "The file is damaged or is not a table. Use CSV, Excel, PC-Axis (.px) or JSON-stat.",
        "Filen är skadad eller är ingen tabell. Använd CSV, Excel, PC-Axis (.px) eller JSON-stat.",
    )
