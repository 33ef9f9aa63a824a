"""Known data in random layouts, with titles, decoy columns, footers and notes at the side."""

import calendar
import datetime
from itertools import pairwise

import numpy as np
from scipy.special import erfc

from tests.studies.inputs.reading.saving import SPAN, Shown, ods, text, xls, xlsx


class Writer:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def pick(self, *options):
        return options[self.random.integers(len(options))]

    def maybe(self, chance=0.5):
        return bool(self.random.random() < chance)

    def numbers(self, low, high, count, digits=0):
        return np.round(self.random.uniform(low, high, count), digits).tolist()

    def headed(self, words, unit):
        return self.pick("{} ({})", "{} [{}]", "{}, {}", "{} in {}").format(words, unit)

    def with_decoys(self, headings, rows, decoys, first=0):
        """Each decoy is a heading and the range of its values. They go after column `first`."""
        width = max(map(len, [*headings, *rows]))
        headings, rows = (
            [[*row, *[""] * (width - len(row))] for row in part] for part in (headings, rows)
        )
        for k in self.random.permutation(len(decoys))[: self.pick(0, 0, 1, 1, 2)]:
            heading, low, high = decoys[k]
            at = self.pick(first, len(rows[0]), len(rows[0]))
            for number, row in enumerate(headings):
                row.insert(at, heading * (number == 0))
            for row, value in zip(rows, self.numbers(low, high, len(rows), 1), strict=True):
                row.insert(at, value)
        return headings, rows

    def footer(self, values, column, decimals):
        """Summaries of `values`, and figures that are not measurements."""
        lines = {
            self.pick("Mean", "Average", "Avg.", "Mean value"): np.mean(values),
            self.pick("Min", "Minimum", "Lowest"): min(values),
            self.pick("Max", "Maximum", "Highest"): max(values),
            self.pick("SD", "Std. dev.", "Standard deviation"): np.std(values, ddof=1),
            self.pick("n", "Count", "No. of readings"): len(values),
            self.pick("Specified", "Limit", "Design value", "Agreed"): np.max(values) * 0.9,
            self.pick("5% fractile", "10th percentile"): np.quantile(values, 0.05),
        }
        chosen = [name for name in lines if self.maybe(0.35)]
        rows = [
            [name, *[""] * (column - 1), round(float(lines[name]), decimals)] for name in chosen
        ]
        return [[]] * self.maybe() + rows if column and rows else []

    def saved(self, rows, title=None):
        above = self.pick(
            [],
            [["Condition survey of bridge 12"], []],
            [["Client", "Harbour Board"], ["Job no.", 20417], ["Date:", "2024-03-01"], []],
            [["Inspection report"], ["Project:", "North quay"], ["Age (years):", 20], []],
        )
        below = self.pick([], [], [[], ["Tested to EN 14629"]], [[], ["Checked by", "JS"]])
        body = [list(row) for row in rows]
        if self.maybe(0.15):
            width, start = max(map(len, body)), self.pick(0, 1)
            for row, note in zip(
                body[start:], (["Cement (kg/m3)", 350], ["Bar size", 16]), strict=False
            ):
                row += [""] * (width + 1 - len(row)) + note
        rows = above + [[title]] * bool(title) + body + below
        if self.maybe(0.15):
            rows = [[], *(["", *row] for row in rows)]
        if self.maybe(0.35):
            return self.pick(xlsx, xls, ods)({"Data": rows})
        separator, mark = self.pick((",", "."), (",", "."), (";", ","), ("\t", "."), ("\t", ","))
        return text(rows, separator, mark).encode(self.pick("utf-8", "utf-8-sig", "utf-16"))


