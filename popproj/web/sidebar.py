"""The three sliders, each with a box for its level and a small picture of its path."""

import math

from dash import dcc, html

from popproj.charts.lever_path import YEARS_OBSERVED, lever_path
from popproj.model.baseline import NO_MIGRATION
from popproj.model.rounding import whole
from popproj.scenarios.describe import caveats, variant_label
from popproj.scenarios.level_box import level_of, with_level
from popproj.scenarios.levers import BUILDING, PARTS, SHIFTS, Lever, Part, levels_of
from popproj.scenarios.link import with_parameter
from popproj.scenarios.scenario import Scenario
from popproj.text import Text
from popproj.web import controls
from popproj.web.controls import aria
from popproj.web.edits import Edit, view_edit
from popproj.web.national import of_sliders
from popproj.web.options import BANDS, SPREAD
from popproj.web.page import Children, Exhibits
from popproj.web.view import View

TEXTS = ("caveats", *PARTS)
_SHIFTS = {lever.key: lever for lever in SHIFTS}
_LEVEL_KEYS = {lever.part: lever.key.replace("shift", "level") for lever in SHIFTS}
NO_MIGRATION_EXPLAINED = Text(
    "With “No migration” nobody moves in or out. With net migration 0 people keep moving, as many in as out, which "
    "still changes the ages and the foreign-born share.",
    "Med ”Ingen migration” flyttar ingen in eller ut. Med flyttnetto 0 flyttar lika många in som ut, vilket ändå "
    "påverkar åldrarna och andelen utrikes födda.",
)
_HELP = {
    "fertility": Text(
        "Type the level that you want in the last year, or drag. The change is phased in over the first years.",
        "Skriv den nivå du vill ha sista året, eller dra i reglaget. Ändringen fasas in under de första åren.",
    ),
    "mortality": Text(
        "The level is the mean of women's and men's. A change grows evenly up to the projection's last year.",
        "Nivån är medelvärdet för kvinnor och män. En ändring växer jämnt fram till framskrivningens sista år.",
    ),
    "migration": NO_MIGRATION_EXPLAINED,
}
_BANDS_HELP = Text(
    "The darker band holds 80% of 1,000 random paths around your scenario, and the lighter one 95%.",
    "Det mörkare fältet rymmer 80 % av 1 000 slumpade banor kring ditt scenario, och det ljusare 95 %.",
)


def layout(view: View) -> html.Aside:
    variants = {name: variant_label(view.baseline, name, view.language) for name in view.baseline.variants}
    variant = controls.dropdown(view, controls.setting("variant"), view.scenario.variant, variants)
    bands = [controls.checkbox(view, BANDS), controls.explained(view, BANDS.label, _BANDS_HELP)]
    spread = controls.select(view, SPREAD) if view.page != "uncertainty" else None
    starting_point = [
        controls.field(view, Text("Start from the alternative", "Utgå från alternativ"), variant),
        html.Div([html.Div(bands, className="with-help"), spread], className="bands"),
        html.Div(view.exhibits.get("caveats"), f"{view.page}-caveats", className="caveat caveats"),
        controls.edit_button(view, Text("Reset everything", "Återställ allt"), {"reset-all": ""}, "quiet"),
    ]
    levers = html.Div([_lever(view, lever) for lever in SHIFTS], className="levers")
    return html.Aside([levers, html.Div(starting_point, className="starting-point")], **aria(label="Scenario"))


def _lever(view: View, lever: Lever) -> html.Div:
    label = view.say(lever.label)
    level = _LEVEL_KEYS[lever.part]
    slider = dcc.Slider(
        id=controls.setting(lever.key),
        marks={0: ""},
        included=False,
        allow_direct_input=False,
        updatemode="drag",
        **view.values[lever.key],
    )
    reset = f"{view.say(Text('Reset', 'Återställ'))}: {label}"
    icons = [
        controls.edit_button(view, "", {"reset": lever.part}, "icon reset", title=reset),
        controls.explained(view, lever.label, levels_of(lever.part)[0].help, _HELP[lever.part]),
    ]
    box = controls.box(level, **view.values[level])
    parts = [
        html.Label(label, htmlFor=f"box-{level}"),
        html.Div(icons, className="icons"),
        box,
        html.Div(slider, className="named-slider", role="group", title=label),
        html.Div(view.exhibits.get(lever.part), f"{view.page}-{lever.part}", className="readings"),
    ]
    return html.Div(parts, className=f"lever {lever.part}")


