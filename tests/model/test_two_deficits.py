"""Each side's own deficit, at each shortcut that a shared one could take by symmetry."""

import math
import pickle
from fractions import Fraction

import numpy as np
import oracle
import pytest

from lanchester import Game, blotto
from lanchester._solvers import band, choose


def close(expected, tolerance=1e-12):
    return pytest.approx(expected, rel=tolerance, abs=tolerance)


def by_recurrence(game, red, blue):
    """Forwards over the leads, with no shortcut. For fleets too large for the oracle."""
    k, m = oracle.deficits(game)
    (alpha, beta), (red_break, blue_break) = game.effectiveness, game.breakpoints
    leads = np.arange(-min(k, blue), min(m, red) + 1)
    mass, wins = np.longdouble(leads == red - blue), np.zeros(2, np.longdouble)
    for total in range(red + blue, 0, -1):
        r, b = np.longdouble(total + leads) / 2, np.longdouble(total - leads) / 2
        lost = (r <= red_break) | (b > blue_break) & (leads <= -k)
        won = ~lost & ((b <= blue_break) | (leads >= m))
        wins += mass[won].sum(), mass[lost].sum()
        mass[won | lost] = 0
        share = mass / np.where(won | lost, 1, alpha * r + beta * b)
        mass = np.roll(share * alpha * r, 1) + np.roll(share * beta * b, -1)
    return float(np.log(wins[0] / wins[1]))


# These come from a forward recurrence that was written apart from the package and its tests.
@pytest.mark.parametrize(
    ("red", "blue", "rules", "expected"),
    [
        (4, 3, {"surrender": (3, 2)}, Fraction(443, 560)),
        (5, 4, {"surrender": (2, 4)}, Fraction(84893, 120960)),
        (20, 20, {"surrender": (3, 6)}, 0.409239710930917),
        (20, 20, {"surrender": (3, None)}, 0.402675592629790),
        (1000, 1000, {"surrender": (3, None)}, 0.086528272281203),
        (
            12,
            10,
            {"surrender": (2, 5), "effectiveness": (3, 2), "breakpoints": (2, 1)},
            0.904759717517111,
        ),
    ],
)
def test_reference_values(red, blue, rules, expected):
    game = Game(**rules)
    assert game.win_probability(red, blue) == close(expected, 1e-14)
    assert game.table(red, blue)[red, blue] == close(expected, 1e-14)
    assert game.outcomes(red, blue).win_probability == close(expected, 1e-14)
    assert by_recurrence(game, red, blue) == close(math.log(expected / (1 - expected)))
    if isinstance(expected, Fraction):
        assert game.win_probability(red, blue, exact=True) == expected


def test_equal_deficits_are_one():
    for pair, one in [((3, 3), 3), ([3.0, np.int8(3)], 3), ((None, None), None)]:
        assert {Game(surrender=pair)} == {Game(surrender=one)}
        assert repr(Game(surrender=pair)).startswith(f"Game(surrender={one}, ")
    game = Game(surrender=[3, None])
    outcomes = pickle.loads(pickle.dumps(game.outcomes(9, 9)))
    assert pickle.loads(pickle.dumps(game)).surrender == (3, None)
    assert repr(outcomes.given("red")) == repr(game.outcomes(9, 9).given("red"))


@pytest.mark.parametrize("pair", [(2, 5), (3, None), (None, 1), (60, 7)])
@pytest.mark.parametrize("ships", [100, 101])
def test_level_fleets_and_the_mirrored_table_on_both_sides_of_the_small_table(pair, ships):
    game, expected = Game(surrender=pair), by_recurrence(Game(surrender=pair), ships, ships)
    chance = 1 / (1 + math.exp(-expected))
    assert game.log_odds(ships, ships) == close(expected)
    assert game.log_odds(*np.ogrid[1 : ships + 1, 1 : ships + 1])[-1, -1] == close(expected)
    assert game.table(ships, ships)[-1, -1] == close(chance)
    assert game.win_probability(ships, ships, exact=True) == close(chance)


