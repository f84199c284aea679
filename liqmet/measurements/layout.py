"""Finding the table in a file: its header, its row of units and its first row of data."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from . import files
from .headers import Header, parse_header, parse_unit
from .numbers import looks_numeric
from .rows import COMMENT_MARKS, DELIMITERS, Row, split

_SEARCH_LINES = 1000
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)")


class Layout(NamedTuple):
    """`names` and `units` hold the header's cells and those under it; the data start at line `first`."""

    names: list[str]
    units: list[str]
    first: int
    numbers: int  # in the first row of data

    @property
    def headers(self) -> list[Header]:
        return [parse_header(name, unit) for name, unit in zip(self.names, self.units, strict=True)]

    @property
    def score(self) -> tuple[int, int, int]:
        """How much sense it makes, to choose among delimiters, encodings and sheets."""
        known = [header for header in self.headers if header.quantity]
        return min(self.numbers, 2), len({h.quantity for h in known}), sum(h.unit is not None for h in known)


class Table(NamedTuple):
    layout: Layout
    rows: Iterable[Row]
    delimiter: str
    description: str


def is_comment(cells: list[str]) -> bool:
    """A spreadsheet's #N/A or #DIV/0! is a cell, and no comment."""
    return cells[0].lstrip().startswith(COMMENT_MARKS) and not _SPREADSHEET_ERROR.match(cells[0])


def names_a_table(cells: list[str]) -> bool:
    return len({parse_header(cell).quantity for cell in cells[:1000]} - {None}) > 1


def find_layout(rows: Iterator[Row]) -> Layout | None:
    """The last header above the data. One in a comment counts only if there is no other."""
    above: list[Row] = []
    fallback = None
    for number, cells in islice(rows, _SEARCH_LINES):
        cells = [cell.strip() for cell in cells]
        if not any(cells):
            continue
        numbers = 0 if is_comment(cells) else sum(map(looks_numeric, cells))
        if not numbers or names_a_table(cells):
            above.append((number, cells))
            continue
        headers = [row for row in above if names_a_table(row[1])]
        if headers:
            header = ([row for row in headers if not is_comment(row[1])] or headers)[-1]
            return _layout(header, above, number, cells)
        if (
            numbers > 1 and fallback is None
        ):  # no header is recognised: the options may still name the columns
            wide = [row for row in above if len(row[1]) >= len(cells) and not _is_units(row[1])]
            fallback = _layout(wide[-1] if wide else (0, [""] * len(cells)), above, number, cells)
    return fallback


def _is_units(cells: list[str]) -> bool:
    return any(parse_unit(cell.lstrip("#!/ ")) for cell in cells)


def _layout(header: Row, above: list[Row], first: int, first_cells: list[str]) -> Layout:
    line, names = header
    under = [row for row in above if line and row[0] > line]
    start, units = under[0] if under and _is_units(under[0][1]) else (line, [])
    names, units = (
        [re.sub(r"^(#+|!|//|%)\s*(?=\S)", "", cell) for cell in cells] for cells in (names, units)
    )
    names, units = map(list, zip(*zip_longest(names, units, fillvalue=""), strict=True))
    # Rows between the header and the first number are data too, so that a typo there is not passed over.
    return Layout(names, units, start + 1 if line else first, sum(map(looks_numeric, first_cells)))


def open_table(path: Path, encoding: str | None, sheet: str | None) -> Table:
    files.check_size(path)
    return _from_workbook(path, sheet) if files.is_workbook(path) else _from_text(path.read_bytes(), encoding)


def _from_text(raw: bytes, given: str | None) -> Table:
    found, problems = [], []
    for encoding in files.encodings(raw, given):
        start = files.lines_of(raw[:1_000_000].decode(encoding, errors="ignore"))[:_SEARCH_LINES]
        for delimiter in DELIMITERS:
            try:
                if layout := find_layout(split(start, delimiter)):
                    found.append((layout, encoding, delimiter))
            except InputError as problem:
                problems.append(problem)
    if not found:
        raise problems[0] if problems else _no_table()
    layout, encoding, delimiter = max(found, key=lambda candidate: candidate[0].score)
    rows = split(files.lines_of(raw.decode(encoding)), delimiter, layout.first - 1, len(layout.names))
    return Table(layout, rows, delimiter, f"{encoding} text, separated by {DELIMITERS[delimiter]}")


def _from_workbook(path: Path, wanted: str | None) -> Table:
    sheets = files.worksheets(path)
    if wanted is not None and str(wanted) not in sheets:
        raise InputError(
            f"There is no sheet {wanted!r}. Give --sheet one of: {', '.join(map(repr, sheets))}."
        )
    names = list(sheets) if wanted is None else [str(wanted)]
    layouts = {name: layout for name in names if (layout := find_layout(enumerate(sheets[name], start=1)))}
    layouts = {name: layout for name, layout in layouts.items() if names_a_table(layout.names)} or layouts
    if len(layouts) > 1:
        raise InputError(
            f"Several sheets hold data: {', '.join(map(repr, layouts))}. Choose one with --sheet."
        )
    if not layouts:
        raise _no_table()
    name, layout = layouts.popitem()
    rows = enumerate(sheets[name][layout.first - 1 :], start=layout.first)
    return Table(layout, rows, "", f"workbook, sheet {name!r}")


def _no_table() -> InputError:
    return InputError(
        f"No table of numbers starts in the first {_SEARCH_LINES} lines. It needs a header such as "
        "'T (K), viscosity (mPa s)', with rows of numbers under it."
    )
