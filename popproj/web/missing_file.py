"""A link that needs a baseline file which this browser does not hold: ask for it, and keep the link as it is."""

from collections.abc import Mapping, Sequence

from popproj.errors import InputError
from popproj.text import Text
from popproj.web.blocks import row
from popproj.web.controls import button, upload
from popproj.web.elements import Element, h, joined
from popproj.web.library import Library
from popproj.web.link import missing_files
from popproj.web.view import File

_WITHOUT = "do:without-file"


def draw(name: str) -> Element:
    shown = name.partition("~")[0][:60]
    return h(
        "section.card",
        h("h1", Text("This link needs a file", "Länken behöver en fil")),
        h(
            "p.lead",
            Text(
                f"It was made with someone's own baseline, “{shown}”. The server stores no such files. "
                "Ask the sender for the file, and open it here.",
                f"Den gjordes med någons egen framskrivning, ”{shown}”. Servern sparar inga sådana filer. "
                "Be avsändaren om filen och öppna den här.",
            ),
        ),
        row(
            upload(Text("Open the baseline file", "Öppna framskrivningsfilen"), "do:open-baseline", look="primary"),
            button(Text("Go on without it", "Fortsätt utan den"), _WITHOUT),
        ),
    )


def resolve(
    parameters: Mapping[str, str],
    library: Library,
    edits: Sequence[tuple[str, str]],
    file: File | None,
    notices: list[Text],
) -> dict[str, str]:
    """The link's parameters, with the missing baseline replaced if the user has given a file or done without."""
    missing, asked = missing_files(parameters, library), dict(edits)
    parameters = {**parameters, **{key: text for key, text in edits if key == "lang"}}
    if _WITHOUT in asked:
        return {key: library.default if text in missing else text for key, text in parameters.items()}
    if file is None:
        return parameters
    try:
        name = library.add(file.content)
    except InputError as error:
        notices.append(joined(file.name, error.text, separator=": "))
        return parameters
    if name in missing:
        return parameters
    notices.append(
        Text(
            "This is not the very file that the link was made with, so the figures may differ from the sender's.",
            "Det här är inte exakt den fil som länken gjordes med, så talen kan skilja sig från avsändarens.",
        )
    )
    return {key: name if text == missing[0] else text for key, text in parameters.items()}
