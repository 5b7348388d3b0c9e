"""Controls. Each sends an edit: a key, which is a parameter of the link or `do:ACTION:ARGUMENT`, and a text."""

from collections.abc import Mapping

from popproj.text import Text
from popproj.web.elements import Content, Element, Words, h, joined


def explained(term: Words, explanation: Words) -> Element:
    """A small button that shows a term's explanation."""
    return h(
        "Popover.help", h("p", explanation), label="i", name=joined(Text("Explain", "Förklara"), term, separator=": ")
    )


def labelled(label: Words, control: Element, explanation: Words | None = None, unit: Words | None = None) -> Element:
    caption = h("label", label, htmlFor=control.props["id"])
    return h(
        "div.control",
        h("div.caption", caption, explained(label, explanation) if explanation else None),
        h("div.with-unit", control, h("span.unit", unit)) if unit else control,
    )


def field(
    key: str, value: str, *, name: Words | None = None, placeholder: Words = "", words: bool = False, off: bool = False
) -> Element:
    """A typed value, sent on Enter or on leaving. Without a visible label it needs a `name`."""
    tag = "Field.words" if words else "Field.number"
    return h(tag, id=key, value=value, placeholder=placeholder, aria_label=name, disabled=off)


def slider(
    key: str, value: float, lowest: float, highest: float, step: float, name: Words, *, off: bool = False
) -> Element:
    return h(
        "Slider",
        id=f"{key}-slider",
        edit=key,
        value=value,
        min=lowest,
        max=highest,
        step=step,
        aria_label=name,
        disabled=off,
    )


def select(key: str, value: str, choices: Mapping[str, Words], *, name: Words | None = None) -> Element:
    options = [h("option", label, value=choice) for choice, label in choices.items()]
    return h("Select", options, id=key, value=value, aria_label=name)


def checkbox(key: str, checked: bool, label: Words) -> Element:
    """Sends `1` or an empty text."""
    return h("label.check", h("Checkbox", id=key, checked=checked), label)


def button(
    label: Content, key: str, text: str = "", *, look: str = "plain", name: Words | None = None, off: bool = False
) -> Element:
    """`look` is `plain`, `primary` or `quiet`."""
    return h(f"Button.{look}", label, edit=key, text=text, aria_label=name, disabled=off)


def upload(label: Content, key: str, accept: str = "", *, look: str = "plain") -> Element:
    """A button that sends a file to an action, which finds it in `view.upload`."""
    return h(f"Upload.button.{look}", label, id=key, accept=accept)


def page_link(label: Content, page: str, *, current: bool = False) -> Element:
    return h("PageLink", label, page=page, aria_current="page" if current else None)
