"""SCB's assumption models: their settings as boxes and tables, and what they give."""

from dash import MATCH, Input, Output, State, ctx, html, set_props

from popproj.baselines.estimates import mortality
from popproj.baselines.estimates.templates import TEMPLATES
from popproj.charts.model_curves import curves_chart
from popproj.charts.over_time import by_sex_chart
from popproj.errors import InputError
from popproj.intake import UPLOAD_LIMITS
from popproj.model.baseline import LAST_YEAR
from popproj.reports.model_results import ResultTable, results_of
from popproj.reports.reading_table import Figures, Table
from popproj.scenarios.advanced import MODELS, form
from popproj.scenarios.advanced.model import ON
from popproj.scenarios.levers import E0_SHIFT
from popproj.scenarios.measures import SUMMARY
from popproj.text import Text
from popproj.web import controls, grids, held_files
from popproj.web.controls import button, columns, row, section
from popproj.web.options import Choice, Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import SLOTS, chart_slot, drawn, fill_slots, table_slot, text_slot
from popproj.web.view import View
from popproj.web.wiring import HERE, LINK, Json, acting, callback, download, navigate, open_view, stand_in, uploaded

_MODEL = Choice("model", Text("Model", "Modell"), {key: model.title for key, model in MODELS.items()})
_MARITAL_AGE = Number("marital-from-age", Text("From age", "Från ålder"), 15, 95)
_METHOD = Choice("estimate-by", mortality.CHOICE_LABELS["method"], mortality.METHOD_LABELS)
_FIRST_YEAR = Number("estimate-from", mortality.CHOICE_LABELS["first_year"], 1750, LAST_YEAR)
_LAST_YEAR = Number("estimate-to", mortality.CHOICE_LABELS["last_year"], 1750, LAST_YEAR)
_FIRST_AGE = Number("estimate-from-age", mortality.CHOICE_LABELS["first_age"], 0, 110)
_LAST_AGE = Number("estimate-to-age", mortality.CHOICE_LABELS["last_age"], 0, 110)
_REGION = Option("estimate-region", mortality.CHOICE_LABELS["region"])
_SHELF = "mortality"


def layout(view: View) -> Children:
    model, in_use = MODELS[_MODEL(view.options)], view.scenario.advanced.models
    titles = {
        key: view.say(each.title) + view.say(Text(" (in use)", " (används)")) * (each in in_use)
        for key, each in MODELS.items()
    }
    chooser = controls.select(view, _MODEL, titles, "page")
    if obstacle := model.obstacle(view.baseline):
        return [row(chooser), controls.note(view, obstacle, "caveat")]
    shown = form.form_of(view.baseline, view.scenario, model.key)
    shortcuts = [button(view, label, {"shortcut": place}) for place, (label, _) in enumerate(shown.shortcuts)]
    more = _inputs(view, shown, folded=True)
    results = results_of(view.result, model.key, view.year, _MARITAL_AGE.whole_or(view.options, 0))
    return [
        row(chooser, button(view, _switch_label(view), "switch-model"), *shortcuts),
        controls.note(view, model.summary, "answer"),
        *_inputs(view, shown, folded=False),
        controls.folded(view, Text("More inputs", "Fler indata"), *more) if more else None,
        _estimating(view) if model.key == "mortality-pace" else _template(view) if model.key in TEMPLATES else None,
        section(
            view,
            Text("What the model gives", "Modellens resultat"),
            row(controls.number(view, _MARITAL_AGE)) if model.key == "marital" and results.charts else None,
            columns(*(chart_slot(view, _slot(curves.key)) for curves in results.charts)),
            *(table_slot(view, table.key) for table in results.tables),
            text_slot("notes"),
        ),
    ]


def _switch_label(view: View) -> Text:
    if MODELS[_MODEL(view.options)] in view.scenario.advanced.models:
        return Text("Back to the projection's values", "Återgå till framskrivningens värden")
    return Text("Use this model", "Använd modellen")


def _slot(key: str) -> str:
    return key.replace("_", "-").replace("mortality-pace:", "").replace(":", "-")


