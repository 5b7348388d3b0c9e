from functools import cache

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.visitor import Visitor, new_profile
from tests.servers import Server


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright, "--process-per-site")


@pytest.fixture(scope="session")
def shared_profile(browser, server):
    """By language. Its first tab stays open, so that the process which has compiled the scripts serves every test."""

    @cache
    def profile_for(language):
        profile = new_profile(browser, language)
        profile.new_page().goto(f"{server.url}healthz")
        return profile

    return profile_for


@pytest.fixture
def visit(browser, shared_profile, server):
    """Opens a link in a browser that has stored nothing. A console error or a request to another host fails."""
    visitors = []

    def open_link(link="", address=server.url, language="en", **options):
        profile = new_profile(browser, language) if visitors else shared_profile(language)
        visitors.append(Visitor(profile, address, language, **options))
        return visitors[-1].forget().open(link)

    yield open_link
    for visitor in visitors:
        (visitor.page if visitor is visitors[0] else visitor.page.context).close()
    for visitor in visitors:
        assert visitor.errors == []
        assert [url for url in visitor.requests if not url.startswith((visitor.address, "blob:", "data:"))] == []


@pytest.fixture(params=["en", "sv"])
def language(request):
    return request.param
