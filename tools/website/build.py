"""Build the book with its live cells."""

import os
import re
import subprocess
from pathlib import Path
from typing import Any

import yaml

from lanchester_build.launch import BUILD
from website import runtime
from website.errors import SiteError


def build(book: Path) -> None:
    """Jupyter Book gets a copy of _config.yml with the site's settings added."""
    buttons = repository_buttons(os.environ.get("GITHUB_REPOSITORY", ""))
    work = book.resolve() / "_build" / ".site"
    runtime.assemble(work / "runtime")
    config = yaml.safe_load((book / "_config.yml").read_text("utf-8"))
    sphinx = config["sphinx"]
    sphinx["local_extensions"] = {
        **(sphinx.get("local_extensions") or {}),
        "website.extension": str(runtime.HERE.parent),
    }
    sphinx["config"]["live_runtime"] = str(work / "runtime")
    sphinx["config"].setdefault("html_theme_options", {}).update(buttons)
    (work / "config.yml").write_text(yaml.safe_dump(config, sort_keys=False), "utf-8")
    if subprocess.call([*BUILD, book, "--config", work / "config.yml", "--strict"]):
        raise SiteError("The site was not built, for the reason above.")


def repository_buttons(repository: str) -> dict[str, Any]:
    """Not Colab's: it would open the repository's notebook, which installs only from a clone."""
    if not repository:
        return {}
    if not re.fullmatch(r"[\w-]+/[\w.-]+", repository, re.ASCII):
        raise SiteError(f"GITHUB_REPOSITORY must have the form owner/name, not {repository!r}.")
    return {
        "repository_url": f"https://github.com/{repository}",
        "repository_branch": "main",
        "use_repository_button": True,
        "launch_buttons": {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    }
