"""In a checkout, refuse to run a notebook against other code than the checkout's own."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path

_PACKAGES = ("lanchester", "tools/lanchester_build")
_SOURCES = (".py", ".csv", ".txt", ".sty", ".css", ".js")
_FIND = """import importlib.util, json, sys
specs = map(importlib.util.find_spec, sys.argv[1:])
print(json.dumps([spec and spec.origin for spec in specs]))"""


@cache
def stale_install(folder: Path) -> str:
    """What to tell the user, if a notebook in this folder would import such code. Else nothing."""
    folder = folder.resolve()
    root = next((each for each in (folder, *folder.parents) if (each / "_toc.yml").exists()), None)
    if root is None or not all((root / package).is_dir() for package in _PACKAGES):
        return ""  # as for a reader's folder, even one inside a checkout
    # Ask a new Python, as a kernel is: pytest and `python -m` put the checkout on their own path.
    command = [sys.executable, "-c", _FIND, *(Path(package).name for package in _PACKAGES)]
    origins = json.loads(subprocess.check_output(command, cwd=folder).splitlines()[-1])
    for package, origin in zip(_PACKAGES, origins, strict=True):
        if not origin or _sources(Path(origin).parent) != _sources(root / package):
            return (
                f"This checkout's {package}/ differs from the installed copy, which would be run "
                f'in its place.\nIn {root}, run: pip install -e ".[book]"'
            )
    return ""


def _sources(package: Path) -> dict[Path, list[bytes]]:
    """Leaves out an editor's own files, and the book that the wheel carries."""
    names = (path.relative_to(package) for path in package.rglob("*") if path.suffix in _SOURCES)
    return {
        name: (package / name).read_bytes().splitlines()
        for name in names
        if not any(part.startswith((".", "_book")) for part in name.parts)
    }
