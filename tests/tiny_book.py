"""Write a small book with this project's settings, and build it for real."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

ROOT = Path(__file__).parents[1]
BUILDER = ["-c", "from jupyter_book.cli.main import main; main()", "build", "."]


def write_book(folder, chapters, index="# Tiny", **settings):
    """`chapters` maps each page's name to its notebook, or to its Markdown."""
    shutil.copytree(ROOT / "book" / "_static", folder / "book" / "_static")
    shutil.copy(ROOT / "book" / "references.bib", folder / "book")
    config = (ROOT / "_config.yml").read_text()
    for key, value in settings.items():
        config = re.sub(f"(?m)^  {key}: .*", f"  {key}: {value}", config)
    (folder / "_config.yml").write_text(config)
    listed = "".join(f"  - file: book/{name}\n" for name in chapters)
    parts = f"parts:\n- caption: All\n  numbered: 1\n  chapters:\n{listed}"
    (folder / "_toc.yml").write_text(f"format: jb-book\nroot: book/index\n{parts}")
    for name, content in {"index": index, **chapters}.items():
        if isinstance(content, str):
            (folder / "book" / f"{name}.md").write_text(content, "utf-8")
        else:
            nbformat.write(content, folder / "book" / f"{name}.ipynb")
    return folder


def prose(*cells):
    return new_notebook(cells=[new_markdown_cell(c) if isinstance(c, str) else c for c in cells])


def showing(*bundles, **metadata):
    outputs = [new_output("display_data", bundle, metadata=metadata) for bundle in bundles]
    return new_code_cell("pass", outputs=outputs)


def program(*code, **metadata):
    cells = [new_markdown_cell("# Title"), *map(new_code_cell, code)]
    return new_notebook(cells=cells, metadata=metadata)


def python(*arguments, cwd, status=0, **environment):
    result = subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env={**os.environ, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert result.returncode == status, result.stdout
    return result.stdout


def build(folder, *options, **more):
    return python(*BUILDER, "-W", "--keep-going", *options, cwd=folder, **more)


def faults_in_building(folder):
    """Nothing if it builds. Otherwise its warnings, or the whole log if there are none."""
    command = [sys.executable, *BUILDER, "-W", "--keep-going", "-n", "-q"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    log = re.sub(r"\x1b\[[\d;]*m", "", result.stdout + result.stderr)
    log = log.replace(f"{folder.resolve()}{os.sep}", "")
    warnings = re.findall(r"^.*\b(?:WARNING|ERROR): .*", log, re.MULTILINE)
    return ("\n".join(warnings) or log) if result.returncode else ""


def store(folder, **more):
    return python("-m", "lanchester_build.store_outputs", cwd=folder, **more)


def nbval(folder, **more):
    options = ["--nbval", "--nbval-current-env", "-rf", "book"]
    return python("-m", "pytest", *options, cwd=folder, **more)


def ran(log):
    return sorted(re.findall(r"running \[\d+/\d+\] (\w+)", log))


def page(folder, name):
    return (folder / "_build" / "html" / "book" / f"{name}.html").read_text("utf-8")


def article(folder, name):
    return BeautifulSoup(page(folder, name), "html.parser").article


def edit(path, old, new):
    """Keeps the file's date, as a restored backup would."""
    before, text = path.stat(), path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def assert_paths_lead_from(here, log):
    """Each place at which a build says that its pages are."""
    paths = re.findall(r"([^\s\x1b]*_build/html[\w/]*(?:\.html)?)", re.sub(r"\x1b\[\d*m", " ", log))
    assert len(paths) >= 4, log
    assert [path for path in paths if not (here / path.removeprefix("file://")).exists()] == []
