"""The API page's examples, as a reader gets them from its copy buttons or with the mouse."""

import ast
import doctest
import sys
from types import SimpleNamespace

import pytest

from lanchester import Game
from website import ARCHIVE, FOLDER

COPIED = """() => {
  let copied;
  document.addEventListener("copy", ({ target }) => (copied = target.value));
  return [...document.querySelectorAll("article .copybtn")].map((button) => {
    copied = null;
    button.click();
    return [button.previousElementSibling.textContent, copied];
  });
}"""


def test_each_example_runs_alone_as_pasted(visit, monkeypatch):
    tables = []

    class DataFrame:
        """pandas is no dependency. This prints the example's table as pandas does."""

        def __init__(self, rows, columns):
            tables.append((rows, columns))

        def __repr__(self):
            rows, columns = tables[-1]
            lines = (f"{i} {red:4} {blue:5} {p:12.6f}" for i, (red, blue, p) in enumerate(rows))
            return "\n".join(["   " + "  ".join(columns), *lines])

    monkeypatch.setitem(sys.modules, "pandas", SimpleNamespace(DataFrame=DataFrame))
    page = visit("book/api")
    page.locator("article h1").click()  # a page may copy only after a reader's gesture
    (_, from_the_site), (_, install), *examples = page.evaluate(COPIED)
    assert install == 'pip install ".[book]"'
    assert from_the_site == f'pip install "lanchester[book] @ <site>/{FOLDER}/{ARCHIVE}"'
    assert len(examples) > 10
    for shown, copied in examples:
        test = doctest.DocTestParser().get_doctest(shown, {}, "api", None, 0)
        assert copied.strip() == ("".join(line.source for line in test.examples) or shown).strip()
        exec(copied, {})
        assert doctest.DocTestRunner(verbose=False).run(test).failed == 0, shown

    assert any("red  blue  probability\n0 " in shown for shown, _ in examples)
    rows, columns = tables[0]
    assert columns == ["red", "blue", "probability"]
    assert sum(p for red, _, p in rows if red) == pytest.approx(Game().win_probability(3, 2))


def test_each_example_is_copied_without_its_output_when_it_is_selected(visit):
    page = visit("book/api")
    page.evaluate(
        "document.body.append(Object.assign(document.createElement('textarea'), {id: 'x'}))"
    )
    box, examples = page.locator("#x"), page.locator("article pre:has(.gp)").all()
    assert len(examples) > 10
    for example in examples:
        example.evaluate(
            "pre => { document.activeElement.blur(); getSelection().selectAllChildren(pre); }"
        )
        page.keyboard.press("ControlOrMeta+c")
        box.fill("")
        box.press("ControlOrMeta+v")
        code = "".join(
            e.source for e in doctest.DocTestParser().get_examples(example.text_content())
        )
        assert ast.dump(ast.parse(box.input_value())) == ast.dump(ast.parse(code))
