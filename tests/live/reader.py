"""A static host, and a reader at a page of it."""

import re
import threading
from http.server import ThreadingHTTPServer
from pathlib import Path

import nbformat
from playwright.sync_api import expect

from website.serve import Files

ROOT = Path(__file__).parents[2]
HTML = ROOT / "_build" / "html"
PREFIX = "/some/sub-path"
PATIENCE = 300_000  # milliseconds. Only a failure waits this long
WIDE, PHONE = {"width": 1200, "height": 900}, {"width": 375, "height": 800}


def unstamped(name):
    return re.sub("-[0-9a-f]{16}", "", name)


class Host(ThreadingHTTPServer):
    """Sends no special header. `faults` has what to do before, or in place of, serving a file."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}{PREFIX}"
        self.folder, self.asked, self.faults = folder, [], {}
        self.max_age = None
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(Files):
    def end_headers(self):
        if self.server.max_age:
            self.send_header("Cache-Control", f"max-age={self.server.max_age}")
        super().end_headers()

    def send_header(self, name, value):
        if name != "Last-Modified":  # or the browser may keep a file, and miss its next fault
            super().send_header(name, value)

    def do_GET(self):
        name = unstamped(self.path.partition("?")[0].rpartition("/")[2])
        self.directory = str(self.server.folder)
        self.server.asked.append(name)
        if not self.path.startswith(f"{PREFIX}/"):
            self.send_error(404)
        elif not self.server.faults.get(name, lambda _: False)(self):
            self.path = self.path.removeprefix(PREFIX)
            super().do_GET()


class Cell:
    def __init__(self, element):
        self.element = element
        self.box = element.get_by_role("textbox")
        self.button = element.get_by_role("button", name=re.compile("^(Run|Stop)$"))
        self.restore = element.get_by_role("button", name=re.compile("^(Restore|Clear)$"))
        self.undo = element.get_by_role("button", name="Undo")
        self.notes = element.locator(".live-notes")
        self.status = element.get_by_role("status")
        self.mark = element.locator(".live-mark")
        self.result = element.locator(".live-outputs")
        self.stored = element.locator(".cell_output")

    def start(self, code=None):
        if code is not None:
            self.box.fill(code)
        self.box.press("Shift+Enter")

    def paste(self, text, after=""):
        """Through the clipboard, once `after` has been typed in the emptied box."""
        page = self.element.page
        page.context.grant_permissions(["clipboard-write"])
        self.box.fill("")
        page.keyboard.type(after)
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        page.keyboard.press("ControlOrMeta+v")
        return self.box.input_value()

    def stop(self):
        self.element.page.wait_for_timeout(700)  # or it may be taken for a double tap
        self.button.click()
        expect(self.status).to_have_text("Stopped.")

    def finish(self):
        expect(self.button).to_have_text("Run")
        return self.result.text_content()

    def run(self, code=None):
        self.start(code)
        return self.finish()


def having(cells, code):
    """The first cell with that in its text."""
    return next(cell for cell in cells if code in cell.box.input_value())


def restore_the_page(page, agree=True):
    """Returns what the page asked."""
    asked = []

    def answer(dialog):
        asked.append(dialog.message)
        dialog.accept() if agree else dialog.dismiss()

    page.once("dialog", answer)
    page.get_by_role("button", name="Restore the page").click()
    return asked[0]


class Reader:
    """Has a browser profile of its own, and notes script errors and requests to other places."""

    def __init__(self, browser, host, **options):
        self.host, self.problems = host, []
        self.context = browser.new_context(**{"viewport": WIDE, **options})
        self.context.set_default_timeout(PATIENCE)
        self.context.on("request", self._on_request)
        self.page = self.new_tab()

    def new_tab(self):
        page = self.context.new_page()
        page.on("pageerror", self._on_error)
        return page

    def open(self, chapter, page=None):
        (path,) = HTML.glob(f"book/{chapter}*.html")
        (page or self.page).goto(f"{self.host.url}/book/{path.name}")
        return self.cells(page)

    def cells(self, page=None):
        """Those that have a text box."""
        page = page or self.page
        page.locator(".live-banner").wait_for()
        page.evaluate("MathJax.startup.promise")
        return [Cell(element) for element in page.locator("div.cell:has(textarea)").all()]

    def download(self):
        """The page's notebook, by the theme's menu."""
        with self.page.expect_download() as download:
            self.page.locator(".btn-download-source-button").dispatch_event("click")
        return nbformat.reads(download.value.path().read_text("utf-8"), 4)

    def set_theme(self, theme):
        self.page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.page.evaluate("0")  # queued events reach their listeners only during a call
        self.context.close()
        assert self.problems == [], self.problems

    def _on_request(self, request):
        is_ours = request.url.startswith((self.host.url, "data:", "blob:", HTML.as_uri()))
        if not is_ours and not request.url.endswith("/favicon.ico"):
            self.problems.append(f"outside request: {request.url}")

    def _on_error(self, error):
        self.problems.append(error.message)
