"""Our pytest plugin is loaded in every project. It must leak nothing, and change only our own."""

import re
import sqlite3
from contextlib import closing

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output
from tiny_book import nbval, program, store, write_book


def saved(folder, name, *cells):
    (folder / "book").mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells)), folder / "book" / f"{name}.ipynb")


def test_no_cell_reaches_the_users_history(tmp_path):
    slow = "import time; time.sleep(0.5)"  # IPython saves in the background
    cells = "secret = 42", "secret", "secret;", "print(_, Out[2], In[1])", slow
    store(folder := write_book(tmp_path / "ours", {"mine": program(*cells)}))
    (other := tmp_path / "other").mkdir()
    saved(other, "theirs", *map(new_code_cell, ["secret = 1", slow]))
    saved(other, "loose", *map(new_code_cell, ["import lanchester; secret = 1", slow]))
    for project in folder, other:
        nbval(project, IPYTHONDIR=str(tmp_path / "ipython"))
    (history,) = tmp_path.glob("ipython/*/history.sqlite")
    with closing(sqlite3.connect(history)) as database:
        assert database.execute("select source from history").fetchall() == []


def test_another_projects_notebook_is_checked_as_if_we_were_not_installed(tmp_path):
    def ran(code, *outputs):
        return new_code_cell(code, outputs=list(outputs), execution_count=1)

    (tmp_path / "_config.yml").write_text("execute: {allow_errors: true}")
    one = {"text/plain": "1"}
    saved(
        tmp_path,
        "theirs",
        new_code_cell("lanchester = 'a name of their own'\nlanchester"),  # never run
        ran("1;", new_output("execute_result", one)),
        ran("display(1)", new_output("display_data", one, metadata={"scrapbook": {"name": "n"}})),
        new_code_cell("# NBVAL_RAISES_EXCEPTION\n1 / 0"),
        new_code_cell("1 / 0"),
    )
    for options in "", "-p no:lanchester_build.nbval_plugin":
        report = nbval(tmp_path, status=1, PYTEST_ADDOPTS=options)
        assert re.findall(r"FAILED \S+::Cell (\d)", report) == ["4"]
