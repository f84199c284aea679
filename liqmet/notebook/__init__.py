"""What the notebooks share, so that their cells hold physics and not loading or styling."""

from . import modern, require
from .figures import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, new_figure, show_figure, style_of
from .labels import label_points
from .output import save_table, say, show_table
from .paper import Paper
from .tolerances import reading, rounding, stated, substitute, within_factor

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PINK",
    "RED",
    "SKY",
    "Paper",
    "label_points",
    "modern",
    "new_figure",
    "reading",
    "require",
    "rounding",
    "save_table",
    "say",
    "show_figure",
    "show_table",
    "stated",
    "style_of",
    "substitute",
    "within_factor",
]
