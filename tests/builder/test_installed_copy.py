"""After a plain install, a checkout's notebooks import the installed copy and not its own."""

import shutil

import pytest
from tiny_book import BUILDER, ROOT, edit, program, python, store, write_book

from lanchester_build.checkout import stale_install

CHAPTER = (
    "from lanchester import Game\nprint(Game(surrender=2).outcomes(4, 3, True).win_probability)"
)
CHECKS = {
    "nbval": ["-m", "pytest", "book"],
    "nbval side by side": ["-m", "pytest", "-n", "1", "book"],
    "build": BUILDER,
    "store": ["-m", "lanchester_build.store_outputs"],
}


@pytest.fixture
def checkout(tmp_path):
    """A second one, so that what is installed is a copy of its code."""
    folder = write_book(tmp_path / "clone", {"one": program(CHAPTER), "two": program("2")})
    for name in "lanchester", "tools/lanchester_build":
        shutil.copytree(ROOT / name, folder / name)
    (folder / "tests").mkdir()
    for path in [ROOT / "pyproject.toml", ROOT / "conftest.py", *ROOT.glob("tests/*.py")]:
        shutil.copy(path, folder / path.relative_to(ROOT))
    return folder


def break_the_model(checkout):
    rule = "blue - red >= self.deficits[0]"
    edit(checkout / "lanchester" / "_rules.py", rule, f"{rule} + 1")


def test_the_checks_pass_until_the_model_changes_and_then_stop(checkout):
    for name in "store", "nbval", "build":
        python(*CHECKS[name], cwd=checkout)
    break_the_model(checkout)
    for name, command in CHECKS.items():  # the build has nothing to rerun, and must stop even so
        log = python(*command, cwd=checkout, status=2 if name == "nbval side by side" else 1)
        assert 'pip install -e ".[book]"' in log and "Traceback" not in log, log


def test_once_it_is_the_installed_one_the_changed_model_fails_its_checks(checkout):
    store(checkout)
    break_the_model(checkout)
    log = python(*CHECKS["nbval"], cwd=checkout, status=1, PYTHONPATH=str(checkout))
    assert "stored: 11/14" in log and "pip install" not in log


def test_a_readers_folder_uses_what_is_installed_even_inside_a_changed_checkout(checkout):
    break_the_model(checkout)
    store(folder := write_book(checkout / "my-copy", {"one": program(CHAPTER)}))
    assert "11/14" in (folder / "book" / "one.ipynb").read_text("utf-8")
    assert "1 passed" in python(*CHECKS["nbval"], cwd=folder)


@pytest.mark.parametrize(
    ("name", "matters"),
    [
        ("lanchester/paper/table.txt", True),
        ("lanchester/_solvers/new.py", True),
        ("tools/lanchester_build/runner.py", True),
        ("lanchester/.ipynb_checkpoints/_rules-checkpoint.py", False),
        ("lanchester/_rules.py~", False),
        ("book/mine.py", False),
    ],
)
def test_only_a_change_to_what_is_installed_counts(checkout, name, matters):
    (checkout / name).parent.mkdir(exist_ok=True)
    (checkout / name).write_text("changed")
    assert bool(stale_install(checkout / "book")) == matters
