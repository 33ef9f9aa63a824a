"""DuraCrete's characteristic values, with the load and temperature factors of Li et al. (2019).

Table and equation numbers are that paper's.
"""

from math import cos, pi

from fem.laws import GAS_CONSTANT
from studies.inputs.presets.filling import Filling

KEYS = ("cement", "water_cement", "zone", "curing", "load_level", "seasons", "risk_cost", "scatter")
_CEMENTS = ("portland", "fly-ash", "slag", "silica-fume")
_WET = {"atmospheric": 0, "splash": 1, "tidal": 1, "submerged": 2}
_SURFACE = ((2.57, 4.42, 3.05, 3.23), (7.76, 7.45, 6.77, 7.96), (10.3, 10.8, 5.06, 12.5))
_AGING = ((0.65, 0.66, 0.85, 0.79), (0.37, 0.93, 0.60, 0.39), (0.30, 0.69, 0.71, 0.62))
_ENVIRONMENT = {
    "atmospheric": (0.68, 1.98),
    "splash": (0.27, 0.78),
    "tidal": (0.92, 2.70),
    "submerged": (1.32, 3.88),
}
"""For Portland cement, then slag."""
_THRESHOLD = ({0.3: 0.9, 0.4: 0.8, 0.5: 0.5}, {0.3: 2.3, 0.4: 2.1, 0.5: 1.6})
"""Splash and tidal, then submerged."""
_CURING = {1.0: 2.08, 3.0: 1.50, 7.0: 1.0, 28.0: 0.79}
_LOAD = (
    {0.0: 1.0, 0.2: 0.98, 0.3: 0.99, 0.5: 1.04, 0.8: 1.17},
    {0.0: 1.0, 0.2: 0.90, 0.3: 0.95, 0.5: 1.02, 0.8: 1.08},
)
"""Without fly ash, then with it."""
_ACTIVATION = {"portland": 2776, "fly-ash": 3739}
_PARTIAL = {
    "high": (20, 1.20, 1.70, 3.25),
    "normal": (14, 1.06, 1.40, 2.35),
    "low": (8, 1.03, 1.20, 1.50),
}


def seasonal_temperature(month: float) -> float:
    """In the concrete at Jiaozhou Bay, in °C, with January as 1. Equation 4."""
    return 16.64 + 14.38 * cos(pi / 6 * (month - 7)) + 2.48 * cos(pi / 3 * (month - 9.15))


def fill_material(filling: Filling) -> None:
    table = filling.table
    if table.scatter:
        filling.fault("scatter", "duracrete has none. Give each value a cov, like { cov = 0.25 }.")
    if not (filling.needs("cement", "zone") and table.cement and table.zone):
        return
    if table.zone not in _WET:
        filling.fault("zone", f"duracrete has {', '.join(_WET)}.")
        return
    factors = "concrete.diffusivity_factors"
    filling.set(
        "Li, eq. 8", {"concrete.diffusivity_is": "apparent", "concrete.reference_age": "28 day"}
    )
    filling.set(
        "Li, table 6",
        {"concrete.aging_exponent": _AGING[_WET[table.zone]][_CEMENTS.index(table.cement)]},
    )
    if table.cement == "silica-fume":
        filling.warnings.append(
            f"DuraCrete has no environment factor for silica fume. Check {factors}."
        )
    else:
        source = "Li, table 7" + "; Portland's, as in its table 11" * (table.cement == "fly-ash")
        filling.set(
            source, {f"{factors}.environment": _ENVIRONMENT[table.zone][table.cement == "slag"]}
        )
    if table.curing:
        days = table.curing.value * 365.25
        filling.set("Li, table 8", {f"{factors}.curing": filling.between("curing", days, _CURING)})
    if table.load_level:
        load = filling.between(
            "load_level", table.load_level.value, _LOAD[table.cement == "fly-ash"]
        )
        filling.set("Li, table 3", {f"{factors}.load": load})
    warm = (
        table.seasons
        or filling.gives("exposure", "temperature")
        or filling.gives("exposure", "climate")
    )
    if warm and table.cement in _ACTIVATION:
        energy = f"{_ACTIVATION[table.cement] * GAS_CONSTANT:.6g} J/mol"
        values = {
            "temperature_law": "amey",
            "activation_energy": energy,
            "reference_temperature": "293 K",
        }
        filling.set("Li, eq. 9", {f"concrete.{name}": value for name, value in values.items()})


def fill_rest(filling: Filling) -> None:
    table = filling.table
    if filling.needs("water_cement") and table.water_cement and table.cement and table.zone in _WET:
        ratio, wet = table.water_cement.value, _WET[table.zone]
        surface = _SURFACE[wet][_CEMENTS.index(table.cement)] * ratio
        filling.set(
            "Li, table 4 and eq. 10", {"exposure.surface_chloride": f"{surface:.6g} %binder"}
        )
        threshold = filling.between("water_cement", ratio, _THRESHOLD[wet == 2])
        source = "Li, table 5" + "; the splash zone's, as in its table 11" * (wet == 0)
        filling.set(source, {"steel.threshold": f"{threshold:g} %binder"})
    if table.seasons:
        months = [f"{seasonal_temperature(month):.2f} degC" for month in range(1, 13)]
        filling.set("Li, eq. 4", {"exposure.temperature": months})
    if table.risk_cost:
        margin, *factors = _PARTIAL[table.risk_cost]
        names = ("cover_margin", "threshold", "surface_chloride", "diffusivity")
        values = zip(names, (f"{margin} mm", *factors), strict=True)
        filling.set("Li, table 9", {f"partial_factors.{name}": value for name, value in values})
