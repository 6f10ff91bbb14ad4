"""A pytest plugin that ends the run by saying which notebook cells failed, why, and what to do."""

import difflib
import re
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace

import pytest
from locked import locked_versions
from nbval.plugin import IPyNbCell, NbCellError
from nbval_pixels import Unconfirmed, has_changed, pictures

from lanchester_build.notebooks import CAPTION, captioned

MOST_FAILURES, MOST_LINES = 4, 6  # at the end of the run, and in one list of changes
SLOW_START = "If the machine is busy, try again, without `-n`."
ANSI = re.compile(r"\x1b\[[\d;]*m")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.failed and isinstance(item, IPyNbCell):
        error = next((out for out in item.test_outputs or [] if out.output_type == "error"), None)
        if call.when == "setup":
            cause = [f"Its kernel did not start: {call.excinfo.value}", SLOW_START]
        elif error:
            cause = raised(item, error)
        elif isinstance(call.excinfo.value, Unconfirmed):
            cause = unconfirmed(item, call.excinfo.value)
        elif isinstance(call.excinfo.value, NbCellError) and "differ" in str(call.excinfo.value):
            cause = changed(item)
        else:
            cause = [f"{call.excinfo.value}", f"Rerun the chapter with: {store_command(item)}"]
        explanation = "\n  ".join([place(item), *cause])
        is_bug = error and error.ename != "AssertionError"
        traceback = ANSI.sub("", "\n".join(error.traceback)) if is_bug else ""
        report.longrepr = f"{explanation}\n{traceback}".strip()
        # Plain values, which xdist can send from its workers.
        report.notebook_failure = [
            relative(item),
            item.cell_num,
            error and error.ename,
            explanation,
        ]
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)  # so that it finishes after pytest's own summary
def pytest_terminal_summary(terminalreporter):
    result = yield
    reports = [*terminalreporter.getreports("failed"), *terminalreporter.getreports("error")]
    failures = sorted(filter(None, (getattr(r, "notebook_failure", None) for r in reports)))
    causes, broken = [], set()
    for path, _, error, explanation in failures:
        if not (error == "NameError" and path in broken):  # which follows from an earlier error
            causes.append((not error, explanation))
        if error:
            broken.add(path)
    if causes:
        terminalreporter.section("what failed in the notebooks", red=True, bold=True)
        shown = sorted(causes, key=lambda cause: cause[0])[:MOST_FAILURES]
        if len(failures) > len(shown):
            terminalreporter.line(f"Start with these. {len(failures) - len(shown)} more are above.")
        terminalreporter.line("\n\n".join(explanation for _, explanation in shown))
        if unlocked(root := terminalreporter.config.rootpath):
            terminalreporter.line(try_the_lock(root, sorted({path for path, *_ in failures})))
    return result


@cache
def unlocked(root):
    """Those of the scorecard's libraries that are not at their locked versions."""
    from lanchester_build.provenance import LIBRARIES  # slow, and seldom needed

    if not (root / "uv.lock").exists():
        return []
    locked = locked_versions(root / "uv.lock")
    return [
        f"{name} is {version(name)}, and the lock has {locked[name.lower()]}"
        for name in LIBRARIES
        if version(name) != locked[name.lower()]
    ]


def try_the_lock(root, notebooks):
    is_venv = Path(sys.prefix).resolve() == (root / ".venv").resolve()  # which keeps such versions
    python = "python" if sys.platform == "win32" else "python3"
    lines = [
        "\nThe cause may be a library that is not at its locked version:",
        *(f"  {library}" for library in unlocked(root)),
        f"To check with the locked versions, {'delete .venv, and ' if is_venv else ''}run:",
        f"  {python} tools/with_env.py pytest --nbval {' '.join(notebooks)}",
    ]
    return "\n".join(lines)


def blame(item, *advice):
    """Advice to change the book, which waits until the libraries are ruled out."""
    return [] if unlocked(item.config.rootpath) else advice


def relative(item):
    root = item.config.rootpath
    return (item.path.relative_to(root) if item.path.is_relative_to(root) else item.path).as_posix()


def store_command(item):
    return f"make outputs NOTEBOOKS={relative(item)}"


def place(item):
    prose = "\n".join(cell.source for cell in item.parent.nb.cells if cell.cell_type == "markdown")
    title = re.search(r"^# (.+)", prose, re.MULTILINE)
    chapter = relative(item) + (f' ("{title[1]}")' if title else "")
    opening = item.cell.source.strip().partition("\n")[0]
    count = item.cell.execution_count or item.cell_num + 1
    return f"{chapter}, cell [{count}], which begins `{opening}`"


