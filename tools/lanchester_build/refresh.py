"""Read and write again each page that could have changed. Sphinx goes only by dates."""

import hashlib
import json
import logging
from pathlib import Path
from typing import Any

import sphinx
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.logging import NAMESPACE, is_suppressed_warning

import lanchester
from lanchester_build import lock
from lanchester_build.cache import digest, load
from lanchester_build.record import state
from lanchester_build.sources import is_plain, prepared

_PACKAGES = (Path(lanchester.__file__).parent, Path(__file__).parent)
_TOOLS = ("myst_nb", "sphinx_book_theme", "sphinx_external_toc")


def versions(app: Sphinx) -> dict[str, str]:
    """For each page, a digest of all that it is read from."""

    def contents(*names: Any) -> list[Any]:
        return [state("file", str(Path(app.srcdir, name))) for name in names]

    env, pages = app.env, sorted(app.env.found_docs)
    code = (path for package in _PACKAGES for path in package.rglob("*"))
    shared = digest(
        pages,
        app.config.external_site_map.as_json(),
        contents("_config.yml", *app.config.bibtex_bibfiles),
        contents(*sorted(path for path in code if path.suffix in (".py", ".sty"))),
    )
    books = {
        name: json.dumps([(cell.source, cell.get("outputs")) for cell in notebook.cells])
        for name, notebook in prepared(app).items()
    }
    return {
        name: digest(shared, books.get(name), contents(env.doc2path(name), *_inputs(env, name)))
        for name in pages
    }


def _inputs(env: Any, name: str) -> list[str]:
    return sorted(map(str, env.dependencies.get(name, ())))


class _Refresher(logging.Handler):
    """A page is recorded as done only by a build with no warning, so it warns until mended."""

    def start(self, app: Sphinx, config: Config) -> None:
        self.turn = lock.hold(Path(app.doctreedir).with_name(".lock"), "Waiting for another build")
        self.suppressed, self.warned = config.suppress_warnings, False
        self.pending: dict[Path, dict[str, str]] = {}
        logging.getLogger(NAMESPACE).addHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        kind: Any = [getattr(record, name, None) for name in ("type", "subtype")]
        self.warned |= not is_suppressed_warning(kind[0], kind[1], self.suppressed)

    def to_read(self, app: Sphinx, *_: Any) -> list[str]:
        return self._stale(*self._read(app))

    def _read(self, app: Sphinx) -> tuple[Path, dict[str, str]]:
        tools = [sphinx.__version__, *(app.extensions[name].version for name in _TOOLS)]
        return Path(app.doctreedir, "read.json"), {
            name: digest(version, tools) for name, version in versions(app).items()
        }

    def to_write(self, app: Sphinx, env: Any) -> list[str]:
        """A plain notebook shows only the outline of the others. Any other page may show more."""
        record, sources = self._read(app)  # anew, since reading finds what a page includes
        self.pending[record] = sources
        plain = {name for name in sources if is_plain(app, name)}
        outline = digest(
            [env.tocs[name].astext() if name in plain else sources[name] for name in sources],
            [
                [env.metadata[name].get(key) for key in ("_anchors", "_numbered", "_cites_paper")]
                for name in sources
            ],
            sorted(env.domaindata["std"]["anonlabels"].items()),
        )
        record = Path(app.doctreedir, f"written-{app.builder.name}.json")
        stale = self._stale(record, {name: digest(env.all_docs[name], outline) for name in plain})
        return [*stale, *sources.keys() - plain]

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        logging.getLogger(NAMESPACE).removeHandler(self)
        if error is None and not self.warned:
            for record, done in self.pending.items():
                record.write_text(json.dumps(done))
        self.turn.close()

    def _stale(self, record: Path, current: dict[str, str]) -> list[str]:
        fresh = dict(load(record).items() & current.items())
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_text(json.dumps(fresh))  # in case this build is interrupted
        self.pending[record] = current
        return list(current.keys() - fresh.keys())


def _remove_cut_pictures(app: Sphinx) -> None:
    """MyST-NB names a picture by its hash, and never writes it again, even if the disk was full."""
    for picture in Path(app.outdir).with_name("jupyter_execute").glob("?" * 64 + ".*"):
        if hashlib.sha256(picture.read_bytes()).hexdigest() != picture.stem:
            picture.unlink()


def _remove_old_files(app: Sphinx, error: Exception | None) -> None:
    """Sphinx leaves a page that has gone, its source and its files, in the site."""
    builder: Any = app.builder
    if error is None and builder.name in ("html", "dirhtml"):
        for source in Path(app.outdir, "_sources").rglob("*.*"):
            name = source.relative_to(Path(app.outdir, "_sources")).with_suffix("").as_posix()
            if source.is_file() and name not in app.env.found_docs:
                Path(builder.get_outfilename(name)).unlink(missing_ok=True)
                source.unlink()
        for folder, used in [("_images", app.env.images), ("_downloads", app.env.dlfiles)]:
            kept = {Path(app.outdir, folder, name) for _, name in used.values()}
            for file in filter(Path.is_file, set(Path(app.outdir, folder).rglob("*")) - kept):
                file.unlink()
        if "index" not in app.env.found_docs:  # a redirection, which is written if it is absent
            Path(app.outdir, "index.html").unlink(missing_ok=True)


def setup(app: Sphinx) -> None:
    refresher = _Refresher(logging.WARNING)
    app.connect("config-inited", refresher.start)
    app.connect("builder-inited", _remove_cut_pictures)
    app.connect("env-get-outdated", refresher.to_read, priority=700)  # once the notebooks have run
    app.connect("env-updated", refresher.to_write)
    app.connect("build-finished", _remove_old_files, priority=100)
    app.connect("build-finished", refresher.finish, priority=999)
