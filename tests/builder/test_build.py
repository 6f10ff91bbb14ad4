"""Build a tiny book for real, as a reader with settings of their own would."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from importlib.metadata import version

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from tiny_book import BUILDER, ROOT, build, edit, page, program, python, ran, store, write_book

DRAWS = [
    new_markdown_cell("# Draws"),
    new_code_cell("import matplotlib.pyplot as plt\nplt.plot([1, 2], 'o')\n'unseen'\nplt.show()"),
    new_markdown_cell('<a id="fig-dots"></a>**Figure.** Two dots.'),
]
COUNTS = [
    new_markdown_cell('# Counts\n\nIt is <span data-glue="total">0</span>.'),
    new_code_cell("from lanchester.checks import quote, reproduced\nterms = [2, 2]"),
    new_code_cell("reproduced('Sum', f'We add {terms}.', sum(terms) == 4)\nquote(total=terms[0])"),
]


@pytest.fixture
def book(tmp_path):
    foreign = {"kernelspec": {"name": "conda-env-mine", "display_name": "Mine"}}
    chapters = {"draws": DRAWS, "counts": COUNTS}
    chapters = {
        name: new_notebook(cells=cells, metadata=foreign) for name, cells in chapters.items()
    }
    index = "# Tiny\n\n```{scorecard} reproduced\n```\n"
    folder = write_book(tmp_path / "my%20copy[1]", chapters, index)
    (folder / "README.md").write_text("Not in the contents, and [broken](nowhere.md).")
    return folder


@pytest.fixture
def personal(tmp_path):
    """Settings that would each change a cell's output, or stop its kernel."""
    home = tmp_path / "home"
    files = {
        "matplotlibrc": "lines.markersize: 8\ntext.usetex: True\nnonsense: 1",
        "profile_default/ipython_config.py": "c.InteractiveShell.ast_node_interactivity = 'all'",
        "profile_default/startup/mine.py": "sum = max",
        "startup.py": "sum = min",
        "kernels/python3/kernel.json": json.dumps({"argv": ["false"], "display_name": "Other"}),
    }
    for name, text in files.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    folders = dict.fromkeys(["MATPLOTLIBRC", "IPYTHONDIR", "JUPYTER_PATH"], str(home))
    return {"MPLBACKEND": "Agg", "PYTHONSTARTUP": str(home / "startup.py"), **folders}


def test_personal_settings_do_not_reach_the_build(book, personal):
    assert ran(build(book, **personal)) == ["counts", "draws"]
    assert re.search(r'<figure[^>]* id="fig-dots">\s*(<a .*?>)?<img', page(book, "draws"))
    assert page(book, "draws").count("unseen") == 1  # in the code, and not as an output too


def test_nor_the_stored_outputs(book, personal):
    store(book)
    plain = {path: path.read_bytes() for path in book.glob("book/*.ipynb")}
    store(book, **personal)
    assert {path: path.read_bytes() for path in plain} == plain


def test_nor_nbval(personal):
    chapter = ROOT / "book" / "03_two_behind.ipynb"
    python("-m", "pytest", "-p", "no:cacheprovider", chapter, cwd=ROOT, **personal)


def test_storing_pictures_from_an_unlocked_matplotlib_says_how_to_get_back(book):
    lock = '[[package]]\nname = "matplotlib"\nversion = "{}"'
    (book / "uv.lock").write_text(lock.format(version("matplotlib")))
    assert "Warning" not in store(book)
    (book / "uv.lock").write_text(lock.format("1.0"))
    assert re.search(r"but uv.lock has 1\.0.*delete \.venv", store(book), re.DOTALL)


def test_only_what_could_have_changed_runs_again(book, tmp_path):
    package = shutil.copytree(ROOT / "lanchester", tmp_path / "path" / "lanchester")
    path = {"PYTHONPATH": str(package.parent)}
    build(book, **path)

    edit(book / "book" / "draws.ipynb", "Two dots.", "A pair.")
    edit(book / "book" / "counts.ipynb", "[2, 2]", "[3, 1]")
    assert ran(build(book, **path)) == ["counts"]
    assert "A pair." in page(book, "draws")
    assert "It is 3." in page(book, "counts")
    assert "We add [3, 1]." in page(book, "index")

    edit(package / "checks.py", "[where, statement], evidence", "[where, 'Anew.'], evidence")
    assert ran(build(book, **path)) == ["counts"]  # which alone imports that
    assert "Anew." in page(book, "index")


