from contextlib import suppress

import nbval.kernel
import pytest
from jupyter_client.manager import KernelManager

from lanchester_build.kernels import isolate_kernels, private_address

pytest_plugins = ["lanchester_build.nbval_plugin", "nbval_pixels", "nbval_report", "one_chapter"]

isolate_kernels()
nbval.kernel.KernelManager = lambda **options: KernelManager(**options, **private_address())
with suppress(ModuleNotFoundError):  # the notebooks need only pytest and nbval
    from hypothesis import settings

    settings.register_profile(
        "seeded", derandomize=True, deadline=None, database=None, max_examples=60
    )
    settings.load_profile("seeded")


def pytest_addoption(parser: pytest.Parser, pluginmanager: pytest.PytestPluginManager) -> None:
    if not pluginmanager.hasplugin("xdist"):
        parser.addoption("--dist", help="set by pyproject.toml, and idle without pytest-xdist")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Keep together the tests that share a kernel, a built book, or a new environment."""
    for item in items:
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
        elif item.path.parent.name == "browser":
            item.add_marker(pytest.mark.xdist_group("browser"))
        elif item.get_closest_marker("install"):
            is_whole = "with_extra" in getattr(item, "fixturenames", ())
            item.add_marker(pytest.mark.xdist_group("with_extra" if is_whole else "bare"))
