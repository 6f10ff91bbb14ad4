"""No failure passes, and the build, the storing of outputs and nbval allow the same errors."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_output
from tiny_book import build, edit, nbval, page, program, prose, store, write_book

FAILS = 'from lanchester.checks import checked\nchecked("One is two.", 1 == 2)'


def tagged(notebook, tag):
    notebook.cells[1].metadata.tags = [tag]
    return notebook


def with_errors_allowed(folder):
    edit(folder / "_config.yml", "execute:\n", "execute:\n  allow_errors: true\n")
    return folder


@pytest.mark.parametrize("magic", ["%%capture --no-stdout --no-display", "%%capture"])
def test_a_failed_check_under_a_magic_stops_everything(magic, tmp_path):
    folder = write_book(tmp_path, {"mine": program(f"{magic}\n{FAILS}", "undefined")})
    for command in build, store:
        place, cause = command(folder, status=1).partition("Stopped at ")[2].splitlines()[:2]
        assert "cell [1]" in place and cause.startswith("A check fails") and "One is two" in cause
    assert not list(folder.glob("_build/html/book/*.html"))
    assert "::Cell 0" in nbval(folder, status=1)


def test_a_failure_with_no_traceback_still_stops_the_build(tmp_path):
    assert "UsageError" in build(write_book(tmp_path, {"mine": program("%nonsense")}), status=1)


def test_a_stored_error_stops_a_build_that_runs_nothing(tmp_path):
    error = new_output("error", ename="KeyError", evalue="'k'", traceback=["KeyError: 'k'"])
    notebook = prose("# Mine", new_code_cell("{}['k']", outputs=[error]))
    folder = write_book(tmp_path, {"mine": notebook}, execute_notebooks="'off'")
    assert build(folder, status=1).endswith("KeyError: 'k'\n")
    build(with_errors_allowed(folder))


@pytest.mark.parametrize("in_the_config", [False, True])
def test_an_allowed_error_is_built_stored_and_compared(in_the_config, tmp_path):
    chapters = {
        "tag": tagged(program("1 / 0", "2"), "raises-exception"),
        "myst": program("%%capture\n1 / 0", "2", mystnb={"execution_allow_errors": True}),
        "older": program("1 / 0", "2", execution={"allow_errors": True}),
    }
    folder = write_book(tmp_path, {"tag": program("1 / 0", "2")} if in_the_config else chapters)
    if in_the_config:
        with_errors_allowed(folder)
    build(folder)
    assert "ZeroDivisionError" in page(folder, "tag")
    store(folder)
    nbval(folder)
    edit(folder / "book" / "tag.ipynb", '"1 / 0"', '"[][0]"')
    assert "1 failed" in nbval(folder, status=1)


@pytest.mark.parametrize(
    "notebook",
    [
        program("1 / 0", mystnb={"execution_allow_errors": False}),
        program("# NBVAL_RAISES_EXCEPTION\n1 / 0", execution={"allow_errors": False}),
    ],
)
def test_any_other_error_is_refused_by_all_three(notebook, tmp_path):
    folder = with_errors_allowed(write_book(tmp_path, {"mine": program("1 / 0")}))
    store(folder)
    stored = nbformat.read(path := folder / "book" / "mine.ipynb", 4)
    stored.cells[1].source, stored.metadata = notebook.cells[1].source, notebook.metadata
    nbformat.write(stored, path)
    for command in build, store, nbval:
        assert "ZeroDivisionError" in command(folder, status=1)
