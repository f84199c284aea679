"""A user's file as a table in SI, with an account of how it was understood."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError
from .columns import PROPERTIES, UNCERTAINTY, Column, assign
from .headers import parse_header, parse_unit
from .layout import Layout, Table, is_comment, names_a_table, open_table
from .numbers import MARKS, is_ambiguous, looks_numeric, marks_shown, to_number

_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|median|min|max|std|stdev)\W*", re.IGNORECASE)


class Measurements(NamedTuple):
    table: pd.DataFrame  # indexed by line, in order of temperature
    columns: pd.DataFrame  # what was made of each column
    left_out: pd.DataFrame  # the lines under the header that are not in the table, and why
    description: str


def read_measurements(
    path: str | os.PathLike[str],
    *,
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str | int] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a CSV, TSV, space-aligned or xlsx file of measurements, in order of temperature.

    The result has `T_K` and, in SI, whichever of `viscosity`, `kinematic_viscosity`, `density` and
    `surface_tension` the file holds or implies. Uncertainties come as `viscosity_uncertainty` and so on.
    An empty cell is NaN; a row with no temperature or no value is left out.

    :param units: Units that the file lacks, by quantity or header: ``{"temperature": "°C"}``.
    :param columns: A quantity's column, by header or number from 1, or "none": ``{"viscosity": 3}``.
    :param decimal: "point" or "comma", where a number such as 1,203 could be read either way.
    :param encoding: The text's encoding, if it is not recognised.
    :param sheet: The worksheet's name, if several hold data.
    :raises ValueError: Naming the line, column or unit at fault. An option that it names, such as
        ``--unit``, is the argument of the same meaning here.
    """
    return understand(path, units or {}, columns or {}, decimal, encoding, sheet).table.reset_index(drop=True)


def as_mapping(option: str, pairs: Iterable[str]) -> dict[str, str]:
    """The command line's NAME=VALUE pairs."""
    split = [str(pair).partition("=") for pair in pairs]
    if bad := [name for name, equals, _ in split if not equals]:
        raise InputError(f"{option} takes NAME=VALUE, such as temperature=..., not {bad[0]!r}.")
    return {name.strip(): value.strip() for name, _, value in split}


