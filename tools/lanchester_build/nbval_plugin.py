"""A pytest plugin that completes nbval's comparison.

pytest loads it wherever we are installed, so it imports only the standard library.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

_SETTINGS = re.compile(r"(\n  | \| )\+.*")  # in the text forms that release 2f5ab22 stored


def pytest_itemcollected(item: Any) -> None:
    if type(item).__module__ == "nbval.plugin":
        item.compare_outputs = partial(_compare, item.compare_outputs)
        is_ours = any("lanchester" in cell.source for cell in item.parent.nb.cells)
        if is_ours and item.cell.execution_count is None:
            item.cell.execution_count = 0  # or nbval would pass it, whatever it shows


def pytest_runtest_call(item: Any) -> None:
    """nbval keeps no history, and without it a final semicolon does not silence a cell."""
    if type(item).__module__ == "nbval.plugin":
        kernel = item.parent.kernel
        kernel.execute_cell_input = partial(kernel.kc.execute, stop_on_error=False)


def _compare(compare: Callable[..., bool], new: list[Any], stored: list[Any], *rest: Any) -> bool:
    for data in (out.get("data", {}) for out in stored):
        if data.get("text/plain", "").startswith("<Figure of "):
            data["text/plain"] = _SETTINGS.sub("", data["text/plain"])
    return compare(_named(new), _named(stored), *rest)


def _named(outputs: list[Any]) -> list[Any]:
    """A quoted number's name is metadata, which nbval skips. It does compare a field."""
    names = [out.get("metadata", {}).get("scrapbook", {}).get("name") for out in outputs]
    return [
        type(out)(out, quoted=name) if name else out
        for out, name in zip(outputs, names, strict=True)
    ]
