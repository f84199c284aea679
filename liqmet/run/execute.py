"""Executing notebooks side by side, with progress."""

import json
import logging
import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError

from ..errors import InputError
from . import SAVE_VARIABLE
from .jobs import Job


class NotebookError(RuntimeError):
    """A notebook failed for a reason other than bad input."""


class _StoppedError(Exception):
    """Another notebook failed, or the user interrupted."""


def kernel_manager(**environment: str) -> type[AsyncKernelManager]:
    """Kernels on this very Python, whatever "python3" means to the user's Jupyter."""
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    quiet = ["--IPKernelApp.log_level=ERROR", "--HistoryManager.enabled=False"]
    # The notebooks' arrays are small, and each notebook has one core.
    spec = KernelSpec(
        argv=command + quiet, language="python", env={"OPENBLAS_NUM_THREADS": "1"} | environment
    )

    class ThisPython(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            return spec

    return ThisPython


def execute_all(jobs: list[Job], staging: Path) -> None:
    """Run each job in its own folder under `staging`, and leave the executed notebook there."""
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    stop = threading.Event()
    longest_first = sorted(jobs, key=lambda job: -job.notebook.stat().st_size)
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
    try:
        running = {pool.submit(_execute, job, staging / job.folder, stop): job for job in longest_first}
        for count, done in enumerate(as_completed(running), start=1):
            _report(f"[{count}/{len(jobs)}] {running[done].notebook.stem} took {done.result():.1f} s")
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _report(line: str) -> None:
    sys.stderr.write(f"{line}\n")


def _execute(job: Job, folder: Path, stop: threading.Event) -> float:
    def stop_if_asked(**_: Any) -> None:
        if stop.is_set():
            raise _StoppedError

    stop_if_asked()
    _report(f"      {job.notebook.stem} is running")
    started = time.perf_counter()
    folder.mkdir()
    try:
        # Given as an object, not a path, since papermill reads braces in a path as a template.
        executed = papermill.execute_notebook(
            nbformat.read(job.notebook, as_version=4),
            None,
            job.changed,
            progress_bar=False,
            request_save_on_cell_execute=False,
            kernel_manager_class=kernel_manager(**{SAVE_VARIABLE: "1"}),
            resources={"metadata": {"path": str(folder)}},
            on_cell_start=stop_if_asked,
            shutdown_kernel="immediate",
        )
    except papermill.PapermillExecutionError as error:
        if error.ename in ("InputError", "FitError"):
            raise InputError(error.evalue) from None
        where = f"{job.notebook.name} failed in cell {error.exec_count}"
        raise NotebookError(f"{where} with {error.ename}: {error.evalue}") from None
    except DeadKernelError:
        raise NotebookError(
            f"The kernel of {job.notebook.name} died; it may have run out of memory."
        ) from None
    executed.metadata.papermill.input_path = job.notebook.name
    if job.changed:
        executed.cells.insert(0, _banner(job))
    nbformat.write(executed, folder / job.notebook.name)
    return time.perf_counter() - started


def _banner(job: Job) -> Any:
    code = "\n".join(f"    {name} = {json.dumps(value)}" for name, value in job.changed.items())
    text = f"**Run with changed parameters.** Prose that is not computed describes the defaults.\n\n{code}"
    return nbformat.v4.new_markdown_cell(text, metadata={"tags": ["notebook-only"]})
