"""The folder that `lanchester book` gives a reader: the sources, a README and a changelog."""

from pathlib import Path

import lanchester

_MARKER = ".lanchester-book"
_COMPLETE = "`lanchester book` rebuilds this folder, and never overwrites its files.\n"


def write_sources(folder: Path) -> bool:
    """Fill a new folder, or finish an interrupted copy. Returns whether there was work to do."""
    marker = folder / _MARKER
    if folder.is_file():
        raise ValueError(f"{folder} is a file: name a new or empty folder")
    if marker.is_file():
        if marker.stat().st_size:
            return False
    elif folder.exists() and any(folder.iterdir()):
        raise ValueError(f"{folder} holds other files: name a new or empty folder")

    folder.mkdir(parents=True, exist_ok=True)
    marker.touch()
    package = Path(lanchester.__file__).parent
    root = package / "_book" if (package / "_book").is_dir() else package.parent  # wheel, checkout
    pages = [*root.glob("book/[!.]*"), *root.glob("book/_static/**/[!.]*")]
    sources = {folder / page.relative_to(root): page for page in [*root.glob("_*.yml"), *pages]}
    sources[folder / "CHANGELOG.md"] = root / "CHANGELOG.md"
    sources[folder / "README.md"] = Path(__file__).with_suffix(".md")
    for target, source in sources.items():
        if source.is_file() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            partial = target.with_name(f".{target.name}.partial")
            partial.write_bytes(source.read_bytes())
            partial.replace(target)
    marker.write_text(_COMPLETE, encoding="utf-8")
    return True
