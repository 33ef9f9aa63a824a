"""Both solvers on one mesh, each with fine steps of its own, through repairs of three depths."""

from dataclasses import replace

import numpy as np
import pytest
from skfem import MeshLine

from fem.ingress import Ingress
from fem.material import Binding, Exposure, Material
from fem.plain import Layer, PlainSolver
from fem.section.geometry import Bars
from fem.section.shape import Section
from fem.section.unfolding import unfold
from fem.shape import Cut, Resolution
from fem.slab import Slab

CONCRETE = Material(
    4e-4,
    0.25,
    0.08,
    20.0,
    40e3,
    296.0,
    0.75,
    Binding("langmuir", 0.2, 0.3),
    0.14,
    initial_chloride=0.2,
)
MORTAR = Material(6e-4, 0.4, 0.08, np.inf, 25e3, 293.0, 0.7, Binding("freundlich", 0.2, 0.6), 0.09)
SEASONS = tuple(285 + 10 * np.sin(np.arange(12) * np.pi / 6))
EXPOSURES = {
    "constant": Exposure(6.0, temperature=(288.0,), humidity=(0.8,)),
    "seasonal": Exposure(6.0, 1.5, 0.05, SEASONS, (0.85,), age_at_exposure=0.3),
}
CUTS = (Cut(0.055), Cut(0.02), Cut(0.035))
REPAIRS = (MORTAR, replace(CONCRETE, initial_chloride=0.0), replace(MORTAR, initial_chloride=0.1))


@pytest.mark.parametrize("climate", EXPOSURES)
def test_slab(climate):
    exposure, one = EXPOSURES[climate], np.arange(1)
    slab = Slab(0.15, 0.04)
    grid = slab.grid(CUTS, 1, Resolution(slab.divisions(CUTS, 1)))
    tuned = Ingress(grid, [CONCRETE, *REPAIRS], exposure, np.inf, np.empty(0), refinement=100)
    mesh = replace(grid.reference.mesh, doflocs=grid.points[0])
    original = Layer(CONCRETE, -exposure.age_at_exposure)
    plain = PlainSolver(mesh, dict.fromkeys(mesh.subdomains, original), CONCRETE, exposure)
    chloride = np.full(mesh.nvertices, 0.2)

    for number, start in enumerate((0.0, 2.0, 4.0, 6.0)):
        if number:
            tuned.rebuild(one, number - 1, number)
            zones = np.array(list(mesh.subdomains))[grid.cuts[number - 1][0]]
            plain, chloride = plain.rebuilt(
                chloride, dict.fromkeys(zones, Layer(REPAIRS[number - 1], start))
            )
        tuned.advance(one, start + 2)
        chloride = plain.solve(chloride, start + 2 * np.linspace(0, 1, 241) ** 2)[-1]
        assert tuned.chloride[0] == pytest.approx(chloride, abs=0.0003 * 6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("section", "allowed"),
    [
        (
            Section("rectangle", 0.2, 0.15, 0.03, ("top", "left"), Bars(0.02, 0.2, (2, 2), True)),
            3e-4,
        ),
        (Section("circle", 0.2 * np.pi, 0.1, 0.03, ("top",), Bars(0.02, 0.2, (3, 1), True)), 3e-3),
    ],
)
def test_section(section, allowed):
    """In the circle the plain solver has straight edges, so the two differ by the mesh's error."""
    cuts, exposure, one = (Cut(0.036, ("top",), 0.08),), EXPOSURES["constant"], np.arange(1)
    round_ = section.outline == "circle"
    grid = section.grid(cuts, 1, Resolution(section.divisions(cuts, 1), 0.6))
    tuned = Ingress(grid, [CONCRETE, REPAIRS[1]], exposure, np.inf, np.empty(0), refinement=30)
    points = unfold(section, cuts, grid).points[:, : grid.points.shape[2]]
    old, new = (np.flatnonzero(grid.cuts[0][0, grid.reference.zone] == flag) for flag in (0, 1))
    if round_:  # keep the nodes at the centre apart
        points = points + 1e-6 * np.array(
            [np.sin(turn := grid.points[0, 0] / 0.1 - np.pi), np.cos(turn)]
        )
    mesh = replace(grid.reference.mesh, doflocs=points.copy(), _subdomains={"old": old, "new": new})
    plain = PlainSolver(mesh, dict.fromkeys(("old", "new"), Layer(CONCRETE)), CONCRETE, exposure)
    steps = 3 * np.linspace(0, 1, 101) ** 2
    chloride = plain.solve(np.full(mesh.nvertices, 0.2), steps)[-1]
    plain, chloride = plain.rebuilt(chloride, {"new": Layer(REPAIRS[1], 3.0)})
    tuned.advance(one, 3.0)
    tuned.rebuild(one, 0, 1)
    tuned.advance(one, 6.0)
    assert tuned.chloride[0] == pytest.approx(plain.solve(chloride, 3 + steps)[-1], abs=6 * allowed)


def line_mesh(points, layers):
    """`layers` gives the depths between which each lies."""
    mesh = MeshLine(points).with_boundaries({"exposed": lambda x: x[0] == points[0]})
    return mesh.with_subdomains(
        {name: lambda x, a=a, b=b: (a < x[0]) & (x[0] < b) for name, (a, b) in layers.items()}
    )


@pytest.mark.parametrize("climate", EXPOSURES)
def test_overlays_and_extraction(climate):
    """The plain solver gets a new mesh for each surface, and knows nothing of absent zones."""
    exposure, one = EXPOSURES[climate], np.arange(1)
    cuts = (Cut(0.02, surface=-0.015), Cut(0.01, surface=0.004), Cut(0.05))
    slab = Slab(0.15, 0.04)
    grid = slab.grid(cuts, 1, Resolution(slab.divisions(cuts, 1)))
    tuned = Ingress(grid, [CONCRETE, *REPAIRS], exposure, np.inf, np.empty(0), refinement=100)
    points = grid.points[0, 0]
    deep = {"old": (0.02, 0.05), "core": (0.05, 1)}
    mesh = line_mesh(points[points > -1e-8], {"top": (0, 0.02), **deep})
    original = Layer(CONCRETE, -exposure.age_at_exposure)
    plain = PlainSolver(mesh, dict.fromkeys(mesh.subdomains, original), CONCRETE, exposure)
    chloride = np.full(mesh.nvertices, 0.2)

    for number, start in enumerate((0.0, 2.0, 4.0, 6.0)):
        if number == 1:
            mesh = line_mesh(points, {"first": (-1, 0.02), **deep})
            plain, chloride = plain.rebuilt(chloride, {"first": Layer(REPAIRS[0], start)}, mesh)
        elif number == 2:
            layers = {"second": (-1, 0.01), "first": (0.01, 0.02), **deep}
            mesh = line_mesh(points[points > 0.004 - 1e-8], layers)
            plain, chloride = plain.rebuilt(chloride, {"second": Layer(REPAIRS[1], start)}, mesh)
        if number == 3:
            chloride = plain.extracted(chloride, ["second", "first", "old"], 0.6)
            tuned.extract(one, 2, 0.6)
        elif number:
            tuned.rebuild(one, number - 1, number)
        tuned.advance(one, start + 2)
        chloride = plain.solve(chloride, start + 2 * np.linspace(0, 1, 241) ** 2)[-1]
        assert tuned.chloride[tuned.present] == pytest.approx(chloride, abs=0.0003 * 6)
