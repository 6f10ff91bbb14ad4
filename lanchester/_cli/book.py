"""`lanchester book`: give a reader the book's sources, and build them."""

import os
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path

SUMMARY = "Write the book's sources to a folder, execute them, and build the HTML."

_EXTRA = ("ipykernel", "jupyter_book", "matplotlib", "sphinx-mathjax-offline", "sympy")
# Jupyter Book prints a relative path, and on Windows there is none between two drives.
_BUILDER = """
import os.path
from jupyter_book.cli.main import main

def relpath(path, start=os.curdir, relative=os.path.relpath):
    try:
        return relative(path, start)
    except ValueError:
        return os.path.abspath(path)

os.path.relpath = relpath
main()
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a new or empty folder, or one built before")


def run(arguments: Namespace) -> None:
    from importlib.metadata import version  # slow to import

    from lanchester_build.readers_folder import write_sources

    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise ValueError(
            f"the book needs the `book` extra ({missing[0]} is missing): install lanchester again "
            'with it, such as `pip install ".[book]"` in a checkout'
        )
    if not (found := version("jupyter-book")).startswith("1."):
        raise ValueError(
            f'the book needs Jupyter Book 1, not {found}: run `pip install "jupyter-book<2"`'
        )
    if not arguments.folder:
        raise ValueError("DIR is empty: name a folder")
    folder = Path(arguments.folder).expanduser().resolve()
    if write_sources(folder):
        print(f"Wrote the book's sources to {folder}")
    sys.stdout.flush()
    settings = {**os.environ, "PYTHONIOENCODING": f"{sys.stdout.encoding}:backslashreplace"}
    command = [sys.executable, "-P", "-c", _BUILDER, "build", str(folder)]
    if subprocess.run(command, env=settings).returncode:
        sys.exit("lanchester: the build failed, as shown above; your files are unchanged")
    print(f"Open {(folder / '_build' / 'html' / 'index.html').as_uri()}")
