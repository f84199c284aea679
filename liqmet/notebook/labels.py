"""Labels that sit beside their points without overlapping."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation

from ..laws.viscosity import Numbers

_MARK = "point-label"
_SIZE = 7  # points, as are all lengths here
_GAPS = (3, 7, 12, 18, 25, 33, 42)
_LEADER_FROM = 7
_ANGLES = np.radians([0, 180, 90, 270, 45, 135, 315, 225, 22, 158, 338, 202, 68, 112, 292, 248])


def label_points(axes: Axes, x: Numbers, y: Numbers, names: Iterable[str]) -> None:
    """Name each point. `show_figure` moves the names into place once the layout is known."""
    for point, name in zip(zip(x, y, strict=True), names, strict=True):
        label = axes.annotate(name, point, (0, 0), textcoords="offset points", gid=_MARK)
        label.set(size=_SIZE, ha="center", va="center_baseline", in_layout=False)


def place_labels(axes: Axes) -> None:
    """Give each label, the most crowded first, the nearest place that covers no marker and no other label."""
    labels = [text for text in axes.texts if isinstance(text, Annotation) and text.get_gid() == _MARK]
    if not labels:
        return
    scale = 72 / axes.figure.dpi
    points = axes.transData.transform([label.xy for label in labels]) * scale
    markers = [np.asarray(line.get_xydata()) for line in axes.lines if line.get_linestyle() == "None"]
    centres = np.vstack([points, *(axes.transData.transform(xy) * scale for xy in markers)])
    halves = np.full_like(centres, 2.4)
    corner, far_corner = axes.bbox.get_points() * scale
    gaps = np.repeat(_GAPS, len(_ANGLES))
    directions = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_GAPS), 1))
    crowding = (np.linalg.norm(points[:, None] - points, axis=2) < 20).sum(axis=1)
    for i in np.argsort(-crowding, kind="stable"):
        half = np.array([0.32 * _SIZE * len(labels[i].get_text()) + 0.5, 0.5 * _SIZE])
        offsets = directions * gaps[:, None] + half * directions / np.abs(directions).max(
            axis=1, keepdims=True
        )
        places = points[i] + offsets
        clashes = (np.abs(places[:, None] - centres) < halves + half).all(axis=2).sum(axis=1)
        outside = ((places - half < corner) | (places + half > far_corner)).any(axis=1)
        best = int(np.argmin(clashes + 10 * outside))
        labels[i].set_position(offsets[best])
        centres, halves = np.vstack([centres, places[best]]), np.vstack([halves, half])
        if gaps[best] >= _LEADER_FROM:
            leader = {"arrowstyle": "-", "lw": 0.4, "color": "0.4", "shrinkA": half[1] + 1, "shrinkB": 2}
            axes.annotate("", labels[i].xy, offsets[best], textcoords="offset points", arrowprops=leader)
