import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from .reader import HTML, PATIENCE, Host, Reader

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="package")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.fail("no Chromium found: put it on PATH, or set CHROMIUM to its location")
    if not (HTML / "_live").exists():
        pytest.fail("there is no site: run `make site`")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def host():
    with Host(HTML) as host:
        yield host


@pytest.fixture
def reader(browser, host):
    with Reader(browser, host) as reader:
        yield reader


@pytest.fixture(scope="module")
def open_chapter(browser):
    with Host(HTML) as host, Reader(browser, host) as reader:
        yield reader.open("06")


@pytest.fixture
def cells(open_chapter):
    """Chapter 6, restored, and so with a new Python if any code has run."""
    for cell in open_chapter:
        if cell.restore.count():
            cell.restore.click()
    return open_chapter


@pytest.fixture
def cell(open_chapter):
    """Its first cell, as the last test left it, which saves starting Python."""
    return open_chapter[0]
