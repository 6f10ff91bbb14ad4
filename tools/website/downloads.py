"""The site's copy of a notebook, which installs from the site and links to it."""

import posixpath
import re
from pathlib import Path
from urllib.parse import unquote

import nbformat

from lanchester_build import notebooks
from website import ARCHIVE, FOLDER
from website.errors import SiteError

# A build cannot know where it will be served. static/notebook.js puts the address in place of
# SITE as the reader downloads, and drops the note.
SITE = "<site>"
NOTE = f" Here `{SITE}` is the address that this file came from, up to `/_sources`."
_FROM_A_CLONE = 'pip install ".[book]"'
_LINK = re.compile(r"\]\(([\w./-]+)\.(?:ipynb|md)(\?[^#)\s]*)?(?:#([^)\s]*))?\)")


def for_the_site(notebook: Path, page: str, anchors: dict[str, dict[str, str]]) -> str:
    """Its text. `anchors` has each page's ids, by name."""
    line = (
        "To run this notebook, first install its package from the book's site: "
        f'`pip install "lanchester[book] @ {SITE}/{FOLDER}/{ARCHIVE}"`. '
        f"In Colab, or any notebook, run that in a cell with `%` in front.{NOTE}"
    )

    def to_the_site(link: re.Match[str]) -> str:
        """From `_sources`, where this copy lies."""
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), link[1]))
        anchor = anchors.get(target, {}).get(unquote(link[3] or ""), link[3])
        up = "../" * (page.count("/") + 1)
        return f"]({up}{target}.html{link[2] or ''}{f'#{anchor}' if anchor else ''})"

    content = notebooks.read(notebook)
    prose = [cell for cell in content.cells if cell.cell_type == "markdown"]
    if not any(_FROM_A_CLONE in cell.source for cell in prose):
        raise SiteError(f"add a Markdown cell that says `{_FROM_A_CLONE}`, for the site to rewrite")
    for cell in prose:
        parts = _LINK.sub(to_the_site, cell.source).split("\n\n")
        cell.source = "\n\n".join(line if _FROM_A_CLONE in part else part for part in parts)
    return f"{nbformat.writes(content)}\n"
