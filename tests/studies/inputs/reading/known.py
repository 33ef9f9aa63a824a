"""One set of data of each kind, and ways to lay it out. `lines` are parted by " / "."""

import numpy as np

DEPTHS = [5, 15, 25, 35, 45]
CORES = [[2.1, 1.42, 0.8, 0.41, 0.17], [1.65, 1.01, 0.52, 0.21, 0.07], [2.6, 1.95, 1.3, 0.78, 0.42]]
COVERS = [42, 45, 39, 51, 47, 36, 44, 48, 53, 41, 46, 38]
POTENTIALS = [-120, -180, -260, -410, -150, -220, -380, -455, -90, -160, -310, -365]
CELSIUS = [2.1, 2.9, 5.8, 9.4, 13.6, 16.9, 19.2, 18.8, 15.1, 10.7, 6.2, 3.1]
HUMIDITY = [86, 83, 79, 73, 72, 73, 74, 75, 79, 83, 87, 88]


def lines(text):
    return "\n".join(line.strip() for line in text.split(" / ")) + "\n"


def table(heading, row, records, footer=""):
    """`row` is formatted with each record, and its number from one as k."""
    rows = [row.format(k=k, **record) for k, record in enumerate(records, start=1)]
    return lines(" / ".join([heading, *rows, footer]))


def slices(heading, row, footer=""):
    """The fields are the depth d, the slice's ends a and b, and the cores' chloride p, q and r."""
    records = [
        {"d": d, "a": d - 5, "b": d + 5, "p": p, "q": q, "r": r, "low": 0.97 * p, "high": 1.03 * p}
        for d, p, q, r in zip(DEPTHS, *CORES, strict=True)
    ]
    return table(heading, row, records, footer)


def listed(heading, row, values, footer=""):
    """The fields are the value v, and a small number s."""
    return table(heading, row, [{"v": v, "s": 5 + v % 4} for v in values], footer)


def grid(heading, row, values, footer=""):
    """The fields are four values v, their mean, and a letter."""
    rows = np.reshape(values, (3, 4))
    records = [
        {"v": ",".join(map(str, v)), "mean": v.mean(), "letter": letter}
        for v, letter in zip(rows, "ABC", strict=True)
    ]
    return table(heading, row, records, footer)


def months(heading, row, footer=""):
    """The fields are t in °C, f in °F, tenths of °C, a high and a low, and h in %."""
    records = [
        {"t": t, "f": round(1.8 * t + 32, 2), "tenths": round(10 * t), "h": h}
        | {"high": round(t + 4, 1), "low": round(t - 4, 1)}
        for t, h in zip(CELSIUS, HUMIDITY, strict=True)
    ]
    return table(heading, row, records, footer)


def joined(values):
    return ",".join(map(str, values))
