"""What is printed as certain must be."""

import pickle
from itertools import product
from pathlib import Path

import pytest

from lanchester import Game, blotto


@pytest.mark.parametrize(
    ("outcomes", "shown"),
    [
        (Game().outcomes(30, 10), "1 - 6.205e-9"),  # as `lanchester odds` has it
        (Game().outcomes(30, 10, exact=True), "1 - 6.205e-9"),
        (Game().outcomes(19, 1), "1 - 4.11032e-19"),  # 1/20!
        (Game().outcomes(999, 1, exact=True), "1 - 2.48517e-2568"),  # 1/1000!
        (Game().outcomes(999, 1), "almost 1"),
        (Game().outcomes(1, 999), "almost 0"),
        (Game().simulate(30, 10, trials=100, rng=1), "1 in these trials"),
        (Game().simulate(10, 30, trials=100, rng=1), "0 in these trials"),
        (Game().outcomes(30, 10).given("red"), "1.0"),
        (Game().outcomes(30, 10).given("blue"), "0.0"),
        (Game(surrender=5).outcomes(46, 40), "1.0"),
        (Game().outcomes(5, 0, exact=True), "1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_reds_chance_in_text_and_in_the_table(outcomes, shown):
    assert f"wins with probability {shown}, " in repr(outcomes)
    assert f"wins with probability {shown}." in outcomes._repr_html_()


def test_a_row_of_the_table():
    table = Game(effectiveness=(10**9 - 1, 1)).outcomes(1, 1)._repr_html_()
    assert "<td>red</td><td>1 - 1.0e-9</td>" in table


@pytest.mark.parametrize(
    ("outcomes", "row"),
    [
        (Game(effectiveness=(1000, 1)).simulate(3, 2, 20, rng=1), "1 in these trials"),
        (Game(effectiveness=(1, 10**100), surrender=3).outcomes(5, 5), "almost 1"),
        (Game().outcomes(1, 3), "1.0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_given_winner_is_certain_but_its_survivors_need_not_be(outcomes, row):
    table = outcomes.given("red")._repr_html_()
    assert "wins with probability 1.0." in table and f"<td>red</td><td>{row}</td>" in table


def test_a_given_row_is_certain_just_when_exact_outcomes_have_no_other():
    rules = product([(1, 1), (1, 10**100), (10**100, 1)], [None, 1, 2, 3], [(0, 0), (1, 0), (0, 2)])
    seen = set()
    for (strengths, k, ends), r, b, side in product(rules, (1, 2, 4), (1, 3, 4), ("red", "blue")):
        game = Game(effectiveness=strengths, surrender=k, breakpoints=ends)
        floats, exact = game.outcomes(r, b), game.outcomes(r, b, exact=True)
        if (exact.win_probability if side == "red" else 1 - exact.win_probability) > 1e-307:
            is_certain = "<td>1.0</td>" in floats.given(side)._repr_html_()
            assert is_certain == (len(exact.given(side)) == 1), (game, r, b, side)
            seen.add(is_certain)
    assert seen == {True, False}


def test_older_pickles_keep_their_doubts():
    stored = (Path(__file__).parents[1] / "data" / "fifth_release_outcomes.pickle").read_bytes()
    floats, trials, given = pickle.loads(stored)
    assert "probability almost 1," in repr(floats) and "probability 1.0," in repr(given)
    assert "probability 1 in these trials," in repr(trials)
    assert "<td>1 in these trials</td>" in trials.given("red")._repr_html_()


def test_a_mean_that_rounds_to_every_field():
    assert "wins about 1.0 of 1 field" in repr(blotto.solve(30, 10, fields=1))
