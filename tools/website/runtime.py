"""Gather all that the site adds beside its pages: Pyodide, packages, scripts and the wheel."""

import json
import shutil
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

from lanchester_build.lock import hold
from website import ARCHIVE, npm, wheels
from website.digest import digest
from website.errors import SiteError

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
_PYODIDE = "pyodide.mjs pyodide.asm.mjs pyodide.asm.wasm pyodide-lock.json python_stdlib.zip"
_NOT_FOR_CELLS = ("lanchester/_book/", "lanchester/_cli/", "lanchester_build/")


def assemble(folder: Path) -> None:
    """Fill the folder anew. Each part is named by its contents, so no cache can mix editions."""
    pyodide = npm.node_modules() / "pyodide"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "pyodide").mkdir(parents=True)
    for name in _PYODIDE.split():
        shutil.copyfile(pyodide / name, folder / "pyodide" / name)
    for archive in _archives(pyodide):
        shutil.copyfile(archive, folder / archive.name)
    _pack_our_code(_wheel(folder), folder / "lanchester.zip")
    shutil.copytree(HERE / "static", folder / "page", ignore=shutil.ignore_patterns("*.d.ts"))
    name_by_contents(folder)


def name_by_contents(folder: Path) -> None:
    """A page names its scripts' folder, and files.json in there names all the rest."""
    names = {path.name: _stamp(path) for path in sorted(folder.glob("*.zip"))}
    names |= {path.name: path for path in sorted(_stamp(folder / "pyodide").iterdir())}
    files = {
        name: {"path": f"../{path.relative_to(folder).as_posix()}", "size": path.stat().st_size}
        for name, path in names.items()
    }
    (folder / "page" / "files.json").write_text(json.dumps(files))
    _stamp(folder / "page")


def _stamp(path: Path) -> Path:
    version = digest(*sorted(path.iterdir())) if path.is_dir() else digest(path)
    return path.rename(path.with_stem(f"{path.stem}-{version}"))


def _archives(pyodide: Path) -> list[Path]:
    """Made once for each set of pins, and kept in .tools."""
    kept = ROOT / ".tools" / "runtime"
    folder = kept / digest(wheels.PINS, HERE / "repack.py", pyodide / "package.json")
    with closing(hold(kept.with_suffix(".lock"), "Waiting for another build of the runtime")):
        if not folder.exists():
            print("Fetching and compiling the browser's packages. This happens once.", flush=True)
            shutil.rmtree(kept, ignore_errors=True)
            work = kept / "partial"
            fetched = wheels.download(work)
            _call("The packages were not compiled.", "node", HERE / "repack.js", pyodide, work)
            for wheel in fetched:
                wheel.unlink()
            work.rename(folder)
    return sorted(folder.glob("*.zip"))


def _wheel(folder: Path) -> Path:
    """Also leaves the source archive, which downloaded notebooks install."""
    _call("The package was not built.", sys.executable, "-m", "hatchling", "build", "-d", folder)
    next(folder.glob("*.tar.gz")).rename(folder / ARCHIVE)
    return next(folder.glob("*.whl"))


def _pack_our_code(wheel: Path, target: Path) -> None:
    """The package as the wheel has it, and the kernel."""
    with zipfile.ZipFile(wheel) as source:
        names = [name for name in source.namelist() if not name.startswith(_NOT_FOR_CELLS)]
        files = {name: source.read(name) for name in names if not name.endswith("/RECORD")}
    for path in [HERE / "__init__.py", *sorted(HERE.glob("kernel/*.py"))]:
        files[path.relative_to(HERE.parent).as_posix()] = path.read_bytes()
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def _call(failure: str, program: str | Path, *arguments: str | Path) -> None:
    if not (found := shutil.which(program)):
        raise SiteError(f"{failure} There is no {program} command.")
    run = subprocess.run([found, *arguments], cwd=ROOT, capture_output=True, text=True)
    if run.returncode:
        raise SiteError(f"{run.stderr.strip()[-3000:]}\n{failure}")
