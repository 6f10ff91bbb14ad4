"""Work out what each formula on a page claims, and put that to the test."""

import re
from collections import ChainMap
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from formulas import model, readings, shapes
from formulas.arithmetic import is_number
from formulas.errors import FormulaError, Unreadable, Untrue
from formulas.evaluate import Each, Index, Scope
from formulas.judge import Check, judge
from formulas.latex import parse, walk

UNCHECKED = ("notation", "assumed", "step", "quoted", "unchecked")
BOX = re.compile(r"\\boxed\{((?:[^{}]|\{[^{}]*\})*)\}")

NAME_IT = """\
Put <!-- formula: a-new-name --> on the line above it, and add "a-new-name": Check(...) to the
`checks` of its chapter, in tests/formulas/chapters/. A Check gives the meanings of the symbols
and the cases to try, and never the formula. See tests/formulas/judge.py."""
TEACH_IT = """\
It has its name and its check, but the tests cannot read it. Keep to the notation that
tests/formulas/latex.py knows, and give each symbol an entry in the `meanings` of its page."""
LEAVE_IT = "To leave a formula of your own unchecked, make its marker <!-- unchecked -->."
MARK_IT = r"""If it is a relation, give its symbols their `meanings` in tests/formulas/chapters/.
Otherwise put one of these straight after it. For a verdict, list their texts in `verdicts` there,
one for each of its formulas, with "" for any that needs none, such as a bare $b$.
  <!-- claim: p_2(4, 3) = @ -->  what the sentence says of it, where @ stands for it
  <!-- claim: @ if n = 2 -->     the same, in a special case
  <!-- misprint: p(3, 2) = @ --> what the paper says, which must be false
  <!-- formula: a-new-name -->   it has a Check of its own in the chapter's `checks`
  <!-- part of: two-ships -->    it repeats a piece of the formula with that name
  <!-- definition -->            it defines a symbol, and is tested wherever that is used
  <!-- notation -->, <!-- assumed -->, <!-- step --> or <!-- quoted -->, if it is no result: it
      names a thing, is a hypothesis, is a step about a proof's own unknowns, or is from outside"""


@dataclass(frozen=True)
class Chapter:
    """All that a page's formulas need, besides the page."""

    meanings: dict = field(default_factory=dict)
    #: Two values for each variable that tends to infinity, unless a check has its own.
    sizes: dict | None = None
    #: By the name in a formula's comment.
    checks: dict = field(default_factory=dict)
    #: Verdicts hold no comments. For those with a given phrase, this lists a marker for each
    #: formula, or "" for none. Whatever is claimed after "As printed:" must be false.
    verdicts: dict = field(default_factory=dict)


@dataclass(frozen=True)
class Claim:
    role: str  # true, false, definition, mention, condition, computed, or one of UNCHECKED
    check: Check = Check()
    statements: tuple = ()  # to be judged
    definitions: dict = field(default_factory=dict)
    case: dict = field(default_factory=dict)


