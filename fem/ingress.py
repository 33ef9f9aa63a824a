"""The tuned solver: chloride in a batch of members, moved forward in time and repaired."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from math import inf

import numpy as np

from fem import surface
from fem.arrays import Array, Index, Mask, Value, each
from fem.kernel import state
from fem.kernel.advance import advance
from fem.kernel.lanes import WIDTH
from fem.kernel.replace import EXTRACTED, replace
from fem.kernel.workspace import workspace
from fem.material import Exposure, Material
from fem.reference import Grid, Surface

STEP = 0.22
"""At a refinement of one, each step is about this share of the time since the last change."""
TOLERANCE = 4e-4
"""Newton's tolerance at a refinement of one, as a share of the highest chloride."""


@dataclass(frozen=True)
class Alarm:
    """Stop a sample when chloride at its steel is at `level`, but not before `not_before`.

    With `checks`, a sorted array of times, the steel is looked at only then.
    """

    level: Value = inf
    not_before: Value = 0.0
    checks: Array = field(default_factory=lambda: np.empty(0))


class Ingress:
    """The members are of `materials[0]`; the other materials are for repairs.

    Chloride at the steel is recorded at `times`. `who` always lists the samples to act on, and an
    argument given for each sample covers the whole batch.
    """

    def __init__(
        self,
        grid: Grid,
        materials: Sequence[Material],
        exposure: Exposure,
        threshold: Value,
        times: Array,
        refinement: float = 1.0,
    ) -> None:
        self.grid = grid
        self.size = size = len(grid.points)
        self._materials, self._exposure = materials, exposure
        self._true_sizes = grid.reference.sizes(grid.points, grid.radius)
        self._sizes = self._true_sizes
        self._surface: Surface | None = None
        general = any(material.binding.isotherm == "freundlich" for material in materials)
        self._controls = state.Controls(STEP / refinement, TOLERANCE / refinement**2, general)
        records = np.column_stack([_material_records(m, materials[0], size) for m in materials])
        records["seasons"] = exposure.seasons
        climates = [material.climate_factors(exposure).T for material in materials]
        initial = records["initial"][:, 0]
        zones = (size, len(grid.reference.mesh.subdomains))
        course = exposure.course or ((0.0, 1.0),)
        self._batch = state.Batch(
            samples=_sample_records(exposure, threshold, records["initial"], grid.response[0]),
            materials=records,
            climate=np.ascontiguousarray(
                np.stack([np.broadcast_to(c, (size, c.shape[1])) for c in climates], axis=1)
            ),
            zone_material=np.zeros(zones, np.int64),
            zone_cast=np.zeros(zones) + each(materials[0].cast_at(exposure), size)[:, None],
            chloride=np.repeat(initial[:, None], grid.points.shape[2], axis=1),
            steel_nodes=np.ascontiguousarray(grid.steel),
            times=state.filled_out(times),
            steel=np.full((size, grid.steel.shape[1], len(times)), np.nan),
            ages=np.array([age for age, _ in course], dtype=float),
            shares=np.transpose([each(share, size) for _, share in course]).copy(),
        )
        self._batch.steel[:, :, self.times <= exposure.start] = initial[:, None, None]
        if grid.surfaces and grid.surfaces[0]:
            self._move_surface(np.arange(size), grid.surfaces[0])

    def advance(
        self, who: Index, until: Value, alarm: Alarm | None = None, delay: Value = inf
    ) -> Index:
        """Move samples on to `until`. Returns those that the alarm stopped, then or earlier.

        One whose steel reaches the threshold on the way stops `delay` after that, at the latest.
        """
        samples, alarm = self._samples, alarm or Alarm()
        samples["until"], samples["delay"], samples["alarmed"] = until, delay, 0
        samples["alarm"], samples["not_before"] = alarm.level, alarm.not_before
        moves = ((samples["time"] < samples["until"]) & ~self.failed)[who]
        self._look(who[~moves], alarm.checks)
        if moves.any():
            pattern, batch, going = self.grid.reference.pattern, self._batch, who[moves]
            work = workspace(pattern, batch.zone_cast.shape[1], batch.steel.shape[1], len(going))
            advance(pattern, self._sizes, batch, self._controls, going, alarm.checks, work)
        alarmed: Mask = (samples["alarmed"].astype(bool) & ~self.failed)[who]
        return who[alarmed]

    def rebuild(self, who: Index, cut: int, material: int) -> None:
        """Replace the concrete of one of the grid's cuts, up to the cut's own surface if it has one."""
        self._take_out(who, cut, material, 0.0)

    def extract(self, who: Index, cut: int, efficiency: Value) -> None:
        """Take this share of the chloride, free and bound, out of one of the grid's cuts."""
        self._take_out(who, cut, EXTRACTED, 1 - efficiency)

    def _take_out(self, who: Index, cut: int, material: int, left: Value) -> None:
        self._fill_skin(who)
        grid, before = self.grid, self._sizes.volume
        if len(grid.surfaces) > 1 and (moved := grid.surfaces[1 + cut]):
            self._move_surface(who, moved)
        pattern, after = grid.reference.pattern, self._sizes.volume
        zones, shares = np.ascontiguousarray(grid.cuts[cut]), each(left, self.size).copy()
        scratch = np.empty((3, self.chloride.shape[1]))
        replace(pattern, before, after, self._batch, who, zones, material, shares, scratch)
        self._samples["response"][who] = grid.response[1 + cut, who]

    def _move_surface(self, who: Index, moved: Surface) -> None:
        """Steel that lies within a slab's skin is followed at the skin's inner edge."""
        self._surface = Surface(*(mask.copy() for mask in self._surface or moved))
        for mask, new in zip(self._surface, moved, strict=True):
            mask[who] = new[who]
        if not moved.open.all():
            inner = self.grid.reference.pattern.face_node[self._surface.open.argmax(axis=1)]
            nodes = np.maximum(self.grid.steel, inner[:, None, None])
            self._batch = self._batch._replace(steel_nodes=np.ascontiguousarray(nodes))
        self._resize()

    def _resize(self) -> None:
        pattern, coated = self.grid.reference.pattern, self._samples["efficiency"] > 0
        self._sizes = surface.present_sizes(pattern, self._true_sizes, self._surface, coated)

    def _fill_skin(self, who: Index) -> None:
        if self._has_skin:
            self.chloride[who] = self.filled[who]

    @property
    def _has_skin(self) -> bool:
        return self._surface is not None and bool(self._surface.skin.any())

    def inlay(self, cut: int, material: int) -> None:
        """Before exposure: make one of the grid's cuts of another material."""
        self.rebuild(np.arange(self.size), cut, material)
        cast = each(self._materials[material].cast_at(self._exposure), self.size)
        np.copyto(self._batch.zone_cast, cast[:, None], where=self.grid.cuts[cut])
        self._samples["response"], self._samples["removed"] = self.grid.response[0], 0.0
        self._record_now()

    def free(self, total: Array) -> Array:
        """From total to free chloride at every node, as [sample, node]."""
        zones = self.grid.reference.pattern.part_zone[: total.shape[1]]
        made_of, free = self._batch.zone_material[:, zones], total.copy()
        for number in np.unique(made_of).tolist():
            material = self._materials[number]
            ratio = material.pore_ratio(self._materials[0])
            np.copyto(free, material.free(total.T / ratio).T, where=made_of == number)
        return free

    def impose(self, chloride: Array, initiation: Array, peak: Array) -> None:
        """Replace the free chloride at every node, and the past that goes with it."""
        self.chloride[:] = chloride
        self._samples["highest"] = np.maximum(self.highest, chloride.max(axis=1))
        self._samples["initiation"], self._samples["peak"] = initiation, peak
        self._record_now()

    def passivate(self, who: Index) -> None:
        """Forget that the steel has reached the threshold, and watch for it to do so again."""
        self._samples["initiation"][who], self._samples["peak"][who] = np.nan, 0.0

    def activate(self, who: Index) -> None:
        """Take the steel to have reached the threshold now."""
        self._samples["initiation"][who] = self.time[who]

    def _look(self, who: Index, checks: Array) -> None:
        """What the kernel sees in a step, for samples that take none."""
        if not len(who):
            return
        seen, steel = self._samples[who], self.at_steel(self.chloride, who)[:, 0]
        started = np.isnan(seen["initiation"]) & (steel >= seen["threshold"])
        self._samples["initiation"][who[started]] = seen["time"][started]
        self._samples["peak"][who] = np.maximum(seen["peak"], steel)
        allowed = (seen["time"] >= seen["not_before"]) & (
            np.isin(seen["time"], checks) | (not len(checks))
        )
        self._samples["alarmed"][who] = allowed & (steel >= seen["alarm"])

    def at_steel(self, chloride: Array, who: Index | slice = slice(None)) -> Array:
        """The highest of these values [sample, node] on the steel, as [sample, place]."""
        nodes = self._batch.steel_nodes[who]
        return np.asarray(np.take_along_axis(chloride[who][:, None], nodes, axis=2).max(axis=2))

    def _record_now(self) -> None:
        self.steel[:, :, self.times == self.time[0]] = self.at_steel(self.chloride)[:, :, None]

    def coat(self, who: Index, efficiency: Value, life: Value) -> None:
        """Cut the surface chloride by `efficiency`, which falls linearly to zero over `life`."""
        self._samples["coated_at"][who] = self.time[who]
        self._samples["efficiency"][who] = each(efficiency, self.size)[who]
        self._samples["coating_life"][who] = each(life, self.size)[who]
        if len(who) and self._has_skin:
            self._fill_skin(who)
            self._resize()

    def fork(self, times: Array) -> "Ingress":
        """An independent copy from this moment on, which records at other times."""
        fork, batch = copy(self), self._batch
        changing = ("samples", "zone_material", "zone_cast", "chloride")
        steel = np.full((*batch.steel.shape[:2], len(times)), np.nan)
        copies = {name: getattr(batch, name).copy() for name in changing}
        fork._batch = batch._replace(**copies, times=state.filled_out(times), steel=steel)
        return fork

    @property
    def _samples(self) -> state.Records:
        return self._batch.samples

    @property
    def time(self) -> Array:
        return self._samples["time"]

    @property
    def times(self) -> Array:
        return self._batch.times[:-WIDTH]

    @property
    def chloride(self) -> Array:
        """Free chloride now, as [sample, node]."""
        return self._batch.chloride

    @property
    def filled(self) -> Array:
        """A copy of that, with the convection zone at the value that it stands for."""
        return surface.filled(self.grid.reference.pattern, self._surface, self.chloride)

    @property
    def present(self) -> Mask:
        """The nodes that lie in the member as it is now, as [sample, node]."""
        if self._surface is None:
            return np.ones(self.chloride.shape, dtype=bool)
        return surface.nodes_of(self.grid.reference.pattern, ~self._surface.absent)

    @property
    def steel(self) -> Array:
        """Free chloride at the steel, as [sample, place, time]."""
        return self._batch.steel

    @property
    def initiation(self) -> Array:
        """When the steel first reached the threshold since it was last passive; NaN if it has not."""
        return self._samples["initiation"]

    @property
    def peak(self) -> Array:
        """The highest chloride at the steel since it was last passive."""
        return self._samples["peak"]

    @property
    def peak_time(self) -> Array:
        return self._samples["peak_time"]

    @property
    def highest(self) -> Array:
        """The highest of each sample's chloride inputs, which bounds its solution."""
        return self._samples["highest"]

    @property
    def inflow(self) -> Array:
        """Chloride that has come in through the surface."""
        return self._samples["inflow"]

    @property
    def removed(self) -> Array:
        """Chloride that repairs have taken out, less what their material brought."""
        return self._samples["removed"]

    @property
    def failed(self) -> Mask:
        """Samples that did not converge. They stay where they stopped."""
        return self._samples["failed"].astype(bool)


