"""What nbval needs of the stored notebooks, and what readers do."""

import ast
import html
import json
import re
from pathlib import Path

import pytest

from lanchester_build.errors import allows_errors
from lanchester_build.notebooks import CAPTION, QUOTED, has_image, read
from website.kernel.names import binds

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.parametrize(
    "path", sorted(ROOT.glob("book/*.ipynb")), ids=lambda p: p.stem
)


def cells(path, kind="code"):
    found = read(path).cells
    return [cell for cell in found if kind in (cell.cell_type, "all")]


def prose(path):
    return "\n\n".join(cell.source for cell in cells(path, "markdown"))


def restore(path):
    return f'run `make outputs NOTEBOOKS="book/{path.name}"`'


def test_it_is_in_the_book(path):
    assert f"- file: book/{path.stem}\n" in (ROOT / "_toc.yml").read_text(), "list it in _toc.yml"


def test_every_cell_ran_in_order_and_is_compared(path):
    for count, cell in enumerate(cells(path), 1):
        if cell.execution_count != count:
            pytest.fail(
                f"To mend {path.name}, {restore(path)}, or restart its kernel, run all cells and "
                f"save. Its cells were not run once each, in order: code cell {count} is marked "
                f"[{cell.execution_count or ' '}].",
                pytrace=False,
            )
        assert not re.search("nbval|raises.exception|skip.execution", json.dumps(cell), re.I), (
            f"every cell is run and compared: take the tag or comment off cell [{count}]"
        )
        assert not [
            o for o in cell.outputs if o.output_type == "error" or o.get("name") == "stderr"
        ], f"cell [{count}] stored an error or a warning: mend it, and {restore(path)}"


def test_every_figure_is_described_captioned_and_has_alt_text(path):
    every = cells(path, "all")
    figures = [place for place, cell in enumerate(every) if has_image(cell)]
    for place in figures:
        output, *others = (o for o in every[place].outputs if "image/png" in o.get("data", {}))
        assert not others, "give each figure a cell of its own"
        assert output.data["text/plain"].startswith("<Figure of "), "call use_style() first"
        assert any(CAPTION.match(cell.source) for cell in every[place + 1 : place + 2]), (
            'follow a figure with a cell that starts <a id="fig-name"></a>**Figure.**'
        )
        alt = every[place].metadata.get("mystnb", {}).get("image", {}).get("alt", "")
        assert len(alt) > 40, (
            "say what the figure shows, in over 40 characters, in its cell's metadata: "
            '"mystnb": {"image": {"alt": "..."}}'
        )


def test_the_code_on_show_is_short_and_holds_no_check(path):
    shown = [cell.source for cell in cells(path) if not cell.metadata.get("tags")]
    for source in shown:
        is_check = re.search(r"\b(reproduced|corrected|answered|checked|audit)\(", source)
        lines = source.splitlines()
        assert len(lines) <= 20 and max(map(len, lines), default=0) <= 80 and not is_check, (
            "a cell on show has at most 20 lines of 80 characters, and no check. "
            f"Shorten this one, or tag it hide-input:\n{source}"
        )


def test_it_reads_without_myst(path):
    myst = re.findall(r":::|```\{|\{[\w:]+\}`|^\([\w-]+\)=$", prose(path), re.MULTILINE)
    assert not myst, "write plain Markdown, with none of MyST's roles, directives or labels"


def test_it_says_how_to_install_its_package(path):
    if 'pip install ".[book]"' not in prose(path):
        pytest.fail(
            f"{path.name} must tell a reader who downloads it how to install the package. Copy the "
            "second cell of any other chapter, with its tag remove-cell.",
            pytrace=False,
        )


def test_each_exercise_has_a_solution(path):
    exercises = re.findall(r"^\*\*\d+\.\*\*", prose(path), re.MULTILINE)
    assert prose(path).count("<details><summary>Solution</summary>") == len(exercises), (
        "start each exercise with a bold number, as in **1.**, and follow it with one "
        "<details><summary>Solution</summary>"
    )


def test_the_prose_quotes_the_computed_numbers(path):
    computed = {
        (output.metadata.scrapbook.name, ast.literal_eval(*output.data.values()))
        for cell in cells(path)
        for output in cell.outputs
        if "scrapbook" in output.get("metadata", {})
    }
    quoted = {(name, html.unescape(old)) for name, old in QUOTED.findall(prose(path))}
    assert quoted == computed, restore(path)


def test_it_allows_no_errors(path):
    assert not allows_errors(read(path), path), "take allow_errors off it, and out of _config.yml"


def test_no_folded_cell_sets_a_name_that_a_cell_on_show_has_set_above_it(path):
    """The page never runs a folded cell and a notebook does, so the two would disagree."""
    on_show = set()
    for cell in cells(path):
        names = binds(compile(cell.source, path.name, "exec")) - {"fig", "ax"}
        if cell.metadata.get("tags"):
            assert not names & on_show, f"use other names in cell [{cell.execution_count}]"
        else:
            on_show |= names
