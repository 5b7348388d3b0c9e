"""The claims of `district_claims` in words."""

from popproj.charts.district_claims import Crowding, Outlook
from popproj.formatting import COUNT
from popproj.text import Language, Text

_COURSES = {
    "up": Text("{what} rises from {start} to {end} by {year}", "{what} ökar från {start} till {end} år {year}"),
    "down": Text("{what} falls from {start} to {end} by {year}", "{what} minskar från {start} till {end} år {year}"),
    "level": Text("{what} is {end} in {year}, about as in {first}", "{what} är {end} år {year}, ungefär som {first}"),
}
_IN_NEW_HOMES = Text(", with {count} in new homes", ", varav {count} i nya bostäder")
_ONE_IS_SHORT = Text(
    "{name} lacks places, at most {count} in {year}", "{name} saknar platser, som mest {count} år {year}"
)
_SEVERAL_ARE_SHORT = Text(
    "{who} places in some year to {last}. {name} lacks most: {count} in {year}",
    "{who} platser något år till {last}. {name} saknar flest: {count} år {year}",
)
_SOME_LACK = Text("{short} of {every} areas lack", "{short} av {every} områden saknar")
_ALL_LACK = Text("Every area lacks", "Alla områden saknar")
_ONE_HAS_ROOM = Text(
    "{name} has enough places to {last}, with the fewest to spare in {year}: {count}",
    "{name} har tillräckligt med platser till {last}, med minst antal lediga år {year}: {count}",
)
_ALL_HAVE_ROOM = Text(
    "Every area has enough places to {last}. {name} has the fewest to spare: {count} in {year}",
    "Alla områden har tillräckligt med platser till {last}. {name} har minst antal lediga: {count} år {year}",
)


def outlook_words(outlook: Outlook, name: str, what: Text, language: Language) -> str:
    """Such as "Ryd: the population rises from 9,240 to 9,800 by 2035, with 600 in new homes"."""
    first, start, year, end = outlook.change
    counts = {"start": COUNT.rough(start, language), "end": COUNT.rough(end, language)}
    subject = what(language)[0].lower() + what(language)[1:]
    course = _COURSES[outlook.direction](language, what=subject, first=first, year=year, **counts)
    new = _IN_NEW_HOMES(language, count=COUNT.rough(outlook.in_new_homes, language)) if outlook.in_new_homes else ""
    return f"{name}: {course}{new}"


def crowding_words(crowding: Crowding, language: Language) -> str:
    short, every, last, name, year, spare = crowding
    if short:
        sentence = _ONE_IS_SHORT if short == 1 else _SEVERAL_ARE_SHORT
    else:
        sentence = _ONE_HAS_ROOM if every == 1 else _ALL_HAVE_ROOM
    count = COUNT.rough(abs(spare), language)
    who = (_ALL_LACK if short == every else _SOME_LACK)(language, short=short, every=every)
    return sentence(language, who=who, last=last, name=name, year=year, count=count)
