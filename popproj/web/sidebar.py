"""The three sliders, each with a box for its level and a small picture of its path."""

from urllib.parse import quote

import numpy as np
from dash import ALL, MATCH, Input, ctx, dcc, html, stringify_id

from popproj.charts import palette
from popproj.model.arrays import Array
from popproj.model.baseline import MAIN, NO_MIGRATION
from popproj.model.rounding import whole
from popproj.scenarios.describe import caveats, variant_label
from popproj.scenarios.level_box import level_of, with_level
from popproj.scenarios.levers import PARTS, SHIFTS, Lever, levels_of
from popproj.scenarios.scenario import Scenario
from popproj.text import Text
from popproj.web import controls
from popproj.web.controls import aria, parameter
from popproj.web.options import BANDS, SPREAD
from popproj.web.view import View
from popproj.web.wiring import HERE, Json, acting, callback, in_browser, navigate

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
_PATH_WIDTH, _PATH_HEIGHT, _PATH_HISTORY = 240, 36, 25


def layout(view: View) -> html.Aside:
    baseline, shown = view.baseline, readings(view)
    variants = {name: variant_label(baseline, name, view.language) for name in baseline.variants}
    variant = controls.dropdown(view, parameter("variant", MAIN), view.scenario.variant, variants)
    bands = [controls.checkbox(view, BANDS), controls.explained(view, BANDS.label, _BANDS_HELP)]
    spread = controls.select(view, SPREAD) if view.page != "uncertainty" else None
    return html.Aside(
        [
            html.Div([_lever(view, lever, shown["levers"][lever.part]) for lever in SHIFTS], className="levers"),
            html.Div(
                [
                    controls.field(view, Text("Start from the alternative", "Utgå från alternativ"), variant),
                    html.Div([html.Div(bands, className="with-help"), spread], className="bands"),
                    html.Div(shown["caveats"], id="caveats", className="caveat"),
                    controls.button(view, Text("Reset everything", "Återställ allt"), {"reset": "all"}, "quiet"),
                ],
                className="starting-point",
            ),
        ],
        **aria(label="Scenario"),
    )


def _lever(view: View, lever: Lever, shown: Json) -> html.Div:
    shift, levels = getattr(view.scenario, lever.name), levels_of(lever.part)
    reach, step = lever.slider(view.baseline)
    reach = max(reach, step * np.ceil(abs(shift) / step))
    identity = parameter(lever.key, "0", clears=(level.key for level in levels))
    slider = dcc.Slider(
        -reach, reach, step, id=identity, value=shift, marks={0: ""}, included=False, allow_direct_input=False
    )
    label, level = view.say(lever.label), level_of(view.baseline, view.scenario, lever.part)
    reset = f"{view.say(Text('Reset', 'Återställ'))}: {label}"
    first_year = min((*view.baseline.history.known(levels[0].name, view.years[0])[0][-_PATH_HISTORY:], view.years[1]))
    box = controls.box({"level": lever.part}, shown["level"])
    icons = [
        html.Button(id={"reset": lever.part}, className="icon reset", disabled=shown["untouched"], title=reset),
        controls.explained(view, lever.label, levels[0].help, _HELP[lever.part]),
    ]
    unit = Text(f"{level.unit.en} in {level.year}", f"{level.unit.sv} ({level.year})")
    remark = html.P(shown["remark"], id=f"{lever.part}-remark", className="remark")
    return html.Div(
        [
            html.Label(label, htmlFor=stringify_id({"level": lever.part})),
            html.Div(icons, className="icons"),
            box,
            html.Div([html.P(view.say(unit)), remark], className="reading"),
            html.Div(slider, className="named-slider", role="group", title=label),
            html.Img(id=f"{lever.part}-path", src=shown["path"], alt=""),
            html.P([html.Span(first_year), html.Span(view.years[-1])], className="ends", **aria(hidden="true")),
        ],
        className=f"lever {lever.part}",
    )


def readings(view: View) -> Json:
    """What the sidebar says of the scenario on screen. It comes with each page's figures."""
    found, series = list(caveats(view.result)), whole(view.result.projection).series
    if view.scenario.variant == NO_MIGRATION or not series["net_migration"][-1]:
        found.append(NO_MIGRATION_EXPLAINED)
    if view.scenario.advanced.root:
        found.append(Text("Advanced assumptions are in use.", "Avancerade antaganden används."))
    levers = {lever.part: _reading(view, lever) for lever in SHIFTS}
    return {"levers": levers, "caveats": "\n".join(map(view.say, found))}


