"""SCB's assumption models: their settings as boxes and tables, and what they give."""

from collections.abc import Mapping
from functools import partial

from dash import Input, Output, State, html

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
from popproj.scenarios.link import ADVANCED
from popproj.scenarios.measures import SUMMARY
from popproj.text import Text
from popproj.web import controls, grids, held_files, placing
from popproj.web.controls import button, columns, edit_button, field, row, section
from popproj.web.edits import OPENING_EDITS, Edit, setting, view_edit
from popproj.web.exports import saved
from popproj.web.link import one_of, parameters_for
from popproj.web.options import Choice, Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot, text_slot, toggle_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import (
    CHANGE,
    DOWNLOAD,
    LINK,
    Json,
    action,
    callback,
    change,
    draft_in,
)

_MODEL = Choice("model", Text("Model", "Modell"), {key: model.title for key, model in MODELS.items()})
_MARITAL_AGE = Number("marital-from-age", Text("From age", "Från ålder"), 15, 95)
_METHOD = Choice("estimate-by", mortality.CHOICE_LABELS["method"], mortality.METHOD_LABELS)
_FIRST_YEAR = Number("estimate-from", mortality.CHOICE_LABELS["first_year"], 1750, LAST_YEAR)
_LAST_YEAR = Number("estimate-to", mortality.CHOICE_LABELS["last_year"], 1750, LAST_YEAR)
_FIRST_AGE = Number("estimate-from-age", mortality.CHOICE_LABELS["first_age"], 0, 110)
_LAST_AGE = Number("estimate-to-age", mortality.CHOICE_LABELS["last_age"], 0, 110)
_REGION = Option("estimate-region", mortality.CHOICE_LABELS["region"])
_SHELF = "mortality"
_BOXES = [f"origin-{number}" for number in range(12)]
_TABLES = [f"curves-{number}" for number in range(4)]
"""A model has at most so many boxes and tables, each with a slot beside it."""
OPENING_EDITS.add(_MODEL.key)  # Each model is a page of its own.


def layout(view: View) -> Children:
    model = MODELS[_MODEL(view.options)]
    chooser = field(
        view, _MODEL.label, controls.dropdown(view, controls.setting(_MODEL.key), choices={}, **view.values[_MODEL.key])
    )
    obstacle = model.obstacle(view.baseline)
    shown = form.Form(model, False, [], [], []) if obstacle else form.form_of(view.baseline, view.scenario, model.key)
    more = _inputs(view, shown, folded=True)
    files = _estimating(view) if model.key == "mortality-pace" else _template(view) if model.key in TEMPLATES else None
    results = section(
        view,
        Text("What the model gives", "Modellens resultat"),
        toggle_slot(view, "by-age", row(controls.number(view, _MARITAL_AGE))),
        text_slot(view, "results", "container"),
    )
    unused = [*_BOXES[len(shown.boxes) :], *_TABLES[len(shown.tables) :]]
    return [
        row(chooser, text_slot(view, "switch", "container")),
        controls.note(view, obstacle, "caveat") or controls.note(view, model.summary, "answer"),
        *_inputs(view, shown, folded=False),
        controls.folded(view, Text("More inputs", "Fler indata"), *more) if more else None,
        None if obstacle else files,
        toggle_slot(view, "runs", results),
        html.Div([text_slot(view, key) for key in unused], hidden=True),
    ]


def _slot(key: str) -> str:
    return key.replace("_", "-").replace("mortality-pace:", "").replace(":", "-")


def _inputs(view: View, shown: form.Form, *, folded: bool) -> list[Children]:
    boxes = [_box(view, box, slot) for box, slot in zip(shown.boxes, _BOXES, strict=False) if box.folded == folded]
    tables = [
        _table(view, each, slot) for each, slot in zip(shown.tables, _TABLES, strict=False) if each.folded == folded
    ]
    return [html.Div(boxes, className="settings")] * bool(boxes) + tables


def _box(view: View, box: form.Box, slot: str) -> Children:
    label = ", ".join(filter(None, (view.say(box.label), view.say(box.unit))))
    shown = controls.typed(view, ADVANCED + box.key, label, box.text(view.language))
    return html.Div([shown, text_slot(view, slot, "note")], className="field")


def _headings(table: form.Table) -> dict[str, Text]:
    return {form.AT: table.by_label} | {column.key: column.label for column in table.columns}


