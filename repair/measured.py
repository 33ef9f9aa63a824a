"""Today's measured profile in place of the model's chloride, with a past that leads up to it.

A profile that is the model's own changes nothing: neither the chloride nor the past.
"""

from itertools import combinations

import numpy as np

from fem import grading
from fem.arrays import Array, each
from fem.ingress import Ingress
from fem.reference import Grid
from repair.strategy import Member


def along_core(member: Member, core: Ingress) -> tuple[Array, Array, Array]:
    """Depths, and the measured and the modelled free chloride at them, as [sample, node].

    `core` is the model of today, where the core was taken. Outside its first point the profile
    rises as the model does, up to the model's surface value.
    """
    profile = member.profile
    assert profile
    depth = core.grid.points[:, -1]
    modelled = core.filled
    measured = profile.at(depth.T).T
    measured = core.free(measured) if profile.total else measured
    first = np.full((core.size, 1), profile.depths[0])
    rise = np.maximum(modelled - _interpolated(first, depth, modelled), 0) * (depth < first)
    surface = _interpolated(0 * first, depth, modelled)
    return depth, np.minimum(measured + rise, np.maximum(measured, surface)), modelled


def impose(member: Member, ingress: Ingress, core: Ingress, since: Array) -> None:
    """`since` is when each sample's steel was last clean. In a slab, `core` is `ingress`.

    A section keeps what the model has beside the core: at bars, joints and patches.
    """
    depth, measured, modelled = along_core(member, core)
    if core is not ingress:
        depths = member.shape.depths(ingress.grid.points)
        whole = ingress.filled
        seen, foreseen = (_spread(member, depths, depth, line) for line in (measured, modelled))
        measured, modelled = np.maximum(seen + (whole - foreseen), 0), whole
    now, model_now = (ingress.at_steel(field)[:, 0] for field in (measured, modelled))
    threshold, peak = each(member.threshold, ingress.size), np.maximum(ingress.peak, model_now)
    lowered = peak * np.minimum(now, model_now) / np.maximum(model_now, 1e-200)
    peak = np.maximum(lowered + np.maximum(now - model_now, 0), now)
    earlier = np.fmin(ingress.initiation, ingress.peak_time)
    start = _start(member, ingress, since, measured, modelled)
    start = np.where(now >= threshold, start, np.where(peak >= threshold, earlier, np.nan))
    ingress.impose(measured, start, peak)


def _interpolated(at: Array, depth: Array, values: Array) -> Array:
    order = np.argsort(depth, axis=1)
    lines = (np.take_along_axis(one, order, axis=1) for one in (depth, values))
    return np.array([np.interp(*sample) for sample in zip(at, *lines, strict=True)])


def _spread(member: Member, depths: list[Array], depth: Array, line: Array) -> Array:
    """Over a section. Two faces combine as they do in the exact solution for a corner."""
    field, *others = (_interpolated(one, depth, line) for one in depths)
    background = each(member.concrete.initial_chloride, len(line))[:, None]
    top = np.maximum(line.max(axis=1, keepdims=True), background + 1e-12)
    for other in others:
        field = top - (top - field) * (top - other) / (top - background)
    return field


def _start(
    member: Member, ingress: Ingress, since: Array, measured: Array, modelled: Array
) -> Array:
    """When the measured chloride reached the threshold at the steel.

    A front advances with the root of ∫D dt, so its depth today tells what share of that had passed.
    The model's own front and start show how far that rule is out, and correct it.
    """
    concrete, cast = member.concrete, member.concrete.cast_at(member.exposure)
    first, last = concrete.aged(since - cast), concrete.aged(0 * since - cast)
    cover = grading.behind_skin(member.shape.cover, member.shape.skin)
    by_core, by_model = (
        (cover / np.maximum(_front(member, ingress.grid, field), cover)) ** 2
        for field in (measured, modelled)
    )
    truly = (concrete.aged(np.nan_to_num(ingress.initiation) - cast) - first) / (last - first)
    later = (by_core - by_model) / np.maximum(1 - by_model, 1e-12)
    share = np.where(later > 0, truly + (1 - truly) * later, truly * by_core / by_model)
    return np.asarray(np.minimum(cast + concrete.age_at(first + share * (last - first)), 0.0))


def _front(member: Member, grid: Grid, chloride: Array) -> Array:
    """How far behind the skin the threshold is reached, found along the edges of the mesh."""
    depth = np.min(member.shape.depths(grid.points), axis=0).T - member.shape.skin
    excess = np.log(np.maximum(chloride.T, 1e-30) / member.threshold)
    front = np.where(excess >= 0, depth, 0).max(axis=0)
    for here, there in combinations(grid.reference.mesh.t, 2):
        crosses = excess[here] * excess[there] < 0
        share = excess[here] / np.where(crosses, excess[here] - excess[there], 1.0)
        between = depth[here] + share * (depth[there] - depth[here])
        front = np.maximum(front, np.where(crosses, between, 0).max(axis=0))
    return np.asarray(front)
