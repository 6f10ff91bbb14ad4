"""Break small notebooks, and see that nbval notices, and that its last lines say what happened."""

import base64
import io
import os
import re
import shutil
import subprocess
import sys
from copy import deepcopy
from importlib.metadata import version
from pathlib import Path

import nbformat
import numpy as np
import pytest
from matplotlib.image import imread
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image
from PIL.PngImagePlugin import PngInfo
from tiny_book import python

from lanchester_build.kernels import OwnKernel
from lanchester_build.provenance import LIBRARIES

pytestmark = pytest.mark.xdist_group("net")  # the tests share their runs

ROOT = Path(__file__).parents[2]
SET_UP = """
import matplotlib.pyplot as plt
import numpy as np
from lanchester import Game
from lanchester.checks import quote, reproduced
from lanchester.figures import lattice, odds_map, use_style
use_style()
"""
CURVES = """
ships = np.arange(1, 41)
lead = Game().win_probability(ships, ships - 1)
lead[20] *= 1
plt.plot(ships, Game(surrender=2).win_probability(ships, ships - 1), label="surrender")
plt.plot(ships, lead, "o-", label="to the finish");
"""
TABLE = """
table = Game().table(3, 3)[1:, 1:]
for (row, column), chance in np.ndenumerate(table):
    plt.text(column / 3, row / 3, f"{chance:.3f}")
"""
# name: (code that no assertion guards, old, new, what the failure must say)
CHANGES = {
    "point": (CURVES, "*= 1", "*= 1.002", "curve 'to the finish': y "),
    "table": (
        TABLE,
        "for (",
        "table[2, 1] += 0.001\nfor (",
        "label '0.775' at (0.3333, 0.6667): is now label '0.776'",
    ),
    "weight": (
        "lattice(Game(), (2, 1));",
        "Game()",
        "Game(effectiveness=(1001, 1000))",
        "label '1/3' at (-0.5, 0): is now label '1000/3002'",
    ),
    "contour": ("odds_map(Game());", "Game()", "Game(effectiveness=(1.00001, 1))", "contours: x "),
    "missing": ("plt.plot([1, 2]);", ";", "; plt.close()", "the cell drew 1, and now draws 0"),
    "print": ("print(Game().win_probability(3, 2, True))", "3, 2", "2, 1", "now:    5/6"),
    "quote": ("quote(ships=12)", "12", "13", "now:    the quoted number ships = '13'"),
    "names": ("quote(red=1, blue=2)", "red=1, blue", "blue=1, red", "number blue = '1'"),
    "pixels": ("plt.plot([2, 1], 'o');", "'o'", "'o', markeredgecolor='red'", "its pixels differ"),
    "size": ("plt.figure(figsize=(2, 2)).gca();", "(2, 2)", "(2, 3)", "its pixels differ"),
    "shown": ("plt.figure(dpi=100).gca();", "100", "50", "and is now shown at 3"),
}
CLAIM = 'reproduced("Figure 2", "Equal fleets are even.", Game().win_probability(3, 3) == 0.5)'
PERSONAL = "lines.markersize: 8\ntext.usetex: True\naxes.xmargin: 0.3\nsavefig.format: svg\n"


def executed(*cells):
    notebook = new_notebook(cells=[new_markdown_cell("# A trial"), new_code_cell(SET_UP), *cells])
    return NotebookClient(notebook, kernel_manager_class=OwnKernel).execute()


def edited(notebook, *edits):
    notebook = deepcopy(notebook)
    for code, old, new, *_ in edits:
        (cell,) = (cell for cell in notebook.cells if cell.source == code)
        assert code.count(old) == 1
        cell.source = code.replace(old, new)
    return notebook


