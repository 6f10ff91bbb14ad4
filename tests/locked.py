"""The versions in uv.lock."""

import tomllib

from packaging.markers import Marker


def locked_versions(lock, platform=None):
    """Each package's version, by its name, for this Python or for the markers in `platform`."""
    return {
        package["name"]: package.get("version")
        for package in tomllib.loads(lock.read_text("utf-8"))["package"]
        if "resolution-markers" not in package
        or any(Marker(marker).evaluate(platform) for marker in package["resolution-markers"])
    }


def hold_pip_to(lock, folder, monkeypatch):
    """Or another project's release could fail a test, and so stop the site from being published."""
    pins = folder / "locked.txt"
    versions = locked_versions(lock).items()
    pins.write_text("".join(f"{name}=={version}\n" for name, version in versions if version))
    for name in "PIP_CONSTRAINT", "PIP_BUILD_CONSTRAINT":
        monkeypatch.setenv(name, pins.as_uri())  # since pip splits the value at a space
    return pins
