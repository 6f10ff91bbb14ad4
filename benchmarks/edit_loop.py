"""Time a reader's edit loop in a scratch copy of the book, and print the ratios as a table."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from run import as_long

from lanchester_build.readers_folder import write_sources

ROOT = Path(__file__).parents[1]


def seconds(*command: object, cwd: Path = ROOT, **environment: str) -> float:
    start = time.perf_counter()
    words = [str(word) for word in command]
    run = subprocess.run(words, cwd=cwd, env={**os.environ, **environment}, capture_output=True)
    if run.returncode:
        sys.exit(f"{' '.join(words)} failed:\n{run.stdout.decode()}{run.stderr.decode()}")
    return time.perf_counter() - start


def command_line() -> None:
    for battle in ("40 46", "400 460", "2 200"):  # a table, a contour integral, residues
        commands = [["lanchester", "odds", *battle.split()], [sys.executable, "-c", "import numpy"]]
        runs = [[seconds(*command) for command in commands] for _ in range(15)]
        ours, theirs = map(min, zip(*runs, strict=True))
        as_long(f"`lanchester odds {battle}`", ours, "`import numpy`", theirs, 2.5)


def builds(scratch: Path) -> None:
    serial = seconds("lanchester", "book", scratch / "serial", PYTHON_CPU_COUNT="1")
    write_sources(folder := scratch / "book")
    full = seconds("lanchester", "book", folder)
    as_long("A full build", full, "one notebook at a time", serial, 0.65)
    rebuilds = {}
    for path in sorted(folder.glob("book/*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell("1 + 1"))
        nbformat.write(notebook, path)
        rebuilds[int(path.name[:2])] = seconds("lanchester", "book", folder)
    slowest = max(rebuilds, key=rebuilds.__getitem__)
    work = f"After an edit to the slowest chapter ({slowest})"
    as_long(work, rebuilds[slowest], "a full build", full, 1 / 3)


if __name__ == "__main__":
    print("\n| Work | Ours | Peer | Ratio | Target |\n|---|--:|---|---|---|")
    command_line()
    with tempfile.TemporaryDirectory() as scratch:
        builds(Path(scratch))
