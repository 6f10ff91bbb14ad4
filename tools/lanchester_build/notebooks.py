"""What the build reads in a notebook: its figures, their captions, and its quoted numbers."""

import ast
import os
import re
from pathlib import Path
from typing import Any

import nbformat

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_HEAD = r"""\s*<a\s+id\s*=\s*["'](?P<id>[^"'\s]+)["']\s*></a>\s*\*\*"""
THEOREM = re.compile(rf"{_HEAD}(?P<kind>Theorem|Lemma|Proposition)\b(?! \d)")
CAPTION = re.compile(rf"{_HEAD}(?P<kind>Figure)(?: (?P<number>\d+))?\.\*\*")
QUOTED = re.compile(
    r"""<span\b[^>]*\bdata-glue\s*=\s*["']?(?P<name>[^"'\s>]+)[^>]*>(?P<old>.*?)</span>""", re.S
)


class NotebookError(SystemExit):
    """Names the chapter, the cell and the cause. Jupyter Book would bury any other exception."""

    def __init__(self, path: Path, cause: str, notebook: Any = None, cell: Any = None) -> None:
        here = Path.cwd()  # the path must lead there from where the reader stands
        place = (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()
        if cell is not None:
            count = next(n for n, other in enumerate(code_cells(notebook), 1) if other is cell)
            opening = cell.source.strip().partition("\n")[0]
            place += f", cell [{count}], which begins `{opening}`"
        super().__init__(f"\nStopped at {place}\n{cause}")


def read(path: Path, parse: Any = lambda text: nbformat.reads(text, 4)) -> Any:
    """The notebook, whichever editor saved it, and under whichever kernel of Python."""
    try:
        notebook = parse(path.read_text("utf-8-sig"))
        for cell in notebook.cells:
            cell.source = cell.source.replace("\r\n", "\n")
            if cell.cell_type == "code" and not cell.source.strip():  # which nbclient passes over
                cell.outputs, cell.execution_count = [], None
    except Exception as error:  # each reader has errors of its own
        raise NotebookError(path, f"It cannot be read as a notebook: {error}") from None
    if (
        notebook.metadata.get("kernelspec", {})
        .get("language", "python")
        .lower()
        .startswith("python")
    ):
        notebook.metadata.kernelspec = nbformat.from_dict(KERNEL)
    return notebook


def own_settings(notebook: Any) -> dict[str, Any]:
    """By MyST-NB's names. They come before those of the book."""
    older = notebook.metadata.get("execution", {})
    own = {f"execution_{key}": older[key] for key in older} | notebook.metadata.get("mystnb", {})
    return {key: value for key, value in own.items() if value is not None}


def book_config(path: Path) -> Path | None:
    """The _config.yml of the book that holds this notebook, if our builder builds that book."""
    configs = (folder / "_config.yml" for folder in path.resolve().parents)
    nearest = next(filter(os.path.isfile, configs), None)
    return nearest if nearest and b"lanchester_build" in nearest.read_bytes() else None


def code_cells(notebook: Any) -> list[Any]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def has_image(cell: Any) -> bool:
    kinds = [kind for output in cell.get("outputs", []) for kind in output.get("data", {})]
    return any(kind.startswith("image/") for kind in kinds)


def captioned(notebook: Any) -> list[tuple[Any, Any]]:
    """Each caption's cell, after the cell that should draw it: the nearest above with an image."""
    pairs, above = [], []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            above.append(cell)
        else:
            if above and CAPTION.match(cell.source):
                pairs.append((max(reversed(above), key=has_image), cell))
            above = []
    return pairs


def require_figures(notebook: Any, path: Path) -> None:
    for cell, _ in captioned(notebook):
        if not has_image(cell):
            cause = (
                "This cell has a caption, but drew no figure. See that nothing changes "
                "Matplotlib's backend, or delete the caption if the figure is meant to go."
            )
            raise NotebookError(path, cause, notebook, cell)


def quoted(notebook: Any, path: Path, name: str) -> str:
    """What was passed to `quote` under this name, as Markdown in which only maths is special."""
    for output in reversed([output for cell in code_cells(notebook) for output in cell.outputs]):
        if output.get("metadata", {}).get("scrapbook", {}).get("name") == name:
            text = next(text for kind, text in output.data.items() if kind.endswith("text/plain"))
            words = ast.literal_eval(text) if text.startswith(("'", '"')) else text
            return re.sub(r"(\$.+?\$)|[\\`*_\[<&~|]", lambda m: m[1] or f"&#{ord(m[0])};", words)
    raise NotebookError(path, f"The prose quotes `{name}`, but no cell calls quote({name}=...).")
