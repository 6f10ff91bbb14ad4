"""Execute notebooks side by side, and say plainly what went wrong."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from lanchester_build import notebooks
from lanchester_build.errors import refuse_errors
from lanchester_build.kernels import OwnKernel, isolate_kernels, raise_file_limit
from lanchester_build.notebooks import NotebookError

_READING_SECONDS = 300  # for a cell's output to arrive, once the cell has ended
_MOST_KERNELS = 6  # the slowest chapter is about a sixth of the work, so more only cost memory


def execute_all(
    books: Mapping[Path, Any], report: Callable[[str], None], options: Callable[[Path], Any]
) -> Iterator[Path]:
    """Fill in each notebook's outputs, and yield its path. `options` gives nbclient's for each.

    After a failure no more are started. Those under way are finished, and then it is raised.
    Ctrl-C ends them at once.
    """
    if not books:
        return
    isolate_kernels()
    raise_file_limit()
    failures: list[NotebookError] = []
    clients = {path: _Client(books[path], path, **options(path)) for path in books}

    def run(count: int, path: Path) -> Path | None:
        if not failures:
            report(f"running [{count}/{len(books)}] {path.name}\n")
            try:
                clients[path].run()
                return path
            except NotebookError as failure:
                failures.append(failure)
        return None

    pool = ThreadPoolExecutor(_most_kernels())  # each thread only waits for its kernel
    try:
        jobs = [pool.submit(run, count, path) for count, path in enumerate(books, 1)]
        yield from filter(None, (job.result() for job in as_completed(jobs)))
    except KeyboardInterrupt:
        print("\nInterrupted.", file=sys.stderr)
        sys.exit(130)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for client in clients.values():
            client.stop()
    if failures:
        raise failures[0]


class _Client(NotebookClient):
    def __init__(self, notebook: Any, path: Path, **options: Any) -> None:
        super().__init__(
            notebook,
            kernel_name="python3",
            kernel_manager_class=OwnKernel,
            shutdown_kernel="immediate",
            iopub_timeout=_READING_SECONDS,
            raise_on_iopub_timeout=True,  # or the rest of the output is dropped in silence
            record_timing=False,
            coalesce_streams=True,
            resources={"metadata": {"path": path.parent}},
            on_cell_execute=self._begin,
            on_cell_executed=self._end,
            **options,
        )
        self.path, self.cell, self.stopped = path, None, False

    def _begin(self, cell: Any, **_: Any) -> None:
        self.cell = cell
        if self.stopped:  # before its kernel had started
            raise DeadKernelError

    def _end(self, cell: Any, **_: Any) -> None:
        refuse_errors(self.nb, self.path, cell, self.allow_errors)

    def stop(self) -> None:
        """From another thread. A kernel is out of reach of the terminal's Ctrl-C."""
        self.stopped = True
        with suppress(AttributeError, OSError):  # not yet started, or over
            os.kill(self.km.provisioner.process.pid, signal.SIGTERM)  # type: ignore[union-attr]

    def run(self) -> None:
        try:
            self.execute()
        except CellExecutionError as error:  # with no traceback, as from an unknown magic
            cause = f"{error.ename}: {error.evalue}"
        except CellTimeoutError as error:
            cause = f"It ran for over {self.timeout} s: raise `timeout` in _config.yml, or its own."
            if "waiting for IOPub output" in str(error):
                cause = f"Its output was still arriving after {self.iopub_timeout} s: print less."
        except DeadKernelError:
            cause = "The kernel died. Out of memory?"
        except RuntimeError as error:
            if self.cell is not None:
                raise
            self.create_kernel_manager()  # for nbclient's exit handler, which fails without one
            cause = f"Its kernel did not start: {error}.\n"
            cause += "If the machine is busy, try again, with PYTHON_CPU_COUNT set to 1."
        else:
            return notebooks.require_figures(self.nb, self.path)
        raise NotebookError(self.path, cause, self.nb, self.cell)


def _most_kernels() -> int:
    if (chosen := os.environ.get("PYTHON_CPU_COUNT", "")).isdigit():  # as Python 3.13 reads it
        return max(1, int(chosen))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_KERNELS)
