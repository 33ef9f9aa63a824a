"""What several test files share."""

import numpy as np
import pytest
from scipy.special import erfc, erfcinv

from coverlife import ResultWarning, load_case, run
from fem.ingress import Ingress
from fem.shape import Resolution

YEAR = 365.25 * 86400


def simple_case(**changes):
    """Plain diffusion into a thick slab; `a__b=1` sets the key a.b."""
    document = {
        "service_life": "50 yr",
        "member": {"thickness": "500 mm", "cover": "40 mm"},
        "steel": {"threshold": "1 kg/m3"},
        "exposure": {"surface_chloride": "5 kg/m3"},
        "concrete": {"diffusivity": "30 mm2/yr"},
    }
    return load_case(document, {key.replace("__", "."): value for key, value in changes.items()})


def simple_solution(time, cover=40.0, diffusivity=30.0, surface=5.0):
    """The exact chloride at the steel of `simple_case`, in mm and years."""
    return surface * erfc(cover / (2 * np.sqrt(diffusivity * np.maximum(time, 1e-12))))


def normal(mean, cov, **bounds):
    return {"distribution": "normal", "mean": mean, "cov": cov, **bounds}


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


def curve(result, strategy, column, times):
    rows = result.curves[result.curves.strategy == strategy].set_index("time_yr")
    return rows.loc[list(times), column].to_numpy()


def at_mean(result, strategy="none"):
    return result.summary["strategies"][strategy]["at_mean"]


def run_warned(case, match, **options):
    with pytest.warns(ResultWarning) as caught:
        result = run(case, **options)
    assert any(match in str(warning.message) for warning in caught), result.warnings
    return result


def ingress(shape, cuts, materials, exposure, times, refinement=1.0, samples=1):
    resolution = Resolution(shape.divisions(cuts, samples), refinement)
    grid = shape.grid(cuts, samples, resolution)
    return Ingress(grid, materials, exposure, np.inf, np.asarray(times, float), refinement)


def orders(errors):
    """Of convergence, for errors at resolutions that double."""
    return np.log2(np.array(errors[:-1]) / errors[1:])


INITIATION = (40 / 2 / erfcinv(1 / 5)) ** 2 / 30
"""The exact years until the steel of `simple_case` reaches its threshold."""


def work(do, at, **keys):
    return {"do": do, "at": f"{at} yr", **keys}


def with_works(*works, **changes):
    """`simple_case` with the one strategy "s"."""
    return simple_case(**{"strategies": {"s": {"works": list(works)}}} | changes)


def deck(**changes):
    """A salted bridge deck in US units, with six options that were calculated independently."""
    overlay = {"remove": "1.5 in", "add": "2 in", "material": "latex"}
    overlay |= {"per_area": "22 $/ft2", "closure": "4 $/ft2"}
    deep = {"beyond_cover": "1.375 in", "material": "latex"}
    works = {
        "patch": [],
        "overlay": [work("overlay", 0, **overlay)],
        "overlay-later": [work("overlay", 10, **overlay)],
        "hydrodemolition": [work("rebuild", 0, **deep, per_area="38 $/ft2", closure="6 $/ft2")],
        "protect": [work("protect", 0, life="25 yr", per_area="20 $/ft2", per_year="0.3 $/ft2")],
        "replace": [work("replace", 0, life="60 yr", per_area="110 $/ft2", closure="15 $/ft2")],
    }
    cover = {"distribution": "normal", "mean": "2 in", "sd": "0.3 in", "lower": "1 in"}
    document = {
        "service_life": "40 yr",
        "member": {"thickness": "8 in", "cover": cover, "area": "12000 ft2"},
        "steel": {"threshold": lognormal("2 lb/yd3", 0.3), "diameter": "#5"},
        "exposure": {"surface_chloride": lognormal("8 lb/yd3", 0.3)},
        "concrete": {"diffusivity": lognormal("0.025 in2/yr", 0.4), "diffusivity_is": "apparent"},
        "materials": {"latex": {"diffusivity": "0.008 in2/yr", "diffusivity_is": "apparent"}},
        "existing": {"age": "35 yr"},
        "corrosion": {"propagation": "6 yr"},
        "patching": {"beyond_cover": "1.375 in", "per_area": "90 $/ft2"},
        "costs": {"currency": "USD", "discount_rate": "3 %", "residual": True},
        "decision": {"max_damaged_share": "20 %"},
        "strategies": {name: {"works": listed} for name, listed in works.items()},
    }
    return load_case(document, {key.replace("__", "."): value for key, value in changes.items()})


def sampled(result, strategy="s"):
    return result.summary["strategies"][strategy]["sampled"]


def carbonating(*works, **changes):
    """Carbonation alone, which reaches the steel after 56.25 years; with the one strategy "s"."""
    document = {
        "service_life": "100 yr",
        "member": {"thickness": "300 mm", "cover": "30 mm"},
        "carbonation": {"rate": "4 mm/yr^0.5"},
        "strategies": {"s": {"works": list(works)}},
    }
    return load_case(document, {key.replace("__", "."): value for key, value in changes.items()})
