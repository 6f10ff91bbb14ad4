"""The Sphinx extension that makes the pages live. Only `make site` loads it."""

import json
import shutil
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from website import FOLDER, downloads
from website.cells import EXERCISE, Cell, read_cells
from website.errors import SiteError
from website.trial import obstacles

_ON_SHOW = "div.cell > div.cell_input pre, div.live-exercise"  # as in static/page.js
# The scripts are missing if the connection fails, or if this page is from an older edition.
_LOADER = """if (location.protocol.startsWith("http")) import("{}").catch((error) => {{
  const note = document.createElement("p");
  note.append("The code on this page cannot run yet. Reload the page to try again.");
  document.querySelector("article h1").after(note);
  console.error(error);
}})"""
_ADDRESSER = f"""<script type="module">if (location.protocol.startsWith("http")) {{
  const site = new URL("..", location).href.slice(0, -1);
  for (const part of document.querySelectorAll("article .highlight-sh span")) {{
    part.textContent = part.textContent.replace("{downloads.SITE}", () => site);
  }}
}}</script>"""
_logger = logging.getLogger(__name__)


class _Site:
    def prepare(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Add the runtime, now that the notebooks have run. Returns the pages to write again."""
        runtime, target = Path(app.config.live_runtime), Path(app.outdir, FOLDER)
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(runtime, target)
        self.script = f"{FOLDER}/{next(runtime.glob('page-*')).name}/page.js"
        paths = {name: Path(env.doc2path(name)) for name in sorted(env.found_docs)}
        self.notebooks = {name: path for name, path in paths.items() if path.suffix == ".ipynb"}
        self.chapters: dict[str, tuple[str, list[Cell]]] = {}
        for name in self.notebooks:
            try:
                self.chapters[name] = self._tried(app, name)
            except SiteError as error:
                _logger.warning(str(error), location=name)
        return [name for name in self.notebooks if not self._is_written(app, name)]

    def write(self, app: Sphinx, name: str, _: str, context: dict[str, Any], __: Any) -> None:
        if name == "book/api":  # whose install line names the site
            context["body"] += _ADDRESSER
        if name not in self.chapters:
            return
        page = BeautifulSoup(context["body"], "html.parser")
        ours = [cell["source"].strip() for cell in self.chapters[name][1]]
        theirs = [code.get_text().strip() for code in page.select(_ON_SHOW)]
        if ours != theirs:
            odd = [code for code in ours + theirs if (code in ours) != (code in theirs)]
            first = "".join(odd[:1]).partition("\n")[0]
            what = f"the cell that begins `{first}`" if first else "where the exercises are"
            _logger.warning(f"the page and its notebook disagree on {what}", location=name)
        else:
            context["metatags"] = context.get("metatags", "") + self._tags(name)

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        anchors = _anchors(app.env)
        for name, path in self.notebooks.items() if error is None else ():
            try:
                text = downloads.for_the_site(path, name, anchors)
                Path(app.outdir, "_sources", f"{name}.ipynb").write_text(text, "utf-8")
            except SiteError as problem:
                _logger.warning(str(problem), location=name)

    def _tried(self, app: Sphinx, name: str) -> tuple[str, list[Cell]]:
        set_up, cells = read_cells(self.notebooks[name])
        kept = Path(app.config.live_runtime).with_name("trials") / f"{name}.json"
        for cell, error in zip(cells, obstacles(set_up, cells, kept), strict=True):
            if error:
                cell["needs"] = error["needs"] or "more than the page has"
            if error and not error["needs"]:
                first = cell["source"].partition("\n")[0]
                cause = f"{error['name']}: {error['text']}"
                _logger.info(f"{name}: the cell that begins `{first}` is not live. {cause}")
        return set_up, cells

    def _tags(self, name: str) -> str:
        up = "../" * name.count("/") or "./"
        set_up, cells = self.chapters[name]
        chapter = {
            "name": name,
            "setUp": set_up,
            "cells": cells,
            "notebook": f"{up}_sources/{name}.ipynb",
            "placeholder": {"site": downloads.SITE, "note": downloads.NOTE},
        }
        data = json.dumps(chapter).replace("<", r"\u003c")
        return (
            f'\n<script type="application/json" id="live-chapter">{data}</script>'
            f'\n<script type="module">{_LOADER.format(up + self.script)}</script>\n'
        )

    def _is_written(self, app: Sphinx, name: str) -> bool:
        page = Path(app.outdir, f"{name}.html")
        text = page.read_text("utf-8") if page.exists() else ""
        return name in self.chapters and self._tags(name) in text


def _anchors(env: BuildEnvironment) -> dict[str, dict[str, str]]:
    """For each page, the id that each name in a link stands for."""
    found = {}
    for page, notes in env.metadata.items():
        slugs = {slug: anchor for slug, (_, anchor, _) in notes.get("myst_slugs", {}).items()}
        found[page] = slugs | notes.get("_anchors", {})
    for citation in env.domaindata["cite"]["citations"]:
        found[citation.bibliography_key.docname][citation.key] = citation.citation_id
    return found


def _place_exercises(app: Sphinx, md: MarkdownIt) -> None:
    """Leave a place for each exercise's cell, before the book's parser drops the comments."""

    def place(state: StateCore) -> None:
        for token in state.tokens:
            if token.type == "html_block":
                token.content = EXERCISE.sub('<div class="live-exercise"></div>', token.content)

    md.core.ruler.after("block", "exercises", place)


def setup(app: Sphinx) -> None:
    site = _Site()
    app.add_config_value("live_runtime", "", "html")
    app.connect("markdown-parser", _place_exercises)
    app.connect("env-updated", site.prepare)
    app.connect("html-page-context", site.write)
    app.connect("build-finished", site.finish)
