"""The README."""

import itertools
import re

from formulas import model, pages
from formulas.chapters import api, index
from formulas.claims import Chapter
from formulas.model import chance


def nelsons_plan():
    """32 meet 23 and 8 meet the other 23. Then the survivors meet."""
    actions = itertools.product(*(model.large_endings(r, 23).items() for r in (32, 8)))
    return sum(p * q * float(chance(r + s, b + c)) for ((r, b), p), ((s, c), q) in actions if r + s)


def corrections():
    """Where each slip is, as the stored verdicts say."""
    verdicts = (text for path in pages.paths() for _, text, code in pages.texts(path) if code)
    return re.findall(r"Corrected\*\* · (.*?) · ", "\n".join(verdicts))


def corrected_diagrams():
    return len({where for where in corrections() if where.startswith("Figure")})


CHAPTER = Chapter(
    meanings=index.CHAPTER.meanings
    | api.CHAPTER.meanings
    | {"plan": nelsons_plan, "diagrams": corrected_diagrams, "slips": lambda: len(corrections())},
    sizes=index.CHAPTER.sizes,
)
