"""Kernels that start side by side must not race for ports, and may be slow to start."""

import json
import sys
import tempfile

import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel
from tiny_book import BUILDER, program, python, write_book

from lanchester_build.kernels import OwnKernel

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="no socket files")


def transport_of_a_build():
    cell = new_code_cell("import ipykernel; print(ipykernel.get_connection_info())")
    NotebookClient(new_notebook(cells=[cell]), kernel_manager_class=OwnKernel).execute()
    return json.loads(cell.outputs[0].text)["transport"]


def test_a_build_uses_no_ports():
    assert transport_of_a_build() == "ipc"


def test_nor_does_nbval():
    kernel = RunningKernel(CURRENT_ENV_KERNEL_NAME)
    transport = kernel.kc.transport
    kernel.stop()
    assert transport == "ipc"


def test_a_path_too_long_for_a_socket_falls_back_on_ports(tmp_path, monkeypatch):
    (folder := tmp_path / ("long" * 30)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert transport_of_a_build() == "tcp"


@pytest.mark.parametrize("start", ["time.sleep(600)", "os._exit(1)"])
def test_a_kernel_that_does_not_start_is_named_with_no_traceback(start, tmp_path):
    deaf = "signal.signal(signal.SIGINT, signal.SIG_IGN)"  # or it may report being interrupted
    hook = "import os, signal, sys, time\n"
    hook += f"if 'ipykernel_launcher' in sys.orig_argv: {deaf}; {start}"
    (tmp_path / "sitecustomize.py").write_text(hook)
    folder = write_book(tmp_path / "mine", {"slow": program("1")})
    impatient = "import nbclient; nbclient.NotebookClient.startup_timeout.default_value = 2\n"
    script = ["-c", impatient + BUILDER[1], *BUILDER[2:]]
    log = python(*script, cwd=folder, status=1, PYTHONPATH=str(tmp_path))
    place, cause, advice = log.splitlines()[-3:]
    assert place == "Stopped at book/slow.ipynb" and "Traceback" not in log, log
    assert cause.startswith("Its kernel did not start") and "PYTHON_CPU_COUNT" in advice
