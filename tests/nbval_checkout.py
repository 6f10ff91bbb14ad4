"""A pytest plugin: stop before a checkout's notebook is checked against some other model."""

import pytest
from nbval.plugin import IPyNbFile

from lanchester_build.checkout import stale_install


def pytest_make_collect_report(collector):
    if isinstance(collector, IPyNbFile) and (advice := stale_install(collector.path.parent)):
        collector.session.shouldfail = "The notebooks were not run."  # once, and not for each
        return pytest.CollectReport(collector.nodeid, "failed", advice, [])
    return None
