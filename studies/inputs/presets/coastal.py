"""Tables 1 and 2 of Djeddi and Amirat (2020): concrete near the sea, with no aging."""

from math import exp, expm1, log, sqrt

from studies.inputs.presets.filling import Filling, spread

KEYS = ("diffusivity_law", "water_cement", "distance")
SOURCE = "Djeddi, tables 1 and 2"
_SURFACE = {10.0: (7.35, 0.7), 100.0: (2.95, 0.5), 2840.0: (1.15, 0.5)}
"""Mean in kg/m³ and cov, nearer the sea than so many metres."""
WATER_CEMENT_COV = 0.1


def diffusivity(water_cement: float) -> float:
    """Hobbs and Matthews's law, in m²/s. Equation 9."""
    return float(0.04e-12 * 1166**water_cement)


def fill_material(filling: Filling) -> None:
    table, law = filling.table, filling.table.diffusivity_law
    values = {
        "diffusivity_is": "apparent",
        "diffusivity": spread("lognormal", "6e-12 m2/s", cov=0.2),
    }
    if law == "temperature":
        values |= {
            "temperature_law": "exponential",
            "temperature_coefficient": "0.028 /K",
            "reference_temperature": "23 degC",
        }
    elif law == "humidity":
        values["diffusivity"] = spread("normal", "3.79e-12 m2/s", sd="0.23e-12 m2/s")
        values["critical_humidity"] = spread("normal", 0.831, sd=0.0023)
        if not (filling.gives("exposure", "humidity") or filling.gives("exposure", "climate")):
            filling.fault("diffusivity_law", "this law needs exposure.humidity. Add it, like 0.8.")
    elif law == "water-cement" and filling.needs("water_cement") and table.water_cement:
        # A normal ratio in the exponent makes the diffusivity exactly lognormal.
        ratio = filling.within("water_cement", table.water_cement.value, 0.3, 0.7)
        variance = (log(1166) * WATER_CEMENT_COV * ratio) ** 2
        mean = f"{diffusivity(ratio) * exp(variance / 2):.6g} m2/s"
        values["diffusivity"] = spread("lognormal", mean, cov=round(sqrt(expm1(variance)), 6))
    if table.water_cement and law != "water-cement":
        filling.fault("water_cement", 'it has no effect without diffusivity_law = "water-cement".')
    filling.set(SOURCE, {f"concrete.{name}": value for name, value in values.items()})


def fill_rest(filling: Filling) -> None:
    filling.set(SOURCE, {"steel.threshold": spread("lognormal", "1 kg/m3", cov=0.1)})
    if distance := filling.table.distance:
        metres = filling.within("distance", distance.value, 0, max(_SURFACE))
        mean, cov = _SURFACE[
            min((far for far in _SURFACE if metres < far - 1e-9), default=max(_SURFACE))
        ]
        filling.set(
            SOURCE, {"exposure.surface_chloride": spread("lognormal", f"{mean} kg/m3", cov=cov)}
        )
