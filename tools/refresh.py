"""Re-execute the committed notebooks in place: `python -m tools.refresh [NOTEBOOK ...]`.

papermill's output changes on every run, so this uses nbclient, which gives the same bytes each time.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from liqmet.run.execute import kernel_manager
from liqmet.run.jobs import plan


def refresh(path: Path) -> str:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        record_timing=False,
        coalesce_streams=True,
        kernel_manager_class=kernel_manager(),
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    # Nothing of the machine that ran it.
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    text = (nbformat.writes(notebook) + "\n").encode()
    if text == path.read_bytes():
        return f"{path.name}: unchanged"
    whole = path.with_suffix(".new")
    whole.write_bytes(text)
    whole.replace(path)
    return f"{path.name}: rewritten"


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as pool:
        for line in pool.map(refresh, [job.notebook for job in plan(sys.argv[1:], [])]):
            print(line)
