"""The foreign-born, by birth-country group and by age."""

from popproj.charts.by_age import foreign_born_pyramid, foreign_share_by_age
from popproj.charts.over_time import birth_groups_chart, measure_chart
from popproj.reports.scene_tables import birth_groups_table
from popproj.scenarios.measures import SUMMARY
from popproj.text import Text
from popproj.web import controls
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot
from popproj.web.view import View

_NO_GROUPS = Text(
    "This projection's data do not tell countries of birth apart. Choose one that does, such as SCB 2026, "
    "or add a table of the foreign-born to your own files.",
    "Underlaget till den här framskrivningen skiljer inte på födelseländer. Välj en som gör det, som SCB 2026, "
    "eller lägg till en tabell över utrikes födda bland dina egna filer.",
)


def layout(view: View) -> Children:
    groups = len(view.baseline.groups)
    second = chart_slot(view, "groups" if groups > 2 else "foreign-born", slot="second")
    return [
        controls.note(view, _NO_GROUPS, "caveat") if groups == 1 else None,
        controls.columns(chart_slot(view, "share"), second),
        controls.columns(chart_slot(view, "pyramid"), chart_slot(view, "share-by-age")),
        table_slot(view, "birth-groups"),
    ]


def exhibits(view: View) -> Exhibits:
    groups = len(view.baseline.groups)
    if groups == 1:
        return {}
    scene = view.banded()
    shown: dict[str, Children] = {
        "share": measure_chart(scene, SUMMARY["foreign_born_share"]),
        **({"groups": birth_groups_chart(view.scene)} if groups > 2 else {}),
        "foreign-born": measure_chart(scene, SUMMARY["foreign_born"]),
        "pyramid": foreign_born_pyramid(view.scene),
        "share-by-age": foreign_share_by_age(scene),
        "birth-groups": birth_groups_table(scene),
    }
    return shown | {"second": shown.get("groups", shown["foreign-born"])}


PAGE = Page(
    "birth-country",
    "explore",
    Text("Country of birth", "Födelseland"),
    Text(
        "Every child born in Sweden counts as Sweden-born, wherever its parents were born.",
        "Alla barn som föds i Sverige räknas som inrikes födda, oavsett var föräldrarna är födda.",
    ),
    layout,
    exhibits,
    charts={"share": "medium", "second": "medium", "pyramid": "large", "share-by-age": "large"},
    texts=["birth-groups"],
)