def cores(seed):
    """A file, and the depths in mm, the chloride of each core, and its unit."""
    w = Writer(seed)
    edges = np.cumsum([0, *w.pick([10] * 5, [5, 5, 10, 10, 10, 20], [4, 4, 6, 6, 10, 10])]).tolist()
    slices = list(pairwise(edges))
    depths = [(a + b) / 2 for a, b in slices]
    unit, scale, *spellings = w.pick(
        ("%binder", 1, "% binder", "% by mass of cement", "wt% cement"),
        ("%concrete", 0.15, "% concrete", "% by weight of dry sample", "% of sample"),
        ("kg/m3", 3.5, "kg/m3", "kg/m³"),
    )
    count = w.pick(1, 2, 3, 3, 4)
    peaks = scale * w.random.permutation([1.2, 1.9, 2.9, 4.4])[:count]
    data = [
        np.round(peak * erfc(np.array(depths) / w.random.uniform(30, 45)), 4).tolist()
        for peak in peaks
    ]
    form = w.pick("P{}", "C-{}", "Core {}", "K{}")
    names = [form.format(k + 1) for k in range(count)]
    chloride = w.headed(
        w.pick("Cl", "Chloride", "Chloride content", "Total chloride", "Cl-"), w.pick(*spellings)
    )
    shown = Shown if "%" in unit and w.maybe(0.3) else float
    cells = [[shown(value) for value in core] for core in data]
    depth_heads, depth_cells = w.pick(
        (
            [w.headed(w.pick("Depth", "Mid-depth", "Mean depth", "Depth from surface"), "mm")],
            [[d] for d in depths],
        ),
        (["Depth (cm)"], [[d / 10] for d in depths]),
        (["Depth (mm)"], [[f"{a}{w.pick('-', ' - ', ' to ')}{b}"] for a, b in slices]),
        (
            list(
                w.pick(
                    ("From (mm)", "To (mm)"),
                    ("Depth (mm)", "To (mm)"),
                    ("Depth (mm)", SPAN),
                    ("Top (mm)", "Bottom (mm)"),
                    ("Upper depth (mm)", "Lower depth (mm)"),
                )
            ),
            slices,
        ),
        (
            ["From (mm)", "To (mm)", "Mid-point (mm)"],
            [[*s, d] for s, d in zip(slices, depths, strict=True)],
        ),
    )
    decoys = [
        ("Sample mass (g)", 4, 11),
        ("Sulfate (% binder)", 2, 3),
        ("pH", 11, 13),
        ("Moisture (%)", 2, 6),
        ("Carbonation depth (mm)", 2, 9),
        ("Titrant (ml)", 1, 9),
    ]
    layout, title = w.pick("long", "long", "stacked", "wide", "merged", "rows", "tests"), None
    if layout == "long":
        once = w.maybe(0.3)
        order = [(c, k) for c in range(count) for k in range(len(depths))]
        order = order if once or w.maybe(0.7) else sorted(order, key=lambda pair: pair[1])
        headings = [
            [w.pick("Core", "Hole", "Location", "Sample ID", "Borehole"), *depth_heads, chloride]
        ]
        rows = [[names[c] * (not once or k == 0), *depth_cells[k], cells[c][k]] for c, k in order]
        headings, rows = w.with_decoys(headings, rows, decoys, first=1)
        rows += w.footer(np.ravel(data), headings[0].index(chloride), 4)
    elif layout == "stacked":
        headings, rows, again = [], [], w.maybe()
        for name, core in zip(names, cells, strict=True):
            head = [[*depth_heads, chloride]] * (again or not rows)
            rows += [[name], *head] if again else [*head, [name]]
            rows += [[*d, value] for d, value in zip(depth_cells, core, strict=True)] + [
                []
            ] * w.maybe()
    elif layout == "rows":
        in_cells = w.maybe()
        across = (
            [f"{a}-{b}{' mm' * in_cells}" for a, b in slices]
            if w.maybe()
            else [f"{d:g} mm" if in_cells else d for d in depths]
        )
        top = chloride + " at depth (mm)" * (not in_cells)
        headings = [["Core", top, *[SPAN] * (len(depths) - 1)], ["", *across]]
        if w.maybe():
            headings, title = [["Core", *across]], top
        headings, rows = w.with_decoys(
            headings,
            [[n, *core] for n, core in zip(names, cells, strict=True)],
            [("Elevation (m)", 0, 5), ("Cover (mm)", 30, 60)],
            first=1,
        )
    else:
        blank = [""] * len(depth_heads)
        if layout == "tests":
            data = data[:1]
            cells = [
                [shown(round(value * factor, 6)) for value in data[0]] for factor in (0.97, 1.03)
            ]
            form = w.pick("Test {}", "Rep {}", "Determination {}")
            names = [form.format(k) for k in (1, 2)]
        if w.maybe() and len(cells) > 1:
            names, cells = (
                [*names, "Mean"],
                [*cells, [shown(v) for v in np.round(np.mean(cells, axis=0), 4)]],
            )
        headings = [[*depth_heads, *(f"{name} {chloride}" for name in names)]]
        if layout == "merged" or (layout == "tests" and w.maybe()):
            headings = [[*depth_heads, chloride, *[SPAN] * (len(names) - 1)], [*blank, *names]]
        rows = [[*d, *values] for d, *values in zip(depth_cells, *cells, strict=True)]
        headings, rows = w.with_decoys(headings, rows, decoys)
    return w.saved(headings + rows, title), depths, data, unit


