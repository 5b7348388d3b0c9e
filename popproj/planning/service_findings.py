"""What a projection means for a service, in sentences: when places run short or stand empty, and how surely."""

from typing import NamedTuple

import numpy as np

from popproj.formatting import COUNT, WHOLE_PERCENT, Format, change_words, share_words
from popproj.planning.service_claims import Chances, Costs, Count, Demand, Places, costs_of, demand_of, places_of
from popproj.planning.services import Service, cost_by_age
from popproj.scenarios.result import Result
from popproj.scenarios.uncertainty import Simulation
from popproj.text import Language, Text, listed

YEARS_AHEAD = 15
"""How far the findings look unless they are told otherwise. Premises are seldom planned for longer."""


class Finding(NamedTuple):
    headline: str
    """Without a full stop, for a chart's title."""
    detail: str
    """Whole sentences, or nothing."""

    def __str__(self) -> str:
        return f"{self.headline}. {self.detail}".strip()


def horizon_of(result: Result, until: int | None = None) -> range:
    """The years from the base year that findings speak of."""
    first = result.years[0]
    return range(first, min(max(until or first + YEARS_AHEAD, first + 1), result.years[-1]) + 1)


def service_finding(
    service: Service, result: Result, language: Language, simulation: Simulation | None = None, until: int | None = None
) -> Finding:
    """The chance is given if there is a simulation, which must have `service.users` among its groups."""
    years = horizon_of(result, until)
    users = service.users.count(result.projection.population)[: len(years)]
    paths = simulation.paths(service.users)[: len(years)] if simulation else None
    if service.capacity is None:
        headline, detail = demand_words(demand_of(years, users, paths), language)
    else:
        headline, detail = places_words(places_of(years, users, service.capacity, paths), language)
    return Finding(f"{service.label(language)}: {headline}", detail)


def _told(sentence: Text, count: Count, language: Language) -> str:
    return sentence(language, year=count.year, count=COUNT.rough(count.persons, language))


def demand_words(demand: Demand, language: Language) -> Finding:
    change = demand.change
    words = {
        "first": demand.today.year,
        "start": COUNT.rough(demand.today.persons, language),
        "year": demand.end.year,
        "end": COUNT.rough(demand.end.persons, language),
        "change": change_words(change or 0, language),
    }
    if not round(demand.end.persons):
        headline = Text("no users in {year}", "inga brukare {year}")
    elif change is None:
        headline = Text("the need grows from none to {end} by {year}", "behovet ökar från noll till {end} år {year}")
    elif abs(change) < 0.005:
        headline = Text("{end} users in {year}, about as in {first}", "{end} brukare {year}, ungefär som {first}")
    elif change > 0:
        headline = Text("the need grows {change} by {year}", "behovet ökar med {change} till {year}")
    else:
        headline = Text("the need falls {change} by {year}", "behovet minskar med {change} till {year}")
    ends = Text(
        "There are {start} users in {first} and {end} in {year}.", "Brukarna är {start} år {first} och {end} år {year}."
    )
    detail = [ends(language, **words)]
    if demand.fewest:
        fewest = Text("They are fewest in {year}, at {count}.", "Antalet är som lägst {year}, med {count}.")
        detail.append(_told(fewest, demand.fewest, language))
    if demand.most:
        most = Text("They are most in {year}, at {count}.", "Antalet är som högst {year}, med {count}.")
        detail.append(_told(most, demand.most, language))
    if demand.chance_of_more is not None:
        chance = Text(
            "The chance of more users in {year} than in {first} is {chance}.",
            "Sannolikheten för fler brukare {year} än {first} är {chance}.",
        )
        detail.append(chance(language, **words, chance=chance_in_words(demand.chance_of_more, language)))
    return Finding(headline(language, **words), " ".join(detail))


def places_words(places: Places, language: Language) -> Finding:
    today = Count(places.years[0], places.missing_today)
    detail = []
    if places.missing_today:
        detail.append(_told(Text("Today the shortage is {count}.", "I dag fattas {count}."), today, language))
    detail += _ends_and_returns(places, language)
    largest = Text("The shortage is largest in {year}, at {count}.", "Bristen är störst {year}, då det fattas {count}.")
    emptiest = Text(
        "Empty places peak in {year}, at {count}.", "De tomma platserna är som flest {year}, då de är {count}."
    )
    if places.most_empty and places.most_empty.year == today.year:
        emptiest = Text("Today the surplus is {count}.", "I dag är överskottet {count}.")
    extremes = {places.largest_shortage: largest, places.most_empty: emptiest}
    detail += [_told(extremes[count], count, language) for count in sorted(filter(None, extremes)) if count != today]
    if places.chances:
        detail += _chances_words(places.chances, language)
    return Finding(_places_headline(places, language), " ".join(detail))