def _reading(view: View, lever: Lever) -> Json:
    level = level_of(view.baseline, view.scenario, lever.part)
    main = view.baseline.title if view.baseline.official else Text("main", "huvudalt.")
    gap = level.format.difference(level.difference, view.language)
    remark = Text(f"{gap} vs {main.en}", f"{gap} mot {main.sv}")
    if gap == level.format.difference(0, view.language):
        remark = (
            Text(f"as in {main.en}", f"som i {main.sv}") if view.baseline.official else Text("unchanged", "oförändrat")
        )
    if view.scenario.has_levels(lever.part):
        remark = Text("set year by year", "anges år för år")
    return {
        "level": level.format(level.value, view.language),
        "remark": view.say(remark),
        "untouched": not view.scenario.steers(lever.part),
        "path": _path(view, lever),
    }


def _path(view: View, lever: Lever) -> str:
    """An SVG of the last years observed, the main projection and the scenario."""
    names, history = [level.name for level in levels_of(lever.part)], view.baseline.history
    main, own = (
        np.mean([whole(each.projection).series[name][1:] for name in names], axis=0)
        for each in (view.main, view.result)
    )
    paths: dict[str, tuple[Array, Array]] = {palette.MAIN: (np.array(view.years[1:]), main)}
    if not np.allclose(own, main, rtol=0, atol=np.abs(main).max() / 2000):
        paths[palette.SCENARIO] = np.array(view.years[1:]), own
    known = [history.known(name, view.years[0]) for name in names]
    if known[0][0] and all(years == known[0][0] for years, _ in known):
        values = np.mean([values for _, values in known], axis=0)
        paths[palette.OBSERVED] = np.array(known[0][0][-_PATH_HISTORY:]), values[-_PATH_HISTORY:]
    years, values = (np.concatenate(part) for part in zip(*paths.values(), strict=True))
    across, up = _PATH_WIDTH / max(np.ptp(years), 1), (_PATH_HEIGHT - 4) / max(np.ptp(values), 1e-6)
    lines = ""
    for colour, (x, y) in paths.items():
        points = np.stack([(x - years.min()) * across, _PATH_HEIGHT - 2 - (y - values.min()) * up], axis=1)
        lines += f"<polyline stroke='{quote(colour)}' points='{','.join(map(str, points.round(1).ravel().tolist()))}'/>"
    size = f"viewBox='0 0 {_PATH_WIDTH} {_PATH_HEIGHT}' preserveAspectRatio='none'"
    style = "fill='none' stroke-width='1.5'"
    return f"data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' {size} {style}>{lines}</svg>"


in_browser("showStatus", Input({"status": ALL}, "data"), prevent_initial_call=True)
in_browser(
    "whileDragging",
    Input({"parameter": ALL, "default": "0", "redraw": "figures", "clears": ALL}, "drag_value"),
    prevent_initial_call=True,
)


@callback(*controls.entered({"level": MATCH}), HERE, prevent_initial_call=True)
def type_level(_submitted: int, _left: int, text: str, here: Json) -> None:
    view, lever = acting(here), SHIFTS[PARTS.index(ctx.triggered_id["level"])]
    shown = level_of(view.baseline, view.scenario, lever.part)
    if text != shown.format(shown.value, view.language):
        view.scenario = with_level(view.baseline, view.scenario, lever.part, text or "", view.language)
        # The slider must be built anew to reach further, and the table of levels to be emptied.
        beyond = abs(getattr(view.scenario, lever.name)) > lever.slider(view.baseline)[0]
        navigate(view, "page" if beyond or view.page == "assumptions" else "figures")


@callback(Input({"reset": MATCH}, "n_clicks"), HERE, prevent_initial_call=True)
def reset(_clicks: int, here: Json) -> None:
    view, part = acting(here), ctx.triggered_id["reset"]
    view.scenario = (
        view.scenario.without(part)
        if part in PARTS
        else Scenario(baseline=view.scenario.baseline, services=view.scenario.services)
    )
    navigate(view, "figures" if part in PARTS and view.page != "assumptions" else "page")
