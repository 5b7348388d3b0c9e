"""Encrypted calls to a stand-in whose certificate an office has signed, as where traffic is inspected."""

import ssl
import sys

import pytest
import trustme
import truststore

from popproj.errors import InputError
from popproj.intake.scb_api.client import Client
from tests.scb_server import Server, scb  # noqa: F401

# ruff: noqa: F811


@pytest.fixture
def inspected(monkeypatch, tmp_path):
    """The server, and the file of the certificate that has signed its own."""
    for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.delenv(name, raising=False)
    office = trustme.CA()
    office.cert_pem.write_to_path(tmp_path / "office.pem")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    office.issue_cert("127.0.0.1").configure_cert(context)
    with Server(encrypted=context) as server:
        yield server, tmp_path / "office.pem"


def call(server):
    with Client(server.url):
        return server.statuses()


def test_an_unknown_certificate_is_refused_at_once_with_the_remedy(inspected, scb):
    server, _ = inspected
    with pytest.raises(InputError, match=r"is not trusted.*SSL_CERT_FILE"):
        call(server)
    assert (server.log, scb.clock.waits) == ([], [])


def test_a_certificate_in_the_systems_store_is_trusted(inspected, monkeypatch):
    """The store is moved, since a test may not change the real one. That can be done only where it is a file."""
    server, office = inspected
    if sys.platform in ("darwin", "win32"):
        pytest.skip("This system does not keep its certificates in a file")
    nowhere = ssl.get_default_verify_paths()._replace(cafile=None, capath=None)
    monkeypatch.setattr(ssl, "get_default_verify_paths", lambda: nowhere)
    monkeypatch.setattr(truststore._openssl, "_CA_FILE_CANDIDATES", [str(office)])
    assert call(server) == [200]


def test_a_certificate_that_the_setting_names_is_trusted(inspected, monkeypatch):
    server, office = inspected
    monkeypatch.setenv("SSL_CERT_FILE", str(office))
    assert call(server) == [200]


@pytest.mark.parametrize("wrong", ["absent.pem", "text.pem", "empty.pem", "."])
def test_a_wrong_file_of_certificates_is_one_line(inspected, monkeypatch, tmp_path, cli, wrong):
    server, _ = inspected
    monkeypatch.chdir(tmp_path)
    (tmp_path / "text.pem").write_text("Not a certificate")
    (tmp_path / "empty.pem").touch()
    monkeypatch.setenv("SSL_CERT_FILE", wrong)
    code, _, err = cli("fetch", "--api-url", server.url, "-o", "sweden.json")
    assert (code, len(err.splitlines()), server.log) == (2, 1, [])
    assert f'SSL_CERT_FILE names no readable file of certificates. Correct "{wrong}"' in err
