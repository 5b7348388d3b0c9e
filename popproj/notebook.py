"""The small HTML tables that a notebook shows for a baseline, a scenario and a result."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape


def table(
    caption: str, rows: Mapping[str, Sequence[str]], headings: Sequence[object] = (), notes: Iterable[str] = ()
) -> str:
    """`rows` has each row's cells by its name. The notes stand below the table."""

    def tagged(tag: str, texts: Iterable[object]) -> str:
        return "".join(f"<{tag}>{escape(str(text))}</{tag}>" for text in texts)

    head = f"<tr>{tagged('th', ['', *headings])}</tr>" if headings else ""
    body = "".join(f"<tr>{tagged('th', [name])}{tagged('td', cells)}</tr>" for name, cells in rows.items())
    return f"<table>{tagged('caption', [caption])}{head}{body}</table>{tagged('p', notes)}"


def facts_table(caption: str, facts: Mapping[str, str]) -> str:
    return table(caption, {name: [fact] for name, fact in facts.items()})
