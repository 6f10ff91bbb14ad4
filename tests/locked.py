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
