"""Per-cent errors on a periodic table."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh

from . import modern

_LIMIT = 60  # per cent, at which the colours saturate


def _place(Z: int) -> tuple[int, int]:
    """Row and column, from lithium's; the lanthanides and actinides stand in rows below."""
    for first, row in ((58, 5), (90, 6)):
        if first <= Z < first + 14:
            return row, Z - first + 3
    row, first = max((row, first) for row, first in enumerate((3, 11, 19, 37, 55)) if first <= Z)
    column = Z - first
    return row, column + 10 * (row < 2 and column > 1) - 14 * (Z > 71)


def draw_periodic_table(axes: Axes, percent: pd.Series) -> QuadMesh:
    """Colour each metal by its value, and the rest grey. Returns what a colour bar needs."""
    values, blanks = np.full((2, 7, 17), np.nan)
    for metal, Z in modern.table("elements").Z.dropna().items():
        row, column = _place(int(Z))
        value = percent.get(metal, np.nan)
        values[row, column], blanks[row, column] = value, 0
        text = metal if np.isnan(value) else f"{metal}\n{round(value):+d}"
        colour = "white" if abs(value) > 0.6 * _LIMIT else "black"
        look = {"size": 7, "color": colour, "in_layout": False}
        axes.text(column + 0.5, row + 0.5, text, ha="center", va="center").set(**look)
    axes.pcolormesh(blanks, cmap="Greys", vmin=-1, vmax=3, edgecolors="white", lw=0.5)
    axes.set(aspect=1, ylim=(7, 0))
    axes.set_axis_off()
    return axes.pcolormesh(values, cmap="RdBu_r", vmin=-_LIMIT, vmax=_LIMIT, edgecolors="white", lw=0.5)
