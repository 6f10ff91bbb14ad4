import nbval.kernel
import pytest
from jupyter_client.manager import KernelManager

from lanchester_build.kernels import isolate_kernels, private_address

pytest_plugins = ["lanchester_build.nbval_plugin"]  # the rest are in tests/
pytest_plugins += ["nbval_checkout", "nbval_order", "nbval_pixels", "nbval_report"]
pytest_plugins += ["one_chapter", "groups", "seeded"]

isolate_kernels()
nbval.kernel.KernelManager = lambda **options: KernelManager(**options, **private_address())


def pytest_addoption(parser: pytest.Parser, pluginmanager: pytest.PytestPluginManager) -> None:
    parser.addoption("--no-audits", action="store_true", help="skip the slow audits of every page")
    if not pluginmanager.hasplugin("xdist"):
        parser.addoption("--dist", help="set by pyproject.toml, and idle without pytest-xdist")
