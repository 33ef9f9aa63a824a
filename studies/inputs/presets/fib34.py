"""The distributions of fib Bulletin 34, as the program Rational-RC lists them.

The diffusivities of Portland cement at 0.55 and slag at 0.40 are from the draft JCSS Probabilistic
Model Code.
"""

from fem.laws import GAS_CONSTANT
from studies.inputs.presets.filling import Filling, spread

KEYS = ("cement", "water_cement", "zone")
SOURCE = "fib 34"
_AGING = {"portland": (0.30, 0.12), "fly-ash": (0.60, 0.15), "slag": (0.45, 0.20)}
_DIFFUSIVITY = {
    "portland": {0.40: 8.9, 0.45: 10.0, 0.50: 15.8, 0.55: 19.7, 0.60: 25.0},
    "fly-ash": {0.40: 5.6, 0.45: 6.9, 0.50: 9.0, 0.55: 10.9, 0.60: 14.9},
    "slag": {0.40: 1.4, 0.45: 1.9, 0.50: 2.8, 0.55: 3.0, 0.60: 3.4},
    "silica-fume": {0.35: 4.4, 0.40: 4.8, 0.55: 5.3},
}
"""From the rapid migration test, in 1e-12 m²/s, by the equivalent water/cement ratio."""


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
    if filling.table.zone == "splash":
        depth = spread("beta", "8.9 mm", sd="5.6 mm", lower="0 mm", upper="50 mm")
        filling.set(SOURCE, {"exposure.convection_depth": depth})
    elif filling.table.zone == "tidal" and not filling.gives("exposure", "convection_depth"):
        filling.warnings.append(
            "No convection depth is known for the tidal zone. Consider giving one."
        )
