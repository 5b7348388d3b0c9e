"""What a model's panel has besides its settings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from popproj.model.baseline import Baseline
from popproj.scenarios.projecting import assumptions_of
from popproj.text import Language, Text
from popproj.web.actions import uploaded
from popproj.web.blocks import row
from popproj.web.controls import button, upload
from popproj.web.elements import Content
from popproj.web.options import Option
from popproj.web.page import Action
from popproj.web.view import File, View


@dataclass(frozen=True)
class Panel:
    key: str
    """The model's."""
    results: Callable[[View], Content]
    tools: Callable[[View], Content] = lambda _: None
    folded: Callable[[str], bool] = lambda _: False
    """Whether a setting, by its key, stands under "More inputs"."""
    options: Sequence[Option] = ()
    actions: Mapping[str, Action] = field(default_factory=dict)


def set_all(view: View, settings: Mapping[str, object]) -> None:
    view.scenario = view.scenario.changed(advanced=view.scenario.advanced.changed(settings))
    assumptions_of(view.baseline, view.scenario)


def form_buttons(name: str) -> Content:
    return row(
        button(Text("Download the template", "Hämta mallen"), f"do:save-{name}-template"),
        upload(Text("Open your filled-in file", "Öppna din ifyllda fil"), f"do:open-{name}"),
    )


def form_actions(
    name: str,
    template: Callable[[Baseline, Language], bytes],
    read: Callable[[bytes, Baseline, str], Mapping[str, object]],
) -> dict[str, Action]:
    def save(view: View, *_: str) -> None:
        view.download = File(f"popproj-{name}.csv", template(view.baseline, view.language))

    def open_file(view: View, *_: str) -> None:
        set_all(view, read(uploaded(view).content, view.baseline, uploaded(view).name))

    return {f"save-{name}-template": save, f"open-{name}": open_file}
