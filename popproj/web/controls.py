"""Controls that are bound to the link, and the small blocks that pages are laid out with."""

import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from dash import ALL, MATCH, Input, State, ctx, dcc, html, stringify_id

from popproj.text import Text
from popproj.typed_numbers import write_number
from popproj.web.link import edit
from popproj.web.options import Choice, Number, Option, Switch
from popproj.web.page import Children
from popproj.web.view import View
from popproj.web.wiring import HERE, Json, Redraw, acting, callback, in_browser, navigate

Words = Text | str
CHOOSE = Text("Choose…", "Välj …")


def parameter(key: str, default: str = "", redraw: Redraw = "figures", clears: Iterable[str] = ()) -> Json:
    """The id of a control whose value is a parameter of the link. It also `clears` those that it makes meaningless."""
    return {"parameter": key, "default": default, "redraw": redraw, "clears": " ".join(clears)}


def aria(**attributes: object) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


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
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
    return {"value": value, "label": label, "search": " ".join((label, plain, *more))}


def select(
    view: View, option: Option, choices: Mapping[str, Words] | None = None, redraw: Redraw = "figures"
) -> html.Div:
    """`choices` are for an option whose choices depend on the baseline."""
    choices = option.choices if choices is None and isinstance(option, Choice) else choices or {}
    identity = parameter(option.key, next(iter(choices)), redraw, option.outdates)
    return field(view, option.label, dropdown(view, identity, option.among(view.options, choices), choices))


def checkbox(view: View, switch: Switch) -> dcc.Checklist:
    options: Any = [{"value": "1", "label": view.say(switch.label)}]
    return dcc.Checklist(options, ["1"] if switch(view.options) else [], id=parameter(switch.key))


def box(identity: Json | str, text: str, placeholder: str = "", **settings: Any) -> dcc.Input:
    return dcc.Input(text, "text", id=identity, placeholder=placeholder, autoComplete="off", **settings)


def entered(identity: Json | str) -> tuple[Input, Input, State]:
    """The dependencies of a callback that takes what is in a box when the user presses Enter or leaves it."""
    return Input(identity, "n_submit"), Input(identity, "n_blur"), State(identity, "value")


def typed(
    view: View, key: str, label: Words, text: str, placeholder: Words = "", redraw: Redraw = "figures"
) -> html.Div:
    """A box for a parameter of the link. The server reads it, since it alone knows how people write numbers."""
    return field(view, label, box({"typed": key, "redraw": redraw}, text, view.say(placeholder)))


def number(view: View, option: Number, placeholder: Words = "", redraw: Redraw = "figures") -> html.Div:
    return typed(view, option.key, option.label, number_text(view, option), placeholder, redraw)


def number_text(view: View, option: Number) -> str:
    value = option(view.options)
    return "" if value is None else write_number(value, view.language)


def button(view: View, label: Words, identity: Json | str, look: str = "plain", **settings: Any) -> html.Button:
    return html.Button(view.say(label), id=identity, className=look, **settings)


def upload(view: View, label: Words, identity: Json | str, look: str = "plain", **settings: Any) -> dcc.Upload:
    return dcc.Upload(html.Button(view.say(label), className=look), id=identity, className="upload", **settings)


def page_link(view: View, label: Words, look: str = "", **changes: str) -> dcc.Link:
    """A link that changes some parameters and keeps the rest: see `follow` in `assets/link.js`."""
    return dcc.Link(view.say(label), "?" + "&".join(f"{key}={value}" for key, value in changes.items()), className=look)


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


ANY_PARAMETER = {"parameter": ALL, "default": ALL, "redraw": ALL, "clears": ALL}
in_browser("setParameter", Input(ANY_PARAMETER, "value"), prevent_initial_call=True)


@callback(*entered({"typed": MATCH, "redraw": MATCH}), HERE, prevent_initial_call=True)
def type_parameter(_submitted: int, _left: int, text: str, here: Json) -> None:
    view = acting(here)
    edit(view, ctx.triggered_id["typed"], text or "", view.language)
    # What could not be used stays in its box, to be mended.
    navigate(view, "figures" if view.notices else ctx.triggered_id["redraw"])
