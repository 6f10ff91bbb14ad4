"""Shortcuts under surrender, where the lead r - b stays between -k and m, the two deficits."""

import math

import numpy as np

from lanchester._rules import Rules, length
from lanchester._solvers import DECAY


def totals_that_matter(rules: Rules, red: int, blue: int) -> range:
    """The values of r + b that the battle can reach with a chance that shows in either tail."""
    totals, half, furthest = rules.totals(red, blue), sum(rules.deficits) / 2, max(rules.deficits)
    bias = abs(math.log(rules.alpha / rules.beta)) / 2
    depth = 2 * sum(rules.deficits)
    while depth < length(totals) and (fewest := totals.stop - depth) > 2 * furthest:
        # The lead is a random walk whose steps have log-odds of 2 * (bias +- wobble). It stays in
        # the band with a chance that falls at `rate` a step; the underdog's own chance is at
        # least exp(-4 half (bias + wobble)) / half**2.
        wobble = math.atanh(furthest / fewest)
        rate = math.log(math.cosh(max(0, bias - wobble)) / math.cos(math.pi / (2 * half)))
        if depth * rate >= DECAY + 2 * math.log(half) + 4 * half * (bias + wobble):
            return totals[-depth:]
        depth += depth // 8 + 1
    return totals


def is_too_wide_to_matter(rules: Rules, red: int, blue: int, log_chance: float) -> bool:
    """Whether surrender changes the underdog's chance by less than rounding does.

    Between equal sides a fleet that is k behind recovers with probability at most
    exp(-3 k**2 / 2N), as the book's chapter on surrender proves.
    """
    return rules.equal_sides and 1.5 * min(rules.deficits) ** 2 / (red + blue) > DECAY - log_chance


def series_applies(rules: Rules, red: int, blue: int) -> bool:
    """Whether the fleets are so large that the series below reaches full precision."""
    room = length(rules.totals(red, blue)) - (width := sum(rules.deficits))
    # What the series ignores dies away four times as fast when the rules are symmetric.
    return rules.equal_ships and room >= (2.5 if rules.symmetric else 10) * width**2 + 100


def series_log_probability(rules: Rules, red: int, blue: int) -> float:
    """log p for the underdog red and equal ships: the sum of c_j(d) / (N (N-1) ... (N-j+1)).

    c_0 is the gambler's-ruin chance at the lead d. Each later c_j vanishes at d = -k and d = m,
    and the recurrence gives its second difference in terms of the one before. If k = m it also
    vanishes at d = 0. Stopping there keeps rounding out of the band's slowest mode.
    """
    (k, m), total = rules.deficits, red + blue
    top = 0 if k == m else m
    leads, place = np.arange(1 - k, top), k + red - blue
    term = np.arange(k + top + 1) / (k + m)
    chance = term[place]
    for j in range(60):
        # The constant in c_0 drops out, since it is multiplied by j = 0.
        source = (j * (term[2:] + term[:-2]) + leads * (term[2:] - term[:-2])) / (total - j)
        slopes = np.concatenate([[0], -np.cumsum(source)])
        term = np.concatenate([[0], np.cumsum(slopes - slopes.mean())])
        chance += term[place]
        if np.abs(term).max() * (k + m) < 2e-17:
            break
    return math.log(chance)
