"""What a reader gets from code of their own."""

import re

import pytest
from playwright.sync_api import expect

from .reader import ROOT, restore_the_page

pytestmark = [pytest.mark.live, pytest.mark.xdist_group("running")]


def test_a_result_replaces_the_output_until_one_action_restores_both(cells):
    cell = cells[0]
    book, code = cell.box.input_value(), cell.element.locator(".cell_input pre")
    highlighted = code.inner_html()
    cell.box.fill("print(6 * 7)  # mine")
    expect(cell.mark).to_have_text("The book's output, for the code as it was:")
    expect(code.locator(".mi")).to_have_text(["6", "7"])
    assert cell.run() == "42\n"
    expect(cell.mark).to_have_text("Your result, not the book's:")
    expect(cell.stored).to_be_hidden()
    cell.box.fill("print(6 * 8)")
    expect(cell.mark).to_have_text("Your result, from before the code was changed:")

    cell.restore.click()
    assert (cell.box.input_value(), code.inner_html()) == (book, highlighted)
    expect(cell.stored).to_be_visible()
    expect(cell.mark).to_be_hidden()
    cell.undo.click()  # in case that was a slip
    assert cell.box.input_value() == "print(6 * 8)"
    cell.restore.click()
    cell.box.press("ControlOrMeta+z")
    assert cell.box.input_value() == "print(6 * 8)"


def test_a_cell_above_runs_once_as_it_now_stands_and_is_seen(cells):
    cells[0].box.fill("import random\nx = random.random(); print(x)")
    expect(cells[1].mark).to_have_text("The book's output, from before your change above:")
    cannot_run = cells[0].element.page.locator(".live-not:has(> .cell_input) > .live-mark")
    expect(cannot_run).to_have_text(cells[1].mark.text_content())
    cells[2].box.fill("below = 1")
    first = cells[1].run("print(x)")
    assert first == cells[0].finish() == cells[1].run() and 0 < float(first) < 1
    assert cells[1].run("below").startswith("NameError")

    cells[1].run("print(x)")
    second = cells[0].run()
    expect(cells[1].mark).to_have_text("Your result, from before a cell above ran again:")
    assert cells[1].run() == second != first


def test_cells_that_a_change_has_left_behind_are_named_and_can_run_again(cells):
    cells[0].box.fill("k = 2")
    cells[1].box.fill("game = Game(surrender=k)")
    assert cells[2].run("print(game.win_probability(4, 3, exact=True))") == "11/14\n"
    cells[0].box.fill("k = 3")
    assert cells[2].run() == "11/14\n"  # as in Jupyter
    expect(cells[1].mark).to_have_text("Your result, from before the code was changed:")
    cells[2].notes.get_by_role("button", name="Run them again").click()
    assert cells[2].finish() == "26/35\n"
    expect(cells[2].notes).to_be_empty()


def test_a_mistake_above_shows_there_and_is_noted_below(cells):
    cells[0].box.fill("1 / 0")
    assert cells[1].run("5") == "5\n"
    assert cells[0].finish().startswith("ZeroDivisionError")
    expect(cells[1].notes).to_contain_text("A cell above ended in ZeroDivisionError.")


def test_prompts_may_be_typed_and_ctrl_enter_runs(cell):
    cell.box.fill("n = 400\n>>> Game().win_probability(n, n)")
    cell.box.press("Control+Enter")
    assert cell.finish() == "0.5\n"
    expect(cell.notes).to_be_empty()
    assert cell.run("In [1]: 6 * 7") == "42\n"


@pytest.mark.parametrize("prompt", [">>> ", ""])
def test_old_output_that_no_paste_cleans_still_runs_but_gets_a_note(cell, prompt):
    code = f"from lanchester import Game\n{prompt}Game().red_needed(100, 0.95)"
    cell.paste(f"{code}\n1001344")
    assert cell.run() == "1001344\n"
    expect(cell.notes).to_have_text(re.compile("^The last line may be pasted output.*delete it"))
    assert cell.run(code) == "114\n"
    expect(cell.notes).to_be_empty()


def test_an_example_that_is_selected_and_copied_gives_the_readers_answer(reader):
    page = reader.page
    page.goto(f"{reader.host.url}/book/api.html")
    example = page.locator("article pre:has(.go)").first
    example.scroll_into_view_if_needed()
    example.evaluate("pre => getSelection().selectAllChildren(pre)")
    page.keyboard.press("ControlOrMeta+c")
    cell = reader.open("03")[0]
    cell.box.fill("")
    cell.box.press("ControlOrMeta+v")
    assert cell.run(cell.box.input_value().replace("4, 3", "5, 4")) == "Fraction(365, 504)\n"
    expect(cell.notes).to_be_empty()


