"""The bands of colour of a contour plot, and their key."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ..quantities import number
from . import style

BANDS = 20  # at most
KEY_WIDTH, ARROW, LABEL_PITCH = 0.1, 0.09, 0.16  # inches


@dataclass(frozen=True)
class Scale:
    levels: NDArray[np.float64]
    colours: NDArray[np.float64]  # one for each band, and one beyond each end
    even_top: float  # a band above this gets a fixed share of the key
    is_index: bool = False

    @property
    def contour_options(self) -> dict[str, Any]:
        return {"levels": self.levels, "colors": self.colours, "extend": "both"}

    def draw_key(self, figure: Figure, left: float, top: float, height: float, title: str = "") -> None:
        """In inches from the top left. Matplotlib's own takes a whole set of axes, and far longer."""
        inches, top = figure.dpi_scale_trans, figure.get_figheight() - top
        right, middle, low, high = left + KEY_WIDTH, left + KEY_WIDTH / 2, top - height + ARROW, top - ARROW
        places = np.where(self.levels > self.even_top, 1.2 * self.even_top, self.levels)
        edges = np.interp(places, places[[0, -1]], (low, high))
        shapes = [[(left, a), (right, a), (right, b), (left, b)] for a, b in pairwise(edges)]
        under = [(right, low), (middle, low if self.is_index else low - ARROW), (left, low)]
        over = [(left, high), (middle, top), (right, high)]
        shapes = [under, *shapes, over]
        figure.add_artist(PolyCollection(shapes, facecolors=self.colours, linewidths=0, transform=inches))
        figure.add_artist(
            Polygon(under + over, fill=False, color=style.GREY, linewidth=0.4, transform=inches)
        )
        look = {"size": 8, "color": style.GREY, "transform": inches}
        room = int(np.interp(self.even_top, self.levels, edges - low) / LABEL_PITCH)
        ticks = np.round(
            MaxNLocator(room, steps=[1, 2, 5, 10]).tick_values(self.levels[0], self.even_top), 12
        )
        ticks = ticks[(self.levels[0] <= ticks) & (ticks <= self.even_top)]
        for tick in np.union1d(ticks, self.levels[self.levels > self.even_top]):
            at = np.interp(tick, self.levels, edges)
            figure.add_artist(Line2D([right, right + 0.03], [at, at], c=style.GREY, lw=0.5, transform=inches))
            figure.text(right + 0.05, at, number(tick, 3), va="center_baseline", **look)
        if title:
            figure.text(left, top + 0.05, title, **look)


def round_levels(low: float, high: float) -> NDArray[np.float64]:
    return np.round(MaxNLocator(BANDS, steps=[1, 2, 5, 10]).tick_values(low, high), 12)


def stress_scale(values: NDArray[np.float64], least: float, colours: str) -> Scale:
    """Zero is inside a narrow, pale band, so that round-off draws no contours. It spans `least` at least."""
    levels = round_levels(values.min(initial=-least), values.max(initial=least))
    step, largest = levels[1] - levels[0], np.abs(levels).max()
    levels = np.union1d(levels[levels != 0], [-step / 4, step / 4])
    shades = np.array([levels[0] - largest / 5, *(levels[1:] + levels[:-1]) / 2, levels[-1] + largest / 5])
    shades = np.sign(shades) * (np.abs(shades) / (1.2 * largest)) ** 0.8
    return Scale(levels, mpl.colormaps[colours](0.5 + shades / 2), levels[-1])


def index_scale(values: NDArray[np.float64]) -> Scale:
    """Red is kept for failure, so 1 is always a level."""
    even = round_levels(0, values.max(initial=1e-3))
    levels = np.union1d(even, [1])
    blues = mpl.colormaps["YlGnBu"](np.linspace(0, 0.8, (levels < 1).sum()))
    reds = mpl.colormaps["Reds"](np.linspace(0.55, 0.95, (levels >= 1).sum()))
    return Scale(levels, np.vstack([blues[:1], blues, reds]), even[-1], is_index=True)
