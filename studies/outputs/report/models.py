"""The section of a report that names the models a case used, and only those."""

from collections.abc import Iterator, Sequence

from fem.laws import CORNER
from studies.inputs.case import timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.rules.materials import materials_of
from studies.inputs.case.showing import binds, system_of
from studies.inputs.case.table import tables_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.carbonation import CarbonationTable
from studies.outputs.report.story import Section, TextTable

SOURCES = {
    "Truong": "Truong, El Soueidy, Li and Bastidas-Arteaga (2022), Probability-based maintenance "
    "modeling and planning for reinforced concrete assets subjected to chloride ingress, Journal "
    "of Building Engineering 54, 104675.",
    "Li": "Li, Jin, Zhao, Wang, Zhao, Xiong and Kang (2019), Service life prediction of reinforced "
    "concrete in a sea-crossing railway bridge in Jiaozhou Bay: a case study.",
    "Djeddi": "Djeddi and Amirat (2020), Corrosion initiation time models in RC coastal structures "
    "based on reliability approach.",
    "Yi": "Yi, Ye and Li (2023), Empirical study of surface deterioration analysis based on random "
    "fields for reinforced concrete structures in marine environment, Materials 16, 4150.",
}
OWN = "coverlife's theory page"

Row = tuple[str, str, str]


def models_section(whole: CheckedCase, sampled: bool, methods: Sequence[str] = ()) -> Section:
    case, cases = whole.tables, [variant.tables for variant in whole.variants()]
    cases += [after for one in cases for after in one.successors.values()]
    of_chloride = (_transport, _materials, _cracks) if case.salted else ()
    topics = (*of_chloride, _carbonation, _actions, _damage)
    rows = list(dict.fromkeys(row for topic in topics for one in cases for row in topic(one)))
    cited = [row[2] for row in rows] + [
        s for one in whole.variants() for s in one.filled.sources.values()
    ]
    if sampled:
        rows.append(("Sampling", "Latin hypercube; all strategies share the draws", "Truong, §4.1"))
    if sampled and case.sampling.correlations:
        rows.append(("Correlation", "Ranks follow correlated normal scores", OWN))
    display = whole.display
    if display.chloride.name.startswith(("%", "ppm")):
        shown = f"In {display.chloride}, by the mean mass of each option's original concrete"
        rows.append(("Chloride shown", shown + "; free chloride only" * display.is_free, OWN))
    paragraphs = [
        "Chloride moves by diffusion. " * case.salted
        + "A sample is one spot of the surface, with its own draw of each input that scatters.",
        *methods,
        *(
            full
            for name, full in SOURCES.items()
            if any(text.startswith(f"{name},") for text in cited)
        ),
    ]
    table = TextTable(["Effect", "Model", "Source"], rows, None, "Models used")
    return Section("Methods", paragraphs, table=table, is_appendix=True)


def _transport(case: CaseTables) -> Iterator[Row]:
    equation = "∂c/∂t = ∇·(D ∇c) for chloride c and diffusivity D, by finite elements"
    if is_free := binds([case]):
        equation = (
            "∂S(c)/∂t = ∇·(D ∇c) for free chloride c and stored chloride S, by finite elements"
        )
    if case.solver.method == "erfc":
        yield "Transport", "C₀ + (Cs − C₀) erfc(x / 2√∫D dt) in a deep slab", "Djeddi, eq. 2"
    else:
        yield "Transport", equation, "Truong, eq. 1 and 3"
    if case.exposure.convection_depth:
        yield "Convection", "The surface value holds down to the convection depth", OWN
    if case.exposure.climate:
        yield "Climate", "The temperature factor is averaged over each month's hours", OWN
    if case.exposure.warming:
        yield "Warming", "Temperatures rise year by year from time zero", OWN
    if case.existing and case.existing.profile:
        model = "Today's chloride; the depth of its front dates the start of corrosion"
        yield "Measured profile", model, OWN
    if case.exposure.surface_transfer:
        yield "Surface", "Inflow = transfer × (surface value − c)", "Truong, eq. 2"
    if case.exposure.build_up:
        yield "Build-up", "The surface value rises in a straight line, then holds", OWN
    if case.exposure.has_course:
        yield (
            "Surface over time",
            "Straight between the ages of its table, and level beyond them",
            OWN,
        )
    if case.steel.diameter:
        bars = "the stirrups and bars" if case.capacity else "the bars"
        holes = ", which chloride has to go around" * case.steel.obstructs
        yield "Steel", f"The highest chloride from the front to the back of {bars}{holes}", OWN
    else:
        yield (
            "Steel",
            "The highest chloride on the cover line; the bars have no thickness",
            "Truong, §2.2",
        )
    chloride = "Free chloride" if is_free else "Chloride"
    yield "Initiation", f"{chloride} at the steel reaches the threshold", "Truong, eq. 12"