def _readings(w, grid, heading, decoys):
    """A list or a grid of readings."""
    count, width = grid.shape
    values, title = grid.ravel().tolist(), None
    layout = w.pick("list", "list", "grid", "grid", "merged", "stacked")
    if layout == "list":
        label, form = w.pick(
            ("No.", int), ("Point", "P{}".format), ("Location", int), ("x (m)", lambda k: k / 2)
        )
        headings, rows = w.with_decoys(
            [[label, heading]], [[form(k + 1), v] for k, v in enumerate(values)], decoys, first=1
        )
        return w.saved(headings + rows + w.footer(values, headings[0].index(heading), 1))
    tops = w.pick(
        list("ABCDEFG"),
        list(range(1, 8)),
        [k / 2 for k in range(7)],
        [f"R{k}" for k in range(1, 8)],
        [250 * k for k in range(7)],
    )[:width]
    lefts = w.pick(
        list(range(1, 9)),
        list("ABCDEFGH"),
        [k / 2 for k in range(8)],
        [f"Line {k}" for k in range(1, 9)],
    )[:count]
    rows = [[left, *row] for left, row in zip(lefts, grid.tolist(), strict=True)]
    more = w.pick([], [], ["Mean"], ["Min", "Mean"])
    of = {"Mean": lambda row: round(float(np.mean(row)), 1), "Min": min}
    rows = [[*row, *(of[name](row[1:]) for name in more)] for row in rows]
    if layout == "merged":
        headings = [["Row", heading, *[SPAN] * (width - 1), *more], ["", *tops]]
    else:
        corner = w.pick("", "", "Row", "y \\ x", heading)
        headings, title = [[corner, *tops, *more]], None if corner == heading else heading
    if layout == "stacked" and count > 3:
        rows = [["Panel 1"], *headings, *rows[:2], [], ["Panel 2"], *headings, *rows[2:]]
        return w.saved(rows, title)
    means = [["Mean", *np.round(grid.mean(axis=0), 1).tolist()]]
    return w.saved(headings + rows + w.pick([], means, w.footer(values, 1, 1)), title)


def covers(seed):
    """A file, and its readings in mm."""
    w = Writer(seed)
    unit, scale = w.pick(("mm", 1), ("mm", 1), ("cm", 10), ("in", 25.4))
    grid = np.round(
        w.random.normal(45, 8, (w.pick(3, 4, 6, 8), w.pick(3, 4, 5, 7))) / scale, 2 * (scale > 1)
    )
    heading = w.headed(
        w.pick("Cover", "Cover depth", "Measured cover", "Concrete cover", "Depth to rebar"), unit
    )
    decoys = [
        ("Carbonation depth (mm)", 3, 40),
        ("Bar diameter (mm)", 12, 32),
        ("Spacing (mm)", 100, 200),
        ("Nominal cover (mm)", 50, 50),
        ("Rebound number", 35, 50),
    ]
    return _readings(w, grid, heading, decoys), (scale * grid).ravel().tolist()


