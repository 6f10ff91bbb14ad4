"""What the package is like for the projects and tools around it."""

import re
import shutil
import subprocess
import zipfile

import pytest
from packaging.version import Version
from tiny_book import ROOT, python

import lanchester

TYPES = """
from fractions import Fraction
from typing import Any, assert_type
import numpy as np
from numpy.typing import NDArray
from lanchester import Game, Outcomes, __version__, blotto

game, unknown = Game(), bool(input())
assert_type(game.win_probability(3, 1e6), float)
assert_type(game.win_probability(3, np.int64(2), exact=True), Fraction)
assert_type(game.win_probability([1, 2], 2), NDArray[Any])
assert_type(game.win_probability(2, np.array([1, 2], dtype=np.int64), True), NDArray[Any])
assert_type(game.log_odds(3, 2), float)
assert_type(game.log_odds(range(1, 3), 2), NDArray[np.float64])
assert_type(game.red_needed(100, 0.95), int)
assert_type(game.red_needed(100, [0.5, 0.95]), NDArray[np.int64])
assert_type(game.outcomes(3, 2).given("red").win_probability, float)
assert_type(game.outcomes(3, 2, exact=True)[3, 0], Fraction)
assert_type(game.simulate(3, 2, 10).mean_survivors, tuple[float, float])
assert_type(__version__, str)
assert_type(game.outcomes(np.int64(40), 1e3), Outcomes[float])
either_side = Game(surrender=(np.int64(5), None), breakpoints=(1e3, np.int32(2))).surrender
assert_type(either_side, int | tuple[int | None, int | None] | None)
Game(effectiveness=(np.int64(3), np.float32(2))).table(np.int64(5), 5.0)
game.simulate(np.int64(3), 2.0, trials=1e6)
blotto.solve(np.int64(6), 5.0, fields=np.int64(3))
Game(surrender="3")  # type: ignore[arg-type]
game.win_probability(3, 2, exact=unknown)
either: list[Outcomes] = [game.outcomes(3, 2, unknown), game.outcomes(3, 2)]
"""


def test_a_type_checker_knows_a_float_from_a_fraction_from_an_array(tmp_path):
    (tmp_path / "mine.py").write_text(TYPES)
    python("-m", "mypy", tmp_path / "mine.py", cwd=ROOT)  # whose settings are strict


def test_another_projects_pytest_loads_only_the_plugin(tmp_path):
    (tmp_path / "conftest.py").write_text("import sys; print('loaded:', *sorted(sys.modules))")
    report = python("-m", "pytest", "-s", "-p", "no:nbval", cwd=tmp_path, status=5)
    loaded = re.findall(r" (numpy\S*|lanchester\S*)", re.search("loaded:.*", report)[0])
    assert loaded == ["lanchester_build", "lanchester_build.nbval_plugin"]


def test_a_chapter_needs_only_pytest_and_nbval_and_its_pixels_are_compared():
    absent = ["bs4", "hypothesis", "playwright", "selenium", "xdist"]
    script = f"import sys, pytest; sys.modules.update(dict.fromkeys({absent})); "
    script += "sys.exit(pytest.main())"
    options = ["-p", "nbval.plugin", "-p", "no:cacheprovider", "--nbval"]
    alone = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    report = python("-c", script, *options, "book/03_two_behind.ipynb", cwd=ROOT, **alone)
    assert re.search("^Figures (whose pixels match|compared by).*: 3", report, re.MULTILINE)


def test_what_jupyterlab_leaves_stays_out_of_the_wheel(tmp_path):
    for name in ["lanchester", "tools", "book"]:
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in [
        "_config.yml",
        "_toc.yml",
        "pyproject.toml",
        "README.md",
        "CHANGELOG.md",
        "LICENSE",
    ]:
        shutil.copy(ROOT / name, tmp_path)
    (left := tmp_path / "book" / ".ipynb_checkpoints").mkdir(exist_ok=True)
    (left / "draft.ipynb").touch()
    python("-m", "hatchling", "build", "-t", "wheel", cwd=tmp_path)
    names = zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))).namelist()
    assert [name for name in names if "/." in name] == []
    assert {"lanchester/_book/book/index.md", "lanchester_build/cache.py"} <= set(names)


def test_a_plot_needs_only_matplotlib(tmp_path):
    script = """
import sys
sys.modules.update(sympy=None, matplotlib_inline=None, lanchester_build=None)
from lanchester import Game
from lanchester.figures import odds_map, use_style
use_style()
Game().outcomes(20, 18).plot()
odds_map(Game())
assert "IPython" not in sys.modules
"""
    python("-c", script, cwd=tmp_path, MPLBACKEND="Agg")


def test_only_the_book_command_names_the_builder():
    files = (ROOT / "lanchester").rglob("*.py")
    naming = r"(from|import|\") ?lanchester_build[. ]"
    found = {path.name for path in files if re.search(naming, path.read_text("utf-8"))}
    assert found == {"book.py"}


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_each_change_has_a_new_version_and_git_puts_them_in_order(tmp_path):
    for name in ("lanchester", "tools/lanchester_build"):
        shutil.copytree(ROOT / name, tmp_path / name)

    def version():
        script = "import lanchester; print(lanchester.__version__)"
        return Version(python("-c", script, cwd=tmp_path))

    def git(*words):
        settings = ["-c", "user.name=A", "-c", "user.email=a@a", "-c", "commit.gpgsign=false"]
        subprocess.run(["git", *settings, *words], cwd=tmp_path, check=True)

    archive = version()
    assert archive == version() > Version("0.1.0")
    (tmp_path / "_toc.yml").write_text("changed")
    assert version() != archive
    git("init")
    for _ in range(2):
        earlier = version()
        git("commit", "--allow-empty", "-m", "More")
        assert version() > earlier
    assert not hasattr(lanchester, "version")
