"""The README's limits hold where an index has 32 bits. This machine gives the expected values."""

import json

import pytest

pytestmark = [pytest.mark.live, pytest.mark.xdist_group("limits")]

# Both machines run this, which puts any answer or refusal in a form to compare.
ANSWER = """
import hashlib, json
from fractions import Fraction
import numpy as np
from lanchester import Game, Outcomes

def plain(value):
    if isinstance(value, Outcomes):
        return [len(value), *plain([*value.items()][:: len(value) // 50 + 1])]
    if isinstance(value, np.ndarray):
        return [*value.shape, *plain(value.ravel()[:: value.size // 50 + 1].tolist())]
    if isinstance(value, list | tuple):
        return [part for item in value for part in plain(item)]
    if isinstance(value, Fraction):
        return [hashlib.sha256(f"{value.numerator:x}/{value.denominator:x}".encode()).hexdigest()]
    return [value]

def answer(call):
    try:
        return json.dumps(plain(eval(call)))
    except ValueError as refusal:
        return json.dumps([str(refusal)])
"""
RULES = [
    "",
    "surrender=3",
    "surrender=250",
    "surrender=(2, 250)",
    "surrender=(3, None)",
    "effectiveness=(3, 2)",
    "effectiveness=(1.00001, 1), surrender=5",
    "breakpoints=(2**30, 2**30 + 5)",
    "breakpoints=(2**30 - 3, 2**30 - 4), surrender=2",
]
AT_THE_LIMITS = [
    "win_probability(10**12, 10**12 - 1)",
    "win_probability([2**31 - 1, 2**31, 2**32 + 1], [[2**31 + 1], [2**32]])",
    "log_odds([10**12, 10**12, 2 * 10**9, 3], [10**12 - 10**6, 7, 2 * 10**9 + 1, 10**12])",
    "log_odds(np.array([2**31 - 1], np.int32), np.array([2**31 - 2], np.int32))",
    "log_odds(range(2**31 - 2, 2**31 + 2), 2.0**31)",
    "win_probability(10**12 + 1, 1)",
    "win_probability(10**10, 10**10 + 1, exact=True)",
    "table(10**10, 10**10)",
]
CALLS = [
    *(f"Game({rules}).{call}" for rules in RULES for call in AT_THE_LIMITS),
    "Game().red_needed([10, 2**31, 10**12 - 10**7], [[0.05], [0.95]])",
    "Game(effectiveness=(3, 2)).red_needed(10**12, 0.99)",
    "Game(surrender=3).red_needed(10**11, 0.6)",
    "Game(breakpoints=(10**10, 10**9)).red_needed(10**11, 0.95)",
    "Game(surrender=5).win_probability(10**11 + 1, 10**11)",
    "Game(surrender=3).outcomes(10**10, 10**10 - 1)",
    "Game(surrender=3).outcomes(10**12, 10**12).given('red').mean_survivors",
    "Game(breakpoints=(10**12 - 9, 10**12 - 8)).outcomes(10**12, 10**12, exact=True)",
    "Game(breakpoints=(10**12 - 9, 10**12 - 8)).simulate(10**12, 10**12, 1000, rng=1)",
    "Game(surrender=3).simulate(10**12, 10**12 - 1, 10**6, rng=1)",
    "Game().simulate(5, 4, 10**15, rng=1)",
    "Game().outcomes(10**10, 10**10)",
    "Game().outcomes(10**10, 3)",
    "Game().outcomes(5000, 5000).mean_survivors",
    "Game().win_probability(1000, 999, exact=True)",
    "Game(effectiveness=(10**100, 1)).log_odds(5, 10**12)",
    "Game().table(300, 300)",
]


def in_the_browser(cell, call):
    result = cell.run(f"{ANSWER}\nprint(answer({call!r}))")
    assert result.startswith("["), result
    return json.loads(result)


def test_the_browser_is_narrow_and_gives_the_known_values(cell):
    assert in_the_browser(cell, "np.dtype(np.intp).itemsize") == [4]
    _, large, _ = in_the_browser(cell, "Game().win_probability([10**10, 5], [10**10 - 10**5, 3])")
    assert round(large, 7) == 0.8896649
    assert in_the_browser(cell, "Game().red_needed(10**11, 0.95)") == [100000424700]
    # So large a battle is a gambler's ruin: a lead of 1 in k is worth 1/2 + 1/2k.
    for call, chance in {
        "Game(surrender=3).outcomes(10**10, 10**10 - 1).win_probability": 2 / 3,
        "Game(surrender=5).win_probability(10**11 + 1, 10**11)": 3 / 5,
    }.items():
        assert in_the_browser(cell, call) == [pytest.approx(chance, abs=1e-9)]


@pytest.mark.parametrize("call", CALLS)
def test_the_browser_answers_or_refuses_as_this_machine_does(cell, call):
    exec(ANSWER, here := {})
    expected = [  # the accuracy in docs/performance.md; whole numbers and fractions are exact
        pytest.approx(part, rel=1e-12, abs=1e-12, nan_ok=True) if isinstance(part, float) else part
        for part in json.loads(here["answer"](call))
    ]
    assert in_the_browser(cell, call) == expected