def potentials(seed):
    """A file, and its readings in mV against copper sulphate."""
    w = Writer(seed)
    grid = np.round(w.random.uniform(-520, -130, (w.pick(3, 4, 6, 8), w.pick(3, 4, 5, 7))))
    unit, shift = w.pick(
        ("mV", 0), ("mV vs CSE", 0), ("mV vs SCE", 77), ("mV vs sat. Ag/AgCl", 121)
    )
    heading = f"{w.pick('Potential', 'Half-cell potential', 'Ecorr')} ({unit})"
    decoys = [
        ("Potential gradient (mV/m)", -200, -20),
        ("Resistivity (kohm cm)", 5, 90),
        ("Cover (mm)", 30, 60),
    ]
    return _readings(w, grid + shift, heading, decoys), grid.ravel().tolist()


def weather(seed):
    """A file, its monthly temperatures in °C, and its humidities in %, if any."""
    w = Writer(seed)
    warm = np.round(11 - 9 * np.cos(np.arange(12) * np.pi / 6) + w.numbers(-1, 1, 12, 1), 1)
    damp = w.numbers(60, 90, 12) * w.maybe(0.7)
    unit, shown = w.pick(("°C", warm), ("°C", warm), ("°F", np.round(warm * 1.8 + 32, 2)))
    series = {f"{w.pick('Temp', 'Mean temperature', 'Air temperature', 'Tavg')} ({unit})": shown}
    ends = {
        f"{high} ({unit})": shown + step
        for high, step in zip(
            w.pick(("Tmax", "Tmin"), ("Max Temp", "Min Temp"), ("Average high", "Average low")),
            (4, -4),
            strict=True,
        )
    }
    series = w.pick(series, ends | series, ends)
    if damp:
        series[w.pick("RH (%)", "Rel Hum (%)", "Relative humidity", "Humidity [%]")] = np.array(
            damp
        )
    for heading, low, high in [
        ("Dew point (°C)", -3, 12),
        ("Rain (mm)", 30, 90),
        ("Soil temperature (°C)", 4, 18),
        ("Cloud cover (%)", 40, 90),
    ]:
        if w.maybe(0.25):
            series[heading] = np.array(w.numbers(low, high, 12, 1))
    series = {heading: np.round(values, 2).tolist() for heading, values in series.items()}
    months = w.pick(list(range(1, 13)), calendar.month_abbr[1:], calendar.month_name[1:])
    year = [round(float(np.mean(values)), 1) for values in series.values()] * w.maybe(0.4)
    layout = w.pick("months", "across", "days")
    if layout == "days":
        form = w.pick(
            lambda day: day,
            "{:%Y%m%d}".format,
            "{:%d.%m.%Y}".format,
            "{:%m/%d/%Y}".format,
            "{:%d %b %Y}".format,
            lambda day: day.toordinal() - 693594,
        )
        days = [datetime.date(2022, month, day) for month in range(1, 13) for day in (3, 14, 25)]
        rows = [[form(day), *(values[day.month - 1] for values in series.values())] for day in days]
        rows = [["Date", *series], *rows[:18], *[["Date", *series]] * w.maybe(0.3), *rows[18:]]
    else:
        rows = [["Month", *series], *map(list, zip(months, *series.values(), strict=True))]
        rows += [[w.pick("Year", "Annual", "Mean"), *year]] * bool(year)
    if layout == "across":
        rows = list(map(list, zip(*rows, strict=True)))
    return w.saved(rows), warm.tolist(), damp
