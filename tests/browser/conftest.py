"""A book built from the stored outputs, and a real Chromium to read it from file://."""

import os
import shutil
from pathlib import Path

import pytest
import yaml
from playwright.sync_api import expect, sync_playwright
from tiny_book import faults_in_building

from website.npm import node_modules

ROOT = Path(__file__).parents[2]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
PHONE = {"width": 375, "height": 800}


@pytest.fixture(scope="package")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium found: put it on PATH, or set CHROMIUM to its location")
    expect.set_options(timeout=60_000)  # so that only a failure runs out of time
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="package")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    shutil.copytree(ROOT / "book", folder / "book")
    shutil.copy(ROOT / "_toc.yml", folder)
    config = yaml.safe_load((ROOT / "_config.yml").read_text())
    config["execute"]["execute_notebooks"] = "off"  # nbval shows that the outputs are current
    (folder / "_config.yml").write_text(yaml.safe_dump(config))
    if faults := faults_in_building(folder):
        pytest.fail(faults, pytrace=False)
    return folder / "_build" / "html"


@pytest.fixture(scope="package")
def shared_tab(browser):
    """A page loads in a used tab for a third of the work that it takes in a new one."""
    return browser.new_context(viewport=PHONE, offline=True).new_page()


@pytest.fixture(scope="package")
def axe(pytestconfig):
    if pytestconfig.getoption("no_audits"):
        return None
    if not shutil.which("npm"):
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        stop("no npm found, with which to fetch axe-core")
    return (node_modules() / "axe-core" / "axe.min.js").read_text("utf-8")


@pytest.fixture
def tab(shared_tab):
    shared_tab.goto("about:blank")
    shared_tab.set_viewport_size(PHONE)
    shared_tab.emulate_media(media="null", reduced_motion="null", color_scheme="light")
    # A full history stops growing, which would hide a page that adds to it.
    shared_tab.context.new_cdp_session(shared_tab).send("Page.resetNavigationHistory")
    return shared_tab


@pytest.fixture
def visit(tab, site):
    """Opens a page at phone width. An outside request, a missing file or an error fails it."""
    pages, problems = [], []

    def on_request(request):
        if not request.url.startswith((site.as_uri(), "data:")):
            problems.append(f"outside request: {request.url}")

    listeners = {
        "request": on_request,
        "requestfailed": lambda request: problems.append(f"failed: {request.url}"),
        "pageerror": lambda error: problems.append(error.message),
    }

    def visit(name, query=""):
        page = tab.context.new_page() if pages else tab
        pages.append(page)
        for event, listener in listeners.items():
            page.on(event, listener)
        page.goto((site / f"{name}.html").as_uri() + query)
        page.evaluate("window.MathJax?.startup?.promise")
        return page

    yield visit
    for page in pages:
        page.evaluate("localStorage.clear()")  # and queued events reach their listeners in a call
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        if page is not tab:
            page.close()
    assert problems == []
