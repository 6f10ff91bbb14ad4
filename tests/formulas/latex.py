"""A strict parser for the LaTeX that the book uses: only spacing and layout are skipped.

A tree is a tuple, ``(kind, *children)``. Whether ``f(x + 1)`` is a call or a product depends on
what ``f`` means, so that is left to the evaluator.
"""

import re
from functools import cache

from formulas.errors import Unreadable

RELATIONS = {"=", "<", ">", r"\le", r"\ge", r"\ne", r"\sim", r"\to", r"\approx"}
SIGNS = {"+", "-", r"\pm", r"\mp"}
PRODUCTS = {"/": "divide", ":": "divide", r"\cdot": "multiply", r"\cdots": "and so on"}
FUNCTIONS = {rf"\{name}" for name in ["sin", "cos", "sinh", "cosh", "tanh", "log", "exp"]}
LETTER = re.compile(
    r"[A-Za-z]|\\(alpha|beta|gamma|delta|varepsilon|theta|lambda|mu|pi|rho|sigma|tau|varphi|psi"
    r"|omega|Gamma|Delta|Phi|ell|infty|Pr|min|max)|\\(mathrm|operatorname)\{\w+\}"
)
BRACKETS = {
    "(": (")", "brackets"),
    "[": ("]", "brackets"),
    r"\langle": (r"\rangle", "brackets"),
    r"\lceil": (r"\rceil", "ceiling"),
    r"\lfloor": (r"\rfloor", "floor"),
    "|": ("|", "modulus"),
}
OPENERS = {"{", r"\frac", r"\binom", r"\sqrt", r"\sum", r"\prod", r"\int", r"\tilde", *FUNCTIONS}
SYNONYMS = {r"\tfrac": r"\frac", r"\dfrac": r"\frac", r"\times": r"\cdot", r"\\": r"\cr"}
SYNONYMS |= {r"\leq": r"\le", r"\geq": r"\ge", r"\neq": r"\ne", r"\tbinom": r"\binom"}
SYNONYMS |= {r"\geqslant": r"\ge", r"\mathcal{O}": "O"}
TOKEN = re.compile(
    r"\\(?:begin|end|tag|mathrm|mathcal|operatorname)\{\w+(?:\\\('\\\))?\}"
    r"|\\[A-Za-z]+|\\.|\d+(?:\{,\}\d{3})*(?:\.\d+)?|\S"
)
CASES = re.compile(r"\\begin\{cases\}.*?\\end\{cases\}", re.DOTALL)
DERIVATIVE = re.compile(
    r"\{ (?P<d>d|\\partial)( \^ (?P<order>[1-9]))? (?P<top>[A-Za-z]) \} "
    r"\{ (?P=d) (?P<bottom>[A-Za-z])(?(order) \^ (?P=order)) \}"
)
LAYOUT = re.compile(
    r"&|\\[,;! ]|\\(q?quad|left|right|[bB]igg?[lr]?|boxed|textstyle"
    r"|tag\{\d+(?:\\\('\\\))?\}|(begin|end)\{(aligned|gathered)\})"
)


@cache
def parse(latex):
    """The statements of a formula. Each is ``("chain", sides, relations)``."""
    return _Parser(latex).statements()


def walk(tree):
    """Every node of a tree."""
    if isinstance(tree, tuple):
        if tree and isinstance(tree[0], str):
            yield tree
        for child in tree:
            yield from walk(child)


def _tokens(latex):
    latex = CASES.sub(lambda rows: rows[0].replace("&", ";"), latex)  # the one & with a meaning
    found = [SYNONYMS.get(t, t) for t in TOKEN.findall(latex) if not LAYOUT.fullmatch(t)]
    tokens = []
    for token, following in zip(found, [*found[1:], None], strict=True):
        if token != r"\cr":
            tokens.append(token)
        elif following not in {*RELATIONS, *SIGNS, r"\cdot"} and tokens[-1:] != [","]:
            tokens.append(",")  # a line that does not continue the last is a new statement
    return tokens[:-1] if tokens[-1:] in ([","], ["."]) else tokens


