import pytest

from tests.web.asking import Tab

PAGE = "baseline=lulea&page=migration&until=2035"
FLOWS, EVENTS = ["year", "immigration", "domestic_in"], ["name", "years", "net", "ages"]
TOWN = "baseline=place-0580-2025&page=migration&until=2035"


def faults(tab, key):
    return list(tab.status["marks"][key]["errors"])


def paste_events(tab, text, row=0, column=None):
    return tab.paste(text, row, column, grid=1).link.get("events")


def test_flows_are_typed_and_a_wrong_cell_keeps_its_level():
    tab = Tab(f"{TOWN}&lang=sv").type_table("flows-table", FLOWS, ["2026", "87,5 %", ""], ["2030", "", "9 000"])
    assert (tab.link["immigration"], tab.link["domestic-in"]) == ("2026:87.5%", "2030:9000")
    assert tab.exhibits("figure")["domestic-in"]["data"][-2]["y"][-1] == 9000
    tab.type_table("flows-table", FLOWS, ["2026", "-10 %", ""], ["2030", "", "8000"], ["2020", "", "1"])
    assert (tab.link["immigration"], tab.link["domestic-in"]) == ("2026:87.5%", "2030:8000")
    assert faults(tab, "flows-table") == ["0 immigration", "2 year"]
    assert (
        "nivåerna för invandring och" in tab.click("Töm flyttströmmarna").notices[0] and "immigration" not in tab.link
    )


def test_events_are_typed_and_one_with_a_wrong_cell_stays_as_it_was():
    rows = ["Factory", "2028–29", "1,000", "work"], ["", "2026", "−150", "0–15"]
    tab = Tab(PAGE).type_table("events-table", EVENTS, *rows)
    assert tab.link["events"] == "2028-2029:1000:workers:Factory;2026:-150:0-15"
    assert tab.status["marks"]["events-table"]["readAs"]["ages"]["work"] == "Workers with families"
    tab.type_table("events-table", EVENTS, ["Factory", "2028–29", "many", "work"], ["New", "2020", "5", ""])
    assert tab.link["events"] == "2028-2029:1000:workers:Factory"
    assert faults(tab, "events-table") == ["0 net", "1 years"]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (
            "År\tInrikes inflyttade\tInvandring (%)\n2027\t9 000\t80\n",
            {"domestic-in": "2027:9000", "immigration": "2027:80%"},
        ),
        (
            "\t2026\t2030\nUtvandrade\t90%\t100%\nDomestic out\t8000\t8100\n",
            {"emigration": "2026:90%,2030:100%", "domestic-out": "2026:8000,2030:8100"},
        ),
        ("2027\t50%\t\t9000\n2028\t60%\t\t\n", {"immigration": "2027:50%,2028:60%", "domestic-in": "2027:9000"}),
    ],
)
def test_flows_are_pasted(text, wanted):
    tab = Tab(TOWN).paste(text)
    assert {key: text for key, text in tab.link.items() if "migration" in key or "domestic" in key} == wanted


def test_events_are_pasted_with_or_without_headings():
    tab = Tab(f"{PAGE}&events=2027:5:6")
    headed = "Från år\tTill år\tHändelse\tÅlder\tAntal per år\n2028\t2029\tFabrik\t20-44\t1 000\n\t\tSumma\t\t1000\n"
    assert paste_events(tab, headed, row=1) == "2027:5:6;2028-2029:1000:20-44:Fabrik"
    assert paste_events(tab, "Skola\t2030\t40\tstudenter\n") == "2030:40:students:Skola;2028-2029:1000:20-44:Fabrik"
    assert paste_events(tab, "Name\tYears\tNet a year\tAges or profile\nMine\t2031\t-20\t65+\n") == "2031:-20:65+:Mine"
    assert "replaced earlier rows" in tab.notices[0]


def test_the_slider_adds_to_them_and_whatever_drops_them_says_so():
    link = "page=migration&until=2030&immigration=50%25&events=2028:5"
    moved = Tab(link).edit("migration-level", "0")
    assert {"immigration", "events", "migration-shift"} <= moved.link.keys()
    assert moved.exhibits("figure")["net-migration"]["data"][-2]["y"][-1] == pytest.approx(0, abs=1)
    for edit in (("reset", "migration"), ("reset-all", ""), ("preset", "closed")):
        tab = Tab(link).edit(*edit)
        assert "the levels of immigration and the events" in tab.notices[0] and "events" not in tab.link
    assert "have no effect" in str(Tab(f"{link}&net-migration=0").layout)
