"""`lanchester odds`: both sides' chances in one battle."""

import json
import math
import re
import sys
from argparse import ArgumentParser, Namespace
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any

from lanchester import _inputs as inputs
from lanchester._display import arithmetic, significant
from lanchester._game import Game

SUMMARY = "Print both sides' chances in one battle."

_DECIMAL = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,4})?"
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:_\d{3})+)"
_EXPONENT_ONLY = -1e10  # log-odds below this do not fix the leading digit of a chance


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("red", metavar="RED", help="red's ships, such as 40, 1,000 or 1e6")
    add("blue", metavar="BLUE", help="blue's ships")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--surrender", metavar="K", help="a side that falls K ships behind gives up")
    either(
        "--deficits",
        nargs=2,
        metavar=("R", "B"),
        help="red gives up at R ships behind, and blue at B; either may be never",
    )
    add(
        "--effectiveness",
        nargs=2,
        metavar=("A", "B"),
        default=("1", "1"),
        help="the quality of a red ship and of a blue one, such as 1.5 or 3/2",
    )
    add(
        "--breakpoints",
        nargs=2,
        metavar=("R", "B"),
        default=("0", "0"),
        help="red has lost with R ships left, and blue with B",
    )
    add("--exact", action="store_true", help="give the chances as fractions too")
    add("--json", action="store_true", help="print one JSON object")


def run(arguments: Namespace) -> None:
    red, blue = _ships("red", arguments.red), _ships("blue", arguments.blue)
    alpha, beta = map(_effectiveness, arguments.effectiveness)
    red_break, blue_break = (_ships("breakpoints", text) for text in arguments.breakpoints)
    rule: Any = None if arguments.surrender is None else _ships("surrender", arguments.surrender)
    deficits = {}
    if arguments.deficits:
        rule = tuple(map(_deficit, ("red", "blue"), arguments.deficits))
        deficits = {"red": rule[0], "blue": rule[1]}
    game = Game(surrender=rule, effectiveness=(alpha, beta), breakpoints=(red_break, blue_break))

    log_odds, exact = game.log_odds(red, blue), None
    if arguments.exact:
        sys.set_int_max_str_digits(0)
        try:
            exact = game.win_probability(red, blue, exact=True)
        except ValueError as error:
            raise ValueError(str(error).replace("with exact=False", "without --exact")) from None

    if arguments.json:
        print(_as_json(game.win_probability(red, blue), log_odds, exact, deficits))
        return
    for side, sign in [("red wins: ", 1), ("blue wins:", -1)]:
        fraction = "" if exact is None else f"  (exactly {exact if sign > 0 else 1 - exact})"
        print(side, _chance(sign * log_odds) + fraction)
    for side, behind in deficits.items():
        print(side, f"gives up at {behind:,} behind" if behind else "never gives up")
    if math.isinf(log_odds):
        loser, spare = ("blue", blue - blue_break) if log_odds > 0 else ("red", red - red_break)
        fate = f"surrendered, at {abs(red - blue):,} behind" if spare > 0 else "lost"
        print(f"The battle is over before it starts: {loser} has already {fate}.")


def _ships(name: str, text: str, least: int = 0) -> int:
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
        raise ValueError(f"{name} is ambiguous as {text!r}: write it without the point")
    if not re.fullmatch(f"{_DECIMAL}|{_GROUPED}", text):
        raise ValueError(f"{name} must be a whole number such as 40, 1,000 or 1e6, not {text!r}")
    return inputs.whole(name, _Typed(text.replace(",", "")), least)


def _deficit(side: str, text: str) -> int | None:
    name = f"{side}'s surrender deficit"
    if text.isalpha() and text.lower() != "never":
        raise ValueError(f"{name} must be a whole number or never, not {text!r}")
    return None if text.isalpha() else _ships(name, text, least=1)


def _effectiveness(text: str) -> Any:
    if "," in text:  # 1,500 could be one and a half
        raise ValueError(f"effectiveness is ambiguous as {text!r}: write it without the comma")
    if re.fullmatch(_DECIMAL, text):
        return _Typed(text)
    if not re.fullmatch(f"{_DECIMAL}/{_DECIMAL}", text):
        raise ValueError(f"effectiveness must be a number such as 1.5 or 3/2, not {text!r}")
    top, bottom = (inputs.rational("effectiveness", _Typed(part)) for part in text.split("/"))
    if top * bottom <= 0:
        raise ValueError(f"effectiveness must be positive and finite, not {text!r}")
    return Fraction(top, bottom)


class _Typed(Decimal):
    """A number that error messages show plainly."""

    def __repr__(self) -> str:
        return str(self)


def _as_json(chance: float, log_odds: float, exact: Fraction | None, deficits: Any) -> str:
    """Written field by field, since a JSON number can be too small for a double."""
    fields = {
        "win_probability": repr(chance),
        "log_odds": repr(log_odds) if math.isfinite(log_odds) else "null",  # JSON has no infinity
    }
    if chance < sys.float_info.min and math.isfinite(log_odds):
        power = f"1e{round(log_odds / math.log(10))}"
        fields["win_probability"] = power if log_odds < _EXPONENT_ONLY else _chance(log_odds)
    if exact is not None:
        fields["exact"] = f'"{exact}"'
    if deficits:
        fields["deficits"] = json.dumps(deficits)
    return "{" + ", ".join(f'"{name}": {text}' for name, text in fields.items()) + "}"


def _chance(log_odds: float) -> str:
    """Only as many digits as the log-odds support, and never a false 0 or 1."""
    if math.isinf(log_odds):
        return str(int(log_odds > 0))
    if log_odds > 13:
        return f"1 - {_chance(-log_odds)}"
    if log_odds < _EXPONENT_ONLY:
        return f"10^({log_odds / math.log(10):.9e})"
    digits = min(6, 11 - int(math.log10(max(1, -log_odds))))
    with localcontext(arithmetic(30)):
        return significant(1 / (1 + Decimal(-log_odds).exp()), digits)
