"""Chapter 16: when surrender is a best reply."""

import itertools
from collections import Counter
from fractions import Fraction
from functools import cache

from formulas import model
from formulas.arithmetic import mp
from formulas.chapters import surrender_settled
from formulas.claims import Chapter
from formulas.errors import Untrue
from formulas.evaluate import Each, Operator, compare, value
from formulas.judge import Check, judge
from formulas.model import fractions
from lanchester import Game


@cache
def forwards(r, b, ell, stops):
    """Red's chance and its mean loss, if it gives up in just these states."""
    afloat, won, lost = {(r, b): Fraction(1)}, 0, 0
    while afloat:
        before, afloat = afloat, Counter()
        for (r, b), p in before.items():
            if r and (not b or r - b >= ell):
                won += p
            elif r and (r, b) not in stops:
                afloat[r, b - 1] += p * model.hit(r, b)
                afloat[r - 1, b] += p * (1 - model.hit(r, b))
                lost += p * (1 - model.hit(r, b))
    return won, lost


@cache
def best_of_all_plans(r, b, prize, ell, must_fight=False):
    """With no recurrence: try every set of states in which to give up."""
    states = set(itertools.product(range(1, r + 1), range(1, b + 1)))
    states -= {(r, b)} if must_fight else set()
    plans = (itertools.combinations(sorted(states), size) for size in range(len(states) + 1))
    ends = (forwards(r, b, ell, stops) for stops in itertools.chain(*plans))
    return max(prize * won - lost for won, lost in ends)


@cache
def backwards(prize, ell, most):
    """What fighting is worth in larger battles, in doubles, and up to 12 behind."""
    worth, fighting = Counter(), {}
    for r in range(1, most + 1):
        for b in range(max(0, r - ell), r + 12):
            if b and r - b < ell:
                fighting[r, b] = (r * worth[r, b - 1] + b * (worth[r - 1, b] - 1)) / (r + b)
            worth[r, b] = max(0, fighting.get((r, b), float(prize)))
    return worth, fighting


def large(which):
    return lambda *, n, d, W, ell: mp.mpf(backwards(W, ell, n)[which][n, n - d])


def best_deficit(prize, ell):
    worth, _ = backwards(prize, ell, 400)
    return next(k for k in itertools.count() if not worth[400, 400 + k])


def prizes_for(k):
    """The ends of the range in which k behind answers itself, to the nearest whole number."""
    suited = [w for w in range(1, 3 * k * k) if best_deficit(w + Fraction(1, 2), k) == k]
    return suited[0], suited[-1] + 1


@cache
def endings(r, b, k):
    return Game(surrender=k).outcomes(r, b, exact=True).items()


def obeying(r, b, W, k):
    """Red's gain when both give up at k behind, from the endings of the battle."""
    return sum(p * (W * (red > blue) - (r - red)) for (red, blue), p in endings(r, b, k))


def fighting_once(r, b, W, k=2):
    def gain(red, blue):
        return (obeying(red, blue, W, k) if red else 0) - (r - red)

    return model.after_a_loss(gain, r, b).mean()


def sunk(n):
    return sum(p * (2 * n - r - b) for (r, b), p in endings(n, n, 2))


def two_is_best(*, W):
    _, fighting = backwards(W, 2, 150)
    return all((gain > 0) == (b - r < 2) for (r, b), gain in fighting.items())


def one_is_best(*, W):
    """Up to ties, which the ends of the range have."""
    _, fighting = backwards(W, 1, 150)
    return all(gain >= 0 if r == b else gain <= 0 for (r, b), gain in fighting.items())


def last_ship(*, k, W):
    return obeying(1, k, W, k)


def least_for_last_ship(*, k):
    """The prize at which that is 0. It is linear in the prize."""
    return last_ship(k=k, W=0) / (last_ship(k=k, W=0) - last_ship(k=k, W=1))


@cache
def fair_walk(k, ell):
    """From each lead, the chance of leaving by the top and the mean time, by linear algebra."""
    equations = mp.eye(k + ell + 1)
    for i in range(1, k + ell):
        equations[i, i - 1] = equations[i, i + 1] = -0.5
    top, inside = [0] * (k + ell) + [1], [0] + [1] * (k + ell - 1) + [0]
    return [mp.lu_solve(equations, side) for side in (top, inside)]


def walk(d, *, W, k, ell):
    wins, steps = fair_walk(k, ell)
    return W * wins[d + k] - steps[d + k] / 2 if d > -k else 0


@cache
def uneven(r, b, k, ell):
    return forwards(r, b, ell, frozenset((red, red + k) for red in range(r + 1)))[0]


def exactly_when(holds):
    """A test that a chain of inequalities is true in just the cases in which `holds` is."""

    def test(statement, scope):
        _, sides, relations = statement

        def both(here):
            numbers = [value(side, here) for side in sides]
            return all(map(compare, numbers, relations, numbers[1:])), here.call(holds)

        for case, (said, found) in scope.cases(both):
            if said != found:
                raise Untrue(f"the condition is {said} at {case}, and should be {found}")

    return test


def sharp_above(statement, scope):
    """Both bounds hold, and the upper one is sharp to the order 1/n."""
    judge(statement, scope, Check(tight=0.99))
    found = scope.cases(lambda here: [value(side, here) for side in statement[1]])
    for case, (_, truth, high) in found:
        if high - truth > Fraction(20, case["n"] ** 2):
            raise Untrue(f"the upper bound is slack at {case}")


