"""Checks that involve more than one key. Each rule yields its faults."""

from collections.abc import Iterator

from studies.inputs.case import correlations
from studies.inputs.case.rules import (
    causes,
    damage,
    geometry,
    materials,
    method,
    site,
    strategies,
    surface,
    works,
)
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import Faults


def all_rules(case: CaseTables) -> Iterator[Faults]:
    """A rule that meets a faulty key ends there; the others still run."""
    for topic in (causes, geometry, materials, method, site, strategies, works, damage, surface):
        yield from topic.rules(case)
    yield correlations.faults_of(case)
