"""The options of ECharts for a result. Each series sets every property, since updates are merged."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from studies.outputs.figures import style
from studies.questions.run.film import Film, Frame
from studies.questions.run.glance import Costs, Curves, Glance

Options = dict[str, Any]
MOST_POINTS = 250
MOST_BARS = 12
_DASHES = {"-": "solid", "--": [7, 4], "-.": [9, 3, 2, 3], ":": [2, 3]}
_ICONS = {"Bounds": {"icon": "path://M0,0h1v8h-1zM9,0h1v8h-1z"}, "Carbonated": {"icon": "rect"}}
_FIGURES = "value => value == null ? '' : Number(Number(value).toPrecision(3)).toLocaleString('en')"


def _points(across: ArrayLike, up: ArrayLike) -> list[list[float]]:
    return [
        [float(f"{x:.5g}"), float(f"{y:.4g}")] for x, y in np.column_stack([across, up]).tolist()
    ]


def _line(
    name: str,
    points: Sequence[Sequence[float]],
    colour: str,
    width: float = 2,
    dashes: Any = "solid",
    fill: float = 0,
    faint: bool = False,
) -> Options:
    return {
        "type": "line",
        "name": name,
        "data": points,
        "color": colour,
        "symbol": "none",
        "silent": bool(fill),
        "tooltip": {"show": not (fill or faint)},
        "lineStyle": {"width": width, "type": dashes, "opacity": 0.55 if faint else 1},
        "areaStyle": {"opacity": fill},
    }


def _chart(series: list[Options], legend: Sequence[str], across: Options, up: Options) -> Options:
    return {
        "animation": False,
        "textStyle": {"fontFamily": "Roboto, sans-serif", "color": style.INK},
        "grid": {
            "left": 8,
            "right": 20,
            "top": 30,
            "bottom": 46 + 20 * (sum(len(n) + 7 for n in legend) > 62),
            "containLabel": True,
        },
        "legend": {
            "data": [{"name": name} | _ICONS.get(name, {}) for name in legend],
            "bottom": 0,
            "itemGap": 9,
            "itemHeight": 9,
            "type": "scroll" if len(legend) > 9 else "plain",
            ":formatter": "name => name.length > 24 ? name.slice(0, 12) + '…' + name.slice(-11) : name",
        },
        "tooltip": {
            "trigger": "axis",
            "renderMode": "richText",
            "confine": True,
            ":valueFormatter": _FIGURES,
        },
        "xAxis": {"type": "value", "nameLocation": "middle", "nameGap": 24} | across,
        "yAxis": {"type": "value", "nameTextStyle": {"align": "left"}} | up,
        "series": [one | {"id": str(number)} for number, one in enumerate(series)],
    }


def curves(found: Glance, shown: Curves, pinned: Glance | None, years: str) -> Options:
    """The best option is heavier. A band is an outline that goes out along the top and back below."""
    series, end = [], 0.0
    before = next(
        (one.lines for one in (pinned.curves if pinned else ()) if one.title == shown.title), {}
    )
    for number, (name, line) in enumerate(shown.lines.items()):
        look, end = style.line(number), float(line.times[-1])
        colour, rows = look["color"], _thinned(line.shares)
        times, shares, low, high = (values[rows] for values in line)
        band = _points(np.r_[times, times[::-1]], 100 * np.r_[high, low[::-1]])
        old = _points(before[name].times, 100 * before[name].shares) if name in before else []
        series += [
            _line(
                name,
                _points(times, 100 * shares),
                colour,
                3.2 if name == found.ranking[0] else 1.8,
                _DASHES[look["linestyle"]],
            ),
            _line(name, band if found.is_draft else [], colour, 0, fill=0.13),
            _line(name, old, colour, 1, _DASHES[look["linestyle"]], faint=True),
        ]
    limit = [] if shown.limit is None else _points([0, end], [100 * shown.limit] * 2)
    series.append(_line(shown.limit_name, limit, style.INK, 1.2, [3, 3]))
    return _chart(
        series,
        [*shown.lines, *[shown.limit_name] * bool(limit)],
        {"name": years, "max": end},
        {"name": "%", "min": 0},
    )


def _thinned(shares: np.ndarray) -> np.ndarray:
    """The rows to draw: even steps, and both ends of the steepest ones."""
    steep = np.argsort(abs(np.diff(shares)))[-MOST_POINTS // 5 :]
    return np.unique(
        np.r_[np.linspace(0, len(shares) - 1, MOST_POINTS).round().astype(int), steep, steep + 1]
    )


def costs(found: Glance, shown: Costs, pinned: Glance | None) -> Options:
    names = found.ranking[:MOST_BARS]
    series: list[Options] = [
        {
            "type": "bar",
            "name": name,
            "stack": "cost",
            "color": colour,
            "barMaxWidth": 20,
            "data": values[:MOST_BARS].tolist(),
        }
        for name, (values, colour) in shown.parts.items()
    ]
    same = pinned and pinned.costs and pinned.costs.unit == shown.unit
    before = (
        dict(zip(pinned.ranking, pinned.costs.wholes, strict=True))
        if same and pinned and pinned.costs
        else {}
    )
    ends = [
        [float(whole + side * error), row]
        for row, (whole, error) in enumerate(
            zip(shown.wholes[:MOST_BARS], shown.errors, strict=False)
        )
        for side in (-1, 1)
        if error
    ]
    marks = {
        "Whole cost": (
            "diamond",
            11,
            "white",
            [[float(one), row] for row, one in enumerate(shown.wholes[:MOST_BARS])],
        ),
        "Bounds": ("rect", [2, 16], style.INK, ends if found.is_draft else []),
        "Pinned": (
            "triangle",
            10,
            style.LIMIT,
            [[float(before[n]), row] for row, n in enumerate(names) if n in before],
        ),
    }
    for name, (symbol, size, colour, points) in marks.items():
        look = {
            "color": colour,
            "borderColor": style.INK,
            "borderWidth": 1.2 * (colour == "white"),
            "opacity": 1,
        }
        series.append(
            {
                "type": "scatter",
                "name": name,
                "symbol": symbol,
                "symbolSize": size,
                "itemStyle": look,
                "data": points,
                "z": 5,
                "encode": {"tooltip": [0]},
            }
        )
    legend = [*shown.parts, *(name for name, mark in marks.items() if mark[-1])]
    rows = {
        "type": "category",
        "inverse": True,
        "data": style.distinct(names, 20),
        "axisTick": {"show": False},
    }
    return _chart(series, legend, {"name": shown.unit, "splitNumber": 4}, rows)


def profile(film: Film, frame: Frame) -> Options:
    """Its axes hold for every year."""
    deepest = max(max(2.5 * one.cover, 1.2 * (one.carbonated or 0)) for one in film.frames)
    top = (
        1.05 * max(max(one.chloride.max(initial=0), one.threshold or 0) for one in film.frames)
        or 1.0
    )
    front, behind, level = frame.carbonated, frame.behind, frame.threshold
    drawn = {
        "Chloride": (_points(frame.depths, frame.chloride), style.colour(0), 2.5),
        "Carbonated": (
            [] if front is None else [[0, top], [front, top]],
            style.colour(1),
            0,
            "solid",
            0.3,
        ),
        "Carbonated behind": (
            [] if behind is None else [[behind, 0], [behind, top]],
            style.colour(1),
            2.5,
            [2, 3],
        ),
        "Threshold": (
            [] if level is None else [[0, level], [deepest, level]],
            style.LIMIT,
            1.2,
            [5, 3],
        ),
        "Steel": ([[frame.cover, 0], [frame.cover, top]], style.INK, 2),
    }
    series = [_line(name, *look) for name, look in drawn.items()]  # type: ignore[arg-type]
    ends = {"axisLabel": {"showMaxLabel": False}, "min": 0}
    across = {"name": f"Depth from the surface ({film.depth_unit})", "max": deepest} | ends
    up = {"name": film.chloride_label, "max": top, "show": level is not None} | ends
    return _chart(series, [name for name, look in drawn.items() if look[0]], across, up)


def months(temperatures: ArrayLike, unit: str) -> Options:
    series = [_line("Temperature", _points(np.arange(1, 13), temperatures), style.colour(0))]
    return _chart(
        series,
        [],
        {"name": "Month", "min": 1, "max": 12, "interval": 1},
        {"name": f"Mean temperature ({unit})"},
    )
