"""Which certificates a call to SCB trusts."""

import os
import ssl

import truststore

from popproj.intake.notes import quote
from popproj.intake.scb_api.troubles import ServerError
from popproj.text import Text


def system_trust() -> ssl.SSLContext:
    """An office that inspects encrypted traffic signs it with a certificate that only the system's own store has."""
    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def chosen_trust() -> ssl.SSLContext | None:
    """The certificates that SSL_CERT_FILE or else SSL_CERT_DIR names, if either is set."""
    if file := os.environ.get("SSL_CERT_FILE"):
        try:
            return ssl.create_default_context(cafile=file)
        except OSError as error:
            trouble = Text(
                "The setting SSL_CERT_FILE names no readable file of certificates.",
                "Inställningen SSL_CERT_FILE anger ingen läsbar fil med certifikat.",
            )
            advice = Text(
                f"Correct {quote(file)}, or remove the setting to trust the system's certificates.",
                f"Rätta {quote(file)}, eller ta bort inställningen så används systemets certifikat.",
            )
            raise ServerError(trouble, advice, f"{file}: {error}") from None
    folder = os.environ.get("SSL_CERT_DIR")
    return ssl.create_default_context(capath=folder) if folder else None
