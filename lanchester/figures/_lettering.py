"""The words on a transition diagram: fractions while they are short, and otherwise decimals."""

from typing import Any
from weakref import WeakKeyDictionary

from matplotlib.offsetbox import HPacker, TextArea, VPacker
from matplotlib.transforms import Bbox

from lanchester.figures._diagram import Diagram, Labels
from lanchester.figures._style import BLUE, FONTS, INK, RED, TEAL
from lanchester.figures._tex import tex

_LONG = 100_000  # a denominator
_SIZE, _SYMBOL_SIZE = 11, 12
_BOXES: WeakKeyDictionary[Any, dict[Any, Bbox]] = WeakKeyDictionary()  # by renderer


class _Piece(TextArea):
    """A line of text measured once: nested packers would measure it dozens of times a drawing."""

    def get_bbox(self, renderer: Any) -> Bbox:
        text: Any = self.get_children()[0]
        key = text.get_text(), hash(text.get_fontproperties()), text.figure.dpi
        boxes = _BOXES.setdefault(renderer, {})
        if key not in boxes:
            boxes[key] = super().get_bbox(renderer)
        return boxes[key]


class Lettering:
    """One diagram's labels are all in one manner, so that they can be compared."""

    def __init__(self, model: Diagram) -> None:
        self._rules = model.game._rules
        chances = [chance for labels in model.labels.values() for chance in labels.chances]
        self._symbolic = bool(model.symbols) or not all(p.is_Number for p in chances)
        self._long_chances = any(p.is_Float or (p.is_Rational and p.q >= _LONG) for p in chances)
        self._long_weights = not model.symbols and self._fire(model.start) >= _LONG

    def state(self, labels: Labels) -> VPacker:
        """The state in round brackets, over the two sides' chances in angle brackets."""
        if self._symbolic:
            red, blue = map(_formula, labels.state)
            chances = [_formula(chance, self._long_chances) for chance in labels.chances]
            marks = ["$($", "$,$", "$)$"], [r"$\langle$", "$;$", r"$\rangle$"]
        else:
            red, blue = map(str, labels.state)
            chances = [_decimal(p) if self._long_chances else str(p) for p in labels.chances]
            marks = ["(", ",", ")"], ["⟨", ";", "⟩"]
        rows: list[Any] = [self._pair([red, blue], marks[0]), self._pair(chances, marks[1])]
        return VPacker(children=rows, align="center", pad=0, sep=2.5)

    def weights(self, labels: Labels) -> list[TextArea]:
        weights, fire = (labels.red_loses, labels.blue_loses), self._fire(labels.state)
        if self._symbolic:
            words = [_formula(weight, self._long_weights) for weight in weights]
        elif self._long_weights:
            words = [_decimal(weight) for weight in weights]
        else:  # like the paper, leave 2/6 unreduced, so that the pattern shows
            words = [f"{weight * fire}/{fire}" for weight in weights]
        return [self._piece(text, TEAL) for text in words]

    def _fire(self, state: tuple[Any, Any]) -> Any:
        return self._rules.alpha * state[0] + self._rules.beta * state[1]

    def _pair(self, values: list[str], marks: list[str]) -> HPacker:
        left, comma, right = marks
        red, blue = values
        scale = 1.7 if "frac" in red + blue else 1
        first: list[Any] = [self._piece(red, RED), self._piece(comma, INK)]
        both: list[Any] = [HPacker(children=first, pad=0, sep=0.5), self._piece(blue, BLUE)]
        middle = HPacker(children=both, pad=0, sep=3)
        row: list[Any] = [self._piece(left, INK, scale), middle, self._piece(right, INK, scale)]
        return HPacker(children=row, align="center" if scale > 1 else "baseline", pad=0, sep=0.7)

    def _piece(self, text: str, colour: str, scale: float = 1) -> TextArea:
        font = {
            "color": colour,
            "fontsize": scale * (_SYMBOL_SIZE if self._symbolic else _SIZE),
            "fontfamily": FONTS["font.family"],
            "math_fontfamily": FONTS["mathtext.fontset"],
            "usetex": False,
        }
        return _Piece(text, textprops=font)


def _formula(value: Any, decimal: bool = False) -> str:
    if decimal and value.is_Number:
        return _decimal(value)
    text = str(value) if value.is_Rational else tex(value).replace(r"\frac", r"\dfrac")
    return "$" + text.replace(r"\left(", "(").replace(r"\right)", ")") + "$"


def _decimal(chance: Any) -> str:
    """Three places, but only a certainty is shown as 0 or 1."""
    if chance.is_Integer:
        return str(chance)
    text = f"{float(chance):.3f}"
    return {"0.000": "<0.001", "1.000": ">0.999"}.get(text, text)
