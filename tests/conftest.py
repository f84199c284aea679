import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
from hypothesis import settings

from liqmet.run import SAVE_VARIABLE
from liqmet.run.jobs import find_notebook

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture
def command(tmp_path):
    """Run `liqmet` as a user would, in an empty folder."""

    def run(*arguments):
        line = [sys.executable, "-m", "liqmet", *map(str, arguments)]
        environment = os.environ | {"PYTHONUTF8": "1"}
        return subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")

    return run


@pytest.fixture
def run_cells(tmp_path, monkeypatch):
    """Run a notebook's code in this process, saving its tables but rendering no figure: ten times quicker."""
    monkeypatch.setattr("liqmet.notebook.show_figure", lambda *_: None)
    monkeypatch.setenv(SAVE_VARIABLE, "1")
    monkeypatch.chdir(tmp_path)

    def run(name, **parameters):
        names = {}
        for cell in json.loads(find_notebook(name).read_text(encoding="utf-8"))["cells"]:
            if cell["cell_type"] == "code":
                exec("".join(cell["source"]), names)
                if "parameters" in cell["metadata"].get("tags", []):
                    assert set(parameters) <= set(names)
                    names |= parameters
        return SimpleNamespace(**names)

    return run
