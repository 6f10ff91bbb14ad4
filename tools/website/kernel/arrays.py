"""Tell when `Game` hands out an array: a cell can then overflow without naming NumPy."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

from lanchester import Game


def watch_arrays(tell: Callable[[], None]) -> None:
    def watched(method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def call(*arguments: Any, **options: Any) -> Any:
            if isinstance(result := method(*arguments, **options), np.ndarray):
                tell()
            return result

        return call

    for name in ("win_probability", "log_odds", "table", "red_needed"):
        setattr(Game, name, watched(getattr(Game, name)))