def arch(lower):
    """It vanishes at both ends of the band, and averaging scales it by a cosine."""
    return Check(
        {"d": Each(lambda *, k, ell: range(1 - k, ell))},
        rf"@ \cdot 2 \cos(\pi/({lower} + \ell))"
        rf" = \sin(\pi(d + 1 + {lower})/({lower} + \ell))"
        rf" + \sin(\pi(d - 1 + {lower})/({lower} + \ell))",
        tolerance=1e-25,
    )


PRIZES = {"least": lambda k: prizes_for(k)[0], "greatest": lambda k: prizes_for(k)[1]}
HALVES = Each([Fraction(2 * whole + 1, 2) for whole in (2, 3, 5, 6, 9, 10, 14, 15, 20, 21)])
FOR_TWO = Check({"W": fractions("5 59/10 6 8 10 101/10 11")}, test=exactly_when(two_is_best))
FOR_ANY = Check(
    {"k": Each([2, 3]), "W": HALVES}, test=exactly_when(lambda *, k, W: best_deficit(W, k) == k)
)
STEP = r"2 + \frac{n-1}{2n-1} earlier"
LARGE = {"V": large(0), "F": large(1), "N": lambda *, n, d: 2 * n - d}
BEHIND = LARGE | {"n": Each([1, 4, 400]), "d": Each(range(-9, 0))}

CHAPTER = Chapter(
    meanings=PRIZES
    | {
        "max": lambda x, y: max(x, y),
        "r": Each([1, 2]),
        "b": Each([1, 2, 3]),
        "W": Each([12, 18]),
        "ell": Each([2, 3]),
        "k": lambda *, W, ell: best_deficit(W, ell),
        "L": lambda *, k, ell: k + ell,
        "K": 6,
        "theta": Fraction(1, 2),
        "d": Each(lambda *, k, ell: range(-k, ell)),
        "V": lambda r, b, *, W, ell: best_of_all_plans(r, b, W, ell),
        "F": lambda r, b, *, W, ell: best_of_all_plans(r, b, W, ell, must_fight=True),
        "T_": sunk,
        "C_": lambda n, *, W: fighting_once(n, n + 1, W),
        "D_": lambda n, *, W: fighting_once(n, n + 2, W),
        "G_": lambda n, *, W: fighting_once(n, n + 1, W, k=1),
        "obeying": lambda r, b, *, W: obeying(r, b, W, 2),
        "level": lambda n, *, W: obeying(n, n, W, 1),
        "fewest": lambda b, *, W, ell: min(r for r in range(1, b) if backwards(W, ell, b)[0][r, b]),
        "earlier": Operator(("n",), lambda f, *, n: f(n - 1)),
        "u": walk,
        "f": lambda d, *, W, k, ell: sum(walk(d + s, W=W, k=k, ell=ell) - 0.5 for s in (1, -1)) / 2,
        "wins": lambda *, d, k, ell: fair_walk(k, ell)[0][d + k],
        "steps": lambda *, d, k, ell: fair_walk(k, ell)[1][d + k],
    },
    sizes={"n": (40, 160)},
    checks={
        "fighting-on": Check(),
        "better-choice": Check(),
        "prizes-for-two": FOR_TWO,
        "prizes-for-two-in-verdict": FOR_TWO,
        "mean-sunk": Check(),
        "mean-sunk-bounds": Check({"n": Each([1, 2, 3, 5, 160])}, test=sharp_above),
        "next-lower-bound": Check(reading=rf"{STEP} [mean-sunk-bounds 1] = @"),
        "next-upper-bound": Check(reading=rf"{STEP} [mean-sunk-bounds 3] = @"),
        "one-behind-gain": Check(),
        "most-one-behind": Check({"W": 10, "n": Each([1, 2, 5, 160])}, tight=0.99),
        "two-behind-gain": Check(),
        "fair-walk-value": Check(),
        "width-of-band": Check(
            {"L": Each([4, 5, 6]), "ell": 2, "W": HALVES},
            test=exactly_when(lambda *, L, W, ell: best_deficit(W, ell) == L - ell),
        ),
        "value-in-the-limit": Check(LARGE, sizes={"n": (100, 400)}),
        "prize-ceiling": Check({"r": 4, "b": 1}, tight=1),
        "value-ceiling": Check(BEHIND),
        "fighting-ceiling": Check(BEHIND, tight=0.9),
        "fair-walk-fighting": Check(),
        "arch-of-band": arch("K"),
        "fighting-in-the-limit": Check(LARGE, sizes={"n": (400, 800)}),
        "prizes-for-any": FOR_ANY,
        "prizes-for-any-in-verdict": FOR_ANY,
        "prizes-for-one": Check(
            {"W": fractions("1/2 9/10 1 2 3 31/10 4")}, test=exactly_when(one_is_best)
        ),
        "first-step-behind": Check(),
        "last-ship": Check({"k": Each([3, 4, 5]), "worth": last_ship}, "worth = @"),
        "prize-for-last-ship": Check(
            {"k": Each(range(3, 9)), "needed": least_for_last_ship}, "needed = @", tight=21 / 23
        ),
        "uneven-cubic": Check(
            {"mu": surrender_settled.CHAPTER.meanings["mu"]},
            r"@ if c_1 = N ([different-deficits 2] - (d+k)/L), N = 10, O = 0",
        ),
        "uneven-arch": arch("k"),
        "different-deficits": Check(
            {
                "k": Each([2, 3]),
                "ell": 4,
                "d": Each([-1, 0, 2]),
                "N": LARGE["N"],
                "q": lambda *, n, d, k, ell: uneven(n, n - d, k, ell),
            },
            sizes={"n": (60, 240)},
        ),
    },
    verdicts={
        "When two behind is rational": ["", "formula: prizes-for-two-in-verdict"],
        "suits a prize": ["", "", "formula: prizes-for-any-in-verdict"],
    },
)