class Page:
    def __init__(self, formulas, chapter):
        self.formulas, self.chapter = formulas, chapter
        self.meanings = model.MEANINGS | chapter.meanings
        self._uses = {}

    def neighbours(self, formula):
        """The formulas of the same cell or verdict."""
        return [f for f in self.formulas if (f.cell, f.text) == (formula.cell, formula.text)]

    def marker(self, formula):
        for phrase, markers in self.chapter.verdicts.items() if formula.code else ():
            if phrase in formula.text:
                places = [f.place for f in self.neighbours(formula)]
                if len(markers) != len(places):
                    return f"error: {_miscount(phrase, markers, self.neighbours(formula))}"
                return markers[places.index(formula.place)]
        return formula.marker

    def name(self, formula):
        keyword, _, name = self.marker(formula).partition(": ")
        return name if keyword == "formula" else None

    def claim(self, formula):
        claim = self._as_marked(formula)
        if claim.role == "condition" and not shapes.is_condition(
            claim.statements, lambda name: self._is_variable(name, formula)
        ):
            claim = replace(claim, role="true")
        if claim.role == "true" and formula.is_as_printed:
            return replace(claim, role="false")
        return claim

    def _as_marked(self, formula):
        keyword, _, text = self.marker(formula).partition(": ")
        if formula.kind == "stray":
            raise Unreadable("this comment or dollar sign belongs to no formula")
        if formula.kind == "displayed" and keyword not in ("formula", "unchecked"):
            raise Unreadable("this displayed formula has no name")
        if keyword == "error":
            raise Unreadable(text)
        if keyword == "computed" and formula.latex in (formula.code or formula.latex):
            raise Unreadable("it is marked as computed, but it is typed")
        if keyword in (*UNCHECKED, "computed"):
            return Claim(keyword)
        if keyword == "definition":
            return Claim(keyword, definitions=dict(map(readings.definition, parse(formula.latex))))
        if keyword == "formula":
            if text not in self.chapter.checks:
                raise Unreadable(f"this page has no check with the name {text}")
            return self._claim_of(self.chapter.checks[text], formula)
        if keyword == "part of":
            return Claim("true", Check(test=partial(_is_part_of, text)), parse(formula.latex))
        if keyword in ("claim", "misprint"):
            claim = self._claim_of(Check(reading=text or "@"), formula)
            return replace(claim, role="true" if keyword == "claim" else "false")
        if keyword:
            raise Unreadable(f"{keyword!r} is not a marker")
        statements = parse(formula.latex)
        if not any(relations for _, _, relations in statements):
            return Claim(
                "mention" if shapes.is_mention(statements) else "true", Check(), statements
            )
        return Claim("condition", Check(), statements)  # if its shape allows

    def _claim_of(self, check, formula):
        neighbours = [f.latex for f in self.neighbours(formula)]
        said, case = readings.interpret(check.reading, formula.latex, neighbours)
        made = [s for s in said if readings.defined_symbol(s) in check.defines]
        definitions = dict(map(readings.definition, made))
        if statements := tuple(s for s in said if s not in made):
            role = "false" if check.mends else "true"
            return Claim(role, check, statements, case=case | definitions)
        return Claim("definition", check, definitions=definitions)

    def _is_variable(self, name, formula):
        _, letter, subscripts, spelling = name
        key = spelling if subscripts else letter
        if key in self._definitions_for(formula):
            return False
        if key not in self.meanings:
            return not subscripts
        return isinstance(self.meanings[key], Each | Index) or is_number(self.meanings[key])

    @cached_property
    def _definitions(self):
        found = []
        for formula in self.formulas:
            if self.marker(formula).startswith(("definition", "formula")):
                try:
                    found.append((formula, self._as_marked(formula).definitions))
                except FormulaError:
                    continue  # the formula's own test reports it
        return found

    def _definitions_for(self, formula):
        """The nearest definition in the same cell, or else the last one before."""

        def remoteness(item):
            return item[0].cell != formula.cell, abs(item[0].place - formula.place)

        return {
            symbol: (home, definition)
            for home, definitions in sorted(self._definitions, key=remoteness, reverse=True)
            for symbol, definition in definitions.items()
            if home.cell <= formula.cell
        }

    def evaluate(self, formula):
        """Judge the formula's own statements. Return the places of the definitions they use."""
        if formula.place not in self._uses:
            claim = self.claim(formula)
            definitions = _Recorder(self._definitions_for(formula))
            if claim.role in ("true", "false"):
                meanings = ChainMap(claim.check.meanings, definitions, self.meanings)
                check = replace(claim.check, sizes=claim.check.sizes or self.chapter.sizes)
                _judge(claim, Scope(meanings, claim.case), check)
            self._uses[formula.place] = definitions.used if claim.role == "true" else set()
        return self._uses[formula.place]

    def users(self, formula):
        """The true statements that depend on a formula's definitions."""
        for other in self.formulas[formula.place :] + self.formulas[: formula.place]:
            try:
                if formula.place in self.evaluate(other):
                    yield other
            except FormulaError:
                continue

    def verify(self, formula):
        try:
            self.evaluate(formula)
            if self.claim(formula).definitions and not any(self.users(formula)):
                raise Unreadable("no formula that passes uses this definition, so it is untested")
        except FormulaError as error:
            advice = f"\n\n{self._advice(formula)}" if isinstance(error, Unreadable) else ""
            raise type(error)(f"{formula}\n{error}{advice}") from None

    def _advice(self, formula):
        """The next step, and never one that has been taken."""
        name = self.name(formula)
        if name in self.chapter.checks:
            step = TEACH_IT
        elif name:
            step = f'Add "{name}": Check() to the `checks` of its page in tests/formulas/chapters/.'
        else:
            step = NAME_IT if formula.kind == "displayed" else MARK_IT
        return f"{step}\n{LEAVE_IT}"

    def unused(self):
        """The names and phrases in the chapter's module that belong to nothing on the page."""
        verdicts = [formula.text for formula in self.formulas if formula.code]
        phrases = {key for key in self.chapter.verdicts if not any(key in v for v in verdicts)}
        return phrases | (self.chapter.checks.keys() - set(map(self.name, self.formulas)))

    def mended(self, formula, but=None):
        """The page and the formula, once each box of a printed slip is mended, `but` one."""
        check = self.claim(formula).check
        first, *pieces = BOX.split(formula.latex)
        boxes = zip(check.mends, pieces[::2], pieces[1::2], strict=True)
        latex = first + "".join(
            f"{{{old if place == but else new}}}{after}"
            for place, (new, old, after) in enumerate(boxes)
        )
        changed = replace(formula, latex=latex)
        checks = self.chapter.checks | {self.name(formula): replace(check, mends=())}
        formulas = [changed if f is formula else f for f in self.formulas]
        return Page(formulas, replace(self.chapter, checks=checks)), changed

    def verify_changed(self, formula, latex):
        """Test the page as it would be with other LaTeX in this formula's place."""
        changed = replace(formula, latex=latex)
        page = Page([changed if f is formula else f for f in self.formulas], self.chapter)
        page.evaluate(changed)
        for user in self.users(formula) if self.claim(formula).definitions else ():
            page.evaluate(page.formulas[user.place])


def _miscount(phrase, markers, formulas):
    return (
        f"`verdicts` has {len(markers)} markers under {phrase!r}, but needs one for each of "
        f"{', '.join(f'${formula.latex}$' for formula in formulas)}, in order. "
        'Give "" to one that needs no marker, such as a bare $b$.'
    )


def _is_part_of(name, statement, scope):
    if not set(statement[1]) <= set(walk(readings.named(name))):
        raise Untrue(f"it is no part of the formula {name}")


def _judge(claim, scope, check):
    try:
        for statement in claim.statements:
            judge(statement, scope, check)
    except Untrue:
        if claim.role == "true":
            raise
    else:
        if claim.role == "false":
            raise Untrue("it is given as a slip of the paper's, but it holds")


class _Recorder(dict):
    """Definitions that note which of them are looked up."""

    def __init__(self, definitions):
        super().__init__(definitions)
        self.used = set()

    def __getitem__(self, symbol):
        home, definition = super().__getitem__(symbol)
        self.used.add(home.place)
        return definition