def test_the_readmes_example_can_be_pasted_and_its_output_is_not_taken_for_the_answer(cell):
    example = re.search(r"^>>> .*?(?=```)", (ROOT / "README.md").read_text("utf-8"), re.S | re.M)[0]
    assert "# 1001344" in cell.paste(example)
    assert cell.run() == "1001344\n"
    cell.paste(example.replace("1_000_000", "100"))
    assert cell.run() == "114\n"


@pytest.mark.parametrize(
    "typed, pasted, answer",
    [
        ("m = 1\nn = 2\n", "In [1]: m + n", "3\n"),
        ("for m in 1, 2:\n", ">>> print(m)", "1\n2\n"),
        ("for m in 1, 2:\n", ">>> n = -m\n>>> print(n)\n-7\n", "-1\n-2\n"),
        ("", ">>> 1 + 1", "2\n"),
        ("", "\r\n# a sum\r\n>>> 1 + 1\r\n3\r\n\r\n4\r\n", "2\n"),
        ("", "  >>> for i in 1, 2:\n  ...     n = i\n  ...\n  >>> n + 1\n  99", "3\n"),
        ("", "In [9]: def f():\n   ...:     return 5\n\nIn [10]: f()\nOut[10]:\n6", "5\n"),
        ("", ">>> 'new'\nand so on\n... 'old'", "'new'\n"),
    ],
)
def test_a_session_is_cleaned_as_it_is_pasted(cell, typed, pasted, answer):
    assert not re.search(r">>>|In \[", cell.paste(pasted, after=typed))
    assert cell.run() == answer
    expect(cell.notes).to_be_empty()


def test_any_other_paste_is_left_alone_and_a_cleaned_one_can_be_undone(cell):
    function = 'def f():\n    """\n    >>> f()\n    1\n    """\n    return 1'
    assert cell.paste(function) == function
    assert cell.paste(">>> 1 + 1\n2") == "1 + 1\n# 2"
    cell.box.press("ControlOrMeta+z")
    assert cell.box.input_value() == ""


def test_an_indented_cell_may_await(cell):
    assert cell.run("    import asyncio\n    await asyncio.sleep(0.01, 'woke')") == "'woke'\n"


def test_a_counter_overwrites_its_line(cell):
    code = "for i in range(20_000): print(f'\\r{i}', end='')\nprint('\\nanswer')"
    assert cell.run(code) == "19999\nanswer\n"


def test_outcomes_show_as_a_table_and_sympy_typeset(cell):
    cell.run("Game().outcomes(2, 1, exact=True)")
    expect(cell.result.locator("tbody td:last-child")).to_have_text(["1/6", "1/6", "2/3"])
    cell.run("runs = []")
    cell.run(
        "runs.append('once')\nimport sympy\nprint(*runs)\nsympy.init_printing()\nsympy.sqrt(8)"
    )
    expect(cell.result.locator("mjx-container mjx-msqrt")).to_be_visible()
    expect(cell.result.locator("pre")).to_have_text("once")


def test_text_stays_text(cell):
    text = r"<img src=x onerror=alert(1)> <b>&amp;</b> $x$ \(y\)"
    assert cell.run(f"print({text!r})") == text + "\n"
    assert text in cell.run(f"raise ValueError({text!r})")
    assert cell.element.locator("img, b, mjx-container").count() == 0
    cell.run("from IPython.display import HTML\nHTML('<img src=x><b onclick=f()>bold</b>')")
    assert cell.result.locator("div").inner_html() == "<b>bold</b>"


@pytest.mark.parametrize(
    "code, report",
    [
        ("x = 1\n1 / 0", "ZeroDivisionError: division by zero\nLine 2: 1 / 0"),
        ("x = 1\nprint(x", "SyntaxError: '(' was never closed\nLine 2: print(x"),
        ("raise SystemExit(3)", "SystemExit: 3\nLine 1: raise SystemExit(3)"),
        (
            "def f(n):\n    return f(n + 1)\nf(0)",
            "RecursionError: maximum recursion depth exceeded\n"
            "Line 3: f(0)\nLine 2: return f(n + 1)",
        ),
    ],
)
def test_an_error_shows_by_name_with_the_readers_line(cell, code, report):
    assert cell.run(code) == report


def test_an_error_in_the_package_shows_none_of_its_code(cell):
    first, *rest = cell.run("Game().win_probability(-1, 2)").split("\n")
    assert first.startswith("ValueError: red ")
    assert rest == ["Line 1: Game().win_probability(-1, 2)"]


def test_a_cached_recursion_goes_deep_and_fails_by_name(cell):
    code = "from functools import cache\n@cache\ndef f(n):\n    return n and 1 + f(n - 1)\nf({})"
    assert cell.run(code.format(450)) == "450\n"
    assert cell.run(code.format(100_000)).endswith("Line 4: return n and 1 + f(n - 1)")


