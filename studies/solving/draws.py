"""Values for a case's inputs: their means, or a Latin hypercube of draws."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import inf
from typing import overload

import numpy as np

from fem.arrays import Array, Value
from repair.damage.limit_states import LimitState
from sampling import hypercube
from sampling.distributions import Distribution
from studies.inputs.case import correlations, layout, timeline
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted
from studies.inputs.case.showing import system_of
from studies.inputs.case.table import Path, inputs_of
from studies.inputs.case.tables import PRICE_KEYS, CaseTables
from studies.inputs.case.tables.cracks import ON_CRACK

CUT_OFF_WARNING = 0.001
_BEYOND = {"initiation": ("corrosion", "capacity"), "cracking": ("capacity",), "capacity": ()}


@dataclass(frozen=True)
class Draws:
    """An input that has no values here is at its mean, so `Draws()` is the case at mean values."""

    samples: int = 1
    values: Mapping[Input, Value] = field(default_factory=dict)
    effective: float | None = None
    """After updating: how many independent samples these are worth."""

    @overload
    def __call__(self, given: Input) -> Value: ...
    @overload
    def __call__(self, given: Input | None, absent: float) -> Value: ...
    def __call__(self, given: Input | None, absent: float = 0.0) -> Value:
        return absent if given is None else self.values.get(given, given.value)


@dataclass(frozen=True)
class Variable:
    path: Path
    given: Input
    distribution: Distribution

    @property
    def stream(self) -> str:
        """Strategies share their draws, so a strategy's own name is left out; and so do members
        that replace each other."""
        if self.path[2:3] == ("works",) and self.path[4:5] == ("changes",):
            return dotted(self.path[5:])
        return dotted(self.path[2:] if correlations.owner(self.path) else self.path)


def variables(case: CaseTables) -> list[Variable]:
    """With those that only a replacement's changes give."""
    found = _own_variables(case)
    known = {variable.path for variable in found}
    for work, after in case.successors.items():
        added = (variable for variable in _own_variables(after) if variable.path not in known)
        found += [replace(one, path=(*work, "changes", *one.path)) for one in added]
    return found


def carried_on(case: CaseTables, draws: Draws) -> Draws:
    """With values for the inputs after each replacement. One that is changed keeps its rank."""
    if not (case.successors and draws.values):
        return draws
    values, inputs = dict(draws.values), dict(inputs_of(case))
    before = {variable.path: variable.distribution for variable in _own_variables(case)}
    for after in case.successors.values():
        for variable in _own_variables(after):
            old, new = before.get(variable.path), variable.distribution
            if old and (drawn := draws.values.get(inputs[variable.path])) is not None:
                ranked = drawn if new == old else new.at_score(old.score_of(np.asarray(drawn)))
                values[variable.given] = ranked if np.ndim(drawn) else float(ranked)
    return replace(draws, values=values)


def _own_variables(case: CaseTables) -> list[Variable]:
    found = []
    sized = not any(
        size.distribution for path, size in inputs_of(case.member) if path != ("cover",)
    )
    for path, given in inputs_of(case):
        if distribution := given.distribution:
            if given is case.member.cover and sized:
                distribution = distribution.within(
                    -inf, float(layout.room(case.member, layout.at_mean)[0]) * (1 - 1e-6)
                )
            found.append(Variable(path, given, distribution))
    if case.cracks and (event := case.cracks.on_crack.distribution):
        found.append(Variable(ON_CRACK, case.cracks.on_crack, event))
    return found


def draw(case: CaseTables, samples: int = 0, salt: str = "", rows: slice = slice(None)) -> Draws:
    """The case's own number of samples, or another; of those, only `rows`. Each `salt` gives other draws."""
    samples, seed = samples or case.sampling.samples, case.sampling.seed
    random = variables(case)
    columns = {
        name: hypercube.column(seed, name + salt, samples) for name in {v.stream for v in random}
    }
    independent = {variable.path: columns[variable.stream] for variable in random}
    shares = dict(independent)
    for strategy, ranks in correlations.groups(correlations.read(case)[0]).items():
        ordered = hypercube.correlate(independent, ranks)
        shares |= {path: ordered[path] for path in ordered if correlations.owner(path) == strategy}
    values = {v.given: v.distribution.quantile(shares[v.path][rows]) for v in random}
    return Draws(len(range(samples)[rows]), values)


class Space:
    """Some of a case's variables, as functions of independent standard normal scores."""

    def __init__(self, case: CaseTables, chosen: list[Variable]) -> None:
        self.variables, paths = chosen, [variable.path for variable in chosen]
        ranks = {
            pair: rank
            for pair, rank in correlations.read(case)[0].items()
            if set(pair) <= set(paths)
        }
        self.factor = hypercube.correlation_factor(paths, ranks)

    def draws(self, scores: Array) -> Draws:
        """`scores` is [variable, sample]."""
        rows = zip(self.variables, self.factor @ scores, strict=True)
        return Draws(scores.shape[1], {v.given: v.distribution.at_score(row) for v, row in rows})


def cut_off_warnings(case: CaseTables) -> Iterator[str]:
    for variable in variables(case):
        if (share := variable.distribution.cut_off()) > CUT_OFF_WARNING:
            inside = " and inside the member" if variable.given is case.member.cover else ""
            allowed = variable.given.spec.range(system_of(case))
            yield (
                f"{dotted(variable.path)}: {100 * share:.2g} % of this distribution is physically "
                f"impossible and was cut off; values must be {allowed}{inside}. "
                "That shifts its mean. Give it bounds, or another distribution such as a lognormal."
            )


def physical_variables(
    case: CaseTables,
    strategy: str | None,
    state: LimitState = "initiation",
    *,
    patched: bool = True,
    prices: bool = False,
) -> list[Variable]:
    """Those that bear on a limit state, under one strategy or none; with `prices`, on the cost."""
    patched = bool(patched and strategy and case.patching)
    works = timeline.all_works(case, strategy) if strategy else []
    works = [work for work in works if patched or work.path != ("patching",)]
    reacts = patched or (strategy and case.strategies[strategy].crack_width)
    if reacts and state == "initiation":
        state = "cracking"
    tables = [table for path, table in layout.cut_tables(case) if path[0] != "strategies"]
    materials = {table.material for table in (*tables, *(work.table for work in works))}
    used: dict[str, Container[str | None]] = {"strategies": {strategy}, "materials": materials}
    unused = {"surface", *_BEYOND[state], *["patching"] * (not patched), *["costs"] * (not prices)}

    def bears(path: Path) -> bool:
        if path == ("capacity", "stirrup_diameter"):  # it moves the steel's back
            return True
        if path == ("corrosion", "propagation") and not patched:
            return False
        is_used = path[1] in used.get(path[0], path) and path[0] not in unused
        return is_used and (prices or path[-1] not in PRICE_KEYS)

    return [variable for variable in variables(case) if bears(variable.path)]
