"""Each notebook's outputs, kept with the state of all that it read. record.py logs that."""

import hashlib
import json
import os
import sys
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

import nbformat

from lanchester_build import record
from lanchester_build.notebooks import code_cells

_FROM_THE_KERNEL = ("language_info", "widgets")
_VARIABLES = dict(os.environ)  # before any are changed for the kernels


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def load(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):  # absent, or cut short by an interruption
        return {}


class Cache:
    """One file a notebook. That of a notebook which has gone is deleted."""

    def __init__(self, folder: Path, books: dict[Path, Any], settings: dict[Path, Any]) -> None:
        self._books, self._state = books, cache(_state)
        self._files = {path: folder / f"{digest(str(path))}.json" for path in books}
        self._keys = {path: _key(books[path], settings[path]) for path in settings}
        folder.mkdir(parents=True, exist_ok=True)
        for old in set(folder.glob("*.json")) - set(self._files.values()):
            old.unlink()
        self._entries = {path: load(self._files[path]) for path in settings}

    def is_current(self, path: Path, *, just_ran: bool = False) -> bool:
        """Straight after a run, what the notebook changed itself does not count."""
        entry = self._entries[path]
        if entry.get("key") != self._keys[path] or not (entry["seen"] or just_ran):
            return False
        own = {*entry["wrote"], *map(os.path.dirname, entry["wrote"])} if just_ran else ()
        others = [other.get("wrote", []) for other in self._entries.values() if other is not entry]
        return all(
            name in own
            or self._state(kind, name, *entry["searched"]) == value
            # Two notebooks that write one file would otherwise set each other off for ever.
            or (kind == "wrote" and os.path.exists(name) and any(name in each for each in others))
            for kind, name, value in entry["facts"]
        )

    def store(self, path: Path, log: Path) -> None:
        self._state.cache_clear()
        PathFinder.invalidate_caches()
        lines = log.read_text("utf-8").splitlines() if log.exists() else []
        facts = {(kind, name): value for kind, name, value in map(json.loads, lines)}
        for (kind, name), value in list(facts.items()):
            if kind == "database" and self._state(kind, name) != value:
                facts["wrote", name] = None
        wrote = [name for kind, name in facts if kind == "wrote"]
        searched = [name for kind, name in facts if kind == "searched" and name not in _installed()]
        for kind, name in list(facts):
            if name in wrote and kind != "wrote" and (kind == "exists" or not facts[kind, name]):
                del facts[kind, name]  # it only looked for what it then made
            elif kind in ("wrote", "module", "variable"):
                facts[kind, name] = self._state(kind, name, *searched)
        notebook = self._books[path]
        self._entries[path] = {
            "key": self._keys[path],
            "seen": ("started", "") in facts and ("unseen", "") not in facts,
            "wrote": wrote,
            "searched": searched,
            "facts": [[*fact, value] for fact, value in facts.items()],
            "cells": [[cell.execution_count, cell.outputs] for cell in code_cells(notebook)],
            "metadata": {k: v for k, v in notebook.metadata.items() if k in _FROM_THE_KERNEL},
        }
        self._files[path].write_text(json.dumps(self._entries[path]))

    def restore(self, path: Path) -> None:
        notebook, entry = self._books[path], self._entries[path]
        notebook.metadata.update(entry["metadata"])
        for cell, (count, outputs) in zip(code_cells(notebook), entry["cells"], strict=True):
            cell.execution_count, cell.outputs = count, nbformat.from_dict(outputs)


def _key(notebook: Any, settings: Any) -> str:
    def role(cell: Any) -> Any:  # the two tags that nbclient heeds
        tags = cell.metadata.get("tags", [])
        return "raises-exception" in tags, "skip-execution" in tags and cell.outputs

    code = [(cell.source, role(cell)) for cell in code_cells(notebook)]
    return digest(code, settings, sys.version, sys.prefix, record.state("file", __file__))


def _installed() -> list[str]:
    """Where imports look, less this process's own folder, which comes first unless -P is set."""
    return sys.path if sys.flags.safe_path else sys.path[1:]


def _state(kind: str, name: str, *searched: str) -> Any:
    if kind == "module":  # where an import would find it now
        spec = PathFinder.find_spec(name, [*searched, *_installed()])
        return spec and [spec.origin]
    if kind == "variable":
        return digest(_VARIABLES.get(name))
    return None if kind in ("searched", "started", "unseen") else record.state(kind, name)
