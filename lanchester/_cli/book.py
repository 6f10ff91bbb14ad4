"""`lanchester book`: give a reader the book's sources, and build them."""

import subprocess
import sys
from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path

SUMMARY = "Write the book's sources to a folder, execute them, and build the HTML."

_EXTRA = ("ipykernel", "jupyter_book", "matplotlib", "sphinx-mathjax-offline", "sympy")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a new or empty folder, or one built before")


def run(arguments: Namespace) -> None:
    from importlib.metadata import version  # slow to import

    from lanchester_build.launch import BUILD, escape_unprintable_letters
    from lanchester_build.readers_folder import write_sources

    escape_unprintable_letters()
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
    if subprocess.run([*BUILD, folder]).returncode:
        sys.exit("lanchester: the build failed, as shown above; your files are unchanged")
    print(f"Open {(folder / '_build' / 'html' / 'index.html').as_uri()}")
