"""What a transition diagram says about each state. Fleets may be symbolic, such as (n + 1, n)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import sympy

from lanchester._game import Game
from lanchester._inputs import pair, shown, whole

State = tuple[Any, Any]

_MAX_STATES = 150
_EXACT_BITS = 20_000  # roughly the longest fraction that is worth working out
_LARGE = 10**6  # stands in for a symbol when we ask whether a battle is over


class Labels(NamedTuple):
    absorbing: bool
    state: State
    chances: tuple[Any, Any]
    red_loses: Any = None  # the weights of the two arrows, if they are drawn
    blue_loses: Any = None


@dataclass(frozen=True)
class Diagram:
    game: Game
    labels: dict[State, Labels]
    start: State

    @property
    def symbols(self) -> set[sympy.Symbol]:
        return set(sympy.Tuple(*self.start).free_symbols)


def successors(state: State) -> tuple[State, State]:
    """The state after red loses a ship, and after blue does."""
    red, blue = state
    return (red - 1, blue), (red, blue - 1)


def diagram(game: Game, start: State, losses: int | None, named: Mapping[State, Any]) -> Diagram:
    if not isinstance(game, Game):
        raise TypeError(f"game must be a Game, such as Game(surrender=3), not {shown(game)}")
    rules, start, given = game._rules, _fleets("start", start), _given(named)
    losses = None if losses is None else whole("losses", losses)

    def sample(state: State) -> State:
        large = _LARGE + max(game.breakpoints)
        red, blue = (ships.subs(dict.fromkeys(ships.free_symbols, large)) for ships in state)
        return red, blue

    def is_over(state: State) -> bool:
        return bool(rules.is_over(*game._start(*sample(state))))

    def weights(state: State) -> tuple[Any, Any]:
        red_fire, blue_fire = rules.alpha * state[0], rules.beta * state[1]
        return blue_fire / (red_fire + blue_fire), red_fire / (red_fire + blue_fire)

    @cache
    def chance(state: State) -> Any:
        red, blue = state
        if state in given:
            return given[state]
        if rules.symmetric and (blue, red) in given:
            return 1 - given[blue, red]
        if state in rounded:
            return rounded[state]
        if rules.symmetric and red == blue:
            return sympy.S.Half
        if is_over(state) or (red.is_number and blue.is_number):
            return sympy.Rational(game.win_probability(*sample(state), exact=True))
        if state not in expanded:
            raise ValueError(f"the chance at {state} is unknown: give it in `named`")
        steps = zip(weights(state), successors(state), strict=True)
        return sympy.cancel(sum(weight * chance(after) for weight, after in steps))

    states, expanded = [start], set()
    for state in states:  # grows as we go
        if not is_over(state) and sum(start) - sum(state) != losses:
            expanded.add(state)
            states += [after for after in successors(state) if after not in states]
        if len(states) > _MAX_STATES:
            raise ValueError(
                f"start={start} makes over {_MAX_STATES} states, too many to draw: limit `losses`, "
                "as in losses=3, or use odds_map or Game.table"
            )
    numeric = [state for state in states if sympy.Tuple(*state).free_symbols == set()]
    rounded = _rounded_chances(game, [state for state in numeric if not is_over(state)])

    def labels(state: State) -> Labels:
        red, blue = chance(state), 1 - chance(state)
        if state not in given and state[::-1] not in given and not blue.is_Number:
            blue = sympy.cancel(blue)
        if red.is_Float:
            blue = sympy.Float(blue)  # or a rounded 0 would pass for an exact one
        arrows = weights(state) if state in expanded else ()
        return Labels(is_over(state), state, (red, blue), *arrows)

    return Diagram(game, {state: labels(state) for state in states}, start)


def _fleets(name: str, value: Any) -> State:
    """Each fleet is a whole number, or an expression in symbols."""
    given = pair(name, value.args if isinstance(value, sympy.Tuple) else value)
    parsed = (sympy.sympify(ships) if isinstance(ships, str) else ships for ships in given)
    red, blue = (
        ships if getattr(ships, "free_symbols", None) else sympy.Integer(whole(name, ships))
        for ships in parsed
    )
    return red, blue


def _given(named: Mapping[State, Any]) -> dict[State, Any]:
    if not isinstance(named, Mapping):
        raise TypeError(f"named must map states to red's chances, not {shown(named)}")
    given = {}
    for state, value in named.items():
        chance = sympy.sympify(value)
        if not isinstance(chance, sympy.Expr) or (
            chance.is_number and not (chance.is_real and 0 <= chance <= 1)
        ):
            raise ValueError(f"named must give a chance or a formula, not {shown(value)}")
        given[_fleets("a state in named", state)] = chance
    return given


def _rounded_chances(game: Game, states: list[State]) -> dict[State, Any]:
    """Red's chances as floats, if exact ones would be slow to find. The first state is largest."""
    if not states:
        return {}
    rules, (red, blue) = game._rules, states[0]
    paths = (red - rules.red_break) * min(blue - rules.blue_break, rules.band)
    if paths * int(rules.alpha * red + rules.beta * blue).bit_length() <= _EXACT_BITS:
        return {}
    reds, blues = zip(*states, strict=True)
    chances = game.win_probability(reds, blues)
    return dict(zip(states, map(sympy.Float, chances), strict=True))
