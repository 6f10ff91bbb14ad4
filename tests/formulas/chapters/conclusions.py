"""Chapter 6: the questions that the paper leaves."""

from formulas import model
from formulas.claims import Chapter
from formulas.judge import Check
from formulas.model import chance

CHAPTER = Chapter(
    meanings=model.UNEQUAL | {"a": lambda *, n: model.extra_needed(n, 0.95)},
    checks={
        "quality-for-numbers": Check(
            {"better": lambda quality: chance(10, 20, effectiveness=(quality, 1))},
            "better(@ - 1/2) < 1/2 < better(@ + 1/2)",
        )
    },
    verdicts={"Section 3": ["", *[r"claim: @ if \alpha = 0.95"] * 2]},
)
