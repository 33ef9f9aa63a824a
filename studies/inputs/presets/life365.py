"""Life-365's mix formulas and marine exposures. Its diffusivity is instantaneous, with binding in it."""

from math import exp

from studies.inputs.presets.filling import Filling

KEYS = ("water_cement", "fly_ash", "slag", "silica_fume", "zone", "distance", "scatter")
SOURCE = "Life-365"
_ZONES = {"tidal": (0.8, 1), "spray": (1.0, 10)}
_DISTANCES = {800.0: (0.6, 15), 1500.0: (0.6, 30)}
"""Surface chloride in % of concrete, and the years to reach it."""


def diffusivity(water_cement: float, silica_fume: float) -> float:
    """At 28 days, in m²/s; silica fume in % of the binder."""
    return float(10 ** (-12.06 + 2.40 * water_cement) * exp(-0.165 * silica_fume))


def aging_exponent(fly_ash: float, slag: float) -> float:
    """Both in % of the binder."""
    return min(0.2 + 0.4 * (fly_ash / 50 + slag / 70), 0.6)


def fill_material(filling: Filling) -> None:
    table = filling.table
    fly_ash, slag, silica_fume = (
        100 * filling.within(name, given.value if (given := getattr(table, name)) else 0.0, 0, most)
        for name, most in (("fly_ash", 0.5), ("slag", 0.7), ("silica_fume", 0.15))
    )
    if fly_ash and slag and (both := fly_ash / 50 + slag / 70) > 1 + 1e-9:
        filling.warnings.append(
            f"Fly ash / 50 % + slag / 70 % is {both:.2f}, outside the 0 to 1 for which life-365 "
            "gives values."
        )
    if filling.needs("water_cement") and table.water_cement:
        ratio = filling.within("water_cement", table.water_cement.value, 0.25, 0.6)
        filling.set(SOURCE, {"concrete.diffusivity": f"{diffusivity(ratio, silica_fume):.6g} m2/s"})
    values = {
        "aging_exponent": round(aging_exponent(fly_ash, slag), 6),
        "reference_age": "28 day",
        "aging_stops": "25 yr",
        "activation_energy": "35 kJ/mol",
        "reference_temperature": "293 K",
        "density": "2350 kg/m3",
    }
    filling.set(SOURCE, {f"concrete.{name}": value for name, value in values.items()})


def fill_rest(filling: Filling) -> None:
    table = filling.table
    filling.set(SOURCE, {"steel.threshold": "0.05 %concrete", "exposure.age_at_exposure": "28 day"})
    current = any(filling.gives("corrosion", key) for key in ("current", "current_law"))
    if filling.gives("patching", "beyond_cover") and not current:
        filling.set(SOURCE, {"corrosion.propagation": "6 yr"})
    exposure = _ZONES.get(table.zone or "")
    if table.zone and (not exposure or table.distance):
        filling.fault("zone", 'life-365 has "tidal" and "spray"; or give distance in its place.')
    elif table.distance:
        metres = filling.within("distance", table.distance.value, 0, max(_DISTANCES))
        exposure = _DISTANCES[
            min((far for far in _DISTANCES if metres <= far), default=max(_DISTANCES))
        ]
    if exposure:
        surface, years = exposure
        filling.set(
            SOURCE,
            {
                "exposure.surface_chloride": f"{surface} %concrete",
                "exposure.build_up": f"{years} yr",
            },
        )
