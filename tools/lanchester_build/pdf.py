"""Publish the PDF with the HTML, but only if it was typeset from these very sources."""

import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from lanchester_build.cache import digest
from lanchester_build.refresh import versions

_PDF = "lanchester.pdf"
_LABEL = "download-typeset-book"


class _Link(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        address = "../" * self.env.docname.count("/") + _PDF
        link = nodes.reference("", self.arguments[0], refuri=address)
        return [nodes.paragraph("", "", link, classes=["pdf"])]


def _current_pdf(app: Sphinx) -> Path | None:
    pdf = Path(app.outdir).with_name("latex") / _PDF
    edition = pdf.with_name("edition")
    is_whole = pdf.exists() and pdf.read_bytes().rstrip().endswith(b"%%EOF")
    is_current = edition.exists() and edition.read_text() == digest(versions(app))
    return pdf if is_whole and is_current else None


class _Publisher:
    pdf: Path | None = None

    def look(self, app: Sphinx, env: Any) -> list[str]:
        """Returns the pages to write again, since their menus must gain the PDF or lose it."""
        self.pdf = _current_pdf(app) if app.builder.name == "html" else None
        pages = {name: Path(app.outdir, f"{name}.html") for name in env.found_docs}
        texts = {name: page.read_text("utf-8") for name, page in pages.items() if page.exists()}
        return [name for name, text in texts.items() if (f"btn-{_LABEL}" in text) != bool(self.pdf)]

    def drop_dead_links(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        for paragraph in list(doctree.findall(nodes.paragraph)):
            if "pdf" in paragraph["classes"] and not self.pdf:
                paragraph.parent.remove(paragraph)

    def fill_menu(self, app: Sphinx, page: str, template: str, context: Any, _: Any) -> None:
        """The theme's ".pdf" only prints the page."""
        for menu in context.get("header_buttons", []):
            if menu.get("label") == "download-buttons":
                printer = menu["buttons"][-1]
                if self.pdf:
                    link = {"type": "link", "url": context["pathto"](_PDF, True), "label": _LABEL}
                    words = {"text": "Whole book (.pdf)", "tooltip": "Download the typeset book"}
                    menu["buttons"].insert(-1, link | words | {"icon": printer["icon"]})
                printer.update(text="Print", icon="fas fa-print", tooltip="Print this page")

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        if error is None:
            Path(app.outdir, _PDF).unlink(missing_ok=True)
            if app.builder.name == "latex":
                Path(app.outdir, "edition").write_text(digest(versions(app)))
            elif self.pdf:
                shutil.copy(self.pdf, app.outdir)


def setup(app: Sphinx) -> None:
    app.add_directive("pdf-link", _Link)
    publisher = _Publisher()
    app.connect("env-updated", publisher.look)
    app.connect("doctree-resolved", publisher.drop_dead_links)
    app.connect("html-page-context", publisher.fill_menu, priority=600)  # after the theme
    app.connect("build-finished", publisher.finish)
