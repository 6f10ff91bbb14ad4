"""Hand Sphinx each notebook with current outputs, and run only those that need it."""

import re
import sys
import tempfile
from pathlib import Path, PurePosixPath
from typing import Any

import nbformat
from myst_nb.core.read import create_nb_reader
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

from lanchester_build import notebooks
from lanchester_build.cache import Cache, digest
from lanchester_build.checkout import stale_install
from lanchester_build.errors import refuse_errors
from lanchester_build.notebooks import NotebookError
from lanchester_build.runner import execute_all

_STARTUP = (
    "from lanchester_build import record as _; _.start({!r}); "
    "import lanchester_build.for_print as _; del _"
)
_MYST_OR_CODE = re.compile(r"(?P<myst>[`:~]{3,} *\{|\{[\w:-]+\}`)|(`+).*?\2", re.S)
_OWN = ("execution_mode", "execution_timeout", "execution_allow_errors")
_logger = logging.getLogger(__name__)


def prepared(app: Sphinx) -> dict[str, Any]:
    """Each notebook, with its outputs, by the name of its page."""
    return vars(app).setdefault("lanchester_notebooks", {})  # type: ignore[no-any-return]


def is_plain(app: Sphinx, page: str) -> bool:
    """Whether it is a notebook with none of MyST's roles and directives."""
    is_json = str(app.env.doc2path(page)).endswith(".ipynb")
    return is_json and not any(
        found["myst"]
        for cell in prepared(app)[page].cells
        if cell.cell_type == "markdown"
        for found in _MYST_OR_CODE.finditer(cell.source)
    )


def _prepare(app: Sphinx, env: Any, *_: Any) -> list[str]:
    """Returns the pages that MyST-NB must run itself, and so must read at every build."""
    books, names, forced, settings, left = {}, {}, set(), {}, []
    for name in sorted(env.found_docs):
        path = Path(env.doc2path(name))
        opening = path.read_text("utf-8-sig", "replace")
        if reader := create_nb_reader(str(path), env.myst_config, env.mystnb_config, opening):
            if advice := stale_install(path.parent):
                sys.exit(f"\n{advice}")
            books[path], names[path] = notebooks.read(path, reader.read), name
            mode, options = _settings(env.mystnb_config, path, books[path])
            is_python = books[path].metadata.kernelspec == notebooks.KERNEL
            if mode != "off" and is_python:
                settings[path] = options
                forced |= {path} if mode in ("force", "inline") else set()
            for cell in books[path].cells if mode == "off" else []:  # it shows what was stored
                refuse_errors(books[path], path, cell, options["allow_errors"])
            if mode == "inline" or not (is_python or mode == "off"):
                left.append(name)
            theirs = mode.replace("cache", "force") if name in left else "off"
            books[path].metadata.setdefault("mystnb", {})
            books[path].metadata.mystnb["execution_mode"] = theirs
            as_json = "nbformat.reads", {"as_version": 4}, reader.md_config.commonmark_only
            env.mystnb_config.custom_formats = {
                **env.mystnb_config.custom_formats,
                str(path): as_json,
            }
    _run(app, books, settings, forced)
    vars(app)["lanchester_ran"] = [names[path] for path in settings]  # now, or as the cache has it
    for path, notebook in books.items():
        if names[path] not in left:
            notebooks.require_figures(notebook, path)
        prepared(app)[names[path]] = notebook
    return left


def _settings(config: Any, path: Path, notebook: Any) -> tuple[str, dict[str, Any]]:
    """The mode of execution, and nbclient's options. A notebook's own settings come first."""
    own = notebooks.own_settings(notebook)
    try:
        config = config.copy(**{key: own[key] for key in _OWN if key in own})
    except (TypeError, ValueError) as error:
        raise NotebookError(path, f"Its metadata is wrong: {error.args[0]}") from None
    mode = config.execution_mode
    if any(map(PurePosixPath(path.as_posix()).match, config.execution_excludepatterns)) or (
        mode == "auto" and all(cell.outputs for cell in notebooks.code_cells(notebook))
    ):
        mode = "off"
    return mode, {
        "timeout": config.execution_timeout,
        "allow_errors": config.execution_allow_errors,
    }


def _run(app: Sphinx, books: dict[Path, Any], settings: dict[Path, Any], forced: set[Path]) -> None:
    """One notebook may write what another reads, so go round until none is out of date."""
    cache = Cache(Path(app.doctreedir).with_name(".executed"), books, settings)
    due = [path for path in settings if path in forced or not cache.is_current(path)]
    _logger.info("")
    for _ in settings:
        with tempfile.TemporaryDirectory() as scratch:
            logs = {path: Path(scratch, digest(path)) for path in due}

            def options(path: Path, logs: Any = logs) -> dict[str, Any]:
                startup = "--IPKernelApp.exec_lines=" + _STARTUP.format(str(logs[path]))
                return {**settings[path], "extra_arguments": [startup]}

            chosen = {path: books[path] for path in due}
            for path in execute_all(chosen, lambda line: _logger.info(line, nonl=True), options):
                cache.store(path, logs[path])
        due = [path for path in settings if not cache.is_current(path, just_ran=True)]
    for path in due:
        _logger.warning("what this notebook reads keeps changing", location=f"{path}:")
    for path in settings:
        cache.restore(path)


def _supply(app: Sphinx, docname: str, source: list[str]) -> None:
    if (notebook := prepared(app).get(docname)) is not None:
        app.env.temp_data["notebook"] = notebook
        source[0] = nbformat.writes(notebook)


def _keep_to_the_contents(app: Sphinx, config: Config) -> None:
    """sphinx-external-toc fails at this if the book's path holds a character such as `[`."""
    if config.external_toc_exclude_missing:
        pages = [*config.external_site_map, *config.external_site_map.globs()]
        config.include_patterns = [f"{page}*" for page in pages if "*" in page] + [
            page.replace("[", "[[]") + suffix
            for page in pages
            for suffix in ("", *config.source_suffix)
        ]


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _keep_to_the_contents, priority=901)
    app.connect("env-get-outdated", _prepare, priority=600)
    app.connect("source-read", _supply)
    return {"env_version": 3}
