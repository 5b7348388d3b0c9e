"""What a projection means for a service, in sentences: when places run short or stand empty, and how surely."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from popproj.formatting import COUNT, WHOLE_PERCENT, Format
from popproj.model.arrays import Array
from popproj.scenarios.result import Result
from popproj.scenarios.services import Service, cost_by_age
from popproj.scenarios.uncertainty import Simulation
from popproj.text import Language, Text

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
        headline, detail = _demand(years, users, paths, language)
    else:
        short = None if paths is None else np.round(paths - service.capacity)
        headline, detail = _places(years, np.round(users - service.capacity), short, language)
    return Finding(f"{service.label(language)}: {headline}", detail)


def _demand(years: range, users: Array, paths: Array | None, language: Language) -> Finding:
    at = len(users) - 1
    change = users[at] / users[0] - 1 if users[0] else 0.0
    words = {"year": years[at], "first": years[0], "change": WHOLE_PERCENT(abs(change), language)}
    words |= {"end": COUNT.rough(users[at], language), "start": COUNT.rough(users[0], language)}
    if abs(change) < 0.005:
        headline = Text("{end} users in {year}, about as in {first}", "{end} brukare {year}, ungefär som {first}")
    elif change > 0:
        headline = Text("the need grows {change} by {year}", "behovet ökar med {change} till {year}")
    else:
        headline = Text("the need falls {change} by {year}", "behovet minskar med {change} till {year}")
    detail = [
        Text(
            "There are {start} users in {first} and {end} in {year}.",
            "Brukarna är {start} år {first} och {end} år {year}.",
        )
    ]
    for turn, word in ((users.argmin(), Text("fewest", "lägst")), (users.argmax(), Text("most", "högst"))):
        if np.abs(users[turn] - users[[0, -1]]).min() > 0.03 * users[0]:
            en, sv = (COUNT.rough(users[turn], each) for each in ("en", "sv"))
            detail.append(
                Text(
                    f"They are {word.en} in {years[turn]}, at {en}.",
                    f"Antalet är som {word.sv} {years[turn]}, med {sv}.",
                )
            )
    if paths is not None:
        words["chance"] = chance_in_words(paths[at] > paths[0], language)
        detail.append(
            Text(
                "The chance of more users in {year} than in {first} is {chance}.",
                "Sannolikheten för fler brukare {year} än {first} är {chance}.",
            )
        )
    return Finding(headline(language, **words), " ".join(text(language, **words) for text in detail))


def _places(years: range, short: Array, paths: Array | None, language: Language) -> Finding:
    """`short` is the users less the places, in whole persons, by year; `paths` is the same by [year, path]."""
    worst, emptiest = int(short[1:].argmax()) + 1, int(short[1:].argmin()) + 1
    # A shortage matters more than empty places, unless it is today's and gives way to a larger surplus.
    is_shortage = short[worst] > 0 and not (short[0] > 0 and emptiest > worst and -short[emptiest] > short[worst])
    at = worst if is_shortage else emptiest
    # The spell that holds that year starts after the last year that was not like it.
    unlike = np.flatnonzero(short[:at] * np.sign(short[at]) <= 0)
    start = unlike[-1] + 1 if len(unlike) else 0
    words = {"from": years[start], "year": years[at], "last": years[-1], "count": COUNT.rough(abs(short[at]), language)}
    words |= {"other": COUNT.rough(abs(short[emptiest if is_shortage else 0]), language), "then": years[emptiest]}
    if is_shortage:
        headline = Text("places run short from {from}", "platsbrist från {from}")
        headline = headline if start else Text("places are already short", "platsbrist redan i dag")
        detail = [
            Text("The shortage is largest in {year}, at {count}.", "Bristen är störst {year}, då det fattas {count}.")
        ]
        if short[emptiest] < min(short[0], 0):
            detail.insert(
                int(emptiest > at),
                Text("In {then}, empty places peak at {other}.", "År {then} är de tomma platserna som flest, {other}."),
            )
        chance = Text("The chance of a shortage in {year} is {chance}.", "Sannolikheten för brist {year} är {chance}.")
    elif short[at] == 0:
        return Finding(Text("the places just suffice", "platserna räcker precis")(language), "")
    else:
        headline = Text("places stand empty from {from}", "tomma platser från {from}")
        headline = headline if start else Text("the places suffice to {last}", "platserna räcker till {last}")
        detail = [
            Text(
                "Empty places peak in {year}, at {count}.", "De tomma platserna är som flest {year}, då de är {count}."
            )
        ]
        if short[0] > 0:
            detail.insert(0, Text("Today the shortage is {other}.", "I dag fattas {other}."))
        chance = Text(
            "The chance of empty places in {year} is {chance}.", "Sannolikheten för tomma platser {year} är {chance}."
        )
    if paths is not None:
        words["chance"] = chance_in_words(paths[at] * np.sign(short[at]) > 0, language)
        detail.append(chance)
        if not is_shortage:
            words |= {
                "risk": chance_in_words((paths[max(start, 1) :] > 0).any(axis=0), language),
                "next": years[max(start, 1)],
            }
            detail.append(
                Text(
                    "That of a shortage in some year of {next}–{last} is {risk}.",
                    "För brist något av åren {next}–{last} är den {risk}.",
                )
            )
    return Finding(headline(language, **words), " ".join(text(language, **words) for text in detail))


def chance_in_words(happens: ArrayLike, language: Language) -> str:
    """To the nearest 5 %, and never as a certainty."""
    share = float(np.asarray(happens).mean())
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
    young, _, old = parts = [part.count(ends) for part in cost_by_age(services)]
    total = np.sum(parts, axis=0)
    if not total.all():
        return None
    shares = [WHOLE_PERCENT(share, language) for share in old / total]
    headline = Text(
        "Ages 65+ take {1} of the cost in {2}, against {0} in {3}",
        "De äldre står för {1} av kostnaden {2}, mot {0} år {3}",
    )
    detail = Text(
        "At fixed prices, the services cost {} in {} and {} in {}. "
        "The cost for the young changes by {}, and that for the old by {}.",
        "I fasta priser kostar verksamheterna {} år {} och {} år {}. "
        "Kostnaden för de unga ändras med {} och för de äldre med {}.",
    )
    changes = (WHOLE_PERCENT.difference(part[1] / part[0] - 1 if part[0] else 0, language) for part in (young, old))
    figures = kronor(total[0], language), years[0], kronor(total[1], language), years[-1], *changes
    return Finding(headline(language).format(*shares, years[-1], years[0]), detail(language).format(*figures))
