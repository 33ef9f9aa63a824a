"""Checks on strategies and their prices."""

from collections.abc import Iterator
from itertools import pairwise

from studies.inputs import limits
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import material_exists
from studies.inputs.case.table import FAULTY, Path, inputs_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.actions import StrategyTable
from studies.inputs.case.tables.works import CoatingTable, RepairTable, WorkTable
from studies.inputs.errors import Fault, Faults
from studies.inputs.units import PRICES, currency_in

REPAIR_KEYS = ("depth", "beyond_cover", "material", "faces", "patch_width", "patch_position")
KEYS_OF_KIND = {
    "none": (),
    "corrective": (*REPAIR_KEYS, "min_interval", "trigger", "crack_width", "inspection_interval"),
    "preventive": (*REPAIR_KEYS, "times", "interval", "first"),
}


def rules(case: CaseTables) -> Iterator[Faults]:
    yield _currencies(case)
    if case.strategies is FAULTY:
        return
    if len(case.strategies) > limits.STRATEGIES:
        yield iter([Fault("strategies", f"at most {limits.STRATEGIES} are allowed.")])
    for name, strategy in case.strategies.items():
        yield from own_rules(case, name)
        yield material_exists(case, ("strategies", name), strategy.material)


def own_rules(case: CaseTables, name: str) -> Iterator[Faults]:
    for rule in (_keys_of_kind, _depths, _schedules):
        yield rule(case, ("strategies", name), case.strategies[name])


def _keys_of_kind(_: CaseTables, path: Path, strategy: StrategyTable) -> Faults:
    if not path[-1].strip() or not path[-1].isprintable():
        yield Fault(dotted(path), "a strategy needs a name of visible characters on one line.")
    for name in StrategyTable.model_fields:
        kinds = [kind for kind, keys in KEYS_OF_KIND.items() if name in keys]
        if kinds and strategy.given(name) and strategy.kind not in kinds:
            fault = f'kind "{strategy.kind}" does not use it'
            yield Fault(dotted((*path, name)), f'{fault}. Remove it, or set kind = "{kinds[0]}".')


def _depths(_: CaseTables, path: Path, strategy: StrategyTable) -> Faults:
    if strategy.kind != "none":
        yield from one_depth(path, strategy, len(strategy.times or ()))


def one_depth(path: Path, strategy: RepairTable, times: int) -> Faults:
    if strategy.given("depth") == strategy.given("beyond_cover"):
        remedy = 'like depth = "60 mm" or beyond_cover = "10 mm"'
        yield Fault(dotted(path), f"give exactly one of depth and beyond_cover, {remedy}.")
    count = len(strategy.depth or strategy.beyond_cover or ())
    if count > 1 and (count != times or count > limits.DEPTHS):
        remedy = f"Give one depth, or one for each of times (at most {limits.DEPTHS})."
        yield Fault(dotted(path), f"there are {count} depths. {remedy}")


def _schedules(case: CaseTables, path: Path, strategy: StrategyTable) -> Faults:
    if strategy.kind == "corrective":
        for name in ("min_interval", "inspection_interval"):
            yield from not_too_often(case, (*path, name), getattr(strategy, name))
    if strategy.kind == "preventive":
        yield from _schedule(case, path, strategy)
    if strategy.coating:
        yield from _schedule(case, (*path, "coating"), strategy.coating)
        yield from does_something((*path, "coating"), strategy.coating)


def does_something(path: Path, coat: CoatingTable | WorkTable) -> Faults:
    if not (coat.given("efficiency") or coat.given("carbonation_resistance")):
        remedy = "Give it, like 0.8; or against carbonation, give carbonation_resistance."
        yield Fault(dotted((*path, "efficiency")), f"missing. A coat needs it. {remedy}")


def _schedule(case: CaseTables, path: Path, table: StrategyTable | CoatingTable) -> Faults:
    if table.given("times") == table.given("interval"):
        remedy = 'like times = ["20 yr", "40 yr"] or interval = "15 yr"'
        yield Fault(dotted(path), f"give exactly one of times and interval, {remedy}.")
    elif table.given("times") and table.given("first"):
        yield Fault(dotted((*path, "first")), "it goes with interval. Put it in times instead.")
    times = [time.value for time in table.times or ()]
    if any(later - earlier < 1e-6 for earlier, later in pairwise(times)):
        yield Fault(dotted((*path, "times")), "list the times in rising order, each only once.")
    if len(times) > limits.ACTIONS:
        yield Fault(dotted((*path, "times")), f"at most {limits.ACTIONS} times are allowed.")
    yield from not_too_often(case, (*path, "interval"), table.interval)


def not_too_often(case: CaseTables, path: Path, interval: Input | None) -> Faults:
    if interval and case.service_life.value / interval.value > limits.ACTIONS:
        shortest = case.service_life.value / limits.ACTIONS
        fault = f"this allows more than {limits.ACTIONS} in the service life"
        yield Fault(dotted(path), f"{fault}. Make it at least {shortest:.3g} yr.")


def is_currency(name: str, currency: str) -> bool:
    """Whether it is the case's, by its sign or by its letters."""
    return _code(name, currency) == _code(currency, currency)


def _code(name: str, currency: str) -> str:
    if name.endswith("$"):
        own = currency.upper()
        is_dollar = own in ("AUD", "CAD", "HKD", "NZD", "SGD") and own.startswith(name[:-1])
        return own if is_dollar else {"$": "USD", "US$": "USD"}.get(name, name)
    return {"€": "EUR", "£": "GBP"}.get(name, name.upper())


def _currencies(case: CaseTables) -> Faults:
    for path, given in inputs_of(case):
        if given.spec.dimension in PRICES and case.costs:
            parts = given.written.values() if isinstance(given.written, dict) else [given.written]
            for name in filter(None, map(currency_in, parts)):
                if not is_currency(name, case.costs.currency):
                    remedy = "No rate of exchange is applied: use the same name in both."
                    if not case.costs.currency:
                        remedy = f'Add currency = "{name}" under [costs].'
                    yield Fault(dotted(path), f'"{name}" is not costs.currency. {remedy}')
