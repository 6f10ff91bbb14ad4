"""After Restore, the book's code gives the book's numbers."""

import pytest
from playwright.sync_api import expect

from .reader import having

pytestmark = pytest.mark.live


def gives_the_books_output(cell):
    return cell.run() == cell.stored.locator("pre").text_content()


def test_a_name_goes_with_the_code_that_set_it_however_that_is_restored(reader):
    """One page serves for each way, since Python is slow to start."""
    cells = reader.open("06")
    changed, last = cells[1], cells[-1]
    book = changed.box.input_value()
    assert changed.run("import sys; sys.runs = getattr(sys, 'runs', 0) + 1; sys.runs") == "1\n"
    cells[2].box.fill("never_run = 1")
    cells[2].restore.click()
    assert changed.run() == "2\n", "restoring a cell that has not run must keep the namespace"

    ways = {
        "by its button": changed.restore.click,
        "by hand": lambda: changed.box.fill(book),
        "in another tab": lambda: reader.open("06", reader.new_tab())[1].restore.click(),
    }
    for way, restore in ways.items():
        changed.box.fill(f"{book}\ngame = Game(surrender=2)")
        assert not gives_the_books_output(last), way
        restore()
        expect(changed.box).to_have_value(book)
        assert gives_the_books_output(last), way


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
