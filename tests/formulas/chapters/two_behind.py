"""Chapter 3: surrender at two behind."""

from formulas.claims import Chapter
from formulas.evaluate import Each
from formulas.judge import Check
from formulas.model import chance

CHAPTER = Chapter(
    meanings={"n": Each(range(1, 9))},
    sizes={"n": (100, 1600)},
    checks={
        "two-behind": Check(),
        "two-behind-as-printed": Check(
            {"p": lambda r, b: chance(r, b, 2)}, mends=("(n-1)/(4n-2)",)
        ),
        "two-behind-trailer": Check(),
    },
    verdicts={"Equation (7)": ["", "claim: p_2(n-1, n) = @", "claim: @ = #2"]},
)
