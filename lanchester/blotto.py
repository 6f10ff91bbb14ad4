"""Divide two fleets among several fields: a Colonel Blotto game whose battles are random."""

from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lanchester import _inputs as inputs
from lanchester._display import ROWS_SHOWN, html_table, short
from lanchester._game import Game
from lanchester._inputs import Number
from lanchester._solvers import allow_underflow

__all__ = ["Solution", "solve"]

_MAX_SIZE = 60_000
_MAX_FIELDS = 100
_NOISE = 1e-10  # flows below this are the solver's rounding


@dataclass(frozen=True)
class Solution:
    """An equilibrium. An allocation is a tuple with the ships sent to each field."""

    #: Red's expected number of fields won.
    value: float
    #: Red's optimal mixture, from allocation to probability, likeliest first.
    red: dict[tuple[int, ...], float]
    #: Blue's optimal mixture, in the same form.
    blue: dict[tuple[int, ...], float]

    def __repr__(self) -> str:
        return f"<Solution: red wins {self._score()}; {self._mixtures()}>"

    def _repr_html_(self) -> str:
        sides = (
            [(str(allocation), short(chance)) for allocation, chance in mixture.items()]
            for mixture in (self.red, self.blue)
        )
        pairs = islice(zip_longest(*sides, fillvalue=("", "")), ROWS_SHOWN)
        caption = f"Red wins {self._score()}; {self._mixtures()}."
        if max(len(self.red), len(self.blue)) > ROWS_SHOWN:
            caption += f" At most the {ROWS_SHOWN} likeliest of each are shown."
        headings = ["Red sends", "Probability", "Blue sends", "Probability"]
        return html_table(caption, headings, [red + blue for red, blue in pairs])

    def _score(self) -> str:
        fields = len(next(iter(self.red), ()))
        about = "about " if round(self.value, 5) in (0, fields) else ""  # it may be no certainty
        return f"{about}{short(self.value)} of {_counted(fields, 'field')} on average"

    def _mixtures(self) -> str:
        return f"red uses {_counted(len(self.red), 'allocation')}, and blue {len(self.blue):,}"


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@allow_underflow
def solve(red: Number, blue: Number, fields: Number, game: Game = Game()) -> Solution:
    """Solve the zero-sum game in which both sides divide all their ships, in secret.

    Each field is a separate battle under ``game``, and red scores the number that it wins.
    A field on which both sides have lost from the start, such as an empty one, counts a half.
    The mixtures are optimal as they stand, with no shuffling of fields, but are seldom unique.

    The size ``fields * ((red + 1)**2 + (blue + 1)**2)`` may be 60,000 at most, and ``fields`` 100.

    >>> from lanchester import blotto
    >>> round(blotto.solve(6, 5, fields=3).value, 6)
    1.735078
    """
    from scipy import sparse  # slow to import, so not at the top
    from scipy.optimize import linprog

    red, blue = inputs.whole("red", red), inputs.whole("blue", blue)
    fields = inputs.whole("fields", fields, least=1, most=_MAX_FIELDS)
    if not isinstance(game, Game):
        raise TypeError(f"game must be a Game, not {inputs.shown(game)}")
    if (size := fields * ((red + 1) ** 2 + (blue + 1) ** 2)) > _MAX_SIZE:
        raise ValueError(
            f"red={red:,} and blue={blue:,} on fields={fields} is past the size limit: "
            f"fields * ((red + 1)**2 + (blue + 1)**2) is {size:,}, over {_MAX_SIZE:,}; "
            "use fewer fields, or count in squadrons"
        )
    ours, theirs = _Network(red, fields), _Network(blue, fields)
    one_field = sparse.coo_array(np.nan_to_num(game.table(red, blue), nan=0.5).T)
    payoff = sparse.block_diag([one_field] * fields)

    # The unknowns are red's flow on each edge; its chance of each (field, ships sent); blue's
    # cost of each (field, ships sent); and the least cost of blue's paths to each of its nodes.
    matrix = sparse.block_array(
        [
            [ours.incidence, None, None, None],
            [ours.marginals, -sparse.eye_array(payoff.shape[1]), None, None],
            [None, payoff, -sparse.eye_array(payoff.shape[0]), None],
            [None, None, -theirs.marginals.T, theirs.incidence.T],
        ],
        format="csr",
    )
    edges, equalities = len(ours.edges), matrix.shape[0] - len(theirs.edges)
    free = matrix.shape[1] - edges
    result = linprog(
        np.concatenate([np.zeros(matrix.shape[1] - len(theirs.demand)), -theirs.demand]),
        A_eq=matrix[:equalities],
        b_eq=np.concatenate([ours.demand, np.zeros(equalities - len(ours.demand))]),
        A_ub=matrix[equalities:],
        b_ub=np.zeros(len(theirs.edges)),
        bounds=[(0, None)] * edges + [(None, None)] * free,
        method="highs-ipm",
        options={"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9},
    )
    if not result.success:
        raise RuntimeError(f"the linear program was not solved: {result.message}")
    # The multipliers of the shortest-path constraints are blue's own optimal flow.
    blue_flow = -result.ineqlin.marginals
    return Solution(0.0 - result.fun, ours.mixture(result.x[:edges]), theirs.mixture(blue_flow))


class _Network:
    """Allocations as paths from (0, 0) to (fields, ships), through nodes (field, ships used)."""

    def __init__(self, ships: int, fields: int) -> None:
        self.fields = fields
        self.edges = np.array(
            [
                (field, used, sent)
                for field in range(fields)
                for used in range(ships + 1 if field else 1)
                for sent in range(0 if field < fields - 1 else ships - used, ships - used + 1)
            ]
        )
        field, used, sent = self.edges.T
        tails, heads = field * (ships + 1) + used, (field + 1) * (ships + 1) + used + sent
        nodes = np.unique(heads)  # leaves out the source, whose balance follows from the rest
        size = (fields + 1) * (ships + 1)
        self.incidence = (_indicator(heads, size) - _indicator(tails, size))[nodes]
        self.demand = (nodes == size - 1).astype(float)
        self.marginals = _indicator(field * (ships + 1) + sent, fields * (ships + 1))

    def mixture(self, flow: NDArray[np.float64]) -> dict[tuple[int, ...], float]:
        """Peel paths off a unit flow, widest first, until only rounding is left."""
        carrying = np.flatnonzero(flow > _NOISE)
        left = dict(zip(map(tuple, self.edges[carrying].tolist()), flow[carrying], strict=True))
        paths: dict[tuple[int, ...], float] = {}
        while True:
            widest: dict[tuple[int, int], tuple[float, list[Any]]] = {(0, 0): (np.inf, [])}
            for (field, used, sent), amount in left.items():  # in order of field
                if (field, used) in widest and amount > _NOISE:
                    width, path = widest[field, used]
                    longer = (min(width, amount), [*path, (field, used, sent)])
                    head = (field + 1, used + sent)
                    widest[head] = max(widest.get(head, longer), longer)
            if max(widest)[0] < self.fields:
                total = sum(paths.values())
                return {allocation: float(width / total) for allocation, width in paths.items()}
            width, path = widest[max(widest)]
            paths[tuple(sent for *_, sent in path)] = width
            for edge in path:
                left[edge] -= width


def _indicator(rows: NDArray[np.int64], size: int) -> Any:
    """The matrix whose column j has a single 1, in rows[j]."""
    from scipy import sparse

    columns = np.arange(len(rows))
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(size, len(rows)))
