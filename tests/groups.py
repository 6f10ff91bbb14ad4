"""A pytest plugin: tests that share a kernel, a built book or an environment share a process."""

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
        elif item.path.parent.name == "browser":
            item.add_marker(pytest.mark.xdist_group("browser"))
        elif item.get_closest_marker("pdf") and "folder" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("typeset"))
        elif item.get_closest_marker("install"):
            is_whole = "with_extra" in getattr(item, "fixturenames", ())
            item.add_marker(pytest.mark.xdist_group("with_extra" if is_whole else "bare"))