def test_only_pages_that_could_have_changed_are_written_again(book):
    def written():
        return re.findall(r"writing output\.\.\. .*?book/(\w+)", build(book))

    draws, counts = book / "book" / "draws.ipynb", book / "book" / "counts.ipynb"
    edit(counts, "It is", "{tally}`reproduced` in all. It is")
    build(book)
    edit(draws, "'unseen'", "__import__('lanchester.checks').checks.reproduced('A', 'B.', True)")
    build(book)
    assert "2 in all." in page(book, "counts")
    edit(counts, "{tally}`reproduced` in all. ", "")
    build(book)

    edit(draws, "Two dots.", "A pair.")
    assert written() == ["draws", "index"]
    edit(draws, "# Draws", "# Sketches")
    build(book)
    assert "Sketches" in page(book, "counts")
    edit(draws, "A pair.", "Twins.")
    build(book, "--builder", "dirhtml")  # which reads the page, and leaves the HTML as it was
    build(book)
    assert "Twins." in page(book, "draws")


def test_a_captioned_cell_may_show_more_than_its_figure(book):
    edit(book / "book" / "draws.ipynb", "plt.show()", "plt.show(); plt.plot([3]); plt.show(); 7**7")
    build(book)
    html = page(book, "draws")
    assert html.count("Two dots.") == 1
    assert len(re.findall(r"<img[^>]*_images/", html)) == 2
    assert str(7**7) in html


@pytest.mark.skipif(os.name == "nt", reason="sends a signal")
def test_ctrl_c_stops_a_running_cell(tmp_path):
    spin = (
        "import os\nos.rename(open(str(os.getpid()), 'w').name, f'{os.getpid()}.pid')\nwhile 1: 0"
    )
    folder = write_book(tmp_path, {"spins": program(spin)})
    command = [sys.executable, "-c", "import signal; signal.signal(2, signal.default_int_handler)"]
    command[-1] += f"\n{BUILDER[1]}"  # a shell's background job ignores the signal
    with subprocess.Popen([*command, *BUILDER[2:]], cwd=folder, stderr=subprocess.PIPE) as run:
        while not (started := list(folder.glob("book/*.pid"))) and run.poll() is None:
            time.sleep(0.1)
        run.send_signal(signal.SIGINT)
        errors = run.communicate(timeout=120)[1].decode()  # the cell would go on for 300 s
    assert (run.returncode, errors.strip()) == (130, "Interrupted.")
    with pytest.raises(ProcessLookupError):
        os.kill(int(started[0].stem), 0)


def test_two_builds_at_once_take_turns(book):
    command = [sys.executable, *BUILDER, "-W"]
    runs = [subprocess.Popen(command, cwd=book, stdout=subprocess.PIPE, text=True) for _ in "ab"]
    assert ran("".join(run.communicate()[0] for run in runs)) == ["counts", "draws"]
    assert [run.returncode for run in runs] == [0, 0]


def test_a_warning_fails_every_build_until_it_is_mended(book):
    edit(book / "_config.yml", "execute_notebooks: cache", "execute_notebooks: 'off'")
    edit(book / "book" / "counts.ipynb", "data-glue", "class")
    edit(book / "book" / "draws.ipynb", "**Figure.** Two dots.", "{nonsense}`role`")
    for _ in range(2):
        assert "nonsense" in build(book, status=1)


def test_the_last_lines_name_the_chapter_cell_and_claim(book):
    edit(book / "book" / "counts.ipynb", "[2, 2]", "[2, 3]")
    place, claim, _ = build(book, status=1).splitlines()[-3:]
    assert "book/counts.ipynb, cell [2]" in place
    assert "Sum · We add [2, 3]." in claim


@pytest.mark.parametrize("command", [build, store])
def test_a_missing_figure_stops_the_build_and_is_not_stored(book, command):
    notebook = book / "book" / "draws.ipynb"
    edit(notebook, "plt.show()", "plt.close()")
    before = notebook.read_bytes()
    assert "drew no figure" in command(book, status=1)
    assert notebook.read_bytes() == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("{", "<<<<<<< {", "cannot be read"), ("quote(total", "quote(other", "quotes `total`")],
)
def test_a_broken_notebook_is_named(book, old, new, cause):
    edit(book / "book" / "counts.ipynb", old, new)
    place, reason = store(book, status=1).splitlines()[-3:-1]
    assert "counts.ipynb" in place and cause in reason