def _inputs(view: View, shown: form.Form, *, folded: bool) -> list[Children]:
    boxes = [_box(view, box) for box in shown.boxes if box.folded == folded]
    tables = [_table(view, table) for table in shown.tables if table.folded == folded]
    return [html.Div(boxes, className="settings")] * bool(boxes) + tables


def _box(view: View, box: form.Box) -> Children:
    label = ", ".join(filter(None, (view.say(box.label), view.say(box.unit))))
    origin = "" if box.value is None else f"{view.say(box.origin)}."
    control = controls.box({"setting": box.key}, box.text(view.language))
    return controls.field(view, label, control, f"{view.say(box.help)} {origin}")


def _table(view: View, table: form.Table) -> Children:
    headings = {form.AT: table.by_label} | {column.key: column.label for column in table.columns}
    grid = grids.grid(view, {"model-table": table.key}, table.label, headings, table.rows(view.language))
    how = Text("Type, or paste from a spreadsheet.", "Skriv, eller klistra in från ett kalkylark.")
    editing = section(
        view, table.label, grid, controls.note(view, table.origin), lead=f"{view.say(table.help)} {view.say(how)}"
    )
    return columns(editing, chart_slot(view, _slot(table.key)), look="wide-first" if len(headings) > 5 else "")


def _template(view: View) -> Children:
    return row(
        button(view, Text("Download the template", "Ladda ned mallen"), "save-template"),
        controls.upload(view, Text("Open your filled-in file", "Öppna din ifyllda fil"), "open-template"),
    )


def _estimating(view: View) -> Children:
    uploads = [
        held_files.upload_to(view, _SHELF, kind, Text(f"Add {label.en.lower()}…", f"Lägg till {label.sv.lower()} …"))
        for kind, label in mortality.FILE_LABELS.items()
    ]
    return section(
        view,
        Text("Estimate the pace from your files", "Skatta takten ur dina filer"),
        row(*uploads, held_files.shelf(_SHELF)),
        html.Ul(id="mortality-files", className="files"),
        row(
            controls.select(view, _METHOD),
            *(controls.number(view, option) for option in (_FIRST_YEAR, _LAST_YEAR)),
            controls.number(view, _FIRST_AGE, str(mortality.FIRST_AGE)),
            controls.number(view, _LAST_AGE, str(mortality.LAST_AGE)),
            controls.typed(view, _REGION.key, _REGION.label, view.options.get(_REGION.key, "")),
            button(view, Text("Estimate", "Skatta"), "estimate", "primary"),
        ),
        lead=mortality.HELP,
    )


def exhibits(view: View) -> Exhibits:
    key = _MODEL(view.options)
    if MODELS[key].obstacle(view.baseline):
        return {}
    results = results_of(view.result, key, view.year, _MARITAL_AGE.whole_or(view.options, 0))
    curves = [*results.charts, *(table.chart for table in form.form_of(view.baseline, view.scenario, key).tables)]
    both_sexes = {}
    if view.embedded and key == "mortality-pace":
        # Embeds that are in use name this chart.
        both_sexes["life-expectancy"] = by_sex_chart(view.scene, SUMMARY["e0_women"], SUMMARY["e0_men"], E0_SHIFT.label)
    return {
        **both_sexes,
        **{_slot(each.key): curves_chart(view.scene, each) for each in curves if each.series},
        **{table.key: _result_table(view, table) for table in results.tables},
        "notes": [controls.note(view, note) for note in results.notes],
    }


def _result_table(view: View, table: ResultTable) -> Table:
    rows = [
        [view.say(cell) if isinstance(cell, Text) else Figures(cell, table.format) for cell in each]
        for each in table.rows
    ]
    return Table(view.say(table.title), [view.say(text) for text in table.header], rows, view.language)


PAGE = Page(
    "advanced",
    "assumptions",
    Text("SCB's models", "SCB:s modeller"),
    form.INTRODUCTION,
    layout,
    exhibits,
    year_control=False,
)


@callback(drawn(PAGE.key), LINK, SLOTS)
def draw(link: Json, slots: list[Json]) -> Json:
    view = open_view(link)
    return fill_slots(view, slots, exhibits(view))


