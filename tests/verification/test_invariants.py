"""Conservation and bounds, over inputs far wider than any real concrete's."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import erfcinv
from skfem import Basis

from fem.ingress import Alarm, Ingress
from fem.lumping import element_volumes, nodal_volumes
from fem.material import Binding, Exposure, Material
from fem.section.geometry import Bars
from fem.section.shape import Section
from fem.shape import Cut, Resolution
from fem.slab import Slab
from tests.helpers import ingress


class Wide:
    def __init__(self, seed, samples):
        self.random, self.samples = np.random.default_rng(seed), samples

    def log(self, low, high):
        return np.exp(self.even(np.log(low), np.log(high)))

    def even(self, low, high):
        return self.random.uniform(low, high, self.samples)

    def sometimes(self, values, otherwise):
        return np.where(self.even(0, 1) < 0.5, values, otherwise)

    def material(self, isotherm):
        beta = (
            self.even(0.2, 1) if isotherm == "freundlich" else self.sometimes(self.log(0.01, 10), 0)
        )
        return Material(
            diffusivity=self.log(3e-7, 3e-2),
            aging_exponent=self.sometimes(self.even(0, 0.9), 0),
            reference_age=self.log(0.02, 20),
            aging_stops=self.sometimes(self.log(1, 50), np.inf),
            activation_energy=self.even(0, 6e4),
            binding=Binding(isotherm, self.log(0.001, 3), beta),
            water_content=self.even(0.04, 0.25),
            initial_chloride=self.sometimes(self.log(0.01, 8), 0),
        )

    def exposure(self, months):
        return Exposure(
            surface_chloride=self.log(0.1, 60),
            build_up=self.sometimes(self.log(0.1, 40), 0),
            surface_transfer=self.sometimes(self.log(1e-4, 3e7), np.inf),
            temperature=tuple(self.even(260, 315) for _ in range(months)),
            humidity=(self.even(0.4, 1),),
            age_at_exposure=self.sometimes(self.log(0.01, 5), 0),
        )


def slab(wide):
    thickness = wide.log(0.04, 1.0)
    cover = thickness * wide.even(0.03, 0.6)
    return Slab(thickness, cover), (
        Cut(wide.sometimes(thickness * wide.even(0.01, 0.95), cover)),
        Cut(1.3 * cover),
    )


def column(wide):
    """Random faces of the repair cross the bars at random angles."""
    cover, diameter = wide.even(0.02, 0.06), wide.even(0.01, 0.03)
    bars = Bars(diameter, 0.1, (3, 2), obstruct=True)
    shape = Section("rectangle", wide.even(0.3, 0.8), 0.3, cover, ("top", "left", "right"), bars)
    return shape, (Cut(cover + diameter * wide.even(-0.5, 1.5)), Cut(cover, ("top",), 0.1))


def corner(wide):
    side = wide.log(0.1, 1.0)
    cover = side * wide.even(0.03, 0.3)
    shape = Section("rectangle", side, side, cover, ("top", "bottom", "left", "right"))
    return shape, (Cut(wide.sometimes(side * wide.even(0.01, 0.45), cover)), Cut(1.3 * cover))


def pier(wide):
    radius, cover = wide.even(0.15, 0.6), wide.even(0.02, 0.06)
    bars = Bars(0.02, 0.1, (4, 1), obstruct=True)
    shape = Section("circle", 2 * np.pi * radius, radius, cover, ("top",), bars)
    return shape, (Cut(cover + wide.even(-0.01, 0.03)), Cut(1.3 * cover))


def in_rings(mesh, radius):
    depths = mesh.p[1, mesh.t]
    share = 1 - (depths.min(axis=0) + depths.max(axis=0)) / 2 / radius
    local = element_volumes(Basis(mesh, mesh.elem())) * share[:, None]
    zones = mesh.subdomains.values()
    return [np.bincount(mesh.t.T[z].ravel(), local[z].ravel(), mesh.nvertices) for z in zones]


class Ledger:
    """Adds up the chloride in each sample from its profile, with the published laws."""

    def __init__(self, solver, materials):
        self.solver, self.materials = solver, materials
        mesh = solver.grid.reference.mesh
        moved = (replace(mesh, doflocs=points.copy()) for points in solver.grid.points)
        self.volumes = np.array(
            [
                [nodal_volumes(Basis(m, m.elem(), elements=zone)) for zone in mesh.subdomains]
                for m in moved
            ]
        )
        if solver.grid.radius is not None:  # Pappus: a cell's volume shrinks with its radius
            self.volumes = np.array(
                [
                    in_rings(replace(mesh, doflocs=points.copy()), radius)
                    for points, radius in zip(solver.grid.points, solver.grid.radius, strict=True)
                ]
            )
        self.made_of = np.zeros(self.volumes.shape[:2], int)

    def by_zone(self, chloride=None):
        total = 0
        for number, material in enumerate(self.materials):
            free = self.solver.chloride if chloride is None else chloride
            stored = (material.stored(free.T) * material.pore_ratio(self.materials[0])).T
            total += (self.made_of == number) * np.einsum("szn,sn->sz", self.volumes, stored)
        return total


@pytest.mark.parametrize(
    ("geometry", "samples", "seed", "isotherms", "months"),
    [
        (slab, 200, 1, ("langmuir", "langmuir"), 1),
        (slab, 200, 2, ("langmuir", "langmuir"), 12),
        (slab, 200, 3, ("freundlich", "langmuir"), 1),
        (slab, 200, 4, ("freundlich", "freundlich"), 12),
        (corner, 24, 5, ("langmuir", "freundlich"), 12),
        pytest.param(column, 16, 6, ("langmuir", "langmuir"), 1, marks=pytest.mark.slow),
        (pier, 16, 7, ("langmuir", "langmuir"), 1),
    ],
)
def test_chloride_is_conserved_and_bounded(geometry, samples, seed, isotherms, months):
    wide, everyone = Wide(seed, samples), np.arange(samples)
    materials, exposure = [wide.material(isotherm) for isotherm in isotherms], wide.exposure(months)
    shape, cuts = geometry(wide)
    solver = ingress(shape, cuts, materials, exposure, np.arange(0, 200, 0.5), samples=samples)
    highest = np.max([exposure.surface_chloride, *(m.initial_chloride for m in materials)], axis=0)
    slack = 1e-6 * exposure.surface_chloride
    ledger = Ledger(solver, materials)
    start, taken = ledger.by_zone().sum(axis=1), 0
    scale = start

    for step, (cut, material) in enumerate([(0, 1), (1, 0), (0, 0), (1, 1)]):
        alarm = Alarm(highest * wide.even(0.05, 1.5), solver.time + 0.01)
        solver.advance(everyone, solver.time + wide.log(0.02, 45), alarm)
        assert not solver.failed.any()
        held = ledger.by_zone()
        scale = np.maximum(scale, held.sum(axis=1))
        assert (abs(held.sum(axis=1) - (start + solver.inflow - taken)) <= 1e-8 * scale).all()
        assert (solver.chloride.min(axis=1) >= -slack).all()
        assert (solver.chloride.max(axis=1) <= highest + slack).all()

        solver.rebuild(everyone, cut, material)
        zones = solver.grid.cuts[cut]
        ledger.made_of[zones] = material
        brought = ledger.by_zone(
            materials[material].initial_chloride[:, None] + 0 * solver.chloride
        )
        taken += ((held - brought) * zones).sum(axis=1)
        scale = np.maximum(scale, ledger.by_zone().sum(axis=1))
        assert (abs(solver.removed - taken) <= 1e-8 * scale).all()
        assert (
            abs(ledger.by_zone().sum(axis=1) - (start + solver.inflow - taken)) <= 1e-8 * scale
        ).all()
        if step % 2:
            solver.coat(everyone[::2], wide.even(0.1, 1), wide.log(0.5, 30))

    assert (np.nanmin(solver.steel, axis=(1, 2)) >= -slack).all()
    assert (np.nanmax(solver.steel, axis=(1, 2)) <= highest + slack).all()


def test_chloride_is_conserved_through_overlays_and_extraction():
    """The surface moves in and out, by other amounts in each sample."""
    samples = 200
    wide, everyone = Wide(8, samples), np.arange(samples)
    materials, exposure = [wide.material(i) for i in ("langmuir", "freundlich")], wide.exposure(1)
    shape, _ = slab(wide)
    first, second = (shape.cover * wide.even(-1, 0.8) for _ in range(2))
    cuts = (
        Cut(
            np.maximum(first, 0) + wide.sometimes(shape.cover * wide.even(0, 0.7), 0), surface=first
        ),
        Cut(shape.cover),
        Cut(np.maximum(first, second) + shape.cover * wide.even(0.01, 0.5), surface=second),
    )
    solver = ingress(shape, cuts, materials, exposure, [], samples=samples)
    ledger, points = Ledger(solver, materials), solver.grid.points[:, 0]
    middles = np.einsum("szn,sn->sz", ledger.volumes, points) / ledger.volumes.sum(axis=2)
    highest = np.max([exposure.surface_chloride, *(m.initial_chloride for m in materials)], axis=0)

    def held(surface, to=np.inf):
        return (ledger.by_zone() * ((surface < middles.T) & (to > middles.T)).T).sum(axis=1)

    surface = np.zeros(samples)
    start = scale = held(surface)
    for number, cut in enumerate([*cuts, None]):
        solver.advance(everyone, solver.time + wide.log(0.02, 45))
        assert not solver.failed.any()
        before, removed = held(surface), solver.removed.copy()
        scale = np.maximum(scale, ledger.by_zone().sum(axis=1))
        assert (abs(before - (start + solver.inflow - removed)) <= 1e-6 * scale).all()
        assert (highest * (1 + 1e-6) >= solver.chloride.T).all()
        if cut is None:
            break
        taken = held(surface, cut.depth)
        if cut.surface is None:
            solver.extract(everyone, number, efficiency := wide.even(0, 1))
            taken *= efficiency
            solver.coat(everyone[::2], wide.even(0.1, 1), wide.log(0.5, 30))
        else:
            solver.rebuild(everyone, number, 1)
            ledger.made_of[(cut.depth > middles.T).T], surface = 1, cut.surface
            new = materials[1]
            brought = new.stored(new.initial_chloride) * new.pore_ratio(materials[0])
            taken -= brought * (cut.depth - surface)
        scale = np.maximum(scale, held(surface))
        assert (abs(solver.removed - removed - taken) <= 1e-6 * scale).all()
        assert (abs(held(surface) - (before - taken)) <= 1e-6 * scale).all()


def test_a_sample_stops_a_delay_after_initiation():
    material, exposure = Material(3e-5), Exposure(5.0)
    shape, delays = Slab(0.5, 0.04), np.array([0.0, 0.01, 6.0, 100.0])
    grid = shape.grid((), 4, Resolution(shape.divisions((), 4)))
    solver = Ingress(grid, [material], exposure, 1.0, np.empty(0))
    assert not len(solver.advance(np.arange(4), 50.0, delay=delays))
    exact = (0.04 / 2 / erfcinv(1 / 5)) ** 2 / 3e-5
    assert solver.initiation == pytest.approx(exact, rel=0.01)
    assert solver.time.tolist() == np.minimum(solver.initiation + delays, 50).tolist()