def _materials(case: CaseTables) -> Iterator[Row]:
    materials = [material for _, material in materials_of(case)]
    isotherms = {material.binding.isotherm for material in materials if material.binding}
    for isotherm, law, source in (
        ("langmuir", "α c / (1 + β c)", "Truong, eq. 4"),
        ("freundlich", "α c^β (α is for c in kilograms a cubic metre)", OWN),
        ("linear", "α c", OWN),
    ):
        if isotherm in isotherms:
            yield "Binding", f"{isotherm.title()}: S = c + {law} / water content", source
    if isotherms:
        yield "Total chloride", "Inputs given as total are converted to free by the isotherm", OWN
    if any(material.aging_exponent for material in materials):
        yield "Aging", "D × (reference age / age)^m, each layer from its casting", "Truong, eq. 7"
    if any(material.diffusivity_is == "apparent" for material in materials):
        yield "Apparent diffusivity", "D × t is the integral of the instantaneous value", OWN
    laws = {m.temperature_law for m in materials if m.given(m.temperature_key)}
    for name, law, source in (
        ("arrhenius", "D × exp[U/R (1/T_ref − 1/T)]", "Truong, eq. 6"),
        ("amey", "D × (T / T_ref) exp[U/R (1/T_ref − 1/T)]", "Li, eq. 9"),
        ("exponential", "D × exp[coefficient × (T − T_ref)]", "Djeddi, eq. 8"),
    ):
        if name in laws and (case.exposure.temperature or case.exposure.climate):
            yield "Temperature", law, source
    if case.exposure.humidity or (
        case.exposure.climate and case.concrete.given("critical_humidity")
    ):
        yield "Humidity", "D / [1 + ((1 − h)/(1 − h_c))⁴]", "Truong, eq. 8"


def _cracks(case: CaseTables) -> Iterator[Row]:
    if case.cracks:
        model = (
            "A share of the spots have a factor on the diffusivity, until the concrete is replaced"
        )
        yield "Cracks", model, OWN


def _carbonation(case: CaseTables) -> Iterator[Row]:
    if not case.carbonation:
        return
    forms = {law.form for _, law in tables_of(case, CarbonationTable)}
    if forms - {"fib"}:
        yield "Carbonation", "Depth = rate × √age; a measured depth gives the rate", OWN
    if "fib" in forms:
        law = "√(2 k_e k_c (k_t R + ε_t) C t) (0.0767 / t)^w; without rain, w is 0"
        yield "Carbonation", law, "fib Bulletin 34"
    works = [work.table for name in case.strategies for work in timeline.all_works(case, name)]
    if case.zones or (case.existing and case.existing.repairs) or works:
        yield (
            "Carbonation of layers",
            "Each resists as its thickness / rate², and a coat as concrete",
            OWN,
        )
    if case.member.shape == "rectangle":
        yield "Corners", f"Between two exposed faces the front is {CORNER:g} times as deep", OWN
    if case.member.shape == "circle":
        yield "Curvature", "The front reaches the steel as it does in a cylinder", OWN
    yield (
        "Initiation",
        "Carbonation reaches the front of the steel" + ", if that is first" * case.salted,
        OWN,
    )


