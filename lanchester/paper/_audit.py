"""Hold a printed diagram, and our redrawing of it, against the model's exact numbers."""

from typing import Any

import sympy

from lanchester._game import Game
from lanchester.checks import corrected, reproduced
from lanchester.figures._diagram import Diagram, Labels, State, successors
from lanchester.figures._tex import tex
from lanchester.paper._printed import printed_diagram

_SIZES = range(4, 13)  # the values of n at which a symbolic label is tried


def audit(figure: int, drawn: Diagram, slips: int = 0) -> None:
    """Give a verdict on each label and dot of the paper's diagram with this number.

    ``drawn`` is what ``figures.lattice`` returned. It supplies the corrections, and is held to
    the same test. Symbolic labels are tried at ``n`` from 4 to 12. ``slips`` is the number of
    printed labels that must fail, so that a typo of ours is not blamed on the paper.
    """
    (n,) = drawn.symbols or {sympy.Symbol("n")}
    printed = printed_diagram(figure, n)
    if missing := [place for place in printed if place not in drawn.labels]:
        raise ValueError(f"the drawing is not Figure {figure}: it lacks the state {missing[0]}")
    theirs, ours = _verdicts(printed, drawn.game, n), _verdicts(drawn.labels, drawn.game, n)
    wrong = [key for key, holds in theirs.items() if not holds]
    if len(wrong) != slips:
        raise AssertionError(f"Figure {figure} has {len(wrong)} slips, not {slips}: {wrong}")
    for place, kind in wrong:
        before, after = _contrast(kind, *(getattr(d[place], kind) for d in (printed, drawn.labels)))
        corrected(
            f"Figure {figure}",
            f"{after}.",
            reads=f"{before}{_position(place, kind, printed)}.",
            printed=theirs[place, kind],
            mended=ours[place, kind],
        )
    right = f"The other {len(theirs) - slips}" if slips else f"All {len(theirs)}"
    reproduced(f"Figure {figure}", f"{right} labels and dots agree with the model.", ours.values())


def _verdicts(labels: dict[State, Labels], game: Game, n: Any) -> dict[tuple[State, str], bool]:
    def p(red: Any, blue: Any) -> Any:
        return sympy.Rational(game.win_probability(red, blue, exact=True))

    # A letter such as y stands for red's chance at the state where it appears alone.
    # x(n) does too, and so fixes the meaning of x(n + 1).
    homes = {sympy.S(label.chances[0]): place for place, label in labels.items()}
    x, win = sympy.Function("x"), sympy.Function("p")
    letters = {s: win(*place) for s, place in homes.items() if s.is_Symbol}

    def at(value: Any, size: int) -> Any:
        value = sympy.Tuple(value).replace(x, lambda m: win(*homes[x(n)]).subs(n, m))
        return value.xreplace(letters).xreplace({n: size}).replace(win, p)[0]

    def truth(red: Any, blue: Any) -> Labels:
        alpha, beta = game._rules.alpha, game._rules.beta
        chance, hit = p(red, blue), alpha * red / (alpha * red + beta * blue)
        return Labels(chance in (0, 1), (red, blue), (chance, 1 - chance), 1 - hit, hit)

    verdicts: dict[tuple[State, str], bool] = {}
    for place, label in labels.items():
        for size in _SIZES if sympy.Tuple(*place).has(n) else _SIZES[:1]:
            expected = truth(*at(place, size))
            for kind, value, wanted in zip(Labels._fields, label, expected, strict=True):
                if value is not None:
                    holds = bool(at(value, size) == wanted)
                    verdicts[place, kind] = verdicts.get((place, kind), True) and holds
    return verdicts


def _contrast(kind: str, before: Any, after: Any) -> tuple[str, str]:
    """A label as printed and as drawn. Where red's chance is right, only blue's is given."""
    if kind == "chances" and before[0] == after[0]:
        return f"Blue's chance ${_inline(before[1])}$", f"Blue's chance ${_inline(after[1])}$"
    return _shown(kind, before), _shown(kind, after)


def _shown(kind: str, value: Any) -> str:
    if kind == "absorbing":
        return "A large dot" if value else "A small dot"
    if kind == "state":
        return f"The state ${_state(value)}$"
    if kind == "chances":
        return "Chances ${}$ and ${}$".format(*map(_inline, value))
    return f"Weight ${_inline(value)}$"


def _position(place: State, kind: str, printed: dict[State, Labels]) -> str:
    """The words by which a reader finds the label in the paper's diagram."""
    if kind == "state":
        return ", for a second time" if printed[place].state in printed else ""
    if kind.endswith("loses"):
        after = successors(place)[kind == "blue_loses"]
        return rf" on the arrow ${_state(place)} \to {_state(after)}$"
    return f" at ${_state(place)}$"


def _state(state: State) -> str:
    return "({}, {})".format(*map(tex, state))


def _inline(value: Any) -> str:
    return str(value) if sympy.S(value).is_Rational else tex(value)