def understand(
    path: str | os.PathLike[str],
    units: Mapping[str, str],
    columns: Mapping[str, str | int],
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> Measurements:
    if decimal not in (None, *MARKS, *MARKS.values()):
        raise InputError(f"decimal must be point or comma, not {decimal!r}.")
    source = open_table(Path(path), encoding, sheet)
    roles = assign(source.layout, units, columns)
    lines, cells, left_out = _collect(source, roles)
    mark = MARKS.get(decimal, decimal) if decimal else _decimal_mark(cells.values(), source.delimiter)
    values = {role: _to_si(role, roles[role], cells[role], lines, mark, bool(decimal)) for role in roles}
    table = pd.DataFrame(values, index=pd.Index(lines, name="line", dtype=int))
    for role, column in roles.items():
        if column.unit.name == "%":
            table[role] *= table[role.removesuffix(UNCERTAINTY)]
    no_temperature = table.temperature.isna()
    no_value = table[[name for name in PROPERTIES if name in table]].isna().all(axis=1) & ~no_temperature
    left_out += [(line, "no temperature") for line in table.index[no_temperature]]
    left_out += [(line, "no measured value") for line in table.index[no_value]]
    table = table[~no_temperature & ~no_value].dropna(axis=1, how="all")
    if table.empty:
        raise InputError("No row has both a temperature and a measured value.")
    table = _with_implied(table).rename(columns={"temperature": "T_K"})
    order = ["T_K", "viscosity", "kinematic_viscosity", "density", "surface_tension"]
    order += [name + UNCERTAINTY for name in order]
    return Measurements(
        table[[name for name in order if name in table]].sort_values("T_K", kind="stable"),
        _account(source.layout, roles),
        pd.DataFrame(sorted(left_out), columns=["line", "reason"]),
        source.description,
    )


def _collect(
    source: Table, roles: Mapping[str, Column]
) -> tuple[list[int], dict[str, list[str]], list[tuple[int, str]]]:
    """The line numbers and cells of the data, and the lines that are not data."""
    width = len(source.layout.names)
    lines, left_out = [], []
    cells: dict[str, list[str]] = {role: [] for role in roles}
    targets = [(cells[role].append, column.position) for role, column in roles.items()]
    temperature = roles["temperature"].position
    for number, row in source.rows:
        row += [""] * (width - len(row))
        if is_comment(row) or not looks_numeric(row[temperature]) or _SUMMARY.fullmatch(row[0]):
            if not "".join(row).strip():
                continue
            if reason := _why_not_data(number, row, source.layout):
                left_out.append((number, reason))
                continue
        if len(row) > width and any(map(looks_numeric, row[width:])):
            raise InputError(
                f"Line {number} has more numbers than the header has columns ({width}). "
                "If it has decimal commas, separate the cells with semicolons or tabs."
            )
        lines.append(number)
        for append, position in targets:
            append(row[position].strip())
    return lines, cells, left_out


def _why_not_data(number: int, row: list[str], layout: Layout) -> str | None:
    texts = [cell.strip() for cell in row if cell.strip()]
    if texts in ([name for name in layout.names if name], [unit for unit in layout.units if unit]):
        return "the header again"
    if names_a_table(row) and _heads_another_table(row, layout):
        raise InputError(
            f"Line {number} starts a table with other columns or units. Keep one table in a file."
        )
    if is_comment(row):
        return "a comment"
    if _SUMMARY.fullmatch(texts[0]):
        return "a summary row"
    if not any(re.search(r"\d", cell) for cell in texts) or (len(texts) == 1 and len(texts[0]) > 8):
        return None if len(texts) > 1 and any(map(parse_unit, texts)) else "text, not data"
    return None


def _heads_another_table(row: list[str], layout: Layout) -> bool:
    headers = [parse_header(cell) for cell in row]
    return headers != layout.headers and (not is_comment(row) or sum(h.unit is not None for h in headers) > 1)


def _decimal_mark(columns: Iterable[list[str]], delimiter: str) -> str | None:
    """The file's decimal mark, or None if nothing settles it."""
    distinct = set().union(*columns)
    if shown := marks_shown(distinct):
        return shown.pop() if len(shown) == 1 else None
    used = {cell[-4] for cell in distinct if is_ambiguous(cell)}
    return used.pop() if used == {"."} or (used == {","} and delimiter == ";") else None


def _to_si(
    role: str, column: Column, cells: list[str], lines: list[int], mark: str | None, mark_given: bool
) -> np.ndarray:
    def refuse(rows: np.ndarray, problem: str) -> None:
        if rows.any():
            first = int(rows.argmax())
            raise InputError(f"Line {lines[first]}, {column.label}: {cells[first][:60]!r} {problem}")

    values = np.fromiter(map(to_number, cells), float, len(cells))
    refuse(np.isinf(values), "is not a number.")
    doubtful = np.fromiter((cell[-4:-3] != mark and is_ambiguous(cell) for cell in cells), bool, len(cells))
    if doubtful.any():
        # The other mark then groups thousands, which is believed only where it gives a likely size.
        others = values[~doubtful & (values > 0)]
        likely = role in ("temperature", "density") and (not others.size or np.median(others) > 100)
        if not mark_given and not (mark and likely):
            refuse(
                doubtful,
                "may hold a decimal mark or a thousands mark. Say which with --decimal point or comma.",
            )
        values[doubtful] = np.round(1000 * values[doubtful])
    values = values * column.unit.factor + column.unit.offset
    if role.endswith(UNCERTAINTY):
        refuse(values < 0, "is negative.")
    else:
        refuse(values <= 0, f"is not above {'absolute zero' if role == 'temperature' else 'zero'}.")
    refuse((values > 1e30) | ((values > 0) & (values < 1e-30)), "is far beyond any measurement.")
    return values


def _with_implied(table: pd.DataFrame) -> pd.DataFrame:
    """Any two of viscosity, kinematic viscosity and density give the third."""
    trio = ["viscosity", "kinematic_viscosity", "density"]
    if sum(name in table for name in trio) < 2:
        return table
    eta, nu, rho = (column for _, column in table.reindex(columns=trio).items())
    return table.assign(
        viscosity=eta.fillna(nu * rho), kinematic_viscosity=nu.fillna(eta / rho), density=rho.fillna(eta / nu)
    ).dropna(axis=1, how="all")


def _account(layout: Layout, roles: Mapping[str, Column]) -> pd.DataFrame:
    used = {column.position: (role.replace("_", " "), column.unit.name) for role, column in roles.items()}
    rows = [
        (at + 1, name, *used.get(at, ("not used", "")))
        for at, name in enumerate(layout.names)
        if name or at in used
    ]
    return pd.DataFrame(rows, columns=["column", "header", "read as", "unit"])
