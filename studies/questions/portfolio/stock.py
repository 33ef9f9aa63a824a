"""Every asset's options, solved in parallel and kept as they are finished."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from repair.history import SolverError
from sampling.driver import Driver
from studies.inputs.assets import Asset
from studies.inputs.case import dates
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.inputs.errors import Fault, InputError
from studies.outputs.cautions import evidence_warnings, strategy_warnings
from studies.outputs.options import in_full
from studies.questions.portfolio.options import Option, Options, is_sampled, options_of
from studies.solving.checkpoints import Checkpoints
from studies.solving.decision import Check, checks
from studies.solving.draws import cut_off_warnings
from studies.solving.evaluation import evaluate
from studies.solving.measures import measure
from studies.solving.problems import sounding_factor

R = TypeVar("R")


@dataclass(frozen=True, eq=False)
class Solved:
    """An asset, what is kept of its case, and its options by strategy."""

    asset: Asset
    area: float
    life: float
    discount_rate: float
    samples: int
    """None are drawn at mean values."""
    warnings: list[str]
    strategies: dict[str, Options]

    @property
    def name(self) -> str:
        return self.asset.name

    def options(self, years: int) -> list[Option]:
        return [one for own in self.strategies.values() for one in own.delayed[:years]]

    def a_year_later(self, option: Option) -> Option:
        return self.strategies[option.strategy].delayed[option.delay + 1]


@dataclass(frozen=True)
class Rerun:
    """A chosen option, solved alone as `run` solves it."""

    what: str
    """It does, in words."""
    cost: float
    checks: list[Check]
    sounding_factor: float | None
    warnings: list[str]


@dataclass(frozen=True)
class Stock:
    """`source` names the table of assets in errors, and `folder` is that of the checkpoints."""

    assets: Sequence[Asset]
    years: int
    mean: bool
    source: str
    folder: Path | None
    driver: Driver

    def solve(self) -> list[Solved]:
        store = Checkpoints(Options, self.folder, "options", self.years, self.mean)
        tasks, found = dict[str, Any](), []
        for asset in self.assets:
            case = asset.case()
            names = {strategy: store.name(case, strategy) for strategy in case.tables.strategies}
            tasks |= {name: (asset, one, self.years, self.mean) for one, name in names.items()}
            found.append((self._without_options(asset, case), names))
        self._finish(store, options_of, tasks, "Solving the options")
        for solved, names in found:
            solved.strategies.update({one: store.get(name) for one, name in names.items()})
        return [solved for solved, _ in found]

    def rerun(self, chosen: Sequence[Option]) -> list[Rerun]:
        store = Checkpoints(Rerun, self.folder, "rerun", self.mean)
        tasks = [
            (a, o.strategy, o.delay, self.mean) for a, o in zip(self.assets, chosen, strict=True)
        ]
        names = [f"{store.name(a.case(), strategy)}-{delay}" for a, strategy, delay, _ in tasks]
        self._finish(store, _rerun, dict(zip(names, tasks, strict=True)), "Checking the programme")
        return list(map(store.get, names))

    def _without_options(self, asset: Asset, case: CheckedCase) -> Solved:
        tables, sampled = case.tables, is_sampled(case, self.mean)
        assert tables.member.area
        assert tables.costs
        cut = [text for one in case.variants() if sampled for text in cut_off_warnings(one.tables)]
        warnings = list(map(sys.intern, dict.fromkeys([*case.warnings, *cut])))
        rate, samples = tables.costs.discount_rate.value, tables.sampling.samples * sampled
        return Solved(asset, tables.member.area.value, tables.life, rate, samples, warnings, {})

    def _finish(
        self, store: Checkpoints[R], work: Callable[..., R], tasks: dict[str, Any], label: str
    ) -> None:
        """An asset that is refused does not stop the others, so that all are named at once."""
        missing = [name for name in tasks if not store.has(name)]
        if self.driver.progress and store.resumed:
            print(f"Resumed: {store.resumed} results were already finished.", file=sys.stderr)
        waiting, faults = ((work, *tasks[name]) for name in missing), []
        results = self.driver.map(_tried, waiting, len(missing), label) if missing else ()
        for name, result in zip(missing, results, strict=True):
            if isinstance(result, InputError):
                faults += [Fault(f'"{tasks[name][0].name}"', str(one)) for one in result.faults]
            else:
                store.put(name, result)
        if faults:
            raise InputError(self.source, dict.fromkeys(faults))


def _tried(work: Callable[..., R], asset: Asset, *others: object) -> R | InputError:
    try:
        return work(asset.case(), *others)
    except InputError as error:
        return error
    except SolverError as error:
        raise SolverError(f'"{asset.name}": {error}') from None


def _rerun(whole: CheckedCase, name: str, delay: int, mean: bool) -> Rerun:
    case = whole.with_values({dotted(("strategies", name)): dates.put_off(whole, name, delay)})
    one = evaluate(case, not is_sampled(case, mean), Driver(1), "", [name])[name]
    found = measure(one)
    account = found.whole_life.cost
    assert account
    notes = [*evidence_warnings(one), *(f'with "{name}", {t}' for t in strategy_warnings(one))]
    cost, factor = account.total or 0.0, sounding_factor(one.case)
    return Rerun(in_full(case, name), cost, checks(case.tables, found), factor, notes)
