"""The distributions of fib Bulletin 34, as the program Rational-RC lists them.

The diffusivities of Portland cement at 0.55 and slag at 0.40 are from the draft JCSS Probabilistic
Model Code.
"""

from math import log

from fem.laws import GAS_CONSTANT
from studies.inputs.presets.filling import Filling, spread

KEYS = ("cement", "water_cement", "zone", "distance", "height")
SOURCE = "fib 34"
_AGING = {"portland": (0.30, 0.12), "fly-ash": (0.60, 0.15), "slag": (0.45, 0.20)}
_DIFFUSIVITY = {
    "portland": {0.40: 8.9, 0.45: 10.0, 0.50: 15.8, 0.55: 19.7, 0.60: 25.0},
    "fly-ash": {0.40: 5.6, 0.45: 6.9, 0.50: 9.0, 0.55: 10.9, 0.60: 14.9},
    "slag": {0.40: 1.4, 0.45: 1.9, 0.50: 2.8, 0.55: 3.0, 0.60: 3.4},
    "silica-fume": {0.35: 4.4, 0.40: 4.8, 0.55: 5.3},
}
"""From the rapid migration test, in 1e-12 m²/s, by the equivalent water/cement ratio."""
_SPLASHED = 1.5
"""Metres above a road, from which on fib 34 has spray and no convection zone."""


def roadside_chloride(distance: float, height: float) -> float:
    """The mean surface chloride from de-icing salt, in % of concrete, at so many cm from a road's edge
    and above it. Fitted in Germany, on Portland concrete of w/c 0.45 to 0.60 that was 5 to 40 years old."""
    return float(0.465 - 0.051 * log(distance + 1) - 0.00065 * (distance + 1) ** -0.187 * height)


def fill_material(filling: Filling) -> None:
    table = filling.table
    if not (filling.needs("cement") and table.cement):
        return
    mean, sd = (f"{kelvin * GAS_CONSTANT:.6g} J/mol" for kelvin in (4800, 700))
    values = {
        "diffusivity_is": "apparent",
        "reference_age": "28 day",
        "reference_temperature": "293 K",
        "activation_energy": spread("normal", mean, sd=sd),
    }
    if aging := _AGING.get(table.cement):
        values["aging_exponent"] = spread("beta", aging[0], sd=aging[1], lower=0, upper=1)
    elif not filling.gives("concrete", "aging_exponent"):
        filling.warnings.append(
            "fib 34 has no aging exponent for silica fume, so there is no aging."
        )
    if table.water_cement:
        found = filling.between(
            "water_cement", table.water_cement.value, _DIFFUSIVITY[table.cement]
        )
        values["diffusivity"] = spread("normal", f"{found:g}e-12 m2/s", cov=0.2)
    filling.set(SOURCE, {f"concrete.{name}": value for name, value in values.items()})


def fill_rest(filling: Filling) -> None:
    bounds = {"sd": "0.15 %binder", "lower": "0.2 %binder", "upper": "2 %binder"}
    filling.set(SOURCE, {"steel.threshold": spread("beta", "0.6 %binder", **bounds)})
    for name in ("distance", "height") if filling.table.zone != "roadside" else ():
        if filling.table.given(name):
            filling.fault(
                name, 'fib-34 uses it only with zone = "roadside". Set that, or remove it.'
            )
    if filling.table.zone == "roadside":
        _roadside(filling)
    elif filling.table.zone == "splash":
        depth = spread("beta", "8.9 mm", sd="5.6 mm", lower="0 mm", upper="50 mm")
        filling.set(SOURCE, {"exposure.convection_depth": depth})
    elif filling.table.zone == "tidal" and not filling.gives("exposure", "convection_depth"):
        filling.warnings.append(
            "No convection depth is known for the tidal zone. Consider giving one."
        )


def _roadside(filling: Filling) -> None:
    """fib 34 takes a normal distribution, of which 9 % is negative. A lognormal keeps its mean and cov."""
    table = filling.table
    if not (filling.needs("distance", "height") and table.distance and table.height):
        return
    mean = roadside_chloride(100 * table.distance.value, 100 * table.height.value)
    surface = spread("lognormal", f"{mean:.6g} %concrete", cov=0.75) if mean > 0 else "0 kg/m3"
    filling.set(SOURCE, {"exposure.surface_chloride": surface})
    if mean <= 0 and not filling.gives("exposure", "surface_chloride"):
        filling.warnings.append(
            "fib 34 gives no salt so far from the road or so high above it, so none is taken. "
            "Run-off and leaking joints can still bring some: give exposure.surface_chloride for that."
        )
    splashed = mean > 0 and table.height.value < _SPLASHED
    if splashed and not filling.gives("exposure", "convection_depth"):
        filling.warnings.append(
            "So low beside a road the concrete may be splashed, and no convection depth is given, "
            "which is unsafe if it is. Give exposure.convection_depth: which-model.md has fib 34's for "
            "splash, and a depth of zero accepts none."
        )