def _set(view: View, settings: dict[str, object]) -> None:
    view.scenario = form.with_settings(view.baseline, view.scenario, settings)
    navigate(view)


@callback(Input("switch-model", "n_clicks"), HERE, prevent_initial_call=True)
def switch_model(_clicks: int, here: Json) -> None:
    view = acting(here)
    model = MODELS[_MODEL(view.options)]
    _set(view, dict.fromkeys(view.scenario.advanced.of(model)) or {model.key: ON})


@callback(Input({"shortcut": MATCH}, "n_clicks"), HERE, prevent_initial_call=True)
def take_shortcut(_clicks: int, here: Json) -> None:
    view = acting(here)
    _set(view, dict(MODELS[_MODEL(view.options)].shortcuts(view.baseline)[ctx.triggered_id["shortcut"]][1]))


@callback(*controls.entered({"setting": MATCH}), HERE, prevent_initial_call=True)
def type_setting(_submitted: int, _left: int, text: str, here: Json) -> None:
    view = acting(here)
    view.scenario = form.with_box(view.baseline, view.scenario, ctx.triggered_id["setting"], text, view.language)
    navigate(view)


@callback(*grids.edited({"model-table": MATCH}), HERE, prevent_initial_call=True)
def edit_table(changed: list[Json], rows: grids.Rows, here: Json) -> None:
    view, edit, key = acting(here), grids.Edit(changed, rows), ctx.triggered_id["model-table"]
    try:
        view.scenario = form.with_table(view.baseline, view.scenario, key, edit.rows, view.language)
    except InputError as error:
        edit.show(view, error.cells if isinstance(error, form.CellErrors) else {(0, form.AT): error.text})
    else:
        edit.show(view, {})
        set_props("switch-model", {"children": view.say(_switch_label(view))})
        navigate(view, "figures")


@callback(Input("save-template", "n_clicks"), HERE, prevent_initial_call=True)
def save_template(_clicks: int, here: Json) -> None:
    view = acting(here)
    key = _MODEL(view.options)
    download(f"popproj-{key}.csv", TEMPLATES[key].write(view.baseline, view.language))


@callback(Input("open-template", "contents"), State("open-template", "filename"), HERE, prevent_initial_call=True)
def open_template(contents: str, name: str, here: Json) -> None:
    view = acting(here)
    set_props("open-template", {"contents": None})
    _set(view, dict(TEMPLATES[_MODEL(view.options)].read(uploaded(contents), view.baseline, name)))


@callback(Output("mortality-files", "children"), Input({"shelf": _SHELF}, "data"), HERE, prevent_initial_call=True)
def list_files(files: object, here: Json) -> Children:
    view = stand_in(here)
    return [held_files.file_row(view, _SHELF, place, file) for place, file in enumerate(held_files.held(files))]


@callback(Input("estimate", "n_clicks"), State({"shelf": _SHELF}, "data"), HERE, prevent_initial_call=True)
def estimate(_clicks: int, shelved: object, here: Json) -> None:
    view, files = acting(here), {file.kind: file for file in held_files.held(shelved)}
    if not files.keys() >= mortality.FILE_LABELS.keys():
        raise InputError("Choose both files first.", "Välj båda filerna först.")
    deaths, population = (
        mortality.read_counts(kind, files[kind].content, files[kind].name, UPLOAD_LIMITS)
        for kind in mortality.FILE_LABELS
    )
    choices = mortality.Choices(
        "trend" if _METHOD(view.options) == "trend" else "lee-carter",
        _FIRST_YEAR.whole_or(view.options, 0),
        _LAST_YEAR.whole_or(view.options, 0),
        _FIRST_AGE.whole_or(view.options, mortality.FIRST_AGE),
        _LAST_AGE.whole_or(view.options, mortality.LAST_AGE),
        view.options.get(_REGION.key, ""),
    )
    view.notices += [*deaths.warnings, *population.warnings]
    _set(view, dict(mortality.pace_settings(deaths, population, choices, files["deaths"].name)))
