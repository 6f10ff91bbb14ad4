"""For search: list what is numbered for static/search.js, and index Cramér as Cramer too."""

import html
import json
from typing import Any
from unicodedata import combining, normalize

from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from lanchester_build.numbering import chapter_number, numbered


class _Unaccented(SearchEnglish):
    def split(self, input: str) -> list[str]:
        bare = "".join(c for c in normalize("NFKD", input) if not combining(c))
        return super().split(f"{input} {bare}")


def _list_numbered(app: Sphinx, page: str, *_: Any) -> None:
    if page == "search":
        items = [(*item, app.env.titles[item.page].astext()) for item in numbered(app).values()]
        for name, title in app.env.titles.items():
            if number := chapter_number(app.env, name):
                items.append((name, "", f"Chapter {number}", title.astext()))
        app.add_js_file(None, body=f"NUMBERED = {html.escape(json.dumps(items), quote=False)}")
        app.add_js_file("search.js", loading_method="defer", priority=900)  # after MathJax


def setup(app: Sphinx) -> None:
    app.add_search_language(_Unaccented)
    app.connect("html-page-context", _list_numbered)
