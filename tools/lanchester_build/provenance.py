"""What made this build. It is found anew each time, and no notebook or digest holds it."""

import platform
import subprocess
from importlib.metadata import version

from sphinx.application import Sphinx

import lanchester
from lanchester_build.sources import prepared

LIBRARIES = ("NumPy", "SciPy", "SymPy", "mpmath", "Matplotlib", "IPython", "ipykernel")
_GIT = ("git", "--git-dir=.git", "--no-optional-locks")  # or it would look in the folders above
_CHANGES = ("status", "--porcelain", "--untracked-files=normal", ":(exclude)_build")


def provenance(app: Sphinx) -> str:
    """Kernels run this Python, and the cache drops an output once a library under it changes."""
    made = f"This book was built with lanchester {lanchester.__version__}{_commit(app)}."
    if not (ran := vars(app)["lanchester_ran"]):
        return f"{made} No notebook was run: the outputs and verdicts are the stored ones."
    libraries = ", ".join(f"{name}\xa0{version(name)}" for name in LIBRARIES)
    made += f" The notebooks ran under Python\xa0{platform.python_version()}, with {libraries}."
    others = "; ".join(app.env.titles[page].astext() for page in prepared(app) if page not in ran)
    return f"{made} These did not, and may show stored outputs: {others}." if others else made


def _commit(app: Sphinx) -> str:
    try:
        commit, changes = (
            subprocess.check_output([*_GIT, *words], cwd=app.srcdir, stderr=subprocess.DEVNULL)
            for words in (["rev-parse", "HEAD"], _CHANGES)
        )
    except (OSError, subprocess.CalledProcessError):  # no git, no repository, or no commit yet
        return ""
    return f", from commit {commit[:12].decode()}, with {'' if changes else 'no '}local changes"
