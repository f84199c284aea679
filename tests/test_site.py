"""The built site, in headless Chromium at a phone's width. `make test-site` builds it first."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import pytest

import liqmet
from liqmet import ledger
from liqmet.data import NOTEBOOKS, ROOT, read_rows

pytestmark = pytest.mark.slow
SITE = ROOT / "site"
PAGES = [
    "index",
    "ledger",
    "metals",
    "api",
    "data/README",
    *(f"docs/{path.stem}" for path in sorted((ROOT / "docs").glob("*.md"))),
    *(f"notebooks/{path.stem}" for path in sorted(NOTEBOOKS.glob("*.ipynb"))),
]


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def address():
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    assert program, "Install Chromium, or put its path in CHROMIUM."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, address):
    """Open a page. A request that leaves the site is blocked, and like any other fault fails the test."""
    page, faults = browser.new_page(viewport={"width": 375, "height": 700}), []
    page.route(lambda url: not url.startswith(address), lambda route: route.abort())
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.on("response", lambda response: response.ok or faults.append(response.url))
    page.on("pageerror", lambda error: faults.append(error.message))

    def visit(name):
        page.goto(f"{address}{name}.html", wait_until="networkidle")
        return page

    yield visit
    page.close()
    assert not faults


@pytest.mark.parametrize("name", PAGES)
def test_page(visit, address, name):
    page = visit(name)
    page.wait_for_function(
        "[...document.querySelectorAll('.math')].every(e => e.querySelector('mjx-container'))"
    )
    assert page.locator("mjx-merror").count() == 0
    assert not any("$" in text for text in page.locator("article p").all_inner_texts())
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    for loaded, alt in page.eval_on_selector_all(
        "article img", "all => all.map(e => [e.naturalWidth, e.alt])"
    ):
        assert loaded
        assert len(alt.split()) > 5
    for link in set(page.eval_on_selector_all("a[href]", "all => all.map(e => e.href)")):
        if link.startswith(address):
            parts = urlsplit(link)
            target = SITE / unquote(parts.path[1:])
            assert target.is_file(), link
            assert not parts.fragment or f'id="{unquote(parts.fragment)}"' in target.read_text("utf-8"), link


def test_a_notebook_has_maths_and_figures(visit):
    page = visit("notebooks/grosse1965_sodium_potassium")
    assert page.locator("mjx-container").count() > 20
    assert page.locator("article img").count() == 4


def test_the_ledger_can_be_searched_and_downloaded(visit):
    page, claims = visit("ledger"), ledger.committed_claims()
    assert page.locator("table.searchable tbody tr:visible").count() == len(claims)
    page.get_by_label("Search this table").fill("makhlaichuk2017 checkable")
    expected = ledger.scorecard(claims)["makhlaichuk2017"][2]
    assert page.locator("table.searchable tbody tr:visible").count() == expected
    assert read_rows(SITE / page.locator("article a.download").get_attribute("href")) == claims


def test_the_metals_can_be_searched(visit):
    page = visit("metals")
    page.get_by_label("Search this table").fill("iron density")
    assert "7035" in page.locator("table.searchable tbody tr:visible").inner_text()


def test_the_api_lists_every_public_name(visit):
    listed = set(visit("api").eval_on_selector_all("dt.sig", "all => all.map(e => e.id)"))
    public = {f"{module.__name__}.{name}" for module in (liqmet, liqmet.laws) for name in module.__all__}
    assert public - listed == {"liqmet.laws"}
