"""Chapter 2: fleets of two and of three ships."""

from formulas import model
from formulas.arithmetic import inexact, mp
from formulas.claims import Chapter
from formulas.evaluate import Each
from formulas.judge import Check
from formulas.model import chance


def log_odds(r, b):
    return mp.log(inexact(chance(r, b))) - mp.log(inexact(chance(b, r)))


SMALL_FLEET = {"b": Each([1, 2, 3, 4])}

CHAPTER = Chapter(
    meanings={"n": Each(range(7)), "t": Each(range(2, 9)), "odds": log_odds},
    sizes={"n": (1000, 16_000), "t": (1000, 16_000)},
    checks={
        "two-ships-recurrence": Check(),
        "two-ships": Check(),
        "two-ships-asymptote": Check({"p": lambda r, total: chance(r, total - r)}, rate=1),
        "three-ships": Check(rate=1),
        "conjecture": Check(SMALL_FLEET, rate=1),
        "conjecture-left-side": Check(SMALL_FLEET, r"@ \sim [conjecture 2]"),
    },
    verdicts={
        "Figure 4 · *As printed": model.chances_at("p"),
        "Figure 5 · *As printed": ["claim: @ = 1 - p#2", "", "claim: @ = 1 - p#2"],
        "Before equation (4)": ["", "", *["claim: @ = hit(2, n+1)"] * 2],
        "First R check": ["", *(f"claim: p(2, {n}) = @" for n in range(1, 5)), ""],
        "ships in all": ["", "claim: @ = [two-ships-asymptote 2]"],
        "relative error": ["claim: p(2, t-2) / [two-ships-asymptote 3] = 1 + O(@)"],
        "The conjecture": ["formula: conjecture-left-side"] * 2,
    },
)
