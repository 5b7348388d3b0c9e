"""Controls that record their edits in the link, and the small blocks that pages are laid out with."""

import unicodedata
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from dash import MATCH, Input, dcc, html, stringify_id

from popproj.text import Text
from popproj.typed_numbers import write_number
from popproj.web.options import Choice, Number, Option, Switch
from popproj.web.page import Children
from popproj.web.view import View
from popproj.web.wiring import Json, in_browser

Words = Text | str
CHOOSE = Text("Choose…", "Välj …")


def setting(key: str) -> Json:
    """The id of a slider, a list or a checkbox whose value is recorded as the edit `key`."""
    return {"setting": key}


in_browser("setParameter", Input({"setting": MATCH}, "value"))


def aria(**attributes: object) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


def data(**attributes: object) -> dict[str, Any]:
    return {f"data-{name}": value for name, value in attributes.items()}


def field(view: View, label: Words, control: Any, help_text: Words | None = None) -> html.Div:
    caption = html.Label(view.say(label), htmlFor=stringify_id(control.id))
    return html.Div([caption, control, note(view, help_text)], className="field")


def dropdown(
    view: View, identity: Json | str, value: str | None, choices: Mapping[str, Words], **settings: Any
) -> dcc.Dropdown:
    words = {"search": Text("Search", "Sök"), "no_options_found": Text("Nothing found", "Inga träffar")}
    words["clear_search"] = Text("Clear the search", "Rensa sökningen")
    defaults: Json = {"options": [{"value": key, "label": view.say(label)} for key, label in choices.items()]}
    defaults |= {"clearable": False, "searchable": False, "maxHeight": 420}
    defaults["labels"] = {key: view.say(text) for key, text in words.items()}
    return dcc.Dropdown(id=identity, value=value, **(defaults | settings))


def searchable(
    view: View, identity: Json | str, value: str | None, options: list[Json], **settings: Any
) -> dcc.Dropdown:
    return dropdown(view, identity, value, {}, options=options, searchable=True, search_order="original", **settings)


def findable(value: str, label: str, *more: str) -> Json:
    """An option of a searchable list. It is found without its accents too, so that "Lulea" finds Luleå."""
    written = " ".join((label, *more))
    plain = unicodedata.normalize("NFKD", written).encode("ascii", "ignore").decode()
    return {"value": value, "label": label, "search": " ".join(dict.fromkeys(f"{written} {plain}".split()))}


def select(view: View, option: Option, choices: Mapping[str, Words] | None = None) -> html.Div:
    """`choices` are for an option whose choices depend on the baseline."""
    choices = option.choices if choices is None and isinstance(option, Choice) else choices or {}
    return field(view, option.label, dropdown(view, setting(option.key), option.among(view.options, choices), choices))


def checkbox(view: View, switch: Switch, *, fixed_on: bool = False) -> dcc.Checklist:
    options: Any = [{"value": "1", "label": view.say(switch.label), "disabled": fixed_on}]
    return dcc.Checklist(options, ["1"] * (fixed_on or switch(view.options)), id=setting(switch.key))


def box(key: str, value: str = "", placeholder: str = "", **settings: Any) -> dcc.Input:
    """Its text is recorded as the edit `key` when the user presses Enter or leaves it: see `assets/page.js`."""
    return dcc.Input(value, "text", id=f"box-{key}", placeholder=placeholder, **settings)


def typed(view: View, key: str, label: Words, text: str, placeholder: Words = "", **settings: Any) -> html.Div:
    return field(view, label, box(key, text, view.say(placeholder), **settings))


def number(view: View, option: Number, placeholder: Words = "") -> html.Div:
    return typed(view, option.key, option.label, number_text(view, option), placeholder)


def number_text(view: View, option: Number) -> str:
    value = option(view.options)
    return "" if value is None else write_number(value, view.language)


def button(view: View, label: Words, identity: Json | str, look: str = "plain", **settings: Any) -> html.Button:
    return html.Button(view.say(label), id=identity, className=look, **settings)


def upload(view: View, label: Words, identity: Json | str, look: str = "plain", **settings: Any) -> dcc.Upload:
    return dcc.Upload(html.Button(view.say(label), className=look), id=identity, className="upload", **settings)


def edit_button(view: View, label: Words, edits: Mapping[str, str], look: str = "plain", **more: Any) -> html.Button:
    """A click on it records some edits."""
    return html.Button(view.say(label), className=look, **data(edits=urlencode(edits)), **more)


def page_link(label: Children, look: str = "", **edits: str) -> html.A:
    """The browser keeps its address up to date with the link, so that it can be opened in another tab."""
    return html.A(label, href=f"?{urlencode(edits)}", className=look, **data(edits=urlencode(edits)))


def menu(label: Children, items: Children, look: str = "", **summary: Any) -> html.Details:
    return html.Details([html.Summary(label, **summary), html.Div(items, className="popup")], className=f"menu {look}")


def explained(view: View, label: Text, *explanations: Words) -> html.Details:
    """Help on demand."""
    name = f"{view.say(Text('Explain', 'Förklara'))}: {view.say(label)}"
    return menu("?", [html.P(view.say(text)) for text in explanations], "help", **aria(label=name))


def note(view: View, words: Words | None, look: str = "note") -> html.P | None:
    return html.P(view.say(words), className=look) if words else None


def row(*children: Children) -> html.Div:
    return html.Div(children, className="row")


def columns(*children: Children, look: str = "") -> html.Div:
    return html.Div(children, className=f"columns {look}")


def section(view: View, title: Words, *children: Children, lead: Words | None = None) -> html.Section:
    return html.Section([html.H2(view.say(title)), note(view, lead), *children])


def folded(view: View, title: Words, *children: Children) -> html.Details:
    return html.Details([html.Summary(view.say(title)), *children], className="folded")
