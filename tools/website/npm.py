"""The packages in package-lock.json, fetched through the user's own npm settings."""

import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from lanchester_build.lock import hold
from website.errors import SiteError

HERE = Path(__file__).resolve().parent
FOLDER = HERE.parents[1] / ".tools" / "npm"  # hidden, so that Sphinx, pytest and ruff pass it by
MANIFESTS = ("package.json", "package-lock.json")


def node_modules(source: Path = HERE, folder: Path = FOLDER) -> Path:
    """The folder of the locked packages, which are installed first if missing or stale."""
    wanted = b"".join((source / name).read_bytes() for name in MANIFESTS)
    modules = folder / "node_modules"
    stamp = modules / ".installed"
    with closing(hold(folder / "lock", "Waiting for npm to finish elsewhere")):
        if not stamp.exists() or stamp.read_bytes() != wanted:
            stamp.unlink(missing_ok=True)
            _install(source, folder)
            stamp.write_bytes(wanted)
    return modules


def _install(source: Path, folder: Path) -> None:
    advice = "Install Node.js 18.18 or later, with npm. On Debian: apt install nodejs npm"
    if not (npm := shutil.which("npm")):
        raise SiteError(f"There is no npm command. {advice}")
    print(f"Installing the npm packages into {folder}", flush=True)
    for name in MANIFESTS:
        shutil.copyfile(source / name, folder / name)
    options = ["--include=dev", "--ignore-scripts", "--engine-strict", "--no-audit", "--no-fund"]
    run = subprocess.run([npm, "ci", *options], cwd=folder, capture_output=True, text=True)
    if run.returncode:
        raise SiteError(f"{run.stderr.strip()}\nnpm could not install from package-lock.json.")


if __name__ == "__main__":  # python -m website.npm COMMAND ...: run an installed command in here
    try:
        commands = str(node_modules() / ".bin")
    except SiteError as error:
        sys.exit(str(error))
    program, *arguments = sys.argv[1:]
    program = shutil.which(program, path=commands) or program
    sys.exit(subprocess.call([program, *arguments], cwd=HERE))
