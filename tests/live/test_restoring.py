"""After Restore, the book's code gives the book's numbers."""

import pytest
from playwright.sync_api import expect

from .reader import having

pytestmark = pytest.mark.live


def gives_the_books_output(cell):
    return cell.run() == cell.stored.locator("pre").text_content()


@pytest.mark.parametrize("how", ["by its button", "by hand", "in another tab"])
def test_a_name_goes_with_the_code_that_set_it(reader, how):
    cells = reader.open("06")
    changed, last = cells[1], cells[-1]
    book = changed.box.input_value()
    changed.box.fill(f"{book}\ngame = Game(surrender=2)")
    assert not gives_the_books_output(last)
    if how == "by hand":
        changed.box.fill(book)
    else:
        same = changed if how == "by its button" else reader.open("06", reader.new_tab())[1]
        same.restore.click()
    expect(changed.box).to_have_value(book)
    assert gives_the_books_output(last)


def test_so_does_what_a_cache_took_from_it(reader):
    cells = reader.open("14")
    hit, race = having(cells, "def hit("), having(cells, "slow wins")
    hit.box.fill(hit.box.input_value() + "\ndef hit(x, i): return (0,) * len(x)")
    assert not gives_the_books_output(race)
    hit.restore.click()
    assert gives_the_books_output(race)


def test_and_a_name_from_an_exercise_even_if_another_answer_takes_its_place(reader):
    cells = reader.open("11")
    exercise = cells[-1]
    exercise.run("sum = 0")
    exercise.restore.click()
    assert exercise.run("sum([1, 2])") == "3\n"


def test_restoring_code_that_never_ran_keeps_the_namespace(reader):
    cells = reader.open("06")
    first = cells[0].run("import random; x = random.random(); x")
    cells[2].box.fill("never_run = 1")
    cells[2].restore.click()
    assert cells[1].run("x") == first
