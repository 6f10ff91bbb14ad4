"""The version, such as 0.2.410+h1a2b3c4d. pip would keep an old package of the same version.

It counts the commits, which puts releases in order, and ends in a digest of what the wheel holds,
which tells them apart without git too. Hatch runs this file by itself to name the wheel.
"""

import hashlib
import shutil
import subprocess
from importlib import metadata
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]
_SHIPPED = (
    "lanchester/**/* tools/lanchester_build/**/* book/**/* _*.yml CHANGELOG.md pyproject.toml"
)


def version() -> str:
    if not (_ROOT / "tools" / "lanchester_build").is_dir():  # an installed wheel, and no checkout
        return metadata.version("lanchester")
    files = [path for pattern in _SHIPPED.split() for path in _ROOT.glob(pattern) if path.is_file()]
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(_ROOT).as_posix() for path in files):
        if "/." not in name and "__pycache__" not in name:
            digest.update(name.encode() + (_ROOT / name).read_bytes())
    return f"0.2.{_commits()}+h{digest.hexdigest()[:8]}"


def _commits() -> int:
    if not (shutil.which("git") and (_ROOT / ".git").exists()):
        return 0
    command = ["git", "rev-list", "--count", "HEAD"]
    return int(subprocess.run(command, cwd=_ROOT, capture_output=True).stdout or 0)
