"""A machine with many cores and few open files, as a Mac is."""

import os
import sys

import pytest
from tiny_book import BUILDER, program, python, ran, write_book

from lanchester_build import kernels, runner

resource = pytest.importorskip("resource")

STORE = "import runpy; runpy.run_module('lanchester_build.store_outputs', run_name='__main__')"
COMMANDS = {
    "build": [BUILDER[1], *BUILDER[2:]],
    "store": [STORE],
    "command": ["from lanchester._cli import main; main()", "book", "."],
}


@pytest.fixture
def folder(tmp_path):
    write_book(tmp_path, {name: program("1") for name in "abcd"})
    (tmp_path / ".lanchester-book").write_text("complete")
    return tmp_path


def limited(command, folder, hard="hard"):
    """With room for two kernels, until the limit is raised."""
    script, *words = COMMANDS[command]
    limit = "from resource import *; _, hard = getrlimit(RLIMIT_NOFILE); "
    limit += f"setrlimit(RLIMIT_NOFILE, (70, {hard})); "
    return python("-c", limit + script, *words, cwd=folder, PYTHON_CPU_COUNT="4")


@pytest.mark.parametrize("command", COMMANDS)
def test_a_low_limit_is_raised_as_far_as_it_may_be(command, folder):
    assert ran(limited(command, folder, hard=200 if command == "store" else "hard")) == [*"abcd"]


@pytest.mark.parametrize(
    ("limits", "asked"),
    [
        ((256, resource.RLIM_INFINITY), [(4096, resource.RLIM_INFINITY)]),
        ((10**5, 10**6), []),
        ((resource.RLIM_INFINITY,) * 2, []),
    ],
)
def test_a_macs_limit_is_raised_modestly_and_none_is_lowered(limits, asked, monkeypatch):
    calls = []
    monkeypatch.setattr(resource, "getrlimit", lambda _: limits)
    monkeypatch.setattr(resource, "setrlimit", lambda _, new: calls.append(new))
    kernels.raise_file_limit()
    assert calls == asked


def test_windows_has_no_limit_to_raise(monkeypatch):
    monkeypatch.setattr(resource, "getrlimit", lambda _: pytest.fail("the limit was read"))
    monkeypatch.setitem(sys.modules, "resource", None)
    kernels.raise_file_limit()


@pytest.mark.parametrize(("cores", "chosen", "most"), [(2, "", 2), (32, "", 6), (2, "10", 10)])
def test_six_kernels_are_the_most_unless_more_are_asked_for(cores, chosen, most, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(cores), raising=False)
    monkeypatch.setenv("PYTHON_CPU_COUNT", chosen)
    assert runner._most_kernels() == most
