"""The parts of the Districts page that ask for files, and show what was understood of them."""

from dash import MATCH, Input, dcc, html

from popproj.baselines.districts.figures import DistrictFigures, Subject
from popproj.baselines.districts.files import SUBJECTS
from popproj.reports.district_tables import understood
from popproj.text import Text
from popproj.web import controls, district_fetching
from popproj.web.controls import aria, button, edit_button, note, row, section
from popproj.web.district_changes import NO_DISTRICTS, example_edit, using
from popproj.web.district_options import SHOWS_FILES
from popproj.web.district_uploads import ADD, PASTED, REMOVE, SAVE, SUPPLY, USE_PASTED, trouble_slot
from popproj.web.page import Children
from popproj.web.view import View
from popproj.web.wiring import in_browser

_CHECKS_IN_SIGHT = 3
_WANTED: dict[Subject, Text] = {
    "population": Text(
        "The example's. Your own takes the place of the whole example.",
        "Exemplets. Din egen ersätter hela exemplet.",
    ),
    "totals": Text(
        "Best for the last eleven years. Without them, no district gains on another.",
        "Helst för de senaste elva åren. Utan dem växer inget delområde fortare än ett annat.",
    ),
    "built": Text(
        "By district and year, so that past building is not taken for a trend.",
        "Per delområde och år, så att tidigare byggande inte tas för en trend.",
    ),
    "plan": Text("Projects with district, year, dwellings and kind.", "Projekt med delområde, år, bostäder och typ."),
    "boundaries": Text("GeoJSON, for a map.", "GeoJSON, för en karta."),
}
_TAKE_OUT = Text("Go on without the districts", "Fortsätt utan delområdena")


def beginning(view: View) -> list[Children]:
    """For a municipality that has no districts yet."""
    add = controls.upload(
        view, Text("Add their population…", "Lägg till deras folkmängd …"), ADD["population"], "primary"
    )
    example = edit_button(view, Text("Try a made-up example", "Pröva ett påhittat exempel"), example_edit(view))
    place = view.baseline.region
    start = section(
        view,
        Text(f"Divide {place.en} into districts", f"Dela in {place.sv} i delområden"),
        row(add, district_fetching.offer(view), example),
        *trouble_slot(),
        lead=Text(
            "Give a table of the districts' population by age or age group, as CSV, Excel, PC-Axis or JSON-stat, or a "
            "saved districts file. One year will do. Totals by year, a building plan and boundaries can be added "
            "afterwards. The districts always sum to the municipality, and the server stores nothing.",
            "Ge en tabell över delområdenas folkmängd efter ålder eller åldersgrupp, som CSV, Excel, PC-Axis eller "
            "JSON-stat, eller en sparad delområdesfil. Ett år räcker. Totaler per år, byggplan och gränser kan läggas "
            "till sedan. Delområdena summerar alltid till kommunen, och servern sparar ingenting.",
        ),
    )
    return [start, _in_this_browser(view)]


def _in_this_browser(view: View) -> Children:
    """The latest edition for each municipality. The browser lists the oldest first."""
    latest = {name.partition("~")[0]: name for name in view.library.districts}
    question = Text(
        "Unless you have saved the districts as a file, they cannot be brought back.",
        "Om du inte har sparat delområdena som fil går de inte att få tillbaka.",
    )
    items = []
    for stem, name in latest.items():
        held = view.library.districts[name]
        is_example = stem.endswith("-example")
        title = held.title[0] + view.say(Text(" (made up)", " (påhittade)")) * is_example
        is_here = held.title[0] == view.baseline.region.sv
        sure = button(view, Text("Yes, remove them", "Ja, ta bort dem"), {"forget-districts": stem}, "primary")
        parts = [
            html.B(title),
            note(view, held.added and Text(f"Changed {held.added}", f"Ändrade {held.added}")),
            edit_button(view, Text("Show", "Visa"), using(name), "quiet") if is_here else None,
            controls.menu(view.say(Text("Remove", "Ta bort")), [html.P(view.say(question)), sure], "asks"),
        ]
        items.append(html.Li(parts))
    title_of_list = Text("Districts in this browser", "Delområden i den här webbläsaren")
    return section(view, title_of_list, html.Ul(items, className="kept")) if items else None


in_browser("forgetDistricts", Input({"forget-districts": MATCH}, "n_clicks"))