@pytest.mark.parametrize("breakpoints", [(0, 0), (40, 5)])
@pytest.mark.parametrize("pair", [(1, 2), (2, 5), (7, 6), (1, 24), (19, 2)])
def test_both_sides_of_the_switch_to_the_series(pair, breakpoints):
    game = Game(surrender=pair, breakpoints=breakpoints)
    for lead in {1 - pair[0], 0, pair[1] - 1}:
        sizes = range(101, 10**5)
        first = next(n for n in sizes if band.series_applies(game._rules, n + lead, n))
        for blue in first - 1, first:
            assert game.log_odds(blue + lead, blue) == close(by_recurrence(game, blue + lead, blue))


@pytest.mark.parametrize("strength", [1.001, 0.9, 3, 1e-6])
@pytest.mark.parametrize(
    ("pair", "lead"), [((2, 9), 8), ((2, 9), -1), ((13, 1), 0), ((13, 1), -12)]
)
def test_the_far_end_of_the_battle_may_be_ignored(strength, pair, lead):
    game, blue = Game(surrender=pair, effectiveness=(strength, 1)), 1500
    assert band.totals_that_matter(game._rules, blue + lead, blue).start > 100
    assert game.log_odds(blue + lead, blue) == close(by_recurrence(game, blue + lead, blue))


@pytest.mark.parametrize("deficit", [45, 150, 200, 225, 250, 300])
@pytest.mark.parametrize("other", [None, 400])
def test_both_sides_of_being_too_wide_to_matter(deficit, other):
    for pair in (deficit, other), (other, deficit):
        game = Game(surrender=pair)
        assert game.log_odds(960, 1000) == close(by_recurrence(game, 960, 1000))


def test_two_deficits_that_are_too_wide_to_matter_cost_nothing():
    assert Game(surrender=(10**6, None)).log_odds(10**9, 10**9 - 9) == Game().log_odds(
        10**9, 10**9 - 9
    )


@pytest.mark.parametrize("pair", [(4, None), (None, 4), (4, 300), (300, 4)])
@pytest.mark.parametrize("few", [3, 4, 5, 6])
def test_both_sides_of_a_breakpoint_always_coming_first(pair, few):
    game = Game(surrender=pair, effectiveness=(1, 900))
    if oracle.winner(game, 110, few) is None:
        assert game.win_probability(110, few, exact=True) == oracle.chances(game, 110, few)[0]
        assert game.log_odds(110, few) == close(oracle.log_odds(game, 110, few))


def test_a_long_row_shares_one_sweep():
    game, reds = Game(surrender=(3, None)), np.arange(490, 2000)
    log_odds = game.log_odds(reds, 500)
    assert log_odds[7] == -np.inf
    assert log_odds[8::400] == close([by_recurrence(game, red, 500) for red in reds[8::400]])


@pytest.mark.parametrize(("k", "m"), [(2, 4), (250, 1), (1, 250), (249, 250), (100, 7)])
def test_huge_fleets_follow_the_expansion(k, m):
    for blue in 10**9, 10**12 - 250:
        for d in 1 - k, 0, m - 1:
            ships = 2 * blue + d
            expected = (d + k) / (k + m) * (1 + (m - d) * (d + m - k) / (3 * ships))
            found = Game(surrender=(k, m)).win_probability(blue + d, blue)
            assert found == pytest.approx(expected, rel=((k + m) ** 2 / ships) ** 2 + 1e-15)
    assert Game(surrender=(k, m)).red_needed(10**9, 1) == 10**9 + m


def test_huge_outcomes_give_the_win_probability():
    game = Game(surrender=(2, 9))
    assert game.outcomes(10**9, 10**9).win_probability == close(game.win_probability(10**9, 10**9))


@pytest.mark.parametrize("pair", [(3, None), (None, 250), (50_000, 3)])
def test_the_stated_limit_is_accepted(pair):
    assert choose.seconds(Game(surrender=pair)._rules, 69_000, 69_000) < 30


def test_one_field_of_blotto_is_one_battle():
    game = Game(surrender=(2, 4))
    assert blotto.solve(5, 4, fields=1, game=game).value == close(84893 / 120960, 1e-8)
