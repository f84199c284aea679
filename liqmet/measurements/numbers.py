"""Cells to numbers, with either decimal mark, and never a guess between 1.203 and 1203."""

import re
from collections.abc import Iterable
from math import inf, nan

MISSING = {"", "na", "n/a", "n.a.", "nan", "#n/a", "null", "none", "-", "--", "---", "–", "—"}
MARKS = {"point": ".", "comma": ","}

_NUMERIC = re.compile(r"[+\-−]?[.,]?\d[\d.,．，\s'’]*([eEdD][+\-−]?\d+)?")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.203 may be 1203, and 1,203 may be 1.203
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}(?:([.,\s'’])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_TYPOGRAPHY = str.maketrans("−dD．，", "-ee.,")


def looks_numeric(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell.strip()) is not None


def is_ambiguous(cell: str) -> bool:
    return _EITHER.fullmatch(cell) is not None


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells show beyond doubt."""
    marked = (cell for cell in cells if ("." in cell or "," in cell) and looks_numeric(cell))
    return {"." if cell.rfind(".") > cell.rfind(",") else "," for cell in marked if not is_ambiguous(cell)}


def to_number(cell: str) -> float:
    """The cell's value, with a lone point or comma as its decimal mark; NaN if empty, inf if no number.

    >>> to_number("0,690"), to_number("1 203.5"), to_number("1.203,5"), to_number("O.278")
    (0.69, 1203.5, 1203.5, inf)
    """
    if _PLAIN.fullmatch(cell):
        return float(cell.replace(",", "."))
    if cell.lower() in MISSING:
        return nan
    cell = cell.translate(_TYPOGRAPHY)
    if _PLAIN.fullmatch(cell):
        return float(cell.replace(",", "."))
    if grouped := _GROUPED.fullmatch(cell):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return inf
