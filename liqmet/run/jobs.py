"""What to run: notebooks by name, and their parameters from the command line's text."""

import ast
import json
import math
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..data import NOTEBOOKS
from ..errors import InputError

_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass
class Job:
    """One run of a notebook. Its results go in `folder`; with a `page`, also as that HTML file."""

    notebook: Path
    folder: str
    parameters: dict[str, Any] = field(default_factory=dict)
    page: str | None = None

    @cached_property
    def defaults(self) -> dict[str, Any]:
        cells = json.loads(self.notebook.read_text(encoding="utf-8"))["cells"]
        code = "\n".join("".join(c["source"]) for c in cells if "parameters" in c["metadata"].get("tags", []))
        assignments = (line for line in ast.parse(code).body if isinstance(line, ast.Assign))
        return {ast.unparse(line.targets[0]): ast.literal_eval(line.value) for line in assignments}

    @property
    def changed(self) -> dict[str, Any]:
        return {name: value for name, value in self.parameters.items() if value != self.defaults[name]}

    @property
    def user_file(self) -> Path | None:
        return Path(self.parameters["file"]) if self.parameters.get("file") else None


def find_notebook(name: str) -> Path:
    """The notebook with this name, or the only one whose name starts with it."""
    known = {path.stem: path for path in sorted(NOTEBOOKS.glob("*.ipynb"))}
    stem = Path(name).name.removesuffix(".ipynb")
    matches = [stem] if stem in known else [other for other in known if stem and other.startswith(stem)]
    if len(matches) != 1:
        problem = "Ambiguous" if matches else "Unknown"
        raise InputError(f"{problem} notebook {name!r}. Choose from: {', '.join(matches or known)}.")
    return known[matches[0]]


def plan(names: list[str], settings: list[list[str]]) -> list[Job]:
    """Jobs for the named notebooks, or for all. Each setting goes to those that have such a parameter."""
    notebooks = dict.fromkeys(map(find_notebook, names)) or sorted(NOTEBOOKS.glob("*.ipynb"))
    jobs = [Job(notebook, notebook.stem) for notebook in notebooks]
    for name, text in settings:
        takers = [job for job in jobs if name in job.defaults]
        if not takers:
            choices = "; ".join(f"{job.folder} takes {', '.join(job.defaults)}" for job in jobs)
            raise InputError(f"Unknown parameter {name!r}: {choices}.")
        for job in takers:
            # A notebook runs in a folder of its own, where a relative path would point elsewhere.
            value = str(Path(text).absolute()) if name == "file" else parse(name, text, job.defaults[name])
            job.parameters[name] = value
    return jobs


def parse(name: str, text: str, default: Any) -> Any:
    """Read `text` as the kind of value that `default` is. The notebook itself checks the range.

    >>> parse("metals", "[Na, K]", []), parse("Tc", "2.5e3", 2800), parse("weighted", "No", True)
    (['Na', 'K'], 2500.0, False)
    """
    if isinstance(default, bool):
        if text.lower() not in _BOOLEANS:
            raise InputError(f"{name} must be true or false, not {text!r}.")
        return _BOOLEANS[text.lower()]
    if isinstance(default, list):
        items = (item.strip().strip("'\"") for item in text.strip().strip("[]").split(","))
        return [_number_or_text(item) for item in items if item]
    if default is None and text.lower() in ("none", "null"):
        return None
    return text if isinstance(default, str) else _number_or_text(text)


def _number_or_text(text: str) -> int | float | str:
    try:
        number = float(text)
    except ValueError:
        return text
    if not math.isfinite(number):
        return text
    return int(text) if text.strip().lstrip("+-").isdigit() else number
