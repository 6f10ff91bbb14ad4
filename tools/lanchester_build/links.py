"""Finish each link to a place in the book, and link mentions such as "(7)" or "Figure 8"."""

import re
from functools import cache, partial
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.nodes import make_refnode

from lanchester_build.numbering import by_page, having, label, numbered, pages_within

_MENTION = re.compile(
    r"(?P<equation>(?<![\w)])\(\d+′?\))"
    r"|Figure\s(?P<figure>\d+)(?!\.?\d)"
    r"|Figures\s(?P<several>\d+(?:(?:,|,?\sand|\sto)\s\d+)+)"
)
_CAPTION = re.compile(r"Figure \d+(?=[.:]\s|\s[-–—]|\.?$)")  # one that has no anchor
_PAPER = "hankin2024"  # its key in references.bib
_LEFT_ALONE = (nodes.reference, nodes.literal, nodes.math, nodes.FixedTextElement, nodes.Titular)


class _FinishLinks(SphinxPostTransform):
    """A link that leads nowhere is left to MyST, which warns of it."""

    default_priority = 8  # just before MyST would resolve it

    def run(self, **_: Any) -> None:
        builder = self.app.builder
        for link in having(self.document, "anchor"):
            page, name, words = link["page"], link["anchor"], link[0].children
            anchors = self.env.metadata.get(page, {}).get("_anchors", {})
            anchor = anchors.get(name)
            if (item := numbered(self.app, page).get(name)) and (item.page == page or not anchor):
                page, anchor, words = item.page, item.anchor, [nodes.Text(item.label)]
            if link["query"] and anchors:
                address = builder.get_relative_uri(link["refdoc"], page).rstrip("#")
                address += f"?{link['query']}" + f"#{name}" * bool(name)
                if isinstance(link.parent, nodes.paragraph) and len(link.parent) == 1:
                    link.parent["classes"].append("battle")
                link.replace_self(nodes.reference("", "", *words, refuri=address, internal=True))
            elif anchor and any(word.astext() for word in words):
                link.replace_self(make_refnode(builder, link["refdoc"], page, anchor, words))
            else:
                link.replace_self(link.children)


def _is_prose(node: Any) -> bool:
    if isinstance(node, nodes.strong) and isinstance(node.parent, nodes.caption):
        return False  # a figure's own number
    if isinstance(node, (*_LEFT_ALONE, nodes.citation)) or "cites" in node:
        return False
    return node.parent is None or _is_prose(node.parent)


def _note_what_numbers_mean(app: Sphinx, doctree: nodes.document) -> None:
    """Whether the page cites the paper, and the numbers that it gives in ways of its own."""
    notes = app.env.metadata[app.env.docname]
    cited = (link["reftarget"] for link in having(doctree, "reftarget"))
    notes["_cites_paper"] = any(_PAPER in re.split(r"[\s,{}]+", keys) for keys in cited)
    lines = (p for p in doctree.findall(nodes.paragraph) if not isinstance(p.parent, nodes.entry))
    notes["_own"] = [found[0] for line in lines if (found := _CAPTION.match(line.astext()))]
    notes["_own"] += [f"({formula['number']})" for formula in having(doctree, "number")]


def _targets(env: Any, page: str) -> dict[str, tuple[str, str]]:
    """Where each plain number leads from this page: to its own, or else to the paper's."""

    def numbers(page: str) -> dict[str, tuple[str, str]]:
        items = env.metadata[page].get("_numbered", [])
        return {label(kind, n): (page, anchor) for _, anchor, _, kind, n in items if n}

    found: dict[str, tuple[str, str]] = {}
    if env.metadata[page].get("_cites_paper"):
        for other in pages_within(env, env.config.root_doc):
            if env.metadata[other].get("_cites_paper"):
                found = numbers(other) | found  # the first to give a number keeps it
    own = env.metadata[page].get("_own", [])
    return {name: place for name, place in found.items() if name not in own} | numbers(page)


def _link_mentions(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    targets_from = cache(partial(_targets, app.env))
    for page, text in by_page(doctree, docname, nodes.Text):
        words, mentions = str(text), []
        for match in _MENTION.finditer(words):
            if match["several"]:
                numbers = re.compile(r"\d+").finditer(words, *match.span())
                mentions += [(*number.span(), f"Figure {number[0]}") for number in numbers]
            else:
                mentions.append((*match.span(), match["equation"] or f"Figure {match['figure']}"))
        if mentions and _is_prose(text.parent):
            pieces: list[nodes.Node] = []
            done, targets = 0, targets_from(page)
            for start, end, name in mentions:
                if name in targets:
                    shown = nodes.Text(words[start:end])
                    link = make_refnode(app.builder, docname, *targets[name], shown)
                    pieces += [nodes.Text(words[done:start]), link]
                    done = end
            _replace(text, [*pieces, nodes.Text(words[done:])])


def _replace(text: nodes.Text, pieces: list[nodes.Node]) -> None:
    """By identity: to docutils, two pieces of text with the same words are equal."""
    place = next(i for i, sibling in enumerate(text.parent.children) if sibling is text)
    text.parent[place : place + 1] = pieces


def setup(app: Sphinx) -> None:
    app.add_post_transform(_FinishLinks)
    app.connect("doctree-read", _note_what_numbers_mean)
    app.connect("doctree-resolved", _link_mentions, priority=600)  # once the labels are written