def _table(view: View, table: form.Table, slot: str) -> Children:
    headings = _headings(table)
    grid = grids.grid(view, f"model-table.{table.key}", table.label, headings, table.rows(view.language))
    how = Text("Type, or paste from a spreadsheet.", "Skriv, eller klistra in från ett kalkylark.")
    editing = section(
        view, table.label, grid, controls.note(view, table.origin), lead=f"{view.say(table.help)} {view.say(how)}"
    )
    return columns(editing, text_slot(view, slot, "container"), look="wide-first" if len(headings) > 5 else "")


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
    model = MODELS[_MODEL(view.options)]
    in_use = view.scenario.advanced.models
    mark = view.say(Text(" (in use)", " (används)"))
    options = [{"value": key, "label": view.say(each.title) + mark * (each in in_use)} for key, each in MODELS.items()]
    view.values[_MODEL.key] = {"options": options, "value": model.key}
    if model.obstacle(view.baseline):
        return {}
    results = results_of(view.result, model.key, view.year, _MARITAL_AGE.whole_or(view.options, 0))
    inputs = form.form_of(view.baseline, view.scenario, model.key)
    shown: dict[str, Children] = {"runs": True, "by-age": model.key == "marital" and bool(results.charts)}
    if view.embedded and model.key == "mortality-pace":
        # Embeds that are in use name this chart.
        shown["life-expectancy"] = by_sex_chart(view.scene, SUMMARY["e0_women"], SUMMARY["e0_men"], E0_SHIFT.label)
    curves = [*results.charts, *(table.chart for table in inputs.tables)]
    shown |= {_slot(each.key): curves_chart(view.scene, each) for each in curves if each.series}
    shown |= {table.key: _result_table(view, table) for table in results.tables}
    for box, slot in zip(inputs.boxes, _BOXES, strict=False):
        view.values[ADVANCED + box.key] = {"value": box.text(view.language)}
        shown[slot] = view.say(box.help) + ("" if box.value is None else f" {view.say(box.origin)}.")
    for table, slot in zip(inputs.tables, _TABLES, strict=False):
        shown[slot] = partial(chart_slot, view, _slot(table.key), "medium")
    shown["results"] = lambda: [
        columns(*(chart_slot(view, _slot(each.key), "medium") for each in results.charts)),
        *(table_slot(view, each.key) for each in results.tables),
        *(controls.note(view, note) for note in results.notes),
    ]
    # Typing turns the model on, so the way back must not take the place of the button that a hand is heading for.
    use = Text("Use this model", "Använd modellen")
    back = Text("Back to the projection's values", "Återgå till framskrivningens värden")
    shown["switch"] = [
        edit_button(view, use, {"use-model": model.key}),
        *(edit_button(view, label, {f"shortcut.{model.key}": label.en}) for label, _ in inputs.shortcuts),
        edit_button(view, back, {"leave-model": model.key}, "quiet") if inputs.in_use else None,
    ]
    return shown


def _result_table(view: View, table: ResultTable) -> Table:
    rows = [
        [view.say(cell) if isinstance(cell, Text) else Figures(cell, table.format) for cell in each]
        for each in table.rows
    ]
    return Table(
        view.say(table.title),
        [view.say(text) for text in table.header],
        rows,
        view.language,
        source=view.scene.source(),
        results=[view.result],
    )


PAGE = Page(
    "advanced",
    "assumptions",
    Text("SCB's models", "SCB:s modeller"),
    form.INTRODUCTION,
    layout,
    exhibits,
    texts=["switch", "results", *_BOXES, *_TABLES],
    toggles=["runs", "by-age"],
    year_control=False,
)


def _set(view: View, settings: Mapping[str, object]) -> None:
    view.replace(form.with_settings(view.baseline, view.scenario, settings))


@view_edit("use-model", "leave-model", opens=True)
def switch_model(view: View, edit: Edit) -> None:
    model = MODELS[one_of(edit.text, MODELS)]
    _set(view, {model.key: ON} if edit.key == "use-model" else dict.fromkeys(view.scenario.advanced.of(model)))


@view_edit("shortcut", opens=True)
def take_shortcut(view: View, edit: Edit) -> None:
    shortcuts = {label.en: values for label, values in MODELS[one_of(edit.item, MODELS)].shortcuts(view.baseline)}
    _set(view, shortcuts[one_of(edit.text, shortcuts)])


@view_edit(ADVANCED.rstrip("."))
def type_setting(view: View, edit: Edit) -> None:
    view.scenario = form.with_box(view.baseline, view.scenario, edit.item, edit.text, view.language)


@view_edit("model-table")
def edit_table(view: View, edit: Edit) -> None:
    def paste(rows: placing.Rows, pasted: placing.Pasted) -> placing.Placed:
        tables = form.form_of(view.baseline, view.scenario, edit.item.partition(":")[0]).tables
        headings = next((_headings(table) for table in tables if table.key == edit.item), {form.AT: Text("", "")})
        return placing.labelled(headings, view.language, rows, pasted)

    rows, _ = grids.rows_of(view, edit, paste)
    try:
        view.scenario = form.with_table(view.baseline, view.scenario, edit.item, rows, view.language)
        grids.mark(view, edit, rows, {})
    except InputError as error:
        grids.mark(view, edit, rows, error.cells if isinstance(error, form.CellErrors) else {(0, form.AT): error.text})


def _change(view: View, settings: Mapping[str, object]) -> Json:
    before = parameters_for(view)
    _set(view, settings)
    return change(view, setting(parameters_for(view), before), view.notices)


@action(DOWNLOAD, Input("save-template", "n_clicks"))
def save_template(view: View) -> Json:
    key = _MODEL(view.options)
    return saved(f"popproj-{key}.csv", TEMPLATES[key].write(view.baseline, view.language))


@action(CHANGE, Input("open-template", "contents"), State("open-template", "filename"))
def open_template(view: View, content: bytes, name: str) -> Json:
    return _change(view, TEMPLATES[_MODEL(view.options)].read(content, view.baseline, name))


@callback(Output("mortality-files", "children"), Input({"shelf": _SHELF}, "data"), LINK)
def list_files(files: object, link: list[Json]) -> Children:
    view = draft_in(link).stand_in()
    return [held_files.file_row(view, _SHELF, file) for file in held_files.held(files)]


@action(CHANGE, Input("estimate", "n_clicks"), State({"shelf": _SHELF}, "data"))
def estimate(view: View, shelved: object) -> Json:
    files = {file.kind: file for file in held_files.held(shelved)}
    if not files.keys() >= mortality.FILE_LABELS.keys():
        raise InputError("Choose both files first.", "Välj båda filerna först.")
    with heavy_work():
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
    return _change(view, mortality.pace_settings(deaths, population, choices, files["deaths"].name))
