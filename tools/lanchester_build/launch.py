"""Run `jupyter-book build` with these arguments. With --strict, any warning fails the build."""

import io
import os
import sys

BUILD = (sys.executable, "-P", "-m", "lanchester_build.launch")
_STRICT = ("--warningiserror", "--nitpick", "--keep-going")
_relpath = os.path.relpath


def escape_unprintable_letters() -> None:
    """Here, and in each program started from here. A pipe on Windows cannot take every letter."""
    encoding = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    os.environ["PYTHONIOENCODING"] = f"{encoding}:backslashreplace"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _relative_or_absolute(path: str, start: str = os.curdir) -> str:
    """Jupyter Book prints a relative path, and on Windows there is none between two drives."""
    try:
        return _relpath(path, start)
    except ValueError:
        return os.path.abspath(path)


if __name__ == "__main__":
    from jupyter_book.cli.main import main

    vars(os.path)["relpath"] = _relative_or_absolute
    words = [word for word in sys.argv[1:] if word != "--strict"]
    main(["build", *words, *(_STRICT if "--strict" in sys.argv else ())])
