"""The chapter in docs/writing.md, made and tested as that page says."""

import json
import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from tiny_book import ROOT, python, store, write_book

pytestmark = pytest.mark.xdist_group("example")

BLOCK = re.compile(r"^(?P<lead>[^\n]+)\n\n```(?P<kind>\w+)\n(?P<text>.*?)\n```$", re.M | re.S)
NAME = "17_clean_sweep"


def example():
    """The notebook, and the text of its module."""
    guide = (ROOT / "docs" / "writing.md").read_text("utf-8")
    chapter, module = guide.split("### Its formula module")
    cells = []
    for block in BLOCK.finditer(chapter):
        if block["kind"] == "json":
            cells[-1].metadata.update(json.loads(block["text"]))
        else:
            new_cell = new_code_cell if block["kind"] == "python" else new_markdown_cell
            tags = re.findall("tagged `(.*?)`", block["lead"])
            cells.append(new_cell(block["text"], metadata={"tags": tags}))
    return new_notebook(cells=cells), BLOCK.search(module)["text"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The project, with that chapter for its only one."""
    notebook, module = example()
    folder = write_book(tmp_path_factory.mktemp("example"), {NAME: notebook})
    shutil.copytree(ROOT / "tests", folder / "tests", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("conftest.py", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    (folder / "tests" / "formulas" / "chapters" / "clean_sweep.py").write_text(f"{module}\n")
    store(folder)
    return folder


def check(folder, *places, status=0):
    return python("-m", "pytest", "--chapter", "17", "-v", *places, cwd=folder, status=status)


def test_it_passes_as_written(folder):
    report = check(folder, "book", "tests/chapters", "tests/browser/test_pages.py")
    for kind in ("ipynb::Cell 4", "each_formula_holds", "has_alt_text"):
        assert re.search(f"{kind}.* PASSED", report), report
    text = (folder / "book" / f"{NAME}.ipynb").read_text("utf-8")
    assert ">37%<" in text and ">8<" in text  # 5/6 × 5/7 × 5/8; and 8³ > 9 × 10 × 11 / 2


def test_a_chapter_needs_no_figure_and_each_fault_is_told_once_with_its_remedy(folder, tmp_path):
    folder = shutil.copytree(folder, tmp_path / "faulty")
    notebook = nbformat.read(path := folder / "book" / f"{NAME}.ipynb", 4)
    notebook.cells[3].source = notebook.cells[3].source.replace("<!-- formula: clean-sweep -->", "")
    notebook.cells[7].outputs = []
    del notebook.cells[1]
    nbformat.write(notebook, path)
    (folder / "tests" / "formulas" / "chapters" / "clean_sweep.py").write_text(
        example()[1].replace('"clean-sweep": Check()', "")
    )
    report = check(folder, "tests/chapters", "-rN", status=1)
    assert re.findall(r"::(\w+)\S* FAILED", report) == [
        "test_each_formula_holds",
        "test_it_says_how_to_install_its_package",
    ]
    assert report.count("a-new-name --> on the line above") == 1
    assert "Copy the second cell" in report and "\nE  " not in report
