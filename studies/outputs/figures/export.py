"""A figure as files, and in strips between which a page may end."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, BboxBase
from PIL import Image

from studies.outputs.figures import style

DPI = 150
TALLEST = 3.9
"""Inches. A strip no taller leaves less than a third of a page empty when it moves to the next."""
MOST_BYTES = 4_000_000
"""Each strip of an SVG holds all of it, so past this a page takes the PNG's."""
_NO_LAYOUT: dict[Any, Any] = {"figure.autolayout": False, "figure.constrained_layout.use": False}


@dataclass(frozen=True)
class Drawing:
    svg: bytes
    png: bytes
    aspect: float
    """Its height over its width."""
    cuts: list[float]
    """The edges of its strips, as shares of its height from the top."""

    def strips(self) -> Iterator[bytes]:
        """As PNG."""
        if len(self.cuts) == 2:
            yield self.png
            return
        whole = Image.open(io.BytesIO(self.png))
        for top, bottom in pairwise(round(cut * whole.height) for cut in self.cuts):
            whole.crop((0, top, whole.width, bottom)).save(strip := io.BytesIO(), "png")
            yield strip.getvalue()

    def for_web(self) -> list[tuple[str, bytes]]:
        """Each strip, with its kind of image."""
        if len(self.cuts) > 2 and len(self.svg) * (len(self.cuts) - 1) > MOST_BYTES:
            return [("png", strip) for strip in self.strips()]
        return [("svg+xml", self._view(top, bottom)) for top, bottom in pairwise(self.cuts)]

    def _view(self, top: float, bottom: float) -> bytes:
        width = 72 * style.WIDTH
        start, height = (share * self.aspect * width for share in (top, bottom - top))
        view = f'height="{height:.3f}pt" viewBox="0 {start:.3f} {width:g} {height:.3f}"'
        return re.sub(rb'height="[^"]*" viewBox="[^"]*"', view.encode(), self.svg, count=1)


def exported(figure: Figure) -> Drawing:
    svg, png = io.BytesIO(), io.BytesIO()
    with style.applied(), _laid_out(figure) as canvas:
        canvas.draw()
        cuts, pixels = _cuts(figure), Image.fromarray(np.asarray(canvas.buffer_rgba()))
        pixels.convert("RGB").save(png, "png", compress_level=3, dpi=(DPI, DPI))
        FigureCanvasSVG(figure).print_figure(svg, format="svg", metadata={"Date": None})
    aspect = figure.get_figheight() / figure.get_figwidth()
    return Drawing(svg.getvalue(), png.getvalue(), aspect, cuts)


@contextmanager
def _laid_out(figure: Figure) -> Iterator[Any]:
    """Once, and then held. Left to itself, matplotlib would do it for each file, with a trial drawing."""
    engine, dpi, own = figure.get_layout_engine(), figure.dpi, figure.canvas
    try:
        figure.dpi, canvas = DPI, FigureCanvasAgg(figure)
        if engine:
            engine.execute(figure)
        with matplotlib.rc_context(_NO_LAYOUT):
            figure.set_layout_engine(None)
            yield canvas
    finally:
        figure.dpi = dpi
        figure.set_layout_engine(engine)
        figure.set_canvas(own)


def _cuts(figure: Figure) -> list[float]:
    """Through the gaps between rows of panels, and as few as will do."""
    tallest = TALLEST / figure.get_figheight()
    if tallest >= 1:
        return [0.0, 1.0]
    cells: dict[object, list[BboxBase]] = {}  # panels in one cell of the grid stay together
    for axes in figure.axes:
        spec, box = axes.get_subplotspec(), axes.get_tightbbox()
        cells.setdefault(spec.get_topmost_subplotspec() if spec else axes, []).extend(
            [box] if box else []
        )
    boxes, height = (Bbox.union(own) for own in cells.values() if own), figure.bbox.height
    spans = sorted((1 - box.y1 / height, 1 - box.y0 / height) for box in boxes)
    gaps, reached = [], spans[0][1]
    for top, bottom in spans[1:]:
        gaps += [(reached + top) / 2] if top >= reached else []
        reached = max(reached, bottom)
    cuts = [0.0]
    for gap, following in pairwise([*gaps, 1.0]):
        cuts += [gap] if following - cuts[-1] > tallest else []
    return [*cuts, 1.0]
