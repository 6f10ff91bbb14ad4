"""Number theorems and figures by the number that Sphinx gives their chapter.

A plain number, as in Figure 8 or equation (7), is the paper's.
"""

from collections import Counter
from collections.abc import Iterator
from string import ascii_uppercase
from typing import Any, NamedTuple

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util import logging

_logger = logging.getLogger(__name__)


class Numbered(NamedTuple):
    page: str
    anchor: str
    label: str  # such as "Theorem 7.1", "Figure 8" or "(7)"


def having(tree: nodes.Node, attribute: str) -> list[Any]:
    return [node for node in tree.findall(nodes.Element) if attribute in node.attributes]


def by_page(tree: nodes.Node, docname: str, kind: Any) -> list[tuple[str, Any]]:
    """Each node of that kind, after its page's name. For the PDF, one tree holds every page."""
    parts = tree.findall(addnodes.start_of_file)
    pages = {id(node): part["docname"] for part in parts for node in part.findall(kind)}
    return [(pages.get(id(node), docname), node) for node in tree.findall(kind)]


def pages_within(env: Any, page: str) -> Iterator[str]:
    yield page
    for child in env.toctree_includes.get(page, []):
        yield from pages_within(env, child)


def chapter_number(env: Any, page: str) -> Any:
    return (env.toc_secnumbers.get(page, {}).get("") or [None])[0]


def label(kind: str, number: str) -> str:
    return f"({number})" if kind == "Equation" else f"{kind} {number}"


def numbered(app: Sphinx, nearest: str | None = None) -> dict[str, Numbered]:
    """Everything that has a number, by its name. A chapter with no number has a letter.

    If two pages use a name, it means the one on the page `nearest`, or else the first.
    """
    env, letters = app.env, iter(ascii_uppercase)
    chapters: dict[str, Any] = {}
    for chapter in env.toctree_includes.get(app.config.root_doc, []):
        number = chapter_number(env, chapter) or next(letters, "")
        chapters |= dict.fromkeys(pages_within(env, chapter), number)
    found: dict[str, Numbered] = {}
    counts: Counter[tuple[Any, bool]] = Counter()
    for page in {**chapters, **dict.fromkeys(sorted(env.found_docs))}:
        for _, anchor, name, kind, number in env.metadata[page].get("_numbered", []):
            if number is None:
                series = chapters.get(page, 0), kind == "Figure"  # lemmas count with theorems
                counts[series] += 1
                number = f"{series[0]}.{counts[series]}"
            if page == nearest or name not in found:
                found[name] = Numbered(page, anchor, label(kind, number))
    return found


def _gather(app: Sphinx, doctree: nodes.document) -> None:
    notes = app.env.metadata[app.env.docname]  # which Sphinx keeps, and purges with the page
    anchors = notes["_anchors"] = {id: id for node in having(doctree, "ids") for id in node["ids"]}
    for section in doctree.findall(nodes.section):  # as JupyterLab names a heading
        for words in (section[0].astext(), section[0].rawsource):  # type: ignore[attr-defined]
            anchors.setdefault(words.replace(" ", "-"), section["ids"][0])
    notes["_numbered"] = sum((node["numbered_as"] for node in having(doctree, "numbered_as")), [])


def _warn_of_repeats(app: Sphinx, env: Any) -> None:
    first = numbered(app)
    for notes in env.metadata.values():
        for page, _, name, kind, _ in notes.get("_numbered", []):
            if first[name].page != page and kind != "Equation":  # which a chapter may recall
                _logger.warning(f"the id {name} is taken, in {first[name].page}", location=page)


def _write_labels(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for node in having(doctree, "numbered_as"):
        for page, _, name, kind, number in node["numbered_as"]:
            if number is None:
                head = next(text for text in node.findall(nodes.Text) if kind in text)
                words = head.replace(kind, numbered(app, page)[name].label, 1)
                head.parent.replace(head, nodes.Text(words))


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _gather)
    app.connect("env-updated", _warn_of_repeats)
    app.connect("doctree-resolved", _write_labels)