def raised(item, error):
    message = shortened(error.evalue.splitlines())
    if error.ename == "AssertionError" and message:
        return [
            f"A claim fails: {message[0]}",
            *message[1:],
            *blame(
                item,
                "Undo the change that broke it, or mend the claim and the prose, and then run:",
                f"  {store_command(item)}",
            ),
        ]
    line = re.search(r"^-+> *\d+ (.*)", ANSI.sub("", "\n".join(error.traceback)), re.MULTILINE)
    return [
        f"It raises {error.ename}" + (f" at `{line[1].strip()}`" if line else ""),
        *message,
        *blame(
            item,
            "Mend that cell, or what it uses. Cells run in order, from the top, in a new kernel.",
        ),
    ]


def unconfirmed(item, reason):
    advice = [str(reason)]
    if "between platforms" in advice[0]:
        advice.append("The platform that stored it would only draw the same again.")
    else:
        advice.append(f"Delete .venv, to get the locked versions, and run: {store_command(item)}")
    return [
        *advice,
        "To store what this machine draws, download the artifact notebooks-as-run-here from the",
        "failed run on GitHub, look at the figure, and commit that copy of the notebook.",
    ]


def changed(item):
    stored, new = item.cell.outputs, item.test_outputs
    before, after = figures(stored), figures(new)
    lines = [] if item.cell.execution_count else ["It has no stored run: was it cleared?"]
    if len(before) != len(after):
        lines.append(
            f"{figure_name(item)}: the cell drew {len(before)}, and now draws {len(after)}."
        )
    else:
        for number, (old, now) in enumerate(zip(before, after, strict=True)):
            if old.text != now.text or has_changed(old.picture, now.picture):
                lines += changed_figure(item, old, now, f"-{number + 1}" if number else "")
    difference = difflib.ndiff(texts(stored), texts(new))
    signs = {"- ": "stored: ", "+ ": "now:    "}
    if rows := [signs[row[:2]] + row[2:] for row in difference if row[:2] in signs]:
        lines += ["Its output has changed:", *(f"  {row}" for row in shortened(rows))]
    return [
        *(lines or ["Its output has changed in kind, or in spacing."]),
        *blame(
            item,
            f"If that is meant, store it with: {store_command(item)}",
            "If not, undo the change to this chapter or to the package.",
        ),
    ]


def changed_figure(item, stored, new, suffix):
    from figure_changes import changes, write_side_by_side  # slow, and seldom needed

    found = ["its pixels differ, though its text form is the same"]
    if stored.text != new.text:
        found = shortened(changes(stored.text, new.text))
    elif stored.picture.image.size == new.picture.image.size:
        was, now = ("{} × {}".format(*each.picture.shown_at) for each in (stored, new))
        if was != now:
            found = [f"it was shown at {was}, and is now shown at {now}"]
    name = f"{item.path.stem}-cell-{item.cell_num + 1}{suffix}.png"
    path = item.config.rootpath / "_build" / "changed_figures" / name
    write_side_by_side(stored.picture.image, new.picture.image, path)
    return [
        f"{figure_name(item)} has changed:",
        *(f"  {line}" for line in found),
        f"See the stored and the new picture side by side in {path}",
    ]


def figure_name(item):
    for cell, caption in captioned(item.parent.nb):
        if cell is item.cell:
            lead = CAPTION.match(caption.source)
            words = re.sub(r"</?span[^>]*>", "", " ".join(caption.source[lead.end() :].split()))
            name = f"Figure {lead['number']}" if lead["number"] else "The figure"
            return f'{name} "{words.partition(". ")[0].rstrip(".")}" ({lead["id"]})'
    return "Its figure"


def figures(outputs):
    return [
        SimpleNamespace(text=out["data"].get("text/plain", ""), picture=picture)
        for out in outputs
        for picture in pictures([out])
    ]


def texts(outputs):
    """The lines of all that is not a figure."""
    lines = []
    for out in outputs:
        data = out.get("data", {})
        if "image/png" in data:
            continue
        forms = {kind: text for kind, text in data.items() if isinstance(text, str)}
        if "text/markdown" in forms:
            forms.pop("text/plain", None)
        text = out.get("text") or "\n".join(forms[kind] for kind in sorted(forms, reverse=True))
        if quoted := out.get("metadata", {}).get("scrapbook"):
            text = f"the quoted number {quoted['name']} = {text}"
        lines += text.splitlines()
    return lines


def shortened(lines):
    more = [f"and {len(lines) - MOST_LINES} more"] if len(lines) > MOST_LINES else []
    return [line if len(line) <= 400 else f"{line[:400]}..." for line in lines[:MOST_LINES]] + more
