"""The wheels in wheels.txt, fetched through the user's own pip settings."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from website.errors import SiteError

PINS = Path(__file__).with_name("wheels.txt")
_PYODIDE = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]


def download(folder: Path, pins: Path = PINS) -> list[Path]:
    options = ["--quiet", "--no-deps", "--only-binary=:all:", "--require-hashes", *_PYODIDE]
    run = subprocess.run(
        [_python_with_pip(), "-m", "pip", "download", *options, "-r", pins, "--dest", folder],
        env={**os.environ, "PIP_REQUIRE_VIRTUALENV": "0"},
        capture_output=True,
        text=True,
    )
    if run.returncode:
        raise SiteError(f"{run.stderr.strip()}\npip could not fetch the wheels in {pins.name}.")
    return sorted(folder.glob("*.whl"))


def _python_with_pip() -> str:
    """The project's own environment has no pip, so look behind it too."""
    on_path = [shutil.which("python3", path=folder) for folder in os.get_exec_path()]
    for python in filter(None, [sys.executable, vars(sys).get("_base_executable"), *on_path]):
        if not subprocess.run([python, "-m", "pip", "--version"], capture_output=True).returncode:
            return str(python)
    raise SiteError("There is no pip. On Debian or Ubuntu: apt install python3-pip")
