"""The scorecard.

It is gathered from the lines that `lanchester.checks` showed while the notebooks ran, so it can
list only checks that have passed.
"""

import re
from typing import Any, NamedTuple

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.docutils import SphinxDirective, SphinxRole
from sphinx.util.nodes import make_refnode

from lanchester.checks import _HOLDS, _MARKS, _PRINTED, _SEPARATOR
from lanchester_build.numbering import having, pages_within
from lanchester_build.provenance import provenance

_VERDICTS = {f"{mark} {verdict}": verdict.lower() for verdict, mark in _MARKS.items()}
_COLUMNS = {"Where": 22, "As printed": 36, "What holds": 42}


class _Claim(NamedTuple):
    page: str
    verdict: str
    line: nodes.paragraph

    @property
    def where(self) -> str:
        return self.line.astext().partition(_SEPARATOR)[2].partition(_SEPARATOR)[0]

    @property
    def is_on_the_paper(self) -> bool:
        return self.verdict in ("reproduced", "corrected")

    def is_about(self, item: str) -> bool:
        if not self.is_on_the_paper:  # one of ours, which may mention an item in passing
            return self.where.startswith(f"{item}:")
        return bool(re.search(rf"{re.escape(item)}(?!\.?\w)", self.where))


class _Placeholder(nodes.Inline, nodes.Element):
    """Stands for a list or a count of claims until every notebook has run."""


class _Scorecard(SphinxDirective):
    """The claims with the given verdicts, chapter by chapter."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        return [_Placeholder(verdicts=self.arguments[0].split(), show=_list)]


class _Corrections(SphinxDirective):
    """A table of the corrections: `only` those at some places, or all `except` those."""

    option_spec = {"only": directives.unchanged_required, "except": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        places = {key: tuple(text.split(", ")) for key, text in self.options.items()}
        return [_Placeholder("", verdicts=["corrected"], show=_table, **places)]


class _Tally(SphinxRole):
    """The number of claims with the given verdict."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        return [_Placeholder(verdicts=[self.text], show=_count)], []


def _gather(app: Sphinx, doctree: nodes.document) -> None:
    claims: list[_Claim] = []
    for output in doctree.findall(nodes.container):
        if output.get("mime_type") == "text/markdown":
            for line in output.findall(nodes.paragraph):
                if verdict := _VERDICTS.get(line.astext().partition(_SEPARATOR)[0]):
                    line["ids"].append(f"check-{len(claims) + 1}")
                    line["classes"] += ["verdict", verdict]
                    claims.append(_Claim(app.env.docname, verdict, _detached(line)))
    # Sphinx keeps and purges this mapping with the page.
    app.env.metadata[app.env.docname]["_claims"] = claims


def _detached(line: nodes.paragraph) -> nodes.paragraph:
    """A copy that does not drag its whole page into Sphinx's saved state."""
    copy = line.deepcopy()
    for node in copy.findall():
        node.document = None  # type: ignore[assignment]
    return copy


class _Fill(SphinxPostTransform):
    default_priority = 3  # before links are resolved, since a claim may hold some

    def run(self, **_: Any) -> None:
        pages, docname = list(pages_within(self.env, self.config.root_doc)), self.env.docname
        claims = [claim for page in pages for claim in self.env.metadata[page].get("_claims", [])]
        for table in self.document.findall(nodes.table):
            if "checklist" in table["classes"]:
                _tick_off(self.app, docname, claims, next(table.findall(nodes.tbody)))
                table.parent.append(nodes.paragraph("", provenance(self.app)))
        for placeholder in list(self.document.findall(_Placeholder)):
            wanted = [
                claim
                for claim in claims
                if claim.verdict in placeholder["verdicts"]
                and claim.where.startswith(placeholder.get("only", ""))
                and not claim.where.startswith(placeholder.get("except", ()))
            ]
            for claim in wanted:
                for link in having(claim.line, "refdoc"):
                    link["refdoc"] = docname
            placeholder.replace_self(placeholder["show"](self.app, docname, wanted))