def _material_records(material: Material, original: Material, size: int) -> state.Records:
    records = np.zeros(size, state.MATERIAL)
    ratio = material.pore_ratio(original)
    aging = material.reference_age**material.aging_exponent
    instant = 1 - material.aging_exponent if material.apparent else 1.0
    records["conductivity"] = ratio * material.diffusivity * aging * instant
    records["power"] = power = 1 - material.aging_exponent
    records["aging_stops"] = material.aging_stops
    records["aged_then"] = material.aging_stops**power / power
    records["late"] = material.aging_stops**-material.aging_exponent / instant
    records["pore_ratio"] = ratio
    records["alpha"] = material.binding.alpha * material.binding_scale
    records["beta"] = material.binding.beta
    records["freundlich"] = material.binding.isotherm == "freundlich"
    records["initial"] = material.initial_chloride
    return records


def _sample_records(
    exposure: Exposure, threshold: Value, initial: Array, response: Array
) -> state.Records:
    records = np.zeros(len(response), state.SAMPLE)
    records["time"] = records["exposed_at"] = records["peak_time"] = exposure.start
    records["surface"] = exposure.surface_chloride
    records["build_up"] = exposure.build_up
    records["transfer"] = exposure.surface_transfer
    records["threshold"] = threshold
    records["response"] = response
    highest = np.maximum(exposure.surface_chloride, initial.max(axis=1))
    records["highest"] = np.where(highest > 0, highest, 1.0)
    records["coating_life"] = 1.0
    records["initiation"] = np.nan
    return records
