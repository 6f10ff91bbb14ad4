"""The API page's examples, as a reader gets them from its copy buttons."""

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
    tables = []  # pandas is no dependency, so note what it would be given
    pandas = SimpleNamespace(DataFrame=lambda rows, columns: tables.append((rows, columns)))
    monkeypatch.setitem(sys.modules, "pandas", pandas)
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

    [(rows, columns)] = tables
    assert columns == ["red", "blue", "probability"]
    assert sum(p for red, _, p in rows if red) == pytest.approx(Game().win_probability(3, 2))
