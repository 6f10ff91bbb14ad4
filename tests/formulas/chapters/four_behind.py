"""Chapter 5: surrender at four behind."""

from formulas import model
from formulas.claims import Chapter
from formulas.judge import Check
from formulas.model import chance

CHAPTER = Chapter(
    meanings={
        "y": lambda *, n: chance(n, n - 1, 4),
        "z": lambda *, n: chance(n + 1, n - 2, 4),
    },
    checks={
        "four-behind-as-printed": Check(
            {"p": lambda r, b: chance(r, b, 4)},
            mends=("p(n+1, n-1)", "x_{n+1}", "n+1", "n-2", "n+1"),
        ),
        "four-behind-cell": Check(),
    },
    verdicts={
        "on the arrow": model.WEIGHT_OF_ARROW,
        "The state": ["claim: weight((n, n-1), @) = hit(n, n-1)"] * 2,
        "Under surrender at four behind": ["", *["claim: hit(n+1, n-1) = @"] * 2],
        "The left side is": [*["claim: @ = [four-behind-cell 2]"] * 2, ""],
        "second line": ["", "claim: x_n = @"],
        "third line": ["claim: hit(n+1, n-2) = @ if n = r + 2"] * 2,
    },
)
