"""What can go wrong in a call to SCB, in words for someone who knows nothing of HTTP."""

from popproj.errors import InputError
from popproj.text import Text

LATER = Text("Try again later.", "Försök igen senare.")
RAISE_TIMEOUT = Text("Try again later, or raise --timeout.", "Försök igen senare, eller öka --timeout.")
CHECK_ADDRESS = Text("Check the address (--api-url).", "Kontrollera adressen (--api-url).")
CHECK_NETWORK = Text(
    "Check the address, the network and any proxy (HTTPS_PROXY).",
    "Kontrollera adressen, nätverket och eventuell proxy (HTTPS_PROXY).",
)
ADD_CERTIFICATE = Text(
    "Add your office's certificate to the system's, or name its file in SSL_CERT_FILE.",
    "Lägg till arbetsplatsens certifikat bland systemets, eller ange dess fil i SSL_CERT_FILE.",
)

UNREACHED = Text("SCB could not be reached.", "SCB gick inte att nå.")
OUT_OF_ORDER = Text("SCB's database is out of order just now.", "SCB:s databas fungerar inte just nu.")
TOO_MANY_CALLS = Text("SCB takes no more requests just now.", "SCB tar inte emot fler anrop just nu.")
REFUSED = Text(
    "The request was refused, by SCB or by a firewall on the way.",
    "Anropet avvisades av SCB eller av en brandvägg på vägen.",
)
MOVED = Text("SCB's database seems to have a new address.", "SCB:s databas verkar ha fått en ny adress.")
FOREIGN = Text(
    "Something other than SCB's database answered, perhaps a firewall or a login page.",
    "Något annat än SCB:s databas svarade, kanske en brandvägg eller en inloggningssida.",
)
OTHER_FIGURES = Text("SCB did not send the figures that were asked for.", "SCB skickade inte de begärda uppgifterna.")
TOO_LONG = Text("SCB sent far too long a reply.", "SCB skickade ett alldeles för långt svar.")
UPDATED = Text("SCB updated a table during the download.", "SCB uppdaterade en tabell under hämtningen.")
UNTRUSTED = Text(
    "The connection to SCB is not trusted, since its certificate could not be verified.",
    "Anslutningen till SCB är inte betrodd, eftersom certifikatet inte gick att verifiera.",
)
SLOW = Text("SCB is slow to answer.", "SCB svarar långsamt.")


def silent(seconds: float) -> Text:
    limit = f"{round(seconds, 1):g}"
    return Text(f"SCB did not answer within {limit} s.", f"SCB svarade inte inom {limit.replace('.', ',')} s.")


def long_pause(seconds: float) -> Text:
    return Text(f"SCB asks for a pause of {seconds:.0f} s.", f"SCB begär en paus på {seconds:.0f} s.")


def joined(*sentences: Text) -> Text:
    return Text(*map(" ".join, zip(*sentences, strict=True)))


class ServerError(InputError):
    """A call that gave nothing to use. It says nothing about which tables there are, and may succeed another time.

    `trouble` is for any reader, `advice` for the command line, and `detail`, such as a path and a status, for a log.
    """

    def __init__(self, trouble: Text, advice: Text = LATER, detail: str = "") -> None:
        super().__init__(*joined(trouble, advice))
        self.trouble = trouble
        self.detail = detail


class UnavailableError(ServerError):
    """Trouble with the server as a whole, so that there is no use in going on to another table."""


def cause_of(error: InputError) -> Text:
    """The message without any advice on flags."""
    return error.trouble if isinstance(error, ServerError) else error.text


def detail_of(error: InputError) -> str:
    return error.detail if isinstance(error, ServerError) else error.text.en
