"""The geometry that the solver is given: a slab wherever one dimension is exact."""

from collections.abc import Sequence
from math import prod

import numpy as np

from fem.section.geometry import Bars
from fem.section.shape import Section
from fem.shape import Resolution, Shape
from fem.slab import Slab
from repair.problem import Problem
from studies.inputs import limits
from studies.inputs.case import layout, timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import Fault, InputError
from studies.solving.draws import Draws, carried_on


def shape(case: CaseTables, flat: bool, coated: bool, draws: Draws) -> Shape:
    member, steel = case.member, case.steel
    (width, height), cover, bars = layout.size(member, draws), draws(member.cover), None
    skin = draws(case.exposure.convection_depth, 0.0)
    meshed = coated and bool(np.any(skin))
    bar = layout.steel_thickness(case, draws)
    if steel.spacing and steel.diameter:
        counts = layout.bar_counts(case)
        bars = Bars(draws(steel.diameter), draws(steel.spacing), counts, steel.obstructs)
    if flat:
        return Slab(height, cover, len(member.exposed), skin, bar, meshed)
    outline = "strip" if member.shape == "slab" else member.shape
    if bars and not case.capacity:  # no stirrups run between the bars
        bar = None
    return Section(outline, width, height, cover, member.exposed, bars, skin, bar, meshed)


def clashes(case: CaseTables, draws: Draws, strategies: Sequence[str]) -> list[layout.Clash]:
    """Those that make some of these draws impossible."""
    draws = carried_on(case, draws)
    found = list(layout.own_clashes(case, draws))
    for name in strategies:
        found += timeline.clashes(case, name, draws)
    return [clash for clash in found if clash.draws]


def refuse_impossible(case: CheckedCase, draws: Draws, strategies: Sequence[str]) -> None:
    if not draws.values:
        return
    faults = [
        Fault(
            clash.key,
            f"with {clash.inputs}, this is impossible in {clash.draws} of {draws.samples} draws: "
            f"{clash.fault.split(', so ')[-1]}. No draw was dropped, and nothing was run. Give these "
            'distributions "lower" and "upper" bounds that keep them apart.',
        )
        for clash in clashes(case.tables, draws, strategies)
    ]
    if faults:
        raise InputError(case.source, dict.fromkeys(faults))


def refuse_large_mesh(case: CheckedCase, problem: Problem) -> None:
    for stage in problem.stages:
        if not stage.member.is_section:
            continue
        one = stage.only(slice(1))
        nodes = prod(one.member.shape.lines(one.cuts, Resolution(one.divisions)))
        if nodes > limits.MESH_NODES:
            raise InputError(
                case.source,
                f"this section needs {nodes:,} nodes, over the limit of {limits.MESH_NODES:,}. "
                "Model a smaller part of it, or fewer bars, zones and repair depths.",
            )
