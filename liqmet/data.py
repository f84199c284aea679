"""Finding and reading the data files, without pandas so that a first look-up is quick."""

import csv
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent
PAPERS = ROOT / "data" / "papers"
REFERENCE = ROOT / "data" / "reference"
NOTEBOOKS = ROOT / "notebooks"

Row = dict[str, str]


def read_rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def reference_rows(name: str) -> list[Row]:
    return read_rows(REFERENCE / f"{name}.csv")


def _rows_if_any(path: Path) -> list[Row]:
    return read_rows(path) if path.exists() else []


def described_columns(folder: Path) -> list[Row]:
    """A row for each column of the folder's tables. A paper that prints no table has none."""
    return _rows_if_any(folder / "columns.csv")


def corrections(paper: str) -> list[Row]:
    return _rows_if_any(PAPERS / paper / "corrections.csv")


def paper_rows(paper: str, table: str) -> list[Row]:
    """A paper's table as text, with its corrections applied."""
    rows = dict(enumerate(read_rows(PAPERS / paper / f"{table}.csv"), start=1))
    for fix in corrections(paper):
        if fix["file"] != f"{table}.csv":
            continue
        row = rows[int(fix["row"])]
        if row[fix["column"]] != fix["as_read"]:
            raise ValueError(
                f"{paper}/corrections.csv expects {fix['as_read']!r} in row {fix['row']}, column "
                f"{fix['column']} of {fix['file']}, but the file has {row[fix['column']]!r}."
            )
        if fix["action"] == "replace":
            row[fix["column"]] = fix["corrected"]
        elif fix["action"] == "drop":
            del rows[int(fix["row"])]
    return list(rows.values())