_WORKS: dict[str, Row] = {
    "rebuild": (
        "Repair",
        "New material of age zero to the repair depth; chloride behind it flows both ways",
        "Truong, §2.2",
    ),
    "overlay": (
        "Overlay",
        "A repair that moves the surface by what it adds, less what it removes",
        OWN,
    ),
    "coat": (
        "Coating",
        "Surface chloride × (1 − efficiency), wearing off linearly; no chloride leaves",
        OWN,
    ),
    "protect": (
        "Cathodic protection",
        "Corrosion stands still for its life; chloride moves on",
        OWN,
    ),
    "extract": (
        "Extraction",
        "A share of the chloride goes, down to the back of the bar; the years of corrosion stay",
        OWN,
    ),
    "replace": ("Replacement", "A new member of age zero, on the same draws", OWN),
}
_WITHOUT_CHLORIDE: dict[str, Row] = {
    "rebuild": ("Repair", "New material of age zero to the repair depth", OWN),
    "coat": ("Coating", "Its resistance wears off linearly", OWN),
    "protect": (
        "Cathodic protection",
        "Corrosion stands still for its life; the front moves on",
        OWN,
    ),
}


def _actions(case: CaseTables) -> Iterator[Row]:
    works = [work.table for name in case.strategies for work in timeline.all_works(case, name)]
    rows = _WORKS if case.salted else _WORKS | _WITHOUT_CHLORIDE
    yield from (row for do, row in rows.items() if any(work.do == do for work in works))
    if case.patching:
        yield "Patching", "A damaged spot is rebuilt at once, and lives on", OWN
    if case.costs:
        yield "Cost", "Σ (per_area × area + per_volume × volume) / (1 + discount_rate)^t", OWN
    if case.costs and case.costs.residual:
        yield "Residual value", "The unspent share of a work's life, on its price, at the end", OWN
    if case.salted and (case.zones or any(work.material for work in works)):
        yield "Unlike layers", "They share their pore solution, in proportion to water content", OWN


def _damage(case: CaseTables) -> Iterator[Row]:
    if case.observations:
        yield (
            "Updating",
            "Bayes' rule by importance sampling; errors are normal and independent",
            OWN,
        )
    if case.corrosion and case.corrosion.propagation:
        yield "Damage", "A spot is damaged after the propagation time of corrosion", OWN
    if case.existing and case.existing.damaged_share:
        yield "Sounding survey", "One factor on the threshold gives its damaged share today", OWN
    if corrosion := case.rusting:
        length = system_of(case).length.text
        yield (
            "Current",
            *{
                "constant": (f"Steady; {length(11.6e-6)} a year for each µA/cm²", OWN),
                "two-phase": (
                    f"Steady until the crack is {length(3e-4)} wide, then loss grows as time^0.85",
                    "Yi, eq. 9",
                ),
                "liu-weyers": (
                    "Liu and Weyers's law as commonly quoted; not checked against their paper",
                    OWN,
                ),
            }[corrosion.current_law],
        )
        yield (
            "Section loss",
            *{
                "pitting": ("A spherical pit, after Val and Melchers", OWN),
                "uniform": ("The radius shrinks evenly", OWN),
                "linear": ("Girth × penetration", "Yi, eq. 9"),
            }[corrosion.section_loss],
        )
        yield (
            "Crack width",
            f'Linear in the loss; past {length(3e-4)} by the rule "{corrosion.crack_law}"',
            "Yi, eq. 6 to 8",
        )
    if capacity := case.capacity:
        yield (
            "Capacity",
            "Stirrups plus Sezen and Moehle's term; the M–N curve; yield × (1 − 2 × loss)",
            OWN,
        )
        if capacity.joint:
            yield (
                "Joint",
                "Cohesion plus friction, capped by crushing, as in EN 1992-1-1, 6.2.5; but on the mean "
                "tensile strength, where the standard takes 0.7 of it",
                OWN,
            )
    if case.surface:
        yield (
            "Surface",
            "Batch values plus Gaussian fields with correlation exp(−d²/ξ²)",
            "Yi, eq. 2 and 3",
        )
