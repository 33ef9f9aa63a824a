"""Changes to a case's keys, and the scatter that they drop."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from studies.inputs import presets
from studies.inputs.case import keys
from studies.inputs.case.table import Path
from studies.inputs.errors import Fault, InputError
from studies.inputs.presets.scatter import is_random

Random = dict[Path, Any]
"""A case's distributions as they are written."""

AS_SET = "as it was set"
IN_GRID = "in this sweep"


def random_inputs(document: Mapping[str, Any]) -> Random:
    """With those that its presets give."""
    with suppress(InputError):
        document = presets.filled(document, "").document
    return dict(_distributions(document, ()))


def _distributions(node: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    if is_random(node):
        yield path, node
    elif isinstance(node, Mapping | list):
        for name, item in node.items() if isinstance(node, Mapping) else enumerate(node, start=1):
            if name != "changes":
                yield from _distributions(item, (*path, str(name)))


def apply(document: dict[str, Any], changes: Mapping[str, Any], random: Random) -> list[Fault]:
    faults = []
    for key, value in changes.items():
        try:
            parent = keys.split(key)[:-1]
            if parent in random and isinstance(
                own := keys.value_at(document, parent), str | int | float
            ):
                keys.assign(document, keys.dotted(parent), {"mean": own})  # a preset spreads it
            keys.assign(document, key, value)
        except ValueError as error:
            faults.append(Fault(key[:200], str(error)))
    return faults


def fixed_since(before: Random, filled: Mapping[str, Any]) -> list[Path]:
    """The inputs that were distributions, and are single values now."""
    now = dict(_distributions(filled, ()))
    return [
        path
        for path in before
        if keys.value_at(filled, path) is not None
        and not any(one[: len(path)] == path for one in now)
    ]


def drop_correlations(document: dict[str, Any], paths: list[Path]) -> set[str]:
    """Returns the keys that the dropped pairs named."""
    names, pairs = (
        {keys.dotted(path) for path in paths},
        keys.value_at(document, ("sampling", "correlations")),
    )
    if not isinstance(pairs, list):
        return set()
    dropped = [pair for pair in pairs if names & set(keys.named_in(pair))]
    pairs[:] = [pair for pair in pairs if pair not in dropped]
    return {name for pair in dropped for name in keys.named_in(pair)}


def lost_scatter(path: Path, written: Mapping[str, Any], where: str, correlated: set[str]) -> str:
    key, verb = keys.dotted(path), "vary" if where == IN_GRID else "set"
    part = f"{key}.mean" if "mean" in written else f"{key}.lower and {key}.upper"
    part = f"{key}.values" if "values" in written else part
    too = ", and so no correlation" * (key in correlated)
    return f"{lost_prefix(path)}, but has no scatter {where}{too}. To keep it, {verb} {part}."


def lost_prefix(path: Path) -> str:
    return f"{keys.dotted(path)} is a distribution in the case"
