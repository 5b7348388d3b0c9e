"""What makes a page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from popproj.text import Text
from popproj.web.elements import Content
from popproj.web.options import Option
from popproj.web.view import View

Action = Callable[[View, str, str], None]
"""Changes the view, given the argument of the key `do:NAME:ARGUMENT` and the control's text.

Anyone can send any argument and text. An `InputError` is shown as a notice, and the view is then left as it was.
"""


@dataclass(frozen=True)
class Page:
    key: str
    title: Text
    draw: Callable[[View], Content]
    lead: Text | None = None
    """Under the heading. A page without one starts straight on its content."""
    options: Sequence[Option] = ()
    actions: Mapping[str, Action] = field(default_factory=dict)
    sliders: bool = True
    under: str | None = None
    """The page whose tab it shares, if it has none of its own."""
