"""The budget table for the finance department, in age groups that the planner sets."""

from popproj.planning.service_findings import horizon_of
from popproj.reports.year_tables import budget_tables
from popproj.scenarios.budget_groups import USUAL_GROUPS
from popproj.scenarios.scenario import LABELS
from popproj.text import Text
from popproj.web import controls
from popproj.web.page import Children, Exhibits, Page
from popproj.web.pages.plan import ahead_control, horizon
from popproj.web.slots import table_slot
from popproj.web.view import View

_HELP = Text(
    "Put commas between the groups. They may overlap, and the report and the workbook use them too.",
    "Skriv komma mellan grupperna. De får överlappa, och används också i rapporten och arbetsboken.",
)


def layout(view: View) -> Children:
    groups = controls.box("groups", (view.scenario.groups or USUAL_GROUPS).replace(",", ", "))
    return [
        controls.row(controls.field(view, LABELS["groups"], groups), ahead_control(view)),
        controls.note(view, _HELP),
        table_slot(view, "year-end"),
        table_slot(view, "mean"),
    ]


def exhibits(view: View) -> Exhibits:
    view.values["groups"] = {"value": (view.scenario.groups or USUAL_GROUPS).replace(",", ", ")}
    year_end, mean = budget_tables(view.scene, horizon_of(view.result, horizon(view)))
    return {"year-end": year_end, "mean": mean}


PAGE = Page(
    "budget",
    "plan",
    Text("Budget", "Budget"),
    Text(
        "How many should the budget count on in each age group? The mean population is that of the year's two ends.",
        "Hur många ska budgeten räkna med i varje åldersgrupp? Medelfolkmängden är snittet av årets början och slut.",
    ),
    layout,
    exhibits,
    texts=["year-end", "mean"],
    year_control=False,
)
