"""Search for the least red fleet that reaches a given chance of winning."""

import math
from fractions import Fraction

from lanchester._limits import MAX_SHIPS
from lanchester._rules import NEVER, Rules
from lanchester._solvers import choose, choose_exact

_MAX_SEARCHES = 30_000


def require_few(cases: int) -> None:
    if cases > _MAX_SEARCHES:
        raise ValueError(
            f"red_needed takes {_MAX_SEARCHES:,} cases at most, not {cases:,}: split them up"
        )


def seconds(rules: Rules, blue: int) -> float:
    """The nominal cost of one search, which probes the band of undecided leads."""
    probes = 1 if rules.band == NEVER else min(rules.band, blue).bit_length() + 2
    red = _first_guess(rules, blue) + rules.symmetric  # where level fleets would cost nothing
    return probes * choose.seconds(rules, red, blue)


def _first_guess(rules: Rules, blue: int) -> int:
    """Level fleets if both sides can surrender, and else near the square law's even battle."""
    k, m = rules.deficits
    strength = rules.beta * (blue**2 - rules.blue_break**2) // rules.alpha + rules.red_break**2
    guess = math.isqrt(max(0, strength)) if NEVER in (k, m) else blue
    return min(max(min(guess, blue + m - 1), blue - k + 1, rules.red_break + 1), MAX_SHIPS)


def red_needed(rules: Rules, blue: int, target: Fraction | float) -> int:
    if target == 0 and blue > rules.blue_break:
        return 0
    hopeless = rules.red_break
    if blue <= rules.blue_break:
        return hopeless + 1
    certain = max(hopeless + 1, blue + rules.deficits[1])
    if target == 1 and rules.deficits[1] == NEVER:
        raise ValueError(f"probability=1 cannot be reached: {blue:,} blue ships can always win")

    def is_enough(red: int) -> bool:
        return red >= certain or (target < 1 and _reaches(rules, red, blue, target))

    # Gallop away from the guess, so that no probe is needlessly large.
    low = high = _first_guess(rules, blue)
    stride = 1 + math.isqrt(min(low, rules.band))
    while not is_enough(high):
        if high == MAX_SHIPS:
            raise ValueError(
                f"probability={target} cannot be reached against blue={blue:,} "
                f"with {MAX_SHIPS:,} ships or fewer"
            )
        low, high, stride = high, min(high + stride, MAX_SHIPS), 4 * stride
    if low == high:
        while (low := max(high - stride, hopeless)) > hopeless and is_enough(low):
            high, stride = low, 4 * stride
    while high - low > 1:  # the bisect module stops at the largest index, which may be 2**31
        middle = (low + high + 1) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def _reaches(rules: Rules, red: int, blue: int, target: Fraction | float) -> bool:
    if isinstance(target, float):
        return choose.battle(rules, red, blue, odds=False) >= target
    # A fraction may be too near 0 or 1 for a float, and may equal a win probability exactly.
    wanted = math.log(target.numerator) - math.log(target.denominator - target.numerator)
    gap = choose.battle(rules, red, blue, odds=True) - wanted
    if abs(gap) < 1e-11 * max(1, abs(wanted)) and choose_exact.seconds(rules, red, blue) < 1:
        return choose_exact.battle(rules, red, blue) >= target
    return gap >= 0
