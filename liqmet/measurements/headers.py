"""What a column's header says: its quantity, its unit, and whether it is an uncertainty."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ..units import ZERO_CELSIUS


class Unit(NamedTuple):
    """SI is `factor` times a value, plus `offset`. Per cent belongs to no quantity."""

    name: str
    quantity: str | None
    factor: float
    offset: float = 0.0


# A table and not a units library: those read C as coulomb and F as farad, and know none of these spellings.
# Spellings are as `_squeeze` leaves them.
_SPELLINGS = {
    Unit("K", "temperature", 1): "k kelvin degk °k",
    Unit("°C", "temperature", 1, ZERO_CELSIUS): "c °c oc degc celsius degreec degreesc degreescelsius",
    Unit("°F", "temperature", 5 / 9, 459.67 * 5 / 9): "f °f of degf fahrenheit degreef degreesf",
    Unit("Pa s", "viscosity", 1): "pas pasec nsm2 kgms kgm1s1",
    Unit("mPa s", "viscosity", 1e-3): "mpas mpasec mnsm2",
    Unit("µPa s", "viscosity", 1e-6): "μpas upas micropas",
    Unit("P", "viscosity", 0.1): "p poise",
    Unit("cP", "viscosity", 1e-3): "cp cps centipoise",
    Unit("mP", "viscosity", 1e-4): "mp millipoise",
    Unit("m²/s", "kinematic_viscosity", 1): "m2s m2s1",
    Unit("mm²/s", "kinematic_viscosity", 1e-6): "mm2s mm2s1",
    Unit("cSt", "kinematic_viscosity", 1e-6): "cst centistokes",
    Unit("St", "kinematic_viscosity", 1e-4): "st stokes cm2s cm2s1",
    Unit("kg/m³", "density", 1): "kgm3 gl",
    Unit("g/cm³", "density", 1e3): "gcm3 gcc gml kgl kgdm3",
    Unit("N/m", "surface_tension", 1): "nm nm1 jm2",
    Unit("mN/m", "surface_tension", 1e-3): "mnm mnm1 mjm2",
    Unit("dyn/cm", "surface_tension", 1e-3): "dyncm dyncm1 dynecm dynescm ergcm2",
    Unit("%", None, 0.01): "% percent pct",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}

# Tried in order, on a header's words. The first of each pair is a name, the second a symbol.
_NAMES = {
    "kinematic_viscosity": (r"kin(ematic)? ?visc(osity)?", "ν|nu"),
    "viscosity": (r"(dyn(amic)? ?)?vis[ck](osit\w+)?", "η|eta|μ|mu"),
    "density": (r"dens(ity)?|dichte", "ρ|rho"),
    "surface_tension": (r"(surf(ace)? ?)?tension", "σ|sigma|γ|gamma"),
    "temperature": (r"temp(eratur[ea]?)?", "t"),
}
QUANTITIES = tuple(reversed(_NAMES))
_UNCERTAINTY = r"u|unc|uncert(ainty)?|err(or)?|sd|se|std|stdev|stddev|dev(iation)?|δ|delta|±|d"
_NOT_THE_SAMPLE = r"ambient|room|set|setpoint|furnace|target|rate|inverse|log|ln|lg|log10"
_SHARED_SYMBOLS = {"t", "σ", "sigma", "γ", "gamma"}  # also time, conductivity and shear rate


class Header(NamedTuple):
    quantity: str | None
    unit: Unit | None
    unit_text: str  # as written, whether or not it was understood
    is_uncertainty: bool


def units_of(quantity: str) -> str:
    return ", ".join(unit.name for unit in _SPELLINGS if unit.quantity == quantity)


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("˚", "°")).replace("−", "-").replace("+/-", "±")
    return " ".join(text.lower().split())


def _squeeze(text: str) -> str:
    return re.sub(r"\bper\b|_per_|[\s()\[\]{}.·⋅∙•*×/^_-]", "", text)


def parse_unit(text: str) -> Unit | None:
    """The unit, with any power of ten before it, as in "10^-3 Pa s".

    >>> parse_unit("kg m⁻³").name, parse_unit("[10^-3 Pa·s]").factor
    ('kg/m³', 0.001)
    """
    text = _plain(text).strip("()[]{} ")
    power = re.match(r"(?:10\^|10(?=-)|1e)\(?([+-]?\d+)\)?", text)
    unit = _UNITS.get(_squeeze(text[power.end() :] if power else text))
    if not (unit and power) or unit.offset or len(power[1]) > 3:
        return None if power else unit
    return unit._replace(name=f"10^{power[1]} {unit.name}", factor=unit.factor * 10.0 ** int(power[1]))


def _split(text: str) -> tuple[str, str]:
    """The label and the unit's text: the longest ending that is a unit, or else what is set off as one."""
    for cut in re.finditer(r"(?: in )|[\s_,/:(\[{]", text):
        if cut.start() and parse_unit(text[cut.end() :]):
            return text[: cut.start()], text[cut.end() :]
    set_off = re.search(r"[/,(\[]| in ", text[1:])
    return (text[: set_off.start() + 1], text[set_off.end() + 1 :]) if set_off else (text, "")


@lru_cache(maxsize=4096)
def parse_header(text: str, unit_below: str = "") -> Header:
    """Read a header, and the cell under it if the file has a row of units.

    >>> parse_header("mu/(Pa.s)").quantity, parse_header("Temp", "°C").unit.name
    ('viscosity', '°C')
    """
    plain = _plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{3})", " ", text[:200])).lstrip("#%!;/ ")
    # A wrapped name, as in u(eta), is no unit.
    label, unit_text = _split(re.sub(r"^(u|δ|σ|s|sd)\(([^()]+)\)", r"u \2", plain))
    # Greek letters stand as words of their own, as in Δη.
    words = re.findall(r"[±α-ω]|log10|[^\W\d_α-ω]+", label)
    unit_text = (unit_text or unit_below).strip("()[]{} ")
    unit = parse_unit(unit_text)
    joined = " ".join(words)
    named = [
        quantity
        for patterns in zip(*_NAMES.values(), strict=True)
        for quantity, pattern in zip(_NAMES, patterns, strict=True)
        if re.search(rf"\b({pattern})\b", joined)
    ]
    # A number in the label is a scale or a reciprocal, as in "eta x 1000" or "1000/T", whose sense is unsure.
    if re.search(r"10+\b|10\^|1e-?\d|^1/|\bx ?10|[×*] ?10", label):
        unit, unit_text = None, plain
    if re.search(rf"\b({_NOT_THE_SAMPLE})\b", joined) or re.match(r"\d+ ?/", plain):
        return Header(None, None, unit_text, False)
    is_uncertainty = any(re.fullmatch(_UNCERTAINTY, word) for word in words) and joined != "d"
    if {"σ", "sigma"} & set(words) and (len(set(named)) > 1 or (unit and unit.quantity != "surface_tension")):
        is_uncertainty, named = True, [name for name in named if name != "surface_tension"]
    quantity = named[0] if named else None
    if unit and unit.quantity and (is_uncertainty and not quantity):
        quantity = unit.quantity
    if unit and (quantity, unit.quantity) == ("viscosity", "kinematic_viscosity"):
        quantity = "kinematic_viscosity"
    if joined in _SHARED_SYMBOLS and unit_text and not unit and not re.search(r"\d\d", unit_text):
        quantity = None
    return Header(quantity, unit, unit_text, is_uncertainty)
