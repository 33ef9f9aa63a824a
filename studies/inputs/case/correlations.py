"""The case's rank correlations, by the paths of their inputs."""

import numpy as np

from sampling.hypercube import correlation_factor
from studies.inputs.case.keys import dotted, split
from studies.inputs.case.table import FAULTY, Path, inputs_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import Fault, Faults, suggest

Ranks = dict[tuple[Path, Path], float]


def owner(path: Path) -> str | None:
    """The strategy that an input belongs to; None for one that all strategies share."""
    return path[1] if path[0] == "strategies" else None


def read(case: CaseTables) -> tuple[Ranks, list[Fault]]:
    inputs = dict(inputs_of(case))
    random = [dotted(path) for path, given in inputs.items() if given.distribution]
    ranks: Ranks = {}
    faults = []
    for number, entry in enumerate(case.sampling.correlations, start=1):
        if entry.between is FAULTY or entry.rank is FAULTY:
            continue
        first, second = (_path(key) for key in entry.between)
        messages = [
            f'"{key}" is not an input with a distribution. {suggest(key, random)}'
            for key, path in zip(entry.between, (first, second), strict=True)
            if not _is_faulty(case, path) and dotted(path) not in random
        ]
        if first == second or (first, second) in ranks or (second, first) in ranks:
            messages.append("list each pair of two different inputs only once.")
        elif not messages and len({owner(first), owner(second)} - {None}) > 1:
            messages.append("inputs of two strategies never meet. Remove this pair.")
        faults += [Fault(f"sampling.correlations.{number}", message) for message in messages]
        if not messages:
            ranks[first, second] = entry.rank
    return ranks, faults


def groups(ranks: Ranks) -> dict[str | None, Ranks]:
    """The shared inputs' correlations; and for each strategy, those together with its own."""
    owners = {pair: owner(pair[0]) or owner(pair[1]) for pair in ranks}
    return {
        name: {pair: rank for pair, rank in ranks.items() if owners[pair] in (None, name)}
        for name in dict.fromkeys([None, *owners.values()])
    }


def faults_of(case: CaseTables) -> Faults:
    ranks, faults = read(case)
    yield from faults
    for group in groups(ranks).values():
        names = list(dict.fromkeys(name for pair in group for name in pair))
        try:
            correlation_factor(names, group)
        except np.linalg.LinAlgError:
            yield Fault(
                "sampling.correlations",
                f"the correlations between {', '.join(map(dotted, names))} are impossible "
                "together; a pair that is not listed counts as 0. Weaken them or add the pairs.",
            )
            return


def _path(key: str) -> Path:
    try:
        return split(key)
    except ValueError:
        return (key,)


def _is_faulty(case: CaseTables, path: Path) -> bool:
    node: object = case
    for name in path:
        node = node.get(name) if isinstance(node, dict) else getattr(node, name, None)
        if node is FAULTY:
            return True
    return False
