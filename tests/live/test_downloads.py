"""What is fetched and when, and the way from a page to its notebook."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import threading
from urllib.parse import urlsplit

import nbformat
import pytest
from locked import hold_pip_to
from playwright.sync_api import expect

from website import ARCHIVE
from website.runtime import name_by_contents

from .reader import HTML, ROOT, having, unstamped

pytestmark = pytest.mark.live


def python_files(host):
    return {name for name in host.asked if re.search(r"pyodide|\.zip$|\.whl$|^worker", name)}


def not_found(request):
    request.send_error(404)
    return True


def a_login_page(request):
    request.send_response(200)
    request.send_header("Cache-Control", "max-age=600")
    request.end_headers()
    request.wfile.write(b"<p>Sign in to use this network</p>")
    return True


def cut_short(request):
    request.send_response(200)
    request.send_header("Content-Length", "1000000")
    request.end_headers()
    request.wfile.write(bytes(1000))
    return True


def test_python_comes_at_the_first_keystroke_with_progress_and_a_stall_is_retried(reader, host):
    reader.page.clock.install()
    cell = having(reader.open("03"), "exact=True")
    cell.box.click()
    reader.page.wait_for_load_state("networkidle")
    assert python_files(host) == set()

    asked, over = threading.Event(), threading.Event()
    host.faults["base.zip"] = lambda _: asked.set() or over.wait(300)
    cell.box.fill(cell.box.input_value().replace("surrender=2", "surrender=3"))
    while not asked.is_set():
        reader.page.wait_for_timeout(50)
    cell.button.click()
    expect(cell.status).to_have_text(re.compile(r"Downloading Python, \d+ MB…"))
    progress = cell.element.get_by_role("progressbar").element_handle()
    reader.page.wait_for_function("bar => 0 < bar.value && bar.value < 1", arg=progress)
    expect(cell.button).to_have_text("Stop")
    while cell.status.text_content() != "The download has stalled.":  # once the rest have come
        reader.page.clock.fast_forward(20_000)
    host.faults = {}
    cell.element.get_by_role("button", name="Retry").click()
    assert "11/14 26/35\n" in cell.finish()  # the paper's, for 4 against 3 at two and three behind
    over.set()

    fetched = python_files(host)
    assert "sympy.zip" not in fetched
    files = [path for path in HTML.glob("_live/**/*") if unstamped(path.name) in host.asked]
    assert 10e6 < sum(path.stat().st_size for path in files) <= 20e6
    host.asked.clear()
    cell.run()
    assert host.asked == []


def test_a_failed_download_says_so_and_can_be_retried(reader, host):
    cells = reader.open("05")
    first, uses_sympy = cells[0], having(cells, "sp.")
    for name, fault in {
        "worker.js": not_found,
        "files.json": a_login_page,
        "pyodide.asm.mjs": not_found,
        "pyodide.asm.wasm": cut_short,
        "base.zip": a_login_page,
    }.items():
        host.faults = {name: fault}
        host.asked.clear()
        uses_sympy.run()
        assert name in host.asked
        assert "The download failed" in uses_sympy.status.text_content(), name
        assert uses_sympy.stored.is_visible()
    host.faults = {"sympy.zip": not_found}
    assert first.run(first.box.input_value() + "\nprint(Fraction(2, 4))") == "1/2\n"
    assert "sympy.zip" not in host.asked  # though the set-up uses it

    uses_sympy.run()
    assert "The download failed" in uses_sympy.status.text_content()
    host.faults = {}
    uses_sympy.run()
    expect(uses_sympy.result.locator("mjx-container")).to_be_visible()


def an_older_edition(folder):
    """The site, with scripts and archives that differ, and that work with nothing of today's."""
    shutil.copytree(HTML, folder, ignore=shutil.ignore_patterns("_images", "*.pdf"))
    live = folder / "_live"
    (scripts,) = live.glob("page-*")
    for path in list(live.iterdir()):
        path.rename(live / unstamped(path.name))
    for name in "pyodide/pyodide.mjs", "pyodide/pyodide.asm.mjs", "page/notes.js":
        text = (live / name).read_text("utf-8")
        (live / name).write_text(text.replace("314.0.", "313.0.", 1) + "\n// older", "utf-8")
    (live / "lanchester.zip").write_bytes(bytes((live / "lanchester.zip").stat().st_size))
    name_by_contents(live)
    (page,) = folder.glob("book/06*.html")
    older = next(live.glob("page-*")).name
    page.write_text(page.read_text("utf-8").replace(scripts.name, older), "utf-8")
    return folder