def nbval(folder, notebooks, *options, strict=""):
    """Run with the project's own options and plugin, beside a reader's matplotlibrc."""
    for name in ("book", "tests"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for path in [ROOT / "pyproject.toml", ROOT / "conftest.py", *ROOT.glob("tests/*.py")]:
        shutil.copy(path, folder / path.relative_to(ROOT))
    (folder / "book" / "matplotlibrc").write_text(PERSONAL)
    for name, notebook in notebooks.items():
        nbformat.write(notebook, folder / "book" / f"{name}.ipynb")
    command = [sys.executable, "-X", "utf8", "-m", "pytest", "book", *options]
    settings = {**os.environ, "REQUIRE_PIXELS": strict}
    run = subprocess.run(command, cwd=folder, env=settings, capture_output=True, encoding="utf-8")
    return run.stdout


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    cells = []
    for name, (code, *_) in CHANGES.items():
        caption = f'<a id="fig-{name}"></a>**Figure.** About the {name}. And more.'
        cells += [new_code_cell(code), new_markdown_cell(caption)]
    stored = executed(*cells)
    notebooks = {"same": stored, "changed": edited(stored, *CHANGES.values())}
    return nbval(tmp_path_factory.mktemp("net"), notebooks, "-n", "2")


def failure(report, name):
    count = list(CHANGES).index(name) + 2
    start = f'\nbook/changed.ipynb ("A trial"), cell [{count}], '
    assert start in report, report
    return report.partition(start)[2].partition("If not, undo")[0]


def test_only_the_changed_cells_fail(report):
    assert f"{len(CHANGES)} failed, {len(CHANGES) + 2} passed" in report, report
    assert "FAILED book/same" not in report
    assert "Figures whose pixels match: 8" in report and "text form alone" not in report


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_is_named(report, name):
    assert CHANGES[name][-1] in failure(report, name)
    assert "make outputs NOTEBOOKS=book/changed.ipynb" in failure(report, name)


def test_the_last_lines_lead_to_the_figure_and_its_pictures(report):
    ending = report.rpartition("what failed in the notebooks")[2]
    assert "FAILED" not in ending
    words = failure(ending, "point")
    assert 'The figure "About the point" (fig-point) has changed' in words
    assert "surrender" not in words
    path = Path(re.search("side by side in (.*)", words)[1])
    assert path.parent.parent.name == "_build"
    red, green, blue, _ = imread(path).T
    marked = ((red > 0.9) & (green < 0.6) & (blue > 0.9)).any(axis=1).nonzero()[0] / len(red)
    assert marked.size and marked == pytest.approx(0.85, abs=0.03)  # mid-way in the third panel


def as_if_drawn(notebook, old, new, levels):
    """With that change to the name of its picture's software, and one pixel darker by `levels`."""
    notebook = deepcopy(notebook)
    data, png, label = notebook.cells[-1].outputs[0].data, io.BytesIO(), PngInfo()
    picture = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
    label.add_text("Software", re.sub(old, new, picture.info["Software"]))
    pixels = np.array(picture)
    pixels[0, 0, :3] -= levels
    Image.fromarray(pixels).save(png, "png", pnginfo=label)
    data["image/png"] = base64.b64encode(png.getvalue()).decode()
    return notebook


@pytest.fixture(scope="module")
def elsewhere():
    stored = executed(new_code_cell("plt.plot([1, 2]);"))
    return {
        "near": as_if_drawn(stored, " on .*", " on another platform", levels=2),
        "far": as_if_drawn(stored, " on .*", " on another platform", levels=3),
        "old": as_if_drawn(stored, r"Matplotlib \S+", "Matplotlib 1.0", levels=0),
        "here": as_if_drawn(stored, "$", "", levels=3),
    }


def test_a_match_counts_anywhere_and_other_platforms_fall_back_on_the_text(elsewhere, tmp_path):
    report = nbval(tmp_path, elsewhere)
    assert re.findall(r"FAILED book/(\w+)", report) == ["here"], report
    assert "Figures whose pixels match: 1" in report
    assert re.search("text form alone: 1. The pixels differ between .* another platform", report)
    assert "alone: 1. The pixels cannot be compared: stored by Matplotlib 1.0" in report


def test_in_ci_only_a_match_passes_and_the_advice_suits_the_cause(elsewhere, tmp_path):
    report = nbval(tmp_path, elsewhere, strict="1")
    assert re.findall(r"FAILED book/(\w+)", report) == ["far", "here", "old"], report
    far, _, old = report.rpartition("what failed in the notebooks")[2].split("\n\n")
    assert "notebooks-as-run-here" in far and "make outputs" not in far
    assert "Delete .venv" in old and "make outputs NOTEBOOKS=book/old.ipynb" in old


def test_a_reader_needs_no_conftest_and_keeps_what_releases_stored(tmp_path):
    """Each release stored the same cells. The third's must be stored again, once."""
    for release in ("second", "third"):
        stored = nbformat.read(ROOT / "tests" / "data" / f"{release}_release.json", as_version=4)
        nbformat.write(stored, tmp_path / f"{release}.ipynb")
    python("-m", "lanchester_build.store_outputs", "third.ipynb", cwd=tmp_path)
    stored = nbformat.read(tmp_path / "second.ipynb", as_version=4)
    _, curve, _, _, quoting = (cell.source for cell in stored.cells)
    changes = (curve, "[3, 1, 2]", "[3, 1, 2.5]"), (quoting, "red=3, blue", "blue=3, red")
    changed = edited(stored, *changes)
    changed.cells[2].update(outputs=[], execution_count=None)  # as an editor clears it
    nbformat.write(changed, tmp_path / "changed.ipynb")
    nbformat.write(new_notebook(cells=[new_code_cell("1")]), tmp_path / "not_ours.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-rf"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r"FAILED (\w+).ipynb::Cell (\d)", report) == [
        ("changed", "1"),
        ("changed", "2"),
        ("changed", "4"),
    ], report
    assert "3 failed, 13 passed" in report


def test_the_last_lines_name_a_failed_claim_and_not_its_consequences(tmp_path):
    checking = f"{CLAIM}\nlater = 1"
    stored = executed(*map(new_code_cell, [checking, *["later"] * 5, "1 / 1"]))
    broken = edited(stored, (checking, "3, 3", "4, 3"), ("1 / 1", "/ 1", "/ 0"))
    ending = "\n".join(nbval(tmp_path, {"claim": broken}).splitlines()[-12:])
    assert 'book/claim.ipynb ("A trial"), cell [2], which begins `reproduced(' in ending
    assert re.search("A claim fails: .*Figure 2 · Equal fleets are even", ending)
    assert "It raises ZeroDivisionError at `1 / 0`" in ending
    assert "NameError" not in ending


def write_lock(folder, **others):
    """The versions that are installed, but for `others`. One more NumPy is for another Python."""
    entry = '[[package]]\nname = "{}"\nversion = "{}"\n'
    entries = [entry.format(name.lower(), others.get(name, version(name))) for name in LIBRARIES]
    entries.append(entry.format("numpy", "0.1") + "resolution-markers = [\"python_version < '3'\"]")
    (folder / "uv.lock").write_text("\n".join(entries))


def stored_as_printing(*cells):
    """A notebook of (code, text) pairs, which needs no kernel to make."""
    notebook = new_notebook()
    for count, (code, text) in enumerate(cells, 1):
        outputs = [nbformat.v4.new_output("stream", text=text)]
        notebook.cells.append(new_code_cell(code, outputs=outputs, execution_count=count))
    return notebook


def test_a_library_that_has_left_the_lock_is_named_once_and_the_reader_is_not_blamed(tmp_path):
    cells = ("print(1)", "2\n"), ("1 / 0", ""), ("assert False, 'a claim'", "")
    notebooks = {"moved": stored_as_printing(*cells)}
    advice = ["undo the change", "Mend that cell", "Undo the change"]
    write_lock(tmp_path, SymPy="0.7")
    report = nbval(tmp_path, notebooks)
    named = re.findall(r"(\w+) is (\S+), and the lock has (\S+)", report)
    assert named == [("SymPy", version("sympy"), "0.7")], report
    assert "tools/with_env.py pytest --nbval book/moved.ipynb\n" in report
    assert not any(words in report for words in [*advice, "make outputs"])
    write_lock(tmp_path)
    report = nbval(tmp_path, notebooks)
    assert all(words in report for words in advice) and "locked" not in report


def test_a_cell_chosen_out_of_turn_still_runs_after_those_above(tmp_path):
    def counting(third):
        step = "seen.append(1); print(len(seen))"
        cells = [(step, f"{count}\n") for count in (1, 2, third, 4)]
        cells[0] = (f"assert 'seen' not in dir(); seen = []; {step}", "1\n")
        return {"counting": stored_as_printing(*cells)}

    assert "1 failed, 3 passed" in nbval(tmp_path, counting(third=0))
    report = nbval(tmp_path, counting(third=0), "--ff")
    assert "1 failed, 3 passed" in report and "now:    3" in report, report
    assert re.search("= 1 passed", nbval(tmp_path, counting(third=3), "--lf"))
    assert "= 1 passed, 3 deselected" in nbval(tmp_path, counting(third=3), "-k", "3")