class _Parser:
    def __init__(self, latex):
        self.latex, self.tokens = latex, _tokens(latex)
        self.closers = []
        self.differentials = None  # a list, inside an integral

    def peek(self, ahead=0):
        return self.tokens[ahead] if ahead < len(self.tokens) else ""

    def take(self, *wanted):
        return self.tokens.pop(0) if self.peek() in wanted else None

    def expect(self, wanted):
        self.take(wanted) or self.fail(wanted)

    def fail(self, wanted):
        found = f"`{self.peek()}`, in `{' '.join(self.tokens[:6])}`" if self.tokens else "the end"
        raise Unreadable(f"cannot parse `{self.latex.strip()}`: expected {wanted}, not {found}")

    def statements(self):
        statements = [self.statement()]
        while self.take(","):
            statements.append(self.statement())
        if self.tokens:
            self.fail("an operator")
        return tuple(statements)

    def statement(self):
        chain = self.chain()
        return ("iff", (chain, self.chain()), (r"\iff",)) if self.take(r"\iff") else chain

    def chain(self):
        sides, relations = [self.expression()], []
        while relation := self.take(*RELATIONS):
            relations.append(relation)
            sides.append(self.expression())
        return ("chain", tuple(sides), tuple(relations))

    def expression(self):
        tree = ("sign", sign, self.term()) if (sign := self.take(*SIGNS)) else self.term()
        while sign := self.take(*SIGNS):
            tree = ("add", tree, ("sign", sign, self.term()))
        return tree

    def term(self, until=()):
        tree = self.run(until)
        while operator := self.take(*PRODUCTS):
            tree = (PRODUCTS[operator], tree, self.run(until))
        return tree

    def run(self, until=()):
        """Factors side by side, which bind more tightly than a slash or a dot."""
        factors = [self.factor()]
        while self.at_factor() and self.peek() not in until:
            factors.append(self.factor())
        return ("run", *factors) if factors[1:] else factors[0]

    def at_factor(self):
        token = self.peek()
        if token == "|":
            return self.closers[-1:] != ["|"]
        return token in OPENERS or token in BRACKETS or token[:1].isdigit() or self.at_letter()

    def at_letter(self, ahead=0):
        return bool(LETTER.fullmatch(self.peek(ahead)))

    def factor(self):
        tree = self.atom()
        while mark := self.take("^", "!", "_"):
            if mark == "!":
                tree = ("factorial", tree)
            else:
                tree = ("power" if mark == "^" else "rising", tree, self.argument())
        return tree

    def argument(self):
        """What TeX gives to a command or a script: a group, or else one character."""
        token = self.peek()
        if token[:1].isdigit():
            self.tokens[:1] = [token[1:]] if token[1:] else []
            return ("number", token[0])
        if self.at_letter():
            return ("name", self.letter(), (), None)
        self.expect("{")
        return self.enclosed("}", self.expression)

    def enclosed(self, closer, rule):
        self.closers.append(closer)
        tree = rule()
        self.expect(self.closers.pop())
        return tree

    def items(self):
        """A list with commas. Semicolons divide it into lists."""
        lists = [[]]
        while True:
            chain = self.chain()
            lists[-1].append(chain if chain[2] else chain[1][0])
            if self.take(";"):
                lists.append([])
            elif not self.take(","):
                return tuple(map(tuple, lists))

    def listed(self, closer="}"):
        return tuple(item for items in self.enclosed(closer, self.items) for item in items)

    def atom(self):
        token = self.peek()
        if token[:1].isdigit():
            digits = self.tokens.pop(0).replace("{,}", "")
            return ("number", digits + "%" * bool(self.take(r"\%")))
        if token in ("O", "o") and self.peek(1) == "(":
            del self.tokens[:2]
            return ("order", token, self.enclosed(")", self.expression))
        if token == "d" and self.differentials == [] and self.at_letter(1):
            self.take("d")
            self.differentials.append(self.letter())
            return ("number", "1")
        if self.at_letter():
            return self.name()
        if self.take(*BRACKETS):
            closer, kind = BRACKETS[token]
            if kind == "brackets":
                return (kind, *self.listed(closer))
            return (kind, self.enclosed(closer, self.expression))
        if self.take(*FUNCTIONS):
            name = "a" * self.inverse() + token[1:]
            operand = self.atom() if self.peek() == "(" else self.run(until={"(", *FUNCTIONS})
            return ("function", name, operand)
        if self.take(r"\frac"):
            return self.derivative() or ("divide", self.argument(), self.argument())
        if self.take(r"\binom"):
            return ("binomial", self.argument(), self.argument())
        if self.take(r"\sqrt"):
            return ("function", "sqrt", self.argument())
        if self.take(r"\sum", r"\prod"):
            return self.series(token[1:])
        if self.take(r"\int"):
            return self.integral()
        if self.take(r"\begin{cases}"):
            return self.cases()
        if self.tokens[:3] == ["{", "}", "_"]:
            return self.hypergeometric()
        return self.argument() if token == "{" else self.fail("a number, a letter or a bracket")

    def inverse(self):
        if found := self.tokens[:5] == ["^", "{", "-", "1", "}"]:
            del self.tokens[:5]
        return found

    def letter(self):
        return re.sub(r"\\(mathrm|operatorname)\{|[\\}]", "", self.tokens.pop(0))

    def name(self):
        """``("name", letter, subscripts, spelling)``, where x_0 has the spelling "x_0"."""
        letter = self.letter()
        while self.take("'"):
            letter += "'"
        if letter == "Phi" and self.inverse():
            letter = "quantile"
        if not self.take("_"):
            return ("name", letter, (), None)
        if self.take("*"):
            return ("name", letter + "_star", (), None)
        subscripts = self.listed() if self.take("{") else (self.argument(),)
        match subscripts:
            case [("number", text)] | [("name", text, (), None)]:
                return ("name", letter, subscripts, f"{letter}_{text}")
            case [("run", ("name", *_) as i, ("name", *_) as j)]:
                subscripts = (i, j)
        return ("name", letter, subscripts, None)

    def derivative(self):
        """``("derivative", function, variable, order)``, ordinary or partial."""
        if found := DERIVATIVE.match(" ".join(self.tokens[:12])):
            del self.tokens[: len(found[0].split())]
            order = int(found["order"] or 1)
            return ("derivative", ("name", found["top"], (), None), found["bottom"], order)

    def series(self, kind):
        """``(kind, conditions, last, body)``. One product ends where the next begins."""
        conditions, last = (), None
        if self.take("_"):
            if self.tokens[:3] == ["{", r"\substack", "{"]:
                del self.tokens[:3]
                conditions = self.listed()
                self.expect("}")
            elif self.take("{"):
                conditions = self.listed()
            else:
                conditions = (self.argument(),)
        if self.take("^"):
            last = self.argument()
        return (kind, conditions, last, self.term(until={r"\prod"} if kind == "prod" else ()))

    def cases(self):
        """``("cases", (value, condition), ...)``."""
        rows = []
        while not self.take(r"\end{cases}"):
            value = self.expression()
            self.expect(";")
            rows.append((value, self.chain()))
            self.take(",", ".")
        return ("cases", *rows)

    def integral(self):
        self.expect("_")
        start = self.argument()
        self.expect("^")
        end = self.argument()
        self.differentials = []
        body = self.term()
        variables, self.differentials = self.differentials, None
        return ("integral", *variables, start, end, body) if variables else self.fail("dx")

    def hypergeometric(self):
        del self.tokens[:3]
        above = self.argument()
        regularised = bool(self.take(r"\tilde"))
        self.expect("F")
        self.expect("_")
        below = self.argument()
        self.expect("(")
        lists = self.enclosed(")", self.items)
        if [str(len(items)) for items in lists] != [above[1], below[1], "1"]:
            self.fail("as many parameters as the subscripts of F say")
        return ("hypergeometric", regularised, *lists)
