"""Seeded random cases that mix every feature. A new feature joins `FEATURES`."""

import numpy as np

from tests.helpers import lognormal, normal, simple_solution

LIFE = 20


def _mm(random, low, high):
    return f"{random.integers(low, high)} mm"


def _repair(random):
    depth = (
        {"depth": _mm(random, 25, 85)}
        if random.random() < 0.5
        else {"beyond_cover": _mm(random, 0, 45)}
    )
    return depth | ({"material": "mortar"} if random.random() < 0.7 else {})


def _profile(random, case):
    depths = np.array([8, 16, 25, 35, 50, 70, 100])
    values = simple_solution(
        float(case["existing.age"].split()[0]), depths, random.uniform(12, 30), 4
    )
    return {"depths": [f"{d} mm" for d in depths], "chloride": [f"{v:.5f} kg/m3" for v in values]}


def _section(random, _):
    sizes = [
        {"member.shape": "circle", "member.diameter": "500 mm"},
        {"member.shape": "rectangle", "member.width": "500 mm", "member.height": "500 mm"},
    ]
    return {"member.thickness": None, "solver.accuracy": "draft", **sizes[random.integers(2)]}


def _life_365(random, _):
    preset = {
        "model": "life-365",
        "water_cement": 0.3,
        "slag": random.uniform(0, 0.3),
        "scatter": True,
    }
    return {"preset": preset, "concrete.diffusivity": None, "exposure.temperature": "12 degC"}


def _core(random, case):
    depths = np.array([10, 25])
    values = simple_solution(5, depths, random.uniform(15, 25), 4)
    profile = {
        "depths": [f"{d} mm" for d in depths],
        "chloride": [f"{v:.3f} kg/m3" for v in values],
    }
    core = {"kind": "core", "age": "5 yr", "error": "0.5 kg/m3", "profile": profile}
    return {"observations": [*case.get("observations", []), core]}


def _work(do, years, keys):
    """Its years clash with no other work's."""

    def feature(random, case):
        at = random.choice([year for year in years if year or "strategies.s" not in case])
        listed = {"do": do, "at": f"{at} yr", "per_area": 80, "closure": 5, **keys(random)}
        return {"strategies.s.works": [*case.get("strategies.s.works", []), listed]}

    return feature


def _overlay(random):
    add = normal(_mm(random, 25, 45), 0.1)
    return {"remove": _mm(random, 0, 24), "add": add, "material": "mortar", "life": "30 yr"}


def _replacement(random):
    changes = {"member.cover.mean": "58 mm", "steel.threshold_factor": lognormal(1.1, 0.1)}
    return {"changes": changes if random.random() < 0.6 else {}}


def _table(random, _):
    values = [f"{value:.2f} kg/m3" for value in random.uniform(2, 5, 4)]
    table = {"ages": ["0 yr", "6 yr", "6 yr", "17 yr"], "values": values}
    return {"exposure.surface_chloride": table | {"distribution": "lognormal", "cov": 0.3}}


def _roadside(random, _):
    preset = {"model": "fib-34", "cement": "portland", "zone": "roadside", "height": "50 cm"}
    return {
        "preset": preset | {"distance": f"{random.integers(50, 300)} cm"},
        "exposure.surface_chloride": None,
        "concrete.aging_exponent": 0.05,
        "concrete.density": "2300 kg/m3",
    }


def _carbonation(random, _):
    fib = {"cement": "slag", "water_cement": 0.58, "humidity": normal(0.6, 0.08), "curing": "3 day"}
    laws = [
        {"rate": lognormal("6.5 mm/yr^0.5", 0.25)},
        {"depth": lognormal("25 mm", 0.3), "age": "8 yr"},
        fib | {"time_of_wetness": 0.1, "driving_rain": 0.02},
    ]
    return {"carbonation": laws[random.integers(3)]}


def _no_chloride(_, case):
    for key in [
        key for key in case if key.startswith(("exposure.", "concrete.", "steel.threshold"))
    ]:
        del case[key]
    for listed in case.get("strategies.s.works", []):
        listed.get("changes", {}).pop("steel.threshold_factor", None)
    return {"exposure": None, "concrete": None, "steel.threshold": None}


