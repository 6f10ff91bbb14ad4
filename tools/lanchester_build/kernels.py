"""Kernels that run this Python, and that the user's own settings cannot reach."""

import atexit
import importlib
import os
import shutil
import socket
import tempfile
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

_PERSONAL = (  # each begins the name of a variable that changes how a cell runs
    "MPLBACKEND",
    "MPMATH_",
    "PYTHONDEVMODE",
    "PYTHONINTMAXSTRDIGITS",
    "PYTHONOPTIMIZE",
    "PYTHONPYCACHEPREFIX",
    "PYTHONSTARTUP",
    "PYTHONWARN",
    "SYMPY_",
)
_FILE_LIMIT = 4096  # a Mac starts at 256, and refuses a limit that is huge


@cache
def isolate_kernels() -> None:
    """Hide personal settings from every kernel that this process starts from now on."""
    for name in [name for name in os.environ if name.startswith(_PERSONAL)]:
        del os.environ[name]
    blank = _scratch_folder()
    (blank / "matplotlibrc").touch()
    os.environ.update(IPYTHONDIR=str(blank), MATPLOTLIBRC=str(blank))
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # or an older kernel warns of its debugger
    warnings.filterwarnings("ignore", "Proactor event loop")  # pyzmq on Windows, which copes
    # Build the font cache here, or the first kernel would say on the page that it is doing so.
    importlib.import_module("matplotlib.font_manager")


def raise_file_limit() -> None:
    """Each kernel holds about 28 files open, and ZeroMQ may abort Python when they run out."""
    with suppress(ImportError, OSError, ValueError):  # Windows has no such limit
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _FILE_LIMIT if hard == resource.RLIM_INFINITY else min(_FILE_LIMIT, hard)
        if soft != resource.RLIM_INFINITY and soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def private_address() -> dict[str, str]:
    """A kernel manager's options for socket files, if they work here.

    A TCP port is picked before the kernel binds it, so a kernel running beside it may take it.
    """
    stem = str(_scratch_folder() / "kernel")
    try:
        with socket.socket(socket.AF_UNIX) as trial:
            trial.bind(f"{stem}-trial")
    except (AttributeError, OSError):  # Windows, or a path too long for a socket
        return {}
    return {"transport": "ipc", "ip": stem} if zmq.has("ipc") else {}


def _scratch_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="lanchester-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


class OwnKernel(AsyncKernelManager):
    """Starts this Python, whatever kernels are installed."""

    def __init__(self, **options: Any) -> None:
        specs = KernelSpecManager(kernel_dirs=[])
        super().__init__(**options, **private_address(), kernel_spec_manager=specs)
        if zmq.has("curve"):
            self.transport_encryption = "auto"  # or the kernel warns

    def client(self, **options: Any) -> Any:
        client = super().client(**options)
        client.context.rcvhwm = 0  # or ZeroMQ drops the output that is not read in time
        return client
