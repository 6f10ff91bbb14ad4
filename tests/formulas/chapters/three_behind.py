"""Chapter 4: surrender at three behind."""

from fractions import Fraction

from formulas import model, pages
from formulas.arithmetic import mp
from formulas.claims import Chapter
from formulas.evaluate import Each, Operator
from formulas.judge import Check
from formulas.model import chance, fractions

PARAMETERS = {"a": fractions("1/3 5/4"), "b": fractions("2/7"), "c": fractions("9/5")}


def stray_factor():
    """The factor on the sum in (9) that gives the impossible chance which the chapter quotes.

    The sum's part in x_3 is the chance of winning without passing through two against one.
    """
    through = model.weight((3, 2), (3, 1)) * model.weight((3, 1), (2, 1)) * chance(2, 1, 3)
    excess = Fraction(pages.quoted("04_three_behind", "sage")) - chance(3, 2, 3)
    return 1 + excess / (chance(3, 2, 3) - through)


MEANINGS = {
    "term": lambda j: model.coefficient(model.hypergeometric_term, j),
    "stray": stray_factor,
}

CHAPTER = Chapter(
    meanings=MEANINGS
    | PARAMETERS
    | {
        "y": lambda *, n: chance(n + 1, n - 1, 3),
        "i": mp.j,
        "j": Each([3, 4]),
        "z": fractions("1/5 -1/4"),
    },
    sizes={"n": (100, 1600)},
    checks={
        "divisor": Check(
            {"slope": Operator(("H_n",), lambda f: f(1) - f(0))},
            r"1 / slope [three-behind 2] \sim @",
        ),
        "three-behind-recurrence": Check(),
        "sage-as-printed": Check(reading="x_n = @", mends=("1",)),
        "sage": Check(defines=("t_",)),
        "hypergeometric-series": Check(),
        "mathematica": Check({"n": Each([2, 3, 6])}),
        "connection": Check({"z": Each([-4, mp.mpc(4, -1)])}, defines=("T",)),
        "hypergeometric-term": Check(defines=("H_",)),
        "three-behind": Check(),
        "hypergeometric-expansion-as-printed": Check(mends=("14/9",)),
        "hypergeometric-expansion": Check(),
        "paper-expansion": Check(reading=r"H_n - @ \sim (term(2) - term(0)) / n^2"),
        "three-behind-expansion": Check(),
    },
    verdicts={
        # What follows "As printed:" must be false, so this says that the factor is the stray one.
        "Equation (9)": ["", r"claim: stray \ne @", ""],
        "Weight": model.WEIGHT_OF_ARROW,
        "Chances": model.chances_at("p_3"),
        "The state": ["claim: weight((n+1, n-1), @) = hit(n+1, n-1)"] * 2,
        "Equation (10) · Taken": ["claim: @ = [mathematica 2]", ""],
        "It equals": ["claim: @ = [three-behind 2]", ""],
        "Equation (11) gives": [f"claim: [three-behind 2] = @ if n = {n}" for n in (2, 3, 4)],
        "agrees with R": ["", "", r"claim: (H_n - [paper-expansion 1]) / @ \approx 1 if n = 500"],
        "Caption of Figure 10": ["notation", *["claim: term(1) = @"] * 2],
        "Equation (12) · ": ["", "notation", *["claim: term(2) = @"] * 2],
    },
)