def asking_for_file(view: View) -> list[Children]:
    asking = section(
        view,
        Text("This link needs a districts file", "Länken behöver en delområdesfil"),
        row(
            controls.upload(view, Text("Open the file", "Öppna filen"), SUPPLY, "primary"),
            edit_button(view, _TAKE_OUT, NO_DISTRICTS),
        ),
        lead=Text(
            "It was made with districts that this browser does not have, and the server stores no such files. "
            "Ask the sender to save the file under Share, and open it here.",
            "Den gjordes med delområden som den här webbläsaren inte har, och servern sparar inga sådana filer. "
            "Be avsändaren spara filen under Dela, och öppna den här.",
        ),
    )
    return [asking, _in_this_browser(view)]


def refusal(view: View, cause: Text) -> list[Children]:
    """For districts that do not fit the projection on screen."""
    return [note(view, cause, "caveat"), row(edit_button(view, _TAKE_OUT, NO_DISTRICTS, "primary"))]


def _checks(figures: DistrictFigures) -> list[Text]:
    """The latest file's come first."""
    return [
        Text(f"{SUBJECTS[subject].en}: {check.en.removeprefix('Check: ')}", f"{SUBJECTS[subject].sv}: {check.sv}")
        for subject, checks in reversed(figures.checks.items())
        for check in checks
    ]


def summary_line(view: View, figures: DistrictFigures) -> Children:
    """What stands in the place of `panel` while that is closed."""
    count = len(_checks(figures))
    label = view.say(SHOWS_FILES.label) + f" ({count})" * bool(count)
    words = understood(figures, "population", view.language) + "."
    return row(note(view, words), edit_button(view, label, {SHOWS_FILES.key: "1"}, "quiet"))


def panel(view: View, figures: DistrictFigures) -> Children:
    checks = [note(view, check, "caveat") for check in _checks(figures)]
    rest = checks[_CHECKS_IN_SIGHT:]
    more = Text(f"{len(rest)} more to check", f"{len(rest)} till att kontrollera")
    header = (Text("Subject", "Uppgift"), Text("What was understood", "Så har filen tolkats"), Text("File", "Fil"))
    head = html.Thead(html.Tr([html.Th(view.say(each), scope="col") for each in header]))
    table = html.Table([head, html.Tbody([_file_row(view, figures, subject) for subject in SUBJECTS])])
    projects = Text(
        "Projects with the headings district, year, dwellings and kind",
        "Projekt med rubrikerna delområde, år, bostäder och typ",
    )
    pasting = controls.folded(
        view,
        Text("Paste a building plan", "Klistra in en byggplan"),
        controls.field(view, projects, dcc.Textarea(id=PASTED, value="", rows=5, maxLength=1_000_000)),
        button(view, Text("Use this plan", "Använd planen"), USE_PASTED),
    )
    buttons = row(
        edit_button(view, Text("Done", "Klar"), {SHOWS_FILES.key: "0"}, "primary"),
        button(view, Text("Save as one file", "Spara som en fil"), SAVE),
        edit_button(view, _TAKE_OUT, NO_DISTRICTS, "quiet"),
    )
    content = [table, *trouble_slot(), *checks[:_CHECKS_IN_SIGHT], controls.folded(view, more, *rest) if rest else None]
    return html.Section([html.H2(view.say(SHOWS_FILES.label)), *content, pasting, buttons], className="district-files")


def _file_row(view: View, figures: DistrictFigures, subject: Subject) -> html.Tr:
    read = understood(figures, subject, view.language)
    label = view.say(SUBJECTS[subject])
    add = Text("Replace…", "Byt ut …") if read else Text("Add…", "Lägg till …")
    tools: list[Children] = [controls.upload(view, add, ADD[subject], "quiet")]
    if subject in REMOVE:
        tools.append(button(view, Text("Remove", "Ta bort"), REMOVE[subject], "quiet", hidden=not read))
    is_wanted = not read or (figures.made_up and subject == "population")
    facts: Children = (
        [read, html.Small(figures.sources.get(subject))] if not is_wanted else note(view, _WANTED[subject])
    )
    cells = [html.Td(facts), html.Td(html.Div(tools, className="with-help", role="group", **aria(label=label)))]
    return html.Tr([html.Th(label, scope="row"), *cells])