def test_a_new_edition_takes_nothing_stale_from_the_browsers_cache(reader, host, tmp_path):
    host.folder, host.max_age = an_older_edition(tmp_path / "older"), 600
    cell = reader.open("06")[0]
    cell.run("1 + 1")
    expect(cell.status).to_contain_text("Python crashed")  # so all of it is now in the cache

    host.folder = HTML
    host.asked.clear()
    reader.page.reload()
    assert cell.run() == "2\n"
    assert {"notes.js", "pyodide.mjs", "pyodide.asm.mjs", "lanchester.zip"} <= set(host.asked)
    assert "base.zip" not in host.asked  # which has not changed


def test_a_page_whose_scripts_have_gone_says_so(reader, host):
    host.faults = {"page.js": not_found}
    reader.page.goto(f"{host.url}/book/06_conclusions.html")
    expect(reader.page.locator("h1 + p").first).to_contain_text("Reload the page")


def installed(pip, arguments, folder):
    """The package's folder, once that command has run in a new environment."""
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    commands = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    command = [commands / pip, *arguments, "--no-deps"]  # test-install has the rest
    with pytest.MonkeyPatch.context() as patch:
        hold_pip_to(ROOT / "uv.lock", folder, patch)  # for Hatchling, which builds the archive
        subprocess.run(command, env={**os.environ, "no_proxy": "127.0.0.1"}, check=True)
    (package,) = folder.glob("env/**/site-packages/lanchester")
    return package


def test_a_downloaded_notebook_installs_the_package_from_the_site(reader, host, tmp_path):
    reader.open("03")
    (original,) = ROOT.glob("book/03*.ipynb")
    ours, theirs = reader.download().cells, nbformat.read(original, 4).cells
    assert [c for c in ours if "outputs" in c] == [c for c in theirs if "outputs" in c]
    assert [cell.id for cell in ours] == [cell.id for cell in theirs]
    (text,) = (cell.source for cell in ours if "pip install" in cell.source)
    assert "clone" not in text and "<site>" not in text
    pip, *arguments = shlex.split(re.search("`(pip install .*?)`", text)[1])
    assert arguments[1].startswith(f"lanchester[book] @ {host.url}/")

    package = installed(pip, arguments, tmp_path)
    code = "import lanchester as l; print(l.__path__[0], l.Game().win_probability(3, 2, True))"
    answer = subprocess.check_output([sys.executable, "-c", code], cwd=package.parent, text=True)
    assert answer == f"{package} 31/40\n"


def test_the_api_page_gives_the_sites_own_install_line(reader, host):
    reader.page.goto(f"{host.url}/book/api.html")
    line = f'pip install "lanchester[book] @ {host.url}/_live/{ARCHIVE}"'
    expect(reader.page.locator("article pre").first).to_have_text(line)


def test_every_notebook_names_a_package_and_places_that_the_site_has():
    notebooks = sorted(HTML.glob("_sources/book/*.ipynb"))
    assert [path.name for path in notebooks] == sorted(p.name for p in ROOT.glob("book/*.ipynb"))
    links = set()
    for path in notebooks:
        prose = "\n".join(c.source for c in nbformat.read(path, 4).cells if "outputs" not in c)
        assert (HTML / re.search(r"<site>/(\S+\.gz)", prose)[1]).exists()
        links |= set(re.findall(r"\]\((?!https?:|#)([^)\s]*\.(?:html|md|ipynb)[^)\s]*)\)", prose))
    assert len(links) > 50
    for link in map(urlsplit, links):
        assert link.path.startswith("../../book/") and link.path.endswith(".html")
        page = (notebooks[0].parent / link.path).read_text("utf-8")
        assert not link.fragment or f'id="{link.fragment}"' in page, link
