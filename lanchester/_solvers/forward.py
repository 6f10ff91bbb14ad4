"""Follow a battle forwards to its final states, keeping one anti-diagonal in memory.

The same walk carries a probability, split in proportion at each state, or a number of simulated
battles, split by a binomial draw. Battles at one state are interchangeable, so that draw has the
same law as fighting them one at a time.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lanchester._rules import NO_SURRENDER, Rules, length
from lanchester._solvers import band, choose
from lanchester._solvers.sweep import Floats

Finals = dict[tuple[int, int], Any]

_SCALE = 2.0**200  # keeps every probability that a double can hold clear of slow subnormals
_NEGLIGIBLE = 2.0**-900
_ALWAYS_FOLLOWED = 20_000  # losses


def seconds(rules: Rules, red: int, blue: int, simulated: bool) -> float:
    """The nominal cost. The losses of N ships spread over some multiple of sqrt(N) states."""
    steps = _most_losses(rules, red, blue)
    spread, cost = (4, 4e-8) if simulated else (60, 3e-9)
    width = min(rules.width(red, blue), spread * math.sqrt(steps))
    return steps * ((2e-5 if simulated else 1e-5) + cost * width)


def final_states(rules: Rules, red: int, blue: int) -> Finals:
    def split(mass: Floats, red_fire: Floats, blue_fire: Floats) -> tuple[Floats, Floats]:
        share = mass / (red_fire + blue_fire)
        return share * red_fire, share * blue_fire

    finals = _walk(rules, red, blue, np.array([_SCALE]), split, _most_losses(rules, red, blue))
    return {state: chance for state, mass in finals.items() if (chance := mass / _SCALE)}


def simulate(rules: Rules, red: int, blue: int, trials: int, rng: "np.random.Generator") -> Finals:
    def split(counts: Floats, red_fire: Floats, blue_fire: Floats) -> tuple[Floats, Floats]:
        hits = rng.binomial(counts, red_fire / (red_fire + blue_fire))
        return hits, counts - hits

    finals = _walk(rules, red, blue, np.array([trials], dtype=np.int64), split, red + blue)
    return {state: count / trials for state, count in finals.items()}


def _walk(
    rules: Rules,
    red: int,
    blue: int,
    mass: Floats,
    split: Callable[[Floats, Floats, Floats], tuple[Floats, Floats]],
    losses: int,
) -> Finals:
    """mass[i] is at r = low + i on the current anti-diagonal."""
    finals: Finals = {}
    low, root = red, math.sqrt(rules.alpha / rules.beta)
    for total in range(red + blue - 1, red + blue - 1 - losses, -1):
        reds = np.arange(low, low + len(mass), dtype=float)
        hits, misses = split(mass, root * reds, (total + 1 - reds) / root)
        mass = np.zeros(len(reds) + 1, dtype=mass.dtype)
        mass[1:] = hits
        mass[:-1] += misses
        low -= 1

        live_low, live_high = rules.live_reds(total, red, blue)
        i, j = 0, len(mass)
        for end in (0, j - 1):  # only the two new ends can be final
            if mass[end] and not live_low <= low + end < live_high:
                finals[low + end, total - low - end] = mass[end].item()
                mass[end] = 0
        while i < j and mass[i] < _NEGLIGIBLE:
            i += 1
        while i < j and mass[j - 1] < _NEGLIGIBLE:
            j -= 1
        if i == j:
            break
        mass, low = mass[i:j], low + i
    return finals


def _most_losses(rules: Rules, red: int, blue: int) -> int:
    """A number of losses that the battle outlasts with negligible probability."""
    reds, blues = red - rules.red_break, blue - rules.blue_break
    if reds + blues <= _ALWAYS_FOLLOWED:
        return reds + blues
    most = min(reds + blues, reds + _most_blue_losses(rules, red, blue))
    most = min(most, blues + _most_blue_losses(rules.mirrored(), blue, red))
    return min(most, max(_ALWAYS_FOLLOWED, length(band.totals_that_matter(rules, red, blue))))


def _most_blue_losses(rules: Rules, red: int, blue: int) -> int:
    """Red sinks that many ships just if it beats a blue fleet that would break on losing them."""
    losses = 1024
    while blue - losses > rules.blue_break:
        easier = rules._replace(blue_break=blue - losses, deficits=NO_SURRENDER)
        if choose.battle(easier, red, blue, odds=True) < -750:
            return losses
        losses *= 2
    return blue - rules.blue_break
