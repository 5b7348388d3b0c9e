"""A page as plain data, which the Dash component in `assets/dashboard.js` draws.

Building and comparing plain data is many times quicker than a tree of Dash components, so the whole page is a
function of the link, and is sent anew with each change.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import orjson

from popproj.formatting import Format
from popproj.text import Language, Text


@dataclass
class Element:
    tag: str
    """An HTML tag, or with a capital letter one of the components in `assets/`."""
    props: dict[str, Any]
    children: list["Element | Words"]

    def walk(self) -> Iterator["Element"]:
        yield self
        for child in self.children:
            if isinstance(child, Element):
                yield from child.walk()


Words: TypeAlias = Text | str
"""A `Text` is translated when the page is sent, wherever it stands. A `str` is always shown as text."""
Content: TypeAlias = "Element | Words | list[Any] | None"


def h(selector: str, /, *content: Content, **props: Any) -> Element:
    """`h("p.note", "Hello", aria_live="polite")`. Lists are flattened, and None is left out."""
    tag, _, classes = selector.partition(".")
    if props:
        props = {name.replace("_", "-"): value for name, value in props.items() if value is not None}
    if classes:
        props["className"] = classes.replace(".", " ")
    return Element(tag, props, _flat(content))


def _flat(content: Any) -> list[Element | Words]:
    flat: list[Element | Words] = []
    for item in content:
        if isinstance(item, list):
            flat += _flat(item)
        elif item is not None:
            flat.append(item)
    return flat


def joined(*parts: Words, separator: str = ", ") -> Text:
    pairs = [part if isinstance(part, Text) else (part, part) for part in parts if part]
    return Text(separator.join([en for en, _ in pairs]), separator.join([sv for _, sv in pairs]))


def as_json(value: object, language: Language) -> str:
    def plain(item: object) -> object:
        if isinstance(item, Text):
            return item(language)
        if isinstance(item, Format):
            return item._asdict()
        if isinstance(item, np.ndarray):
            return np.ascontiguousarray(item) if item.ndim and not item.flags.c_contiguous else item.tolist()
        if isinstance(item, range):
            return list(item)
        raise TypeError(type(item))

    return orjson.dumps(value, default=plain, option=orjson.OPT_SERIALIZE_NUMPY).decode()
