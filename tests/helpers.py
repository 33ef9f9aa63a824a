"""What several test files share."""

import numpy as np
import pytest
from scipy.special import erfc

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
