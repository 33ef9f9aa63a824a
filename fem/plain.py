"""The plain solver: one sample, any mesh, assembled by scikit-fem at every step.

It shares no time-stepping code with the tuned solver, and is the yardstick for it in the tests.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np
from scipy.sparse import diags_array
from skfem import Basis, BilinearForm, FacetBasis, LinearForm, condense, solve
from skfem.helpers import dot, grad

from fem import lumping
from fem.arrays import Array
from fem.material import Exposure, Material

diffusion = BilinearForm(lambda c, v, w: w.dose * dot(grad(c), grad(v)))
lumped = LinearForm(lambda v, _: v)

Source = Callable[[str, Array, float], Array]
"""Chloride made in a cubic metre in a year, for a subdomain's name, points and a time."""


@dataclass(frozen=True)
class Layer:
    material: Material
    cast_at: float = 0.0


class PlainSolver:
    """`layers` names each subdomain of `mesh`; chloride enters by its boundary `exposed`."""

    def __init__(
        self, mesh: Any, layers: Mapping[str, Layer], original: Material, exposure: Exposure
    ) -> None:
        self.mesh, self.layers, self.original, self.exposure = mesh, layers, original, exposure
        self.bases = {name: Basis(mesh, mesh.elem(), elements=name) for name in layers}
        self.volumes = {name: lumping.nodal_volumes(basis) for name, basis in self.bases.items()}
        self.area = lumped.assemble(FacetBasis(mesh, mesh.elem(), facets="exposed"))

    def held(self, name: str, chloride: Array) -> Array:
        """The chloride that one layer holds at each node."""
        material = self.layers[name].material
        ratio = material.pore_ratio(self.original)
        return np.asarray(self.volumes[name] * ratio * material.stored(chloride))

    def amount(self, chloride: Array) -> Array:
        return np.asarray(sum(self.held(name, chloride) for name in self.layers))

    def free(self, amount: Array) -> Array:
        """The inverse of `amount`, by bisection."""
        low, high = np.zeros_like(amount), np.full_like(amount, 1e4)
        for _ in range(100):
            middle = (low + high) / 2
            over = self.amount(middle) > amount
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        return low

    def rebuilt(
        self, chloride: Array, new: Mapping[str, Layer], mesh: Any = None
    ) -> tuple["PlainSolver", Array]:
        """The solver and the chloride after some layers are replaced.

        An overlay gives the `mesh` of the member as it is afterwards, with its new surface as
        `exposed`. The layers that stay keep their names and their nodes' places.
        """
        if mesh is not None:
            gaps = np.linalg.norm(mesh.p[:, :, None] - self.mesh.p[:, None, :], axis=0)
            chloride = chloride[gaps.argmin(axis=1)]
        mesh, layers = self.mesh if mesh is None else mesh, {**self.layers, **new}
        layers = {name: layers[name] for name in mesh.subdomains}
        after = PlainSolver(mesh, layers, self.original, self.exposure)
        amount = sum(
            after.held(
                name,
                chloride * 0 + new[name].material.initial_chloride if name in new else chloride,
            )
            for name in layers
        )
        return after, after.free(np.asarray(amount))

    def extracted(self, chloride: Array, names: Collection[str], efficiency: float) -> Array:
        """The chloride after these layers have lost that share of theirs."""
        taken = efficiency * sum(self.held(name, chloride) for name in names)
        return self.free(self.amount(chloride) - taken)

    def solve(self, chloride: Array, times: Array, source: Source | None = None) -> Array:
        """Free chloride as [time, node], from `chloride` at `times[0]`, by BDF2."""
        history = [chloride]
        for n in range(1, len(times)):
            span = times[max(n - 2, 0) : n + 1]
            ratio = (span[2] - span[1]) / (span[1] - span[0]) if n > 1 else 0.0
            memory = ratio**2 / (1 + 2 * ratio)
            weights = np.array([-memory, 1.0])[1 - len(span) :]
            duration = float(weights @ np.diff(span))

            now = self.amount(history[-1])
            known = now + memory * (now - self.amount(history[max(n - 2, 0)]))
            stiffness = 0
            for name, basis in self.bases.items():
                doses = [self._dose(self.layers[name], *interval) for interval in pairwise(span)]
                stiffness += diffusion.assemble(basis, dose=float(weights @ doses))
                if source:
                    known += duration * self.volumes[name] * source(name, self.mesh.p, times[n])
            history.append(self._step(history[-1], known, stiffness, duration, times[n]))
        return np.array(history)

    def _step(
        self, guess: Array, known: Array, stiffness: Any, duration: float, time: float
    ) -> Array:
        """Newton's method on  amount(c) + K c + transfer (c − surface) = known."""
        exposure = self.exposure
        built = time / exposure.build_up if time < exposure.build_up else 1.0
        if exposure.course:
            built *= float(np.interp(time, *np.array(exposure.course).T))
        surface = exposure.surface_chloride * built
        fixed = exposure.surface_transfer == inf
        held = (
            np.unique(self.mesh.facets[:, self.mesh.boundaries["exposed"]])
            if fixed
            else np.arange(0)
        )
        transfer = self.area * (0.0 if fixed else exposure.surface_transfer * duration)
        c = guess.copy()
        c[held] = surface
        for _ in range(200):
            amount, nudge = self.amount(c), 1e-7 * abs(c) + 1e-14
            slope = (self.amount(c + nudge) - amount) / nudge
            residual = known - amount - stiffness @ c - transfer * (c - surface)
            matrix = (stiffness + diags_array(slope + transfer)).tocsr()
            c = c + solve(*condense(matrix, residual, D=held))
            if abs(self.amount(c) - amount).max() <= 1e-10 * amount.max():
                return np.asarray(c)
        raise ArithmeticError(f"the plain solver did not converge at {time} years")

    def _dose(self, layer: Layer, start: float, end: float) -> float:
        """The integral of the layer's conductivity over an interval, season by season."""
        material = layer.material
        factors = material.climate_factors(self.exposure)[:, 0]
        count = self.exposure.seasons
        seasons = np.arange(np.floor(start * count), np.ceil(end * count) + 1)
        ages = np.clip(seasons / count, start, end) - layer.cast_at
        climate = factors[seasons[:-1].astype(int) % len(factors)]
        scale = material.pore_ratio(self.original) * material.diffusivity
        return float(scale * (climate @ np.diff(material.aged(ages))))
