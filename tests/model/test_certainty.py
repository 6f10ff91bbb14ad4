"""What is printed as certain must be."""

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


def test_a_mean_that_rounds_to_every_field():
    assert "wins about 1.0 of 1 field" in repr(blotto.solve(30, 10, fields=1))
