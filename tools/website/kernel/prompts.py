"""Take prompts off a cell as IPython does, and notice the old output that may come with them."""

import ast
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager


def as_ipython_reads(source: str) -> str:
    """Without prompts, or an even indent. Magics are left, to fail by name."""
    lines = given = f"{source}\n".splitlines(keepends=True)
    transforms: list[Any] = TransformerManager().cleanup_transforms
    for transform in transforms:
        lines = transform(lines)
    return "\n" * (len(given) - len(lines)) + "".join(lines)  # so that each line keeps its number


def may_end_in_output(typed: str, source: str) -> bool:
    """`source` is what `as_ipython_reads` made of the typed text."""
    had_prompt = [
        old.strip() != new.strip()
        for old, new in zip(typed.splitlines(), source.splitlines(), strict=False)
        if old.strip() and not old.lstrip().startswith("#")
    ]
    return (any(had_prompt) and not had_prompt[-1]) or _ends_in_a_stray_literal(source)


def _ends_in_a_stray_literal(source: str) -> bool:
    try:
        match ast.parse(source).body:
            case [*_, ast.Expr(), ast.Expr(last)]:
                ast.literal_eval(last)
                return True
    except Exception:  # it is no literal, or no Python, and each has many errors
        pass
    return False
