"""Pictures as addresses for an image element, in which a user's text can be nothing but text."""

import base64
import io
from html import escape
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import coverlife
from coverlife.page.checking import SOURCE, Checked
from coverlife.page.tasks import DRAWING
from sampling.distributions import Distribution
from studies.inputs.case.case import Case
from studies.inputs.display import Unit, figures
from studies.outputs.figures import member, style

WIDE, HIGH = 190, 44
"""Pixels, of a distribution."""
_STAND_IN = {"service_life": "1 yr", "carbonation": {"rate": "1 mm/yr^0.5"}}
"""The least that makes a geometry a case. None of it is drawn."""


def of_result(result: coverlife.Result) -> str:
    with DRAWING:
        return _of_figure(result.figures[result.story.figure])


def geometry(checked: Checked) -> dict[str, object]:
    """All that the drawing of the bare member depends on."""
    bars = {name: checked.value(("steel", name)) for name in ("diameter", "spacing")}
    return {
        "member": checked.full.get("member"),
        "steel": bars,
        "report": {"units": checked.system.name},
    }


def of_member(checked: Checked, with_works: bool) -> str:
    """The report's own drawing. The bare member needs no more of the case than its geometry."""
    whole = checked.case if with_works else None
    case = (whole or Case(geometry(checked) | _STAND_IN, {}, SOURCE, Path())).checked
    cases = {name: case.variant(name).tables for name in case.tables.strategies}
    with DRAWING, style.applied():
        return _of_figure(member.members(cases, checked.system.length))


def of_distribution(distribution: Distribution, unit: Unit) -> str:
    """Its density as it will be sampled, over the values that hold the middle 90 %."""
    edges = distribution.quantile(np.linspace(0.002, 0.998, 167))
    density = 1 / np.maximum(np.diff(edges), 1e-9 * np.ptp(edges) + 1e-300)
    marks = distribution.quantile(np.array([0.05, 0.95]))

    def across(values: np.ndarray) -> np.ndarray:
        return np.asarray(4 + (WIDE - 8) * (values - edges[0]) / (np.ptp(edges) or 1))

    floor, middles = HIGH - 14, across((edges[1:] + edges[:-1]) / 2)
    heights = floor - (floor - 2) * density / density.max()
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(middles, heights, strict=True))
    ticks = "".join(f"M{x:.1f},{floor - 5}v7" for x in across(marks))
    span = " to ".join(figures(float(unit.of(mark))) for mark in marks)
    return _address(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDE}" height="{HIGH}">'
        f'<polygon points="4,{floor} {points} {WIDE - 4},{floor}" fill="#cfe3f2" stroke="#0072B2"/>'
        f'<path d="{ticks}" stroke="#1c2733"/><text x="{WIDE / 2}" y="{HIGH - 1}" font-size="11" '
        f'font-family="sans-serif" text-anchor="middle" fill="#52606d">'
        f"90 % in {escape(span)}</text></svg>".encode()
    )


def _of_figure(figure: Figure) -> str:
    with style.applied():
        figure.savefig(svg := io.BytesIO(), format="svg", bbox_inches="tight")
    return _address(svg.getvalue())


def _address(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