CAPACITY = {
    "width": "250 mm",
    "height": "400 mm",
    "bars": 3,
    "stirrup_diameter": "8 mm",
    "stirrup_spacing": "100 mm",
    "shear_span": "1 m",
    "concrete_strength": lognormal("30 MPa", 0.15),
    "yield_strength": lognormal("500 MPa", 0.08),
    "moment_load": "62 kN*m",
    "shear_load": "170 kN",
}
BINDING = {"isotherm": "langmuir", "alpha": 0.1, "beta": "0.3 m3/kg"}

# Name: its chance; the features that it needs, or with "-" excludes; and the keys that it sets.
FEATURES = {
    "section": (0.08, "", _section),
    "two faces": (0.2, "-section", lambda r, c: {"member.exposed": "both"}),
    "preset": (0.12, "", _life_365),
    "binding": (
        0.25,
        "-preset",
        lambda r, c: {"concrete.binding": BINDING, "concrete.water_content": 0.13},
    ),
    "total": (0.5, "binding", lambda r, c: {"steel.threshold_is": "total"}),
    "aging": (
        0.3,
        "-preset",
        lambda r, c: {
            "concrete.aging_exponent": normal(0.25, 0.15),
            "concrete.reference_age": "8 yr",
        },
    ),
    "apparent": (0.4, "-binding -preset", lambda r, c: {"concrete.diffusivity_is": "apparent"}),
    "seasons": (
        0.2,
        "-preset",
        lambda r, c: {
            "exposure.temperature": ["8 degC"] * 6 + ["24 degC"] * 6,
            "concrete.activation_energy": normal("40 kJ/mol", 0.1),
            "concrete.reference_temperature": "18 degC",
        },
    ),
    "warming": (0.4, "seasons", lambda r, c: {"exposure.warming": "4 K/century"}),
    "humidity": (0.15, "", lambda r, c: {"exposure.humidity": normal(0.86, 0.03)}),
    "build-up": (0.25, "", lambda r, c: {"exposure.build_up": f"{r.integers(2, 15)} yr"}),
    "transfer": (0.1, "", lambda r, c: {"exposure.surface_transfer": "5 mm/yr"}),
    "convection": (
        0.25,
        "",
        lambda r, c: {"exposure.convection_depth": lognormal(_mm(r, 4, 10), 0.3)},
    ),
    "cast in": (0.15, "", lambda r, c: {"concrete.initial_chloride": "0.2 kg/m3"}),
    "low threshold": (0.1, "-cast_in", lambda r, c: {"steel.threshold.mean": "0.3 kg/m3"}),
    "bar": (0.65, "", lambda r, c: {"steel.diameter": normal(_mm(r, 12, 25), 0.02)}),
    "corrosion": (0.6, "bar", lambda r, c: {"corrosion.current": lognormal("4 uA/cm2", 0.4)}),
    "capacity": (0.35, "corrosion", lambda r, c: {"capacity": CAPACITY}),
    "layer": (
        0.12,
        "",
        lambda r, c: {"zones.skin": {"material": "mortar", "depth": _mm(r, 5, 15)}},
    ),
    "a past": (0.55, "", lambda r, c: {"existing.age": f"{r.integers(8, 25)} yr"}),
    "past repair": (
        0.45,
        "a_past",
        lambda r, c: {"existing.repairs": [{"age": "7 yr", **_repair(r)}]},
    ),
    "profile": (0.35, "a_past", lambda r, c: {"existing.profile": _profile(r, c)}),
    "look": (
        0.15,
        "a_past",
        lambda r, c: {
            "observations": [{"kind": "corrosion", "age": "8 yr", "seen": False, "certainty": 0.9}]
        },
    ),
    "core": (0.08, "a_past", _core),
    "preventive": (
        0.6,
        "",
        lambda r, c: {
            "strategies.s": {
                "kind": "preventive",
                "times": [f"{t} yr" for t in [[0], [6], [0, 9], [5, 13]][r.integers(4)]],
                **_repair(r),
            }
        },
    ),
    "corrective": (
        0.3,
        "-preventive",
        lambda r, c: {"strategies.s": {"kind": "corrective", **_repair(r)}},
    ),
    "patch": (
        0.05,
        "preventive -section",
        lambda r, c: {"strategies.s.patch_width": "300 mm", "solver.accuracy": "draft"},
    ),
    "coat": (
        0.25,
        "",
        lambda r, c: {
            "strategies.s.coating": {
                "efficiency": normal(0.7, 0.1),
                "life": "8 yr",
                "interval": "7 yr",
            }
        },
    ),
    "changes": (
        0.2,
        "-look -core",
        lambda r, c: {"strategies.s.changes": {"member.cover.mean": "48 mm"}},
    ),
    "correlation": (
        0.2,
        "",
        lambda r, c: {
            "sampling.correlations": [["exposure.surface_chloride", "concrete.diffusivity", 0.6]]
        },
    ),
    "costs": (
        0.5,
        "",
        lambda r, c: {"costs": {"discount_rate": 0.03, "per_area": 150, "per_volume": 2500}},
    ),
    "closed form": (
        0.5,
        "-section -binding -transfer -build-up -layer -past_repair -profile -preventive -corrective -coat",
        lambda r, c: {"solver.method": "erfc"},
    ),
    "overlay": (0.3, "-closed_form -section -patch", _work("overlay", (0, 3, 10), _overlay)),
    "rebuild": (0.15, "-closed_form", _work("rebuild", (4, 12), _repair)),
    "sealer": (
        0.15,
        "-closed_form",
        _work("coat", (3, 10), lambda r: {"efficiency": 0.6, "life": lognormal("6 yr", 0.2)}),
    ),
    "protection": (
        0.2,
        "-closed_form",
        _work("protect", (0, 8), lambda r: {"life": lognormal("7 yr", 0.2), "per_year": 2}),
    ),
    "extraction": (
        0.2,
        "-closed_form",
        _work("extract", (2, 11), lambda r: {"efficiency": normal(0.5, 0.15)}),
    ),
    "replacement": (0.2, "-closed_form", _work("replace", (1, 8), _replacement)),
    "propagation": (0.4, "", lambda r, c: {"corrosion.propagation": lognormal("3 yr", 0.3)}),
    "patching": (
        0.6,
        "propagation -closed_form",
        lambda r, c: {"patching": {"beyond_cover": "45 mm", "per_area": 900, "life": "12 yr"}},
    ),
    "sounding": (
        0.7,
        "propagation a_past -look -changes -profile -past_repair",
        lambda r, c: {"existing.damaged_share": 0.2},
    ),
    "table": (0.25, "-build-up -closed_form", _table),
    "roadside": (0.12, "-table -preset -binding -seasons -aging -core -profile", _roadside),
    "cracks": (0.3, "", lambda r, c: {"cracks": {"spacing": _mm(r, 200, 900)}}),
    "carbonation": (0.45, "-sounding", _carbonation),
    "own law": (
        0.6,
        "carbonation",
        lambda r, c: {"materials.mortar.carbonation.rate": lognormal("4 mm/yr^0.5", 0.2)},
    ),
    "paint": (
        0.4,
        "carbonation -closed_form -sealer",
        _work(
            "coat",
            (2, 12),
            lambda r: {"carbonation_resistance": normal("60 mm", 0.2), "life": "9 yr"},
        ),
    ),
    "no chloride": (
        0.7,
        "carbonation -cracks -preset -roadside -closed_form -profile -core -extraction -correlation",
        _no_chloride,
    ),
}


def random_case(seed):
    """The names of its features, its tables, and the changes to them."""
    random, names, changes = np.random.default_rng(seed), set(), {}
    for name, (chance, rules, keys) in FEATURES.items():
        fits = all(
            (rule.removeprefix("-").replace("_", " ") in names) != rule.startswith("-")
            for rule in rules.split()
        )
        if random.random() < chance and fits:
            names.add(name)
            changes |= keys(random, changes)
    document = {
        "service_life": f"{LIFE} yr",
        "member": {
            "thickness": "400 mm",
            "cover": normal(_mm(random, 38, 55), 0.17, lower="12 mm"),
        },
        "steel": {"threshold": lognormal("1.3 kg/m3", 0.25)},
        "exposure": {"surface_chloride": lognormal("4 kg/m3", 0.3)},
        "concrete": {"diffusivity": lognormal(f"{random.integers(12, 35)} mm2/yr", 0.35)},
        "materials": {
            "mortar": {"diffusivity": lognormal(f"{random.integers(3, 30)} mm2/yr", 0.3)}
        },
        "strategies": {"s": {"kind": "none"}},
    }
    return names, document, changes
