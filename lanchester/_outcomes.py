"""The distribution of a battle's final state."""

import copy
import math
import sys
from collections.abc import Container, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, Self, TypeVar, cast

from lanchester._display import ROWS_SHOWN, html_table, short
from lanchester._inputs import shown
from lanchester._rules import Rules

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from typing_extensions import TypeVar as DefaultTypeVar  # a bare Outcomes stays a type

    Chance = DefaultTypeVar("Chance", bound=float | Fraction, default=Any)
else:
    Chance = TypeVar("Chance")

_Gaps = Literal["underflow", "sampling", None]  # why states that can happen may be missing


class Outcomes(Mapping[tuple[int, int], Chance]):
    """A read-only mapping from each final ``(red, blue)`` to its probability.

    :meth:`Game.outcomes` and :meth:`Game.simulate` make these. The states run from red's worst
    defeat to its best victory, and those of probability zero are left out.

    >>> from lanchester import Game
    >>> outcomes = Game().outcomes(2, 1, exact=True)
    >>> dict(outcomes)
    {(0, 1): Fraction(1, 6), (1, 0): Fraction(1, 6), (2, 0): Fraction(2, 3)}
    >>> outcomes.mean_survivors
    (Fraction(3, 2), Fraction(1, 6))
    """

    def __init__(
        self, chances: Mapping[tuple[int, int], Chance], rules: Rules, _gaps: _Gaps = None
    ) -> None:
        def margin(state: tuple[int, int]) -> int:
            return -state[1] if rules.red_has_lost(*state) else state[0]

        self._chances = {state: chances[state] for state in sorted(chances, key=margin)}
        self._red_wins = {state for state in chances if rules.blue_has_lost(*state)}
        self._exact = isinstance(next(iter(chances.values())), Fraction)
        self._rules = rules
        self._gaps = _gaps
        self._winner_is_given = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Older pickles lack the last three attributes, and may name their gaps in words.

        Their rules have one deficit, for both sides.
        """
        gaps = {"almost {}": "underflow", "{} in these trials": "sampling"}
        self.__dict__.update(_rules=Rules(), _winner_is_given=False)
        self.__dict__.update({"_gaps": gaps.get(state.get("_hedge", ""))} | state)
        if isinstance(shared := self._rules.deficits, int):
            self._rules = self._rules._replace(deficits=(shared, shared))

    def __getitem__(self, state: tuple[int, int]) -> Chance:
        return self._chances[state]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._chances)

    def __len__(self) -> int:
        return len(self._chances)

    @property
    def win_probability(self) -> Chance:
        """The total probability of the states in which red has won."""
        # Dividing by the total keeps rounding from carrying the result past 1.
        won = self._sum(self[state] for state in self._red_wins)
        return cast(Chance, won / self._sum(self.values()))

    @property
    def mean_survivors(self) -> tuple[Chance, Chance]:
        """The mean numbers of red and of blue ships afloat at the end, over all battles."""
        return (
            self._sum(red * chance for (red, _), chance in self.items()),
            self._sum(blue * chance for (_, blue), chance in self.items()),
        )

    def given(self, winner: Literal["red", "blue"]) -> Self:
        """The outcomes conditional on that side's win. Exact outcomes stay exact.

        Raises ``ValueError`` if that side's chance is zero, or has underflowed (below 2.2e-308).

        >>> from lanchester import Game
        >>> outcomes = Game(breakpoints=(5, 4)).outcomes(10, 8)
        >>> round(outcomes.given("red").mean_survivors[0], 2)
        8.18
        >>> dict(Game().outcomes(2, 1, exact=True).given("red"))
        {(1, 0): Fraction(1, 5), (2, 0): Fraction(4, 5)}
        """
        if not isinstance(winner, str) or winner not in ("red", "blue"):
            raise ValueError(f'winner must be "red" or "blue", not {shown(winner)}')
        red = winner == "red"
        wins = {state: p for state, p in self.items() if (state in self._red_wins) == red}
        total = self._sum(wins.values())
        if self._exact and not total:
            raise ValueError(f"cannot condition on a {winner} win: its chance is zero")
        # Underflow moves each term by 2**-1075 at most, which is mere rounding in a normal total.
        if not self._exact and total < sys.float_info.min:
            cause = "has underflowed" if total else "is zero, or has underflowed"
            raise ValueError(
                f"cannot condition on a {winner} win: its chance in these outcomes {cause}. "
                f"If {winner} can win, use outcomes(..., exact=True), or simulate more trials"
            )
        conditional = copy.copy(self)
        conditional._chances = {state: chance / total for state, chance in wins.items()}
        conditional._red_wins = self._red_wins & wins.keys()
        conditional._winner_is_given = True
        if self._gaps == "underflow" and not any(self._could_spare_a_ship(*win) for win in wins):
            conditional._gaps = None  # there is no other way to win
        return conditional

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the winner's survivors, blue's to the left and red's, hatched, to the right.

        Needs Matplotlib. Draws on ``ax``, or on a new figure, and returns the axes.
        """
        from lanchester.figures._survivors import plot_survivors

        red = {state[0]: float(p) for state, p in self.items() if state in self._red_wins}
        blue = {state[1]: float(p) for state, p in self.items() if state not in self._red_wins}
        return plot_survivors(red, blue, ax)

    def _could_spare_a_ship(self, red: int, blue: int) -> bool:
        """Whether the winner could have lost one more, just before its last hit."""
        if (red, blue) in self._red_wins:
            return not self._rules.red_has_lost(red - 1, blue + 1)
        return not self._rules.blue_has_lost(red + 1, blue - 1)

    def _sum(self, terms: Iterable[Any]) -> Any:
        return sum(terms, Fraction(0)) if self._exact else math.fsum(terms)

    def _shown(self, chance: Any, states: Container[tuple[int, int]]) -> str:
        """The chance of these states. Rounding must not make a certainty of it."""
        if (text := short(chance)) not in ("0.0", "1.0"):
            return text
        rest = self._sum(p for state, p in self.items() if state not in states)
        if chance and rest and (self._exact or rest >= sys.float_info.min):
            return f"1 - {short(rest)}"
        if self._gaps == "sampling":
            return f"{round(chance)} in these trials"
        return f"almost {round(chance)}" if self._gaps == "underflow" else text

    def _shown_win(self) -> str:
        chance = self.win_probability
        return short(chance) if self._winner_is_given else self._shown(chance, self._red_wins)

    def __repr__(self) -> str:
        red, blue = map(float, self.mean_survivors)
        return (
            f"<Outcomes: {len(self):,} final states, red wins with probability "
            f"{self._shown_win()}, mean survivors ({red:.3f}, {blue:.3f})>"
        )

    def _repr_html_(self) -> str:
        likeliest = set(
            sorted(self, key=lambda state: -float(f"{float(self[state]):.9e}"))[:ROWS_SHOWN]
        )
        rows = []
        for state in (state for state in self if state in likeliest):
            winner = "red" if state in self._red_wins else "blue"
            chance = self._shown(self[state], [state])
            rows.append((f"{state[0]:,}", f"{state[1]:,}", winner, chance))
        caption = f"Red wins with probability {self._shown_win()}."
        if len(self) > ROWS_SHOWN:
            caption += f" These are the {ROWS_SHOWN} likeliest of {len(self):,} final states."
        return html_table(caption, ["Red left", "Blue left", "Winner", "Probability"], rows)
