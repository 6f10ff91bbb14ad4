"""The book's conventions in plain Markdown: theorems, proofs, captions, solutions and links.

These rules build a page's tree. Numbers, and the ends of links, wait until every page is read.
"""

import re
from itertools import takewhile
from typing import Any
from urllib.parse import unquote, urlsplit

from docutils import nodes
from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from sphinx.application import Sphinx

from lanchester_build import notebooks

_SOLUTION = re.compile(r"\s*<details[^>]*>\s*<summary>\s*Solution\s*</summary>[ \t]*$", re.M)
_TAG = re.compile(r"\\tag\s*\{(\d+)(\\\('\\\))?\}")  # (7′) is the correction of (7)


def _add_rules(app: Sphinx, md: MarkdownIt) -> None:
    md.block.ruler.before("html_block", "solution", _find_solution)
    rules = {"nb_cell_markdown": _cell, "solution": _solution, "link": _link}
    for name, rule in {**rules, "math_block": _display, "math_inline_double": _display}.items():
        md.add_render_rule(f"render_{name}", rule, "docutils")


def _cell(renderer: Any, cell: Any) -> None:
    """A box runs from the start of its cell to the end, or to a heading."""
    boxed = list(takewhile(lambda block: block.type != "heading", cell.children))
    opening = boxed[0].children[0].content if boxed and boxed[0].type == "paragraph" else ""
    head = notebooks.THEOREM.match(opening) or notebooks.CAPTION.match(opening)
    box = nodes.container(classes=["theorem" if head else "proof"])
    if not (head or opening.startswith(("*Proof.", "_Proof."))):
        return renderer.render_children(cell)  # type: ignore[no-any-return]
    with renderer.current_node_context(box):
        for block in boxed:
            renderer.rules[f"render_{block.type}"](block)
    if head and head["kind"] == "Figure":
        box = _figure(renderer, cell.meta["index"], box)
    else:
        renderer.current_node += box
    if head:
        anchor = next(box.findall(lambda node: isinstance(node, nodes.target)))
        anchor.parent.remove(anchor)
        _name(renderer, box, head["id"], head["kind"], head.groupdict().get("number"))
    for block in cell.children[len(boxed) :]:
        renderer.rules[f"render_{block.type}"](block)


def _figure(renderer: Any, index: int, words: nodes.Element) -> Any:
    """Put a caption under the picture that it follows."""
    cells = renderer.nb_client.notebook.cells
    pairs = notebooks.captioned(renderer.nb_client.notebook)
    drawing = next((id(code) for code, caption in pairs if caption is cells[index]), None)
    pictures = [
        image.parent.parent
        for cell in renderer.current_node.findall(nodes.container)
        if "cell_index" in cell and id(cells[cell["cell_index"]]) == drawing
        for image in cell.findall(nodes.image)
    ]
    figure = nodes.figure()
    if pictures:
        pictures[0].parent.replace(pictures[0], figure)
        figure += pictures[0]
    else:  # the picture is in the Markdown, or is not shown
        renderer.current_node += figure
    figure += nodes.caption("", "", *words[0].children)
    if words[1:]:
        figure += nodes.legend("", *words[1:])
    return figure


def _name(renderer: Any, node: Any, name: str, kind: str, number: str | None) -> None:
    target = node
    if kind != "Figure":  # LaTeX would not label the box itself
        node.parent.insert(node.parent.index(node), target := nodes.target())
    target["names"].append(nodes.fully_normalize_name(name))
    renderer.document.note_explicit_target(target, renderer.current_node)
    node["numbered_as"] = [(renderer.sphinx_env.docname, target["ids"][0], name, kind, number)]


def _display(renderer: Any, token: Any) -> None:
    renderer.render_math_block(token)
    formula, page = renderer.current_node[-1], renderer.sphinx_env.docname
    for digits, prime in _TAG.findall(token.content):
        number = f"{digits}′" if prime else digits
        name = f"equation-{number}".replace("′", "-corrected")
        if renderer.document.ids.setdefault(name, formula) is formula:
            formula["ids"].append(name)
            formula.setdefault("numbered_as", []).append((page, name, name, "Equation", number))


def _find_solution(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    if not (head := _SOLUTION.match(state.getLines(start, min(start + 2, end), 0, False))):
        return False
    first, depth, last = start + head[0].count("\n") + 1, 1, end
    for line in range(first, end):
        text = state.getLines(line, line + 1, 0, False).strip()
        depth += text.count("<details") - text.count("</details>")
        if depth < 1:
            if text != "</details>":
                return False
            last = line
            break
    state.push("solution_open", "details", 1).content = head[0].strip()
    limit, state.lineMax = state.lineMax, last
    state.md.block.tokenize(state, first, last)
    state.lineMax, state.line = limit, min(last + 1, end)
    state.push("solution_close", "details", -1)
    return True


def _solution(renderer: Any, token: Any) -> None:
    box = nodes.container(classes=["solution"])
    with renderer.current_node_context(box):
        renderer.render_children(token)
    start, end = (nodes.raw("", tag, format="html") for tag in (token.content, "</details>"))
    renderer.current_node += [start, box, end]


def _link(renderer: Any, token: Any) -> None:
    """MyST makes the link, and links.py may better it once every page is known."""
    address, env = urlsplit(token.attrs["href"]), renderer.sphinx_env
    file, name = unquote(address.path), unquote(address.fragment)
    if address.scheme or address.netloc or not (name or address.query):
        renderer.render_link(token)
    elif file.rpartition("/")[2] == "references.md" and name not in ("", "references"):
        _citation(renderer, token, name)
    else:
        page = env.path2doc(env.relfn2path(file)[1]) if file else env.docname
        link = nodes.inline(refdoc=env.docname, page=page, anchor=name, query=address.query)
        with renderer.current_node_context(link, append=True):
            renderer.render_link(token)


def _citation(renderer: Any, token: Any, key: str) -> None:
    """The link to the work, and then the author's words, which citations.py moves into it."""
    with renderer.current_node_context(nodes.inline(cites=key), append=True):
        role = "year" if token.children else "t"
        renderer.nested_render_text(f"{{cite:{role}}}`{key}`", token.map[0], inline=True)
        renderer.render_children(token)


def setup(app: Sphinx) -> None:
    app.connect("markdown-parser", _add_rules)
    app.add_css_file("paper.css", priority=900)  # after book.css