def _count(app: Sphinx, docname: str, claims: list[_Claim]) -> nodes.Text:
    return nodes.Text(str(len(claims)))


def _list(app: Sphinx, docname: str, claims: list[_Claim]) -> list[nodes.Node]:
    """Each claim's own line, with its verdict turned into a link to the check."""
    content: list[nodes.Node] = []
    for page in dict.fromkeys(claim.page for claim in claims):
        content.append(nodes.rubric("", app.env.titles[page].astext()))
        for claim in (claim for claim in claims if claim.page == page):
            verdict, *rest = (part for part in claim.line.deepcopy().children if part.astext())
            link = _link(app, docname, claim, [verdict])
            content.append(nodes.paragraph("", "", link, *rest, classes=claim.line["classes"]))
    return content


def _tick_off(app: Sphinx, docname: str, claims: list[_Claim], rows: Any) -> None:
    """Give each row the verdict of the checks that name its item, which ends at any colon."""
    items = [row[0].astext().partition(":")[0] for row in rows]
    for claim in claims:
        if claim.is_on_the_paper and not any(map(claim.is_about, items)):  # such as a reader's
            items.append(claim.where)
            rows += _row([nodes.Text(claim.where)], [], [])
    below: list[_Claim] = []
    for row, item in reversed(list(zip(rows, items, strict=True))):
        others = set(items) - {item}  # "Caption of Figure 10" may have a row of its own
        own = [claim for claim in claims if claim.is_about(item) and claim.where not in others]
        below = own + below
        if item.startswith("Section "):  # which answers for the rows under it too
            own, below = below, []
        slips = [claim for claim in own if claim.verdict == "corrected"]
        row[1][:] = [cell := nodes.paragraph("", "" if own else "No check")]
        for claim in (slips or own)[:1]:
            cell += _link(app, docname, claim, _fields(claim.line)[0])
            cell["classes"].append(f"is-{claim.verdict}")
        if slips:
            cell += nodes.Text(f", {len(slips)}\xa0slip" + "s" * (len(slips) > 1))


def _row(*cells: list[Any]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", nodes.paragraph("", "", *cell)) for cell in cells))


def _table(app: Sphinx, docname: str, claims: list[_Claim]) -> nodes.table:
    head, body = nodes.thead("", _row(*([nodes.Text(name)] for name in _COLUMNS))), nodes.tbody()
    for claim in claims:
        _, where, *printed, holds = _fields(claim.line)
        body += _row([_link(app, docname, claim, where)], sum(printed, []), holds)
    widths = [nodes.colspec(colwidth=width) for width in _COLUMNS.values()]
    group = nodes.tgroup("", *widths, head, body, cols=len(widths))
    return nodes.table("", group, classes=["corrections", "colwidths-given", "longtable"])


def _fields(line: nodes.paragraph) -> list[list[nodes.Node]]:
    fields: list[list[nodes.Node]] = [[]]
    for child in line.deepcopy().children:
        if isinstance(child, nodes.Text):
            first, *others = map(nodes.Text, child.split(_SEPARATOR))
            fields[-1].append(first)
            fields += [[other] for other in others]
        elif f"*{child.astext()}*" not in (_PRINTED, _HOLDS):
            fields[-1].append(child)
    return fields


def _link(app: Sphinx, docname: str, claim: _Claim, text: list[nodes.Node]) -> nodes.reference:
    return make_refnode(app.builder, docname, claim.page, claim.line["ids"][-1], text)


def setup(app: Sphinx) -> None:
    app.add_directive("scorecard", _Scorecard)
    app.add_directive("corrections", _Corrections)
    app.add_role("tally", _Tally())
    app.set_html_assets_policy("always")  # Sphinx cannot know that the scorecard will hold maths
    app.connect("doctree-read", _gather)
    app.add_post_transform(_Fill)
