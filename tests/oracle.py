"""The model written down as plainly as possible, sharing no code with the package."""

import math
from collections import Counter
from fractions import Fraction

import mpmath


def deficits(game):
    pair = game.surrender if isinstance(game.surrender, tuple) else [game.surrender] * 2
    return [deficit or math.inf for deficit in pair]


def winner(game, red, blue):
    """1 if red has won, 0 if blue has, None while the battle goes on."""
    red_break, blue_break = game.breakpoints
    if red <= red_break or blue <= blue_break:
        return int(red > red_break)
    k, m = deficits(game)
    if blue - red >= k or red - blue >= m:
        return int(red > blue)
    return None


def hit_chance(game, red, blue, number=Fraction):
    alpha, beta = (Fraction(str(strength)) for strength in game.effectiveness)
    chance = alpha * red / (alpha * red + beta * blue)
    return number(chance.numerator) / chance.denominator


def final_states(game, red, blue, number=Fraction):
    finals, mass = Counter(), {(red, blue): number(1)}
    while mass:
        moved = Counter()
        for (r, b), chance in mass.items():
            if winner(game, r, b) is None:
                moved[r, b - 1] += chance * (hit := hit_chance(game, r, b, number))
                moved[r - 1, b] += chance * (1 - hit)
            else:
                finals[r, b] += chance
        mass = moved
    return dict(finals)


def chances(game, red, blue, number=Fraction):
    """Red's chance and blue's."""
    finals = final_states(game, red, blue, number).items()
    return [sum(p for state, p in finals if winner(game, *state) == side) for side in (1, 0)]


def log_odds(game, red, blue):
    """The recurrence in 40 digits, for battles too large for fractions."""
    with mpmath.workdps(40):
        red_wins, blue_wins = chances(game, red, blue, mpmath.mpf)
        return float(mpmath.log(red_wins) - mpmath.log(blue_wins))


def log_odds_by_sum(game, red, blue, digits=200):
    """Without surrender: the alternating sum over red's ships, for any size of blue."""
    red_break, blue_break = game.breakpoints
    with mpmath.workdps(digits):
        ratio = Fraction(str(game.effectiveness[0])) / Fraction(str(game.effectiveness[1]))
        total = 0
        for i in range(red_break + 1, red + 1):
            x = mpmath.mpf(i) * ratio.numerator / ratio.denominator
            others = (-1) ** (red - i) * mpmath.fac(red - i) * mpmath.fac(i - red_break - 1)
            survives = x ** (blue - blue_break) / mpmath.rf(x + blue_break + 1, blue - blue_break)
            total += mpmath.mpf(i) ** (red - red_break - 1) / others * survives
        return float(mpmath.log(total / (1 - total)))
