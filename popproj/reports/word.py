"""The report as a Word file, with Word's own styles for headings, lists and tables, so that a planner can edit it."""

import io
import re
from dataclasses import replace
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
from popproj.charts.map_chart import MapChart
from popproj.reports.blocks import Block, Charts, Link, Note, Points, Report, Subheading
from popproj.reports.fitting import WIDTH, texts_of, widths_of
from popproj.reports.pictures import picture
from popproj.reports.reading_table import Table

_PICTURE_SIZES = {1: (760, 330), 2: (400, 320), 3: (290, 350)}
"""In the pixels of a screen, by the number of charts in the row."""
_PYRAMID_HEIGHT, _MAP_HEIGHT = 420, 480
_SHORT_URL, _LONGEST_URL = 250, 2_000
_NOT_XML = re.compile("[^\t\n\u0020-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_CELL, _NOTE = "Table text", "Table note"
_CELL_MARGIN = Cm(0.12)
_SHORT_TITLE = 70
"""A title of more characters is set smaller."""
_ROWS_ON_ONE_PAGE = 25
_STYLES = {
    # Size, bold, colour, and the space before and after, in points.
    "Normal": (10.5, False, palette.TEXT, 0, 6),
    "Title": (24, True, palette.TEXT, 0, 4),
    "Subtitle": (11, False, palette.MUTED, 0, 6),
    "Heading 1": (16, True, palette.MAIN, 16, 6),
    "Heading 2": (12.5, True, palette.MAIN, 10, 3),
    "Caption": (11, True, palette.TEXT, 12, 3),
    "List Bullet": (10.5, False, palette.TEXT, 0, 3),
    "Footer": (9, False, palette.MUTED, 0, 0),
    _CELL: (9, False, palette.TEXT, 1.5, 1.5),
    _NOTE: (9, False, palette.MUTED, 4, 6),
}


def word_file(report: Report) -> bytes:
    document = docx.Document()
    _set_up(document, report)
    document.add_paragraph(_plain(report.title), "Title")
    document.add_paragraph(_plain(report.subtitle), "Subtitle")
    for section in report.sections:
        document.add_heading(_plain(section.title)).paragraph_format.page_break_before = section.new_page or None
        blocks = section.blocks
        for before, block, after in zip((None, *blocks), blocks, (*blocks[1:], None), strict=False):
            _write(document, block)
            if isinstance(block, str):
                spacing = document.paragraphs[-1].paragraph_format
                spacing.space_before = Pt(8) if isinstance(before, Table) else None
                spacing.keep_with_next = isinstance(after, Charts | Table | Link) or None
    # Word needs a paragraph after a table, and the last block may be one.
    if isinstance(report.sections[-1].blocks[-1], Table):
        document.add_paragraph(style=_CELL)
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
    page = document.sections[0]
    about = document.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm((21 - WIDTH) / 2)
    page.footer_distance = Cm(1)
    about.title, about.author, about.last_modified_by, about.comments = _plain(report.title), "", "", ""
    about.created = about.modified = datetime.now(UTC)
    for name in (_CELL, _NOTE):
        document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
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
    if len(report.title) > _SHORT_TITLE:
        document.styles["Title"].font.size = Pt(18)
    _leave_compatibility_mode(document)
    footer = page.footer.paragraphs[0]
    footer.paragraph_format.tab_stops.add_tab_stop(Cm(WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    footer.add_run(_plain(report.title) + "\t")
    _add(footer._p, "fldSimple", instr="PAGE").append(footer.add_run("1")._r)


def _leave_compatibility_mode(document: Document) -> None:
    """The template is that of an older Word. Mode 15 is that of Word 2013 and all later ones."""
    (compatibility,) = document.settings.element.xpath("w:compat")
    for old in compatibility.xpath("*[@*[local-name() = 'name'] = 'compatibilityMode']"):
        compatibility.remove(old)
    _add(
        compatibility,
        "compatSetting",
        name="compatibilityMode",
        uri="http://schemas.microsoft.com/office/word",
        val="15",
    )


def _write(document: Document, block: Block) -> None:
    if isinstance(block, Points):
        for item in block.items:
            document.add_paragraph(_plain(item), "List Bullet")
    elif isinstance(block, Subheading):
        document.add_heading(_plain(block.text), 2)
    elif isinstance(block, Note):
        document.add_paragraph(_plain(block.text), _NOTE)
    elif isinstance(block, Charts):
        _charts(document.add_paragraph(), block)
    elif isinstance(block, Table):
        _table(document, block)
    elif isinstance(block, Link):
        _link(document.add_paragraph(style=_NOTE), _plain(block.address))
    else:
        document.add_paragraph(_plain(block))


def _charts(paragraph: Paragraph, row: Charts) -> None:
    charts = list(row.by_key.values())
    width, height = _PICTURE_SIZES[len(charts)]
    if any(isinstance(chart, AgeChart) for chart in charts):
        (width, _) = _PICTURE_SIZES[2]
        height = _PYRAMID_HEIGHT
    elif isinstance(charts[0], MapChart):
        height = _MAP_HEIGHT
    share = width / _PICTURE_SIZES[len(charts)][0] / len(charts)
    paragraph.paragraph_format.space_before, paragraph.paragraph_format.line_spacing = Pt(10), 1
    for chart in charts:
        if len(charts) > 1:
            # The whole source would take a fifth of a small picture, and the report has a section on its sources.
            chart = replace(chart, source=chart.source.partition(". ")[0].rstrip(".") + ".")
        drawn = io.BytesIO(picture(chart, size=(width, height)))
        shape = paragraph.add_run().add_picture(drawn, Cm((WIDTH - 0.1) * share))
        shape._inline.docPr.set("descr", _plain(f"{title_of(chart)}. {chart.subtitle}"))  # for screen readers
        shape._inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice leaves no room for the next


def _table(document: Document, table: Table) -> None:
    texts = texts_of(table)
    widths = widths_of(table)
    numeric = table.numeric_columns
    is_short = len(texts) <= _ROWS_ON_ONE_PAGE if numeric else sum(len(text) for row in texts for text in row) < 1200
    strong = {0, *(place + 1 for place in table.totals)}
    style = document.styles[_CELL].style_id
    document.add_paragraph(_plain(table.title), "Caption")
    drawn = document.add_table(len(texts), len(widths))
    drawn.autofit = False
    margins = OxmlElement("w:tblCellMar")
    drawn._tbl.tblPr.insert_element_before(margins, "w:tblLook")
    for side in ("left", "right"):
        _add(margins, side, w=str(_CELL_MARGIN.twips), type="dxa")
    for column, width in zip(drawn.columns, widths, strict=True):
        column.width = Cm(width)
    for number, (row, cells) in enumerate(zip(drawn.rows, texts, strict=True)):
        for setting in ("cantSplit", "tblHeader")[: 1 if number else 2]:
            _add(row._tr.get_or_add_trPr(), setting)
        for column, (cell, text) in enumerate(zip(row.cells, cells, strict=True)):
            cell.width, paragraph = Cm(widths[column]), cell.paragraphs[0]
            paragraph._p.style = style  # By its name it would be looked up anew for each of thousands of cells.
            paragraph.add_run(_plain(text)).bold = number in strong or None
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if column in numeric else None
            if column - 1 in numeric and column not in numeric:
                paragraph.paragraph_format.left_indent = Cm(0.25)
            paragraph.paragraph_format.keep_with_next = not number or (is_short and number < len(texts) - 1)
            rule = (palette.MUTED if number in strong else palette.GRID)[1:]
            _add(_add(cell._tc.get_or_add_tcPr(), "tcBorders"), "bottom", val="single", sz="4", color=rule)


def _link(paragraph: Paragraph, address: str) -> None:
    run = paragraph.add_run(address)
    run.font.size = Pt(7) if len(address) > _SHORT_URL else None
    if address.startswith(("http://", "https://")) and len(address) <= _LONGEST_URL:
        if len(address) <= _SHORT_URL:
            run.font.color.rgb, run.underline = RGBColor.from_string(palette.MAIN[1:].upper()), True
        link = _add(paragraph._p, "hyperlink")
        link.set(qn("r:id"), paragraph.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True))
        link.append(run._r)
