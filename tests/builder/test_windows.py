"""What Windows does differently, imitated on any platform."""

import os
import subprocess
import sys

from tiny_book import assert_paths_lead_from, build, program, python, ran, write_book

LOOPBACK_PAIR = """
import socket

def _fallback_socketpair(*_):
    with socket.create_server(("127.0.0.1", 0)) as server:
        client = socket.socket()
        client.connect(server.getsockname())
        return server.accept()[0], client

socket.socketpair = _fallback_socketpair
"""
TWO_DRIVES = """
import os

def relpath(path, start=".", given=os.path.relpath):
    if ("drive-c" in os.path.abspath(path)) != ("drive-c" in os.path.abspath(start)):
        raise ValueError("path is on mount 'C:', start on mount 'Z:'")
    return given(path, start)

os.path.relpath = relpath
"""
CONNECTS = """import socket
with socket.create_server(("127.0.0.1", 0)) as server:
    socket.create_connection(server.getsockname()).close()"""


def test_an_event_loops_socket_pair_is_not_taken_for_the_network(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text(LOOPBACK_PAIR)
    loops = program("import asyncio; asyncio.new_event_loop().close()")
    folder = write_book(tmp_path / "book", {"loops": loops, "connects": program(CONNECTS)})
    path = {"PYTHONPATH": str(tmp_path / "site")}
    assert ran(build(folder, **path)) == ["connects", "loops"]
    assert ran(build(folder, **path)) == ["connects"]


def test_a_folder_may_have_letters_that_a_pipe_cannot_take(tmp_path):
    folder = write_book(tmp_path / "Łódź", {"one": program("1")})
    (folder / ".lanchester-book").touch()  # an unfinished copy, so that the command names it
    command = [sys.executable, "-c", "from lanchester._cli import main; main()", "book", folder]
    settings = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(command, env=settings, capture_output=True, encoding="cp1252")
    assert run.returncode == 0, run.stderr
    assert run.stdout.splitlines()[0].endswith(r"\u0141ód\u017a")
    assert (folder / "_build" / "html" / "book" / "one.html").exists()


def test_a_folder_may_be_on_another_drive(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(TWO_DRIVES)
    folder = write_book(tmp_path / "drive-c", {"one": "# One"})
    (folder / ".lanchester-book").write_text("complete")
    command = ["-c", "from lanchester._cli import main; main()", "book", folder]
    log = python(*command, cwd=tmp_path, PYTHONPATH=str(tmp_path))
    assert log.endswith("drive-c/_build/html/index.html\n")
    assert_paths_lead_from(tmp_path, log)
