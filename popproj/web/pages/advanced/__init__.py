"""SCB's assumption models, each in a panel."""

from popproj.errors import InputError
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.advanced.model import ON, Inputs, Model
from popproj.scenarios.advanced.setting import Setting, shown
from popproj.scenarios.describe import origin_of
from popproj.scenarios.link import ADVANCED
from popproj.text import Text
from popproj.web import controls
from popproj.web.blocks import card, note, row
from popproj.web.elements import Content, Element, h
from popproj.web.options import Choice
from popproj.web.page import Page
from popproj.web.pages.advanced import fertility, marital, migration, mortality
from popproj.web.pages.advanced.panel import set_all
from popproj.web.view import View

_PANELS = {panel.key: panel for panel in (*fertility.PANELS, *mortality.PANELS, *migration.PANELS, *marital.PANELS)}
_MODEL = Choice("model", Text("Model", "Modell"), {key: MODELS[key].title for key in _PANELS})


def _turn_off(view: View, key: str, _: str) -> None:
    if key not in MODELS:
        raise InputError("There is no such model.", "Den modellen finns inte.")
    set_all(view, dict.fromkeys(view.scenario.advanced.of(MODELS[key])))


def _setting(view: View, inputs: Inputs, setting: Setting) -> Element:
    given = setting.key in inputs.given
    field = controls.field(
        ADVANCED + setting.key,
        shown(inputs.given.get(setting.key), view.language),
        placeholder=shown(setting.default, view.language),
        words=setting.kind in ("levels", "ages", "text"),
    )
    origin = origin_of(setting, given) if given or setting.status else None
    return h("div.setting", controls.labelled(setting.label, field, setting.help, setting.unit), note(origin))


def _settings(view: View, model: Model, inputs: Inputs) -> Content:
    folded = _PANELS[model.key].folded
    fields = {key: _setting(view, inputs, setting) for key, setting in inputs.settings.items()}
    more = [field for key, field in fields.items() if folded(key)]
    return [
        h("div.settings", [field for key, field in fields.items() if not folded(key)]),
        h("details", h("summary", Text("More inputs", "Fler indata")), h("div.settings", more)) if more else None,
    ]


def _draw(view: View) -> Content:
    advanced, model = view.scenario.advanced, MODELS[_MODEL(view)]
    in_use = h("span.badge", Text("in use", "används"))
    tabs = [
        h(
            "Button.plain",
            MODELS[key].title,
            in_use if MODELS[key] in advanced.models else None,
            edit=_MODEL.key,
            text=key,
            aria_pressed=key == model.key,
        )
        for key in _PANELS
    ]
    if obstacle := model.obstacle(view.baseline):
        return [h("div.row.tabs", tabs), card(model.title, h("p.caveat", obstacle), lead=model.summary)]
    panel, inputs = _PANELS[model.key], advanced.inputs(model, view.baseline)
    switch = (
        controls.button(Text("Turn off and clear", "Stäng av och rensa"), f"do:model-off:{model.key}")
        if model in advanced.models
        else controls.button(Text("Use this model", "Använd modellen"), ADVANCED + model.key, ON, look="primary")
    )
    hint = Text("Typing over a grey figure turns it on too.", "Den slås också på när du skriver över ett grått tal.")
    return [
        h("div.row.tabs", tabs),
        card(
            model.title,
            row(switch, None if model in advanced.models else note(hint)),
            panel.tools(view),
            _settings(view, model, inputs),
            lead=model.summary,
        ),
        panel.results(view),
    ]


PAGE = Page(
    "advanced",
    Text("Advanced assumptions", "Avancerade antaganden"),
    _draw,
    Text(
        "The models behind SCB's three headline assumptions. The sliders move on from what the models give.",
        "Modellerna bakom SCB:s tre huvudantaganden. Reglagen utgår från det som modellerna ger.",
    ),
    options=[_MODEL, *(option for panel in _PANELS.values() for option in panel.options)],
    actions={"model-off": _turn_off} | {name: act for panel in _PANELS.values() for name, act in panel.actions.items()},
    under="assumptions",
)
