"""Deciding which column holds what, and in which unit. What the file leaves open, the user must settle."""

from collections.abc import Mapping
from typing import NamedTuple

from ..errors import InputError
from .headers import QUANTITIES, Header, Unit, parse_header, parse_unit, units_of
from .layout import Layout

UNCERTAINTY = "_uncertainty"
PROPERTIES = QUANTITIES[1:]
_ROLES = (*QUANTITIES, *(quantity + UNCERTAINTY for quantity in PROPERTIES))


class Column(NamedTuple):
    position: int
    label: str  # for messages
    unit: Unit


def assign(layout: Layout, units: Mapping[str, str], columns: Mapping[str, str | int]) -> dict[str, Column]:
    """The column for each role: a quantity, or a quantity's uncertainty."""
    chosen = {_role(role): _position(layout, header) for role, header in columns.items()}
    given = {key: _given_unit(text) for key, text in units.items()}
    headers = layout.headers
    for key, unit in given.items():
        if (position := _find(layout, key)) is not None:
            headers[position] = parse_header(layout.names[position], unit.name)
    positions = _recognise(layout, headers, chosen) | {
        role: at for role, at in chosen.items() if at is not None
    }
    if len(set(positions.values())) < len(positions):
        raise InputError("--column gives one column to two quantities.")
    if "temperature" not in positions:
        raise _missing(layout, "temperature", "temperature")
    if not set(positions) & set(PROPERTIES):
        raise _missing(layout, "viscosity, density or surface tension", "viscosity")
    by_position = {_keyed_position(layout, key, positions): unit for key, unit in given.items()}
    used = {
        role: positions[role] for role in _ROLES if {role, role.removesuffix(UNCERTAINTY)} <= set(positions)
    }
    found = {role: _unit(layout, at, role, by_position.get(at)) for role, at in used.items()}
    if problems := [unit for unit in found.values() if isinstance(unit, str)]:
        raise InputError(" ".join(problems))
    return {
        role: Column(used[role], _label(layout, used[role]), unit)
        for role, unit in found.items()
        if isinstance(unit, Unit)
    }


def _recognise(layout: Layout, headers: list[Header], chosen: Mapping[str, int | None]) -> dict[str, int]:
    free = {at: header for at, header in enumerate(headers) if at not in chosen.values()}
    present = {header.quantity for header in free.values() if not header.is_uncertainty} | set(chosen)
    measured = [
        quantity for quantity in PROPERTIES if quantity in present and chosen.get(quantity, 0) is not None
    ]
    candidates: dict[str, list[int]] = {}
    for at, header in free.items():
        quantity = header.quantity
        if header.is_uncertainty and quantity is None and not any(UNCERTAINTY in role for role in chosen):
            if len(measured) > 1:
                raise InputError(
                    f"It is unclear whose uncertainty {_label(layout, at)} is. Settle it with, for example, "
                    f"--column {measured[0]}{UNCERTAINTY}={at + 1}"
                )
            quantity = "".join(measured)
        role = f"{quantity}{UNCERTAINTY * header.is_uncertainty}"
        if role in _ROLES and role not in chosen:
            candidates.setdefault(role, []).append(at)
    # A bare "t" beside "T (K)" is something else.
    candidates = {
        role: [at for at in found if headers[at].unit] or found for role, found in candidates.items()
    }
    for role, found in candidates.items():
        if len(found) > 1:
            both = " and ".join(_label(layout, at) for at in found)
            raise InputError(f"Both {both} could be the {role}. Choose with --column {role}={found[0] + 1}")
    return {role: found[0] for role, found in candidates.items()}


def _role(name: str) -> str:
    name = name.strip().lower().replace(" ", "_")
    header = parse_header(name)
    role = name if name in _ROLES else f"{header.quantity}{UNCERTAINTY * header.is_uncertainty}"
    if role not in _ROLES:
        raise InputError(
            f"{name!r} is neither a column nor a quantity. The quantities are: {', '.join(_ROLES)}."
        )
    return role


def _label(layout: Layout, position: int) -> str:
    return f"column {position + 1}" + (
        f" ({layout.names[position][:60]!r})" if layout.names[position] else ""
    )


def _find(layout: Layout, header: str | int) -> int | None:
    text = str(header).strip()
    for names, wanted in ((layout.names, text), ([name.lower() for name in layout.names], text.lower())):
        if names.count(wanted) == 1:
            return names.index(wanted)
    return int(text) - 1 if text.isdecimal() and 1 <= int(text) <= len(layout.names) else None


def _position(layout: Layout, header: str | int) -> int | None:
    position = _find(layout, header)
    if position is None and str(header).lower() != "none":
        raise InputError(f"No single column is called {header!r}. {_listing(layout)}")
    return position


def _keyed_position(layout: Layout, key: str, positions: Mapping[str, int]) -> int:
    position = _find(layout, key)
    position = positions.get(_role(key)) if position is None else position
    if position is None:
        raise InputError(f"--unit names {key!r}, but the file has no such column. {_listing(layout)}")
    return position


def _listing(layout: Layout) -> str:
    return f"The file has {', '.join(_label(layout, at) for at in range(min(len(layout.names), 30)))}."


def _missing(layout: Layout, what: str, role: str) -> InputError:
    return InputError(f"No {what} column was found. {_listing(layout)} Name it with --column {role}=NUMBER")


def _given_unit(text: str) -> Unit:
    if unit := parse_unit(str(text)):
        return unit
    raise InputError(f"Unknown unit {text!r}. The units are: {'; '.join(map(units_of, QUANTITIES))}; %.")


def _unit(layout: Layout, position: int, role: str, given: Unit | None) -> Unit | str:
    """The column's unit, or a sentence on why it has none."""
    quantity = role.removesuffix(UNCERTAINTY)
    header, below = layout.headers[position], parse_unit(layout.units[position])
    unit = given or header.unit
    conflict = not given and unit and below and unit[1:] != below[1:]
    if unit and not conflict and (unit.quantity == quantity or (role != quantity and unit.name == "%")):
        return unit
    if conflict:
        problem = "has one unit in its header and another under it"
    elif unit or header.unit_text:
        problem = (
            f"has the unit {unit.name if unit else header.unit_text[:60]!r}, not a known unit of {quantity}"
        )
    else:
        problem = "has no unit"
    return (
        f"C{_label(layout, position)[1:]} {problem}: give it with --unit {role}=UNIT, "
        f"one of {units_of(quantity)}{', %' * (role != quantity)}."
    )
