"""The report as a Word file, with Word's own styles for headings, lists and tables, so that a planner can edit it."""

import io
import re
from datetime import UTC, datetime
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from popproj.charts import palette
from popproj.charts.chart import AgeChart, title_of
from popproj.reports.pictures import picture
from popproj.reports.reading_table import Table, cell_text
from popproj.reports.report import Block, Charts, Link, Points, Report

_WIDTH = 17.0
"""Of the text on an A4 page, in centimetres."""
_PICTURE_SIZES = {1: (760, 350), 2: (400, 340), 3: (290, 380)}
"""In the pixels of a screen, by the number of charts in the row."""
_PYRAMID_HEIGHT = 420
_LONGEST_URL = 2_000
_NOT_XML = re.compile("[^\t\n\u0020-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_CELL = "Table text"
_STYLES = {
    # Size, bold, colour, and the space before and after, in points.
    "Normal": (10.5, False, palette.TEXT, 0, 6),
    "Title": (24, True, palette.TEXT, 0, 4),
    "Subtitle": (11, False, palette.MUTED, 0, 6),
    "Heading 1": (16, True, palette.MAIN, 16, 6),
    "Caption": (11, True, palette.TEXT, 10, 4),
    "List Bullet": (10.5, False, palette.TEXT, 0, 3),
    "Footer": (9, False, palette.MUTED, 0, 0),
    _CELL: (9, False, palette.TEXT, 2, 2),
}


def word_file(report: Report) -> bytes:
    document = docx.Document()
    _set_up(document, report)
    document.add_paragraph(_plain(report.title), "Title")
    document.add_paragraph(_plain(report.subtitle), "Subtitle")
    for number, section in enumerate(report.sections):
        document.add_heading(section.title).paragraph_format.page_break_before = number == 1
        for block in section.blocks:
            _write(document, block)
            if block is section.blocks[0] and isinstance(block, str):
                document.paragraphs[-1].paragraph_format.keep_with_next = True
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _plain(text: str) -> str:
    """Without the characters that a Word file cannot hold."""
    return _NOT_XML.sub(" ", text)


def _add(parent: Any, tag: str, **attributes: str) -> Any:
    """An element of Word's XML, for what python-docx has no method."""
    element = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})
    parent.append(element)
    return element


def _set_up(document: Document, report: Report) -> None:
    """The page, the styles, the language for the spelling check, and a footer with the title and the page number."""
    page, about = document.sections[0], document.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm((21 - _WIDTH) / 2)
    page.footer_distance = Cm(1)
    about.title, about.author, about.last_modified_by, about.comments = _plain(report.title), "", "", ""
    about.created = about.modified = datetime.now(UTC)
    document.styles.add_style(_CELL, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
    for name, (size, bold, colour, before, after) in _STYLES.items():
        style = document.styles[name]
        # The template's own typefaces, rules and tab stops would otherwise show through.
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = "Calibri", Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour[1:].upper())
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        style.paragraph_format.line_spacing = 1.05
        _add(style.element.rPr, "lang", val={"en": "en-GB", "sv": "sv-SE"}[report.language])
    document.styles["Caption"].paragraph_format.keep_with_next = True
    footer = page.footer.paragraphs[0]
    footer.paragraph_format.tab_stops.add_tab_stop(Cm(_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    footer.add_run(_plain(report.title) + "\t")
    _add(footer._p, "fldSimple", instr="PAGE").append(footer.add_run("1")._r)


def _write(document: Document, block: Block) -> None:
    if isinstance(block, Points):
        for item in block.items:
            document.add_paragraph(_plain(item), "List Bullet")
    elif isinstance(block, Charts):
        _charts(document.add_paragraph(), block)
    elif isinstance(block, Table):
        _table(document, block)
    elif isinstance(block, Link):
        _link(document.add_paragraph(style=_CELL), _plain(block.address))
    else:
        document.add_paragraph(_plain(block))


def _charts(paragraph: Paragraph, row: Charts) -> None:
    charts = list(row.by_key.values())
    width, height = _PICTURE_SIZES[len(charts)]
    if any(isinstance(chart, AgeChart) for chart in charts):
        (width, _), height = _PICTURE_SIZES[2], _PYRAMID_HEIGHT
    share = width / _PICTURE_SIZES[len(charts)][0] / len(charts)
    paragraph.paragraph_format.space_before, paragraph.paragraph_format.line_spacing = Pt(6), 1
    for chart in charts:
        drawn = io.BytesIO(picture(chart, size=(width, height)))
        shape = paragraph.add_run().add_picture(drawn, Cm((_WIDTH - 0.1) * share))
        shape._inline.docPr.set("descr", _plain(f"{title_of(chart)}. {chart.subtitle}"))  # for screen readers
        shape._inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice leaves no room for the next


def _table(document: Document, table: Table) -> None:
    place = table.place_of(None)
    texts = [[_plain(cell_text(cell, place, table.language)) for cell in row] for row in (table.header, *table.rows)]
    widths, numeric = _widths(texts), table.numeric_columns
    is_short = sum(len(text) for row in texts for text in row) < 1200
    document.add_paragraph(_plain(table.title), "Caption")
    drawn = document.add_table(len(texts), len(widths))
    drawn.autofit = False
    for column, width in zip(drawn.columns, widths, strict=True):
        column.width = Cm(width)
    for number, (row, cells) in enumerate(zip(drawn.rows, texts, strict=True)):
        for setting in ("cantSplit", "tblHeader")[: 1 if number else 2]:
            _add(row._tr.get_or_add_trPr(), setting)
        for column, (cell, text) in enumerate(zip(row.cells, cells, strict=True)):
            cell.width, paragraph = Cm(widths[column]), cell.paragraphs[0]
            paragraph.style = _CELL
            paragraph.add_run(text).bold = not number or None
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if column in numeric else None
            paragraph.paragraph_format.keep_with_next = not number or (is_short and number < len(texts) - 1)
            rule = (palette.GRID if number else palette.MUTED)[1:]
            _add(_add(cell._tc.get_or_add_tcPr(), "tcBorders"), "bottom", val="single", sz="4", color=rule)
    document.add_paragraph(style=_CELL)


def _widths(texts: list[list[str]]) -> list[float]:
    """In centimetres. Each column has room for its longest word, and the rest is shared by the length of its texts."""
    columns = list(zip(*texts, strict=True))
    least = [0.5 + 0.17 * min(max(len(word) for text in each for word in text.split(" ")), 20) for each in columns]
    wanted = [0.5 + 0.17 * min(max(map(len, each[1:] or each)), 90) for each in columns]
    more = [max(want - need, 0) + 0.3 for want, need in zip(wanted, least, strict=True)]
    spare = max(_WIDTH - sum(least), 0)
    widths = [need + spare * extra / sum(more) for need, extra in zip(least, more, strict=True)]
    return [width * _WIDTH / sum(widths) for width in widths]


def _link(paragraph: Paragraph, address: str) -> None:
    run = paragraph.add_run(address)
    if address.startswith(("http://", "https://")) and len(address) <= _LONGEST_URL:
        run.font.color.rgb, run.underline = RGBColor.from_string(palette.MAIN[1:].upper()), True
        link = _add(paragraph._p, "hyperlink")
        link.set(qn("r:id"), paragraph.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True))
        link.append(run._r)
