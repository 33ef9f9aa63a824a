"""10,000 wharf panels, beside drawing a normal variate for each of their cells in each field."""

import warnings
from functools import partial

import numpy as np

from benchmarks.measuring import report, seconds
from benchmarks.memory import peaks
from coverlife import load_case, surface

PANELS = 10_000


def main() -> None:
    warnings.simplefilter("ignore")
    case = load_case("wharf-panels")
    table, random = case.checked.tables.surface, np.random.default_rng(1)
    shape = (len(table.fields), table.batches, table.bars, table.cells)
    alone = case.with_values({"surface.maintenance": None})
    normals, *times = seconds(
        lambda: [random.standard_normal(shape).size for _ in range(PANELS)],
        *(partial(surface, one, samples=PANELS, jobs=1) for one in (alone, case)),
    )
    for name, ours in zip(("alone", "with four options"), times, strict=True):
        report(f"10,000 panels {name}, over their normals", ours / normals, "≤ 5")
    code = "import coverlife; coverlife.surface('wharf-panels', samples={})"
    few, many = peaks(code.format(1000), code.format(PANELS))
    report(
        "Peak memory, 10,000 panels over 1,000",
        many / few,
        "≈ 1",
        f"{np.median(many) / 1e6:.0f} MB",
    )