def exhibits(view: View) -> Exhibits:
    """What the sidebar says of the scenario on screen. It comes with each page's figures."""
    found = list(caveats(view.result))
    series = whole(view.result.projection).series
    if view.scenario.variant == NO_MIGRATION or not series["net_migration"][-1]:
        found.append(NO_MIGRATION_EXPLAINED)
    if view.scenario.advanced.root:
        found.append(Text("Advanced assumptions are in use.", "Avancerade antaganden används."))
    return {"caveats": "\n".join(map(view.say, found)), **{lever.part: _readings(view, lever) for lever in SHIFTS}}


def _readings(view: View, lever: Lever) -> Children:
    level = level_of(view.baseline, view.scenario, lever.part)
    shift = getattr(view.scenario, lever.name)
    reach, step = lever.slider(view.baseline)
    reach = max(reach, round(step * math.ceil(abs(shift) / step), 2))
    view.values[lever.key] = {"value": shift, "min": -reach, "max": reach, "step": step}
    view.values[_LEVEL_KEYS[lever.part]] = {"value": level.format(level.value, view.language)}

    main = view.baseline.title if view.baseline.official else Text("main", "huvudalt.")
    gap = level.format.difference(level.difference, view.language)
    remark = Text(f"{gap} vs {main.en}", f"{gap} mot {main.sv}")
    if gap == level.format.difference(0, view.language):
        remark = (
            Text(f"as in {main.en}", f"som i {main.sv}") if view.baseline.official else Text("unchanged", "oförändrat")
        )
    if view.scenario.has_levels(lever.part):
        remark = Text("set year by year", "anges år för år")
    sets_moves = lever.part == "migration" and (view.scenario.flows or view.scenario.events)
    look = "remark changed" if view.scenario.steers(lever.part) or sets_moves else "remark"
    observed, _ = view.baseline.history.known(levels_of(lever.part)[0].name, view.years[0])
    ends = controls.data(first=min((*observed[-YEARS_OBSERVED:], view.years[1])), last=view.years[-1])
    return [
        html.P(view.say(Text(f"{level.unit.en} in {level.year}", f"{level.unit.sv} ({level.year})")), className="unit"),
        html.P(view.say(remark), className=look),
        html.Div(
            className="path",
            style={"backgroundImage": f'url("{lever_path(view.result, view.main, lever)}")'},
            **aria(hidden="true"),
            **ends,
        ),
    ]


def _steer(view: View, scenario: Scenario, part: Part) -> None:
    """The levels that a slider replaces must leave their table too, which only a new layout can see to."""
    if view.scenario.has_levels(part) and not scenario.has_levels(part) and view.page == "assumptions":
        view.outdated = True
    view.replace(scenario, sliders=False)


@view_edit(*_SHIFTS)
@of_sliders
def move_slider(view: View, edit: Edit) -> None:
    part = _SHIFTS[edit.key].part
    _steer(view, with_parameter(view.scenario.without(part), view.baseline, edit.key, edit.text, view.notices), part)


@view_edit(*_LEVEL_KEYS.values())
@of_sliders
def type_level(view: View, edit: Edit) -> None:
    part = next(part for part, key in _LEVEL_KEYS.items() if key == edit.key)
    _steer(view, with_level(view.baseline, view.scenario, part, edit.text, view.language), part)


@view_edit("reset")
@of_sliders
def reset(view: View, edit: Edit) -> None:
    for part in (part for part in PARTS if part == edit.text):
        plain = view.scenario.without_moves() if part == "migration" else view.scenario
        view.outdated |= plain != view.scenario and view.page == "migration"  # Its tables must be emptied too.
        _steer(view, plain.without(part), part)


@view_edit("reset-all", opens=True)
@of_sliders
def reset_everything(view: View, _edit: Edit) -> None:
    """What the planner has entered under Plan stays."""
    staying = ("baseline", "services", "groups", "neutral_pace", *(each.name for each in BUILDING))
    view.replace(Scenario(**{name: getattr(view.scenario, name) for name in staying}), sliders=False)
    if view.scenario.dwellings is not None:
        view.notices.append(
            Text(
                "Your building programme was kept. It can be cleared on its own page, under Plan.",
                "Ditt byggprogram finns kvar. Det kan tömmas på sin egen sida, under Planera.",
            )
        )


@view_edit("variant")
@of_sliders
def choose_variant(view: View, edit: Edit) -> None:
    view.scenario = with_parameter(view.scenario, view.baseline, edit.key, edit.text, view.notices)
    if view.page == "advanced":
        view.outdated = True  # The models' tables start from the variant's own values.
