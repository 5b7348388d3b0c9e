"""Deciding what each figure counts: by heading, title, the caller's word, file name or shape, in that order."""

import numpy as np

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Cube
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.tidying.counts_only import with_counts_only
from popproj.intake.tidying.further_measures import with_further_measures
from popproj.intake.tidying.kinds_of_moves import without_needless_moves
from popproj.intake.tidying.measure_by_shape import has_halves, may_be_population
from popproj.intake.tidying.roles import Roles
from popproj.intake.tidying.title_limits import captions, warn_of_other_subject, with_sex_of_title
from popproj.intake.vocabulary.labels import BOTH, names_mother, parse_marital_status
from popproj.intake.vocabulary.measure_names import (
    DWELLINGS,
    MEASURES,
    MOVES,
    OTHER,
    UNSAID,
    Content,
    building_type,
    is_inward,
    is_table_title,
    measure_in_file_name,
    measure_in_title,
    parse_content,
    says_completed,
)
from popproj.intake.vocabulary.qualifiers import names_other_subject
from popproj.text import Text

ANY_MOVES = "moves"
_REMEDY = Text(
    'Export the table with its title, or name the measure in the heading (such as "Deaths 2024").',
    'Exportera tabellen med rubrik, eller ange måttet i kolumnrubriken (som "Döda 2024").',
)


class OtherMeasureError(InputError):
    """The table is sound, but holds another measure than the one that was asked for."""


def wanted_measures(stated: str | None) -> tuple[str, ...]:
    """The measures of which a file must hold one, to be what the caller says that it is."""
    kinds = {None: (), ANY_MOVES: (*MOVES, "net_moves"), "dwellings": DWELLINGS}
    return kinds.get(stated, (str(stated),))


def decide_contents(cube: Cube, roles: Roles, stated: str | None, file_name: str, notes: Notes) -> list[Content | None]:
    """What each label of the measure dimension holds; None for those to leave out."""
    dimension = roles.core.get("measure")
    labels = dimension.labels if dimension else [""]
    codes = dimension.codes if dimension and dimension.codes else [""] * len(labels)
    said = [_content(label, code) for label, code in zip(labels, codes, strict=True)]
    said = with_further_measures(cube, labels, said, stated, notes)
    named = {content.measure for content in said if content and content.measure in MEASURES}
    if named:
        # "Men" and "Women" beside "Population" are its parts.
        only = next(iter(named)) if len(named) == 1 else OTHER
        said = [x._replace(measure=only) if x and x.measure == UNSAID and x.sex != BOTH else x for x in said]
    else:
        if said == [None] and not names_other_subject(labels[0]):
            said = [Content(UNSAID)]
            notes.warn(
                f"the heading {quote(labels[0])} is not understood, and is taken to mean a plain count.",
                f"rubriken {quote(labels[0])} går inte att tolka och antas betyda ett vanligt antal.",
            )
        if not any(content and content.measure == UNSAID for content in said):
            raise _something_else(listing(labels))
        measure = _unsaid_measure(cube, roles, stated, file_name, notes)
        said = [each._replace(measure=measure) if each and each.measure == UNSAID else None for each in said]
    _warn_of_strange_moves(labels, said, notes)
    contents = without_needless_moves([x if x and x.measure in MEASURES else None for x in said], labels, stated, notes)
    if left := [label for label, content in zip(labels, contents, strict=True) if not content]:
        notes.add(f"Measures left out: {listing(left)}.", f"Utelämnade mått: {listing(left)}.")
    contents = with_counts_only(cube, roles, contents, notes)
    if {content.measure for content in contents if content} == {"population"}:
        measure = _kind_of_population(cube, roles, stated, file_name, notes)
        contents = [content and content._replace(measure=measure) for content in contents]
    measures = [content.measure for content in contents if content]
    _check_stated(stated, measures)
    warn_of_other_subject(cube, roles, measures, file_name, notes)
    return with_sex_of_title(cube, roles, contents, file_name, notes)


def _warn_of_strange_moves(labels: list[str], said: list[Content | None], notes: Notes) -> None:
    """Where moves are added up from parts, any label that is not understood may be one more part."""
    has_parts = any(content and content.part for content in said)
    strange = (label for label, content in zip(labels, said, strict=True) if not (content or parse_content(label)))
    if left := listing(label for label in strange if has_parts or is_inward(label) is not None):
        notes.warn(
            f"these are not understood and are left out, so the moves may be too few: {left}.",
            f"följande går inte att tolka och utelämnas, så flyttningarna kan bli för få: {left}.",
        )


def _kind_of_population(cube: Cube, roles: Roles, stated: str | None, file_name: str, notes: Notes) -> str:
    """A heading may say "population" of the mean population or of the foreign-born."""
    in_titles = set(map(measure_in_title, cube.titles))
    for kind in ("foreign_born", "mean_population"):
        if in_titles & set(MEASURES) == {kind}:
            return kind
    is_named_so = measure_in_file_name(file_name) == "foreign_born"
    if stated == "foreign_born" and "population" not in in_titles and not roles.extras:
        if not is_named_so:
            notes.warn(
                "the file says population, and is read as the foreign-born, as asked.",
                "filen anger folkmängd, och läses som utrikes födda, enligt valet.",
            )
        return stated
    if is_named_so and not roles.extras:
        notes.warn(
            "the file is read as the whole population, but its name suggests the foreign-born.",
            "filen läses som hela folkmängden, men namnet tyder på utrikes födda.",
        )
    if not any(map(is_table_title, cube.titles)) and has_halves(cube):
        notes.warn(
            "many figures end in .5, so this is the mean population, not that of 31 December.",
            "många tal slutar på ,5, så detta är medelfolkmängden och inte folkmängden den 31 december.",
        )
        return "mean_population"
    return "population"