@pytest.mark.parametrize(
    "code, needs",
    [
        ("import scipy.stats", "SciPy"),
        ("from matplotlib import pyplot", "Matplotlib"),
        ("plt.plot([1, 2])", "Matplotlib"),
        ("Game().outcomes(3, 2).plot()", "Matplotlib"),
    ],
)
def test_a_missing_package_leads_to_the_notebook(cell, code, needs):
    assert cell.run(code).endswith(f"Line 1: {code}")
    expect(cell.notes).to_have_text(f"This needs {needs}, so it runs only in the notebook.")
    with cell.element.page.expect_download() as download:
        cell.notes.get_by_role("button").click()
    assert download.value.suggested_filename == "06_conclusions.ipynb"


def test_a_misspelt_package_does_not(cell):
    assert cell.run("import nmupy").startswith("ModuleNotFoundError: No module named 'nmupy'")
    expect(cell.notes).to_have_text(re.compile("^The page has lanchester, NumPy"))


@pytest.mark.parametrize("code", ["for i in range(10**5): print(i)", "print('x' * 10**7, 99999)"])
def test_a_flood_is_cut_and_keeps_its_end(cell, code):
    result = cell.run(code)
    assert len(result) < 21_000 and result.count("\n") <= 220
    assert "cut here" in result and result.endswith("99999\n")


def test_a_cell_that_was_stopped_never_blocks_those_below(cells):
    cells[0].start("import time\nwhile True:\n    print('begun')\n    time.sleep(0.05)")
    expect(cells[0].result).to_contain_text("begun")
    for waiting in cells[1:3]:
        waiting.start("print(Game().win_probability(3, 2, exact=True))")
        expect(waiting.status).to_have_text("Waiting for another cell…")
    cells[2].stop()
    expect(cells[0].button).to_have_text("Stop")
    cells[0].stop()
    assert cells[1].finish() == "31/40\n"
    expect(cells[1].notes).to_have_text("A cell above was stopped, so this cell ran without it.")

    cells[1].box.fill("print('on the way')\nwhile True: pass")  # stopped from the cell below
    cells[2].start()
    expect(cells[1].result).to_have_text("on the way")
    expect(cells[2].status).to_have_text("Running a cell above…")
    cells[2].stop()
    cells[0].element.page.reload()
    assert cells[2].run() == "31/40\n"


def test_a_crash_is_survived(cells):
    overflow = "sys.setrecursionlimit(10**6)\ndef f(n): return max([n], key=f)\nf(0)"
    cells[0].box.fill(f"import sys\n{overflow}")
    cells[1].run("1 + 1")
    assert cells[0].finish().startswith("RecursionError")
    expect(cells[1].status).to_contain_text("Python crashed")
    assert cells[1].run() == "2\n"


def test_restoring_the_page_stops_its_cells_and_forgets_their_names(cells):
    page = cells[0].element.page
    cells[0].start("left = 1\nprint('begun')\nwhile True: pass")
    cells[1].start("1")
    expect(cells[0].result).to_have_text("begun")
    restore_the_page(page)
    for cell in cells[:2]:
        expect(cell.restore).to_be_hidden()
        expect(cell.button).to_have_text("Run")
        expect(cell.stored).to_be_visible()
    assert cells[1].run("left").startswith("NameError")


def test_a_quick_run_of_clicks_ends_in_a_stop(cell):
    cell.box.fill("while True: pass")
    cell.button.hover()
    mouse = cell.element.page.mouse
    for count, pause in (1, 700), (2, 0):  # a series, as a browser counts one
        mouse.down(click_count=count)
        mouse.up(click_count=count)
        cell.element.page.wait_for_timeout(pause)
    expect(cell.status).to_have_text("Stopped.")


WAITS = """import time
from pyodide.http import open_url
print('begun')
while 'Go on' not in open_url({!r}).read():
    time.sleep(0.1)
late = 7"""


def test_restoring_one_cell_does_not_stop_another_for_good(reader, host):
    """The slow cell runs until the host lets it end, so no click can come too late."""
    slow, waiting, restored = reader.open("06")[:3]
    restored.run("1")
    slow.start(WAITS.format(f"{host.url}/gate"))
    waiting.start("late + 1")
    expect(slow.result).to_have_text("begun")
    restored.restore.click()
    for cell in slow, waiting:
        expect(cell.status).to_contain_text("started Python again")
    restored.start("late")  # and now while it waits for that cell above
    expect(restored.status).to_have_text("Running a cell above…")
    restored.restore.click()
    host.faults["gate"] = lambda request: request.send_error(404, "Go on") or True
    assert waiting.run() == "8\n"
    expect(waiting.notes).to_be_empty()
