"""Which errors a notebook may show: one rule for the build, the storing of outputs, and nbval."""

import re
import sys
from pathlib import Path
from typing import Any

from lanchester_build import notebooks
from lanchester_build.notebooks import NotebookError

_COLOURS = re.compile(r"\x1b\[[\d;]*m")


def allows_errors(notebook: Any, path: Path) -> bool:
    """The notebook's own setting, or else its book's, read as the build reads them."""
    allowed = notebooks.own_settings(notebook).get("execution_allow_errors")
    if allowed is None and (file := notebooks.book_config(path)):
        import yaml  # which a notebook outside any book must do without

        try:
            config = yaml.safe_load(file.read_bytes())
        except yaml.YAMLError as error:
            raise NotebookError(file, f"It cannot be read: {error}") from None
        allowed = (config.get("execute") or {}).get("allow_errors")
        overrides = (config.get("sphinx") or {}).get("config") or {}
        allowed = overrides.get("nb_execution_allow_errors", allowed)
    return allowed is True


def may_fail(cell: Any, errors_allowed: bool) -> bool:
    return errors_allowed or "raises-exception" in cell.metadata.get("tags", [])


def refuse_errors(notebook: Any, path: Path, cell: Any, errors_allowed: bool) -> None:
    """Goes by the outputs, since under a magic such as %%capture a failed cell replies "ok"."""
    for error in cell.get("outputs", []):
        if error.output_type == "error" and not may_fail(cell, errors_allowed):
            cause = f"{error.ename}: {error.evalue}"
            if error.ename == "AssertionError":
                cause = f"A check fails: {error.evalue}\n"
                cause += "Undo your change, or change the check to suit."
            else:
                print(_COLOURS.sub("", "\n".join(error.traceback)), file=sys.stderr)
            raise NotebookError(path, cause, notebook, cell)