def _content(label: str, code: str) -> Content | None:
    said = parse_content(label)
    if code and (not said or said.measure == UNSAID):
        coded = parse_content(code)
        return coded if coded and coded.measure != UNSAID else said
    return said


def _unsaid_measure(cube: Cube, roles: Roles, stated: str | None, file_name: str, notes: Notes) -> str:
    is_named_elsewhere = any(measure_in_title(title) in MEASURES for title in cube.titles)
    # SCB's own title outranks a line that someone has added; such a line cannot rule the table out.
    for title in sorted(cube.titles, key=is_table_title, reverse=True):
        measure = measure_in_title(title)
        if measure in MEASURES:
            return measure
        if title in captions(cube) and names_other_subject(title) and not is_named_elsewhere:
            raise _something_else(quote(title))
        if is_table_title(title) and (measure == OTHER or stated in (None, ANY_MOVES)):
            raise _something_else(quote(title)) if measure else _unsaid(f" ({quote(title)})", stated)
    age = roles.core.get("age")
    is_by_age = age or roles.core.get("birth_year")
    if age and names_mother(age.name):
        return "fertility_rate" if np.nanmax(cube.values, initial=0) < 1 else "births"
    types = [label for each in roles.extras for label in each.labels if building_type(label)]
    if types and any(map(says_completed, (*types, *cube.titles))):
        return "dwellings"
    in_name = measure_in_file_name(file_name)
    if stated in MEASURES:
        if in_name not in (None, stated) or (stated == "population" and not may_be_population(cube, age)):
            notes.warn(
                f"the file is read as {MEASURES[stated].en}, as asked, but its name or figures suggest otherwise.",
                f"filen läses som {MEASURES[stated].sv}, enligt valet, men namnet eller talen tyder på annat.",
            )
        elif doubtful := _unconfirmed_title(cube, stated, in_name):
            notes.warn(
                f"the file is read as {MEASURES[stated].en}, as asked, but its title is {quote(doubtful)}.",
                f"filen läses som {MEASURES[stated].sv}, enligt valet, men dess rubrik är {quote(doubtful)}.",
            )
        return stated
    if in_name:
        notes.add(
            f"Only the file's name says what it holds: {MEASURES[in_name].en}.",
            f"Bara filens namn anger vad den innehåller: {MEASURES[in_name].sv}.",
        )
        return in_name
    by_marital_status = any(parse_marital_status(each.labels[0]) is not None for each in roles.extras)
    if stated is None and (is_by_age or by_marital_status) and may_be_population(cube, age):
        notes.warn(
            f"the file does not say what it counts. It is read as population. If that is wrong: {_REMEDY.en}",
            f"filen anger inte vad den räknar. Den läses som folkmängd. Om det är fel: {_REMEDY.sv}",
        )
        return "population"
    raise _unsaid("", stated)


def _unconfirmed_title(cube: Cube, stated: str, in_name: str | None) -> str | None:
    """A title in SCB's form says what is counted. Any title matters for the foreign-born, whose size tells little."""
    is_any_title = stated == "foreign_born" and in_name != stated
    titles = (
        title for title in cube.titles if is_table_title(title) or is_any_title or measure_in_title(title) == OTHER
    )
    return next(titles, None)


def _check_stated(stated: str | None, found: list[str]) -> None:
    if stated is None or set(wanted_measures(stated)) & set(found):
        return
    wanted = MEASURES.get(stated, Text("moves", "flyttningar"))
    held = Text(*(", ".join(names) for names in zip(*(MEASURES[each] for each in dict.fromkeys(found)), strict=True)))
    raise OtherMeasureError(
        f"The file holds {held.en}, not {wanted.en}. Choose a file of {wanted.en} instead.",
        f"Filen innehåller {held.sv}, inte {wanted.sv}. Välj en fil med {wanted.sv} i stället.",
    )


def _something_else(what: str) -> InputError:
    return InputError(
        f"The table shows {what}, which is not a count of population, the foreign-born, births, deaths, moves or "
        "completed dwellings, nor a death or fertility rate per person. Export one of those, or name it in the "
        "column's heading.",
        f"Tabellen visar {what}, vilket inte är folkmängd, utrikes födda, födda, döda, flyttningar eller "
        "färdigställda lägenheter och inte heller döds- eller fruktsamhetstal per person. Exportera något av dem, "
        "eller ange det i kolumnens rubrik.",
    )


def _unsaid(detail: str, stated: str | None) -> InputError:
    choices = {name: MEASURES[name] for name in wanted_measures(stated) or MEASURES}
    return InputError(
        f"The file does not say whether it holds population, births, deaths or which moves{detail}. {_REMEDY.en}",
        f"Filen anger inte om den innehåller folkmängd, födda, döda eller vilka flyttningar{detail}. {_REMEDY.sv}",
        remedy=Remedy("measure", Text("What the file holds", "Vad filen innehåller"), choices),
    )