def _places_headline(places: Places, language: Language) -> str:
    if not places.shortages:
        if places.most_empty is None:
            return Text("the places just suffice", "platserna räcker precis")(language)
        return Text("the places suffice to {year}", "platserna räcker till {year}")(language, year=places.years[-1])
    first, *later = places.shortages
    if not places.missing_today:
        return Text("places run short from {year}", "platsbrist från {year}")(language, year=first[0])
    if later:
        again = Text("places are short today, and again from {year}", "platsbrist i dag, och åter från {year}")
        return again(language, year=later[0][0])
    if first.stop in places.years:
        ending = Text("places are short today, but suffice from {year}", "platsbrist i dag, men inte från {year}")
        return ending(language, year=first.stop)
    return Text("places are already short", "platsbrist redan i dag")(language)


def _ends_and_returns(places: Places, language: Language) -> list[str]:
    events: list[str] = []
    for shortage in places.shortages:
        if events:
            events.append(Text("returns in {year}", "återkommer {year}")(language, year=shortage[0]))
        if shortage.stop in places.years:
            events.append(Text("ends in {year}", "upphör {year}")(language, year=shortage.stop))
    sentence = Text("The shortage {events}.", "Bristen {events}.")
    return [sentence(language, events=listed(events, language))] if events else []


def _chances_words(chances: Chances, language: Language) -> list[str]:
    chance = chance_in_words(chances.of_gap, language)
    if chances.is_shortage:
        short = Text("The chance of a shortage in {year} is {chance}.", "Sannolikheten för brist {year} är {chance}.")
        return [short(language, year=chances.year, chance=chance)]
    empty = Text(
        "The chance of empty places in {year} is {chance}.", "Sannolikheten för tomma platser {year} är {chance}."
    )
    years = chances.later_years
    later = Text(
        "That of a shortage in some year of {first}–{last} is {risk}.",
        "För brist något av åren {first}–{last} är den {risk}.",
    )
    if len(years) == 1:
        later = Text("That of a shortage is {risk}.", "För brist är den {risk}.")
    risk = chance_in_words(chances.of_later_shortage, language)
    return [
        empty(language, year=chances.year, chance=chance),
        later(language, first=years[0], last=years[-1], risk=risk),
    ]


def chance_in_words(share: float, language: Language) -> str:
    """To the nearest 5 %, and never as a certainty."""
    word = (
        Text("over", "över") if share > 0.95 else Text("under", "under") if share < 0.05 else Text("about", "omkring")
    )
    return f"{word(language)} {WHOLE_PERCENT(min(max(round(share * 20) / 20, 0.05), 0.95), language)}"


def kronor(amount: float, language: Language) -> str:
    """To three significant figures, as "SEK 4.12 billion"."""
    if abs(amount) < 999.5e6:
        figure = COUNT.rough(amount, language)
    else:
        figure = Format(2).rough(amount / 1e9, language) + Text(" billion", " miljarder")(language)
    return Text("SEK {}", "{} kr")(language).format(figure)


def cost_finding(
    services: list[Service], result: Result, language: Language, until: int | None = None
) -> Finding | None:
    """How the cost of all services shifts between young and old. None if they cost nothing."""
    years = horizon_of(result, until)
    ends = result.projection.population[[0, len(years) - 1]]
    # What is left of a place that has emptied is fractions of a person, who cost nothing.
    ends = ends * (np.rint(ends.sum(axis=(1, 2, 3), keepdims=True)) > 0)
    young, working, old = (part.count(ends) for part in cost_by_age(services))
    costs = costs_of(years, young=young, working=working, old=old)
    return costs_words(costs, language) if costs else None


def costs_words(costs: Costs, language: Language) -> Finding:
    first, last = costs.years
    headline = Text(
        "Ages 65+ take {end} of the cost in {last}, against {start} in {first}",
        "De äldre står för {end} av kostnaden {last}, mot {start} år {first}",
    )
    start, end = (share_words(share, language) for share in costs.olds_share)
    if costs.olds_share in ((0, 0), (1, 1)):
        # With only schools, or only care, the old's share says nothing.
        headline = Text(
            "The cost is {end} in {last}, against {start} in {first}",
            "Kostnaden är {end} år {last}, mot {start} år {first}",
        )
        start, end = (kronor(total, language) for total in costs.total)
    totals = Text(
        "At fixed prices, the services cost {before} in {first} and {after} in {last}.",
        "I fasta priser kostar verksamheterna {before} år {first} och {after} år {last}.",
    )
    before, after = (kronor(total, language) for total in costs.total)
    detail = [totals(language, first=first, last=last, before=before, after=after)]
    by_age = {Text("the young", "de unga"): costs.youngs_change, Text("the old", "de äldre"): costs.olds_change}
    changes = [
        Text("{change} for {who}", "{change} för {who}")(
            language, change=WHOLE_PERCENT.difference(change, language), who=who(language)
        )
        for who, change in by_age.items()
        if change is not None
    ]
    if changes:
        sentence = Text("The cost changes by {changes}.", "Kostnaden ändras med {changes}.")
        detail.append(sentence(language, changes=listed(changes, language)))
    return Finding(headline(language, first=first, last=last, start=start, end=end), " ".join(detail))
