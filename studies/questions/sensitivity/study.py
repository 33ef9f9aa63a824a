"""The `sensitivity` study."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from studies.inputs import limits, options
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import InputError
from studies.outputs.cautions import input_warnings
from studies.outputs.result import Figures, Result
from studies.questions.sensitivity.analysis import Influence, cost_influence, influence
from studies.questions.sensitivity.story import story, varying_costs
from studies.questions.sensitivity.summary import summary, tables
from studies.solving.draws import Variable, physical_variables
from studies.solving.workers import driver_for

FEWEST_SAMPLES = 64


def sensitivity(
    case: CaseLike,
    *,
    at: str | None = None,
    strategies: Sequence[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Result:
    """Which inputs drive chloride at the steel, carbonation, and whether corrosion has started, at a time?

    With [costs] it asks the same of the whole cost.
    `at` is the end of the service life if not given. The samples are rounded down to a power of
    two, and each takes a solve for every uncertain input and two more. Other options are `run`'s.
    """
    given = options.prepared(case, samples, seed)
    checked = given.checked
    time = options.moment("at", at, checked)
    inputs = {
        name: physical_variables(checked.variant(name).tables, name)
        for name in options.chosen_strategies(checked, strategies)
    }
    inputs = {name: found for name, found in inputs.items() if found}
    priced = {name: _cost_variables(checked.variant(name).tables, name) for name in inputs}

    count = 2 ** (checked.tables.sampling.samples.bit_length() - 1)
    _check(checked, count, max(map(len, (*inputs.values(), *priced.values())), default=0))
    with driver_for(jobs, progress, scheduler) as driver:
        found = {
            name: influence(checked.variant(name), name, inputs[name], time, count, driver)
            for name in inputs
        }
        for name in filter(priced.get, inputs):
            cost = cost_influence(checked.variant(name), name, priced[name], count, driver)
            found[name] = replace(found[name], cost=cost)

    notes = [*input_warnings(checked, list(found)), *_warnings(found, count)]
    told, described = story(checked, found, time), summary(checked, found, time, count, notes)
    return Result(given, described, tables(found, described), told, partial(_draw, checked, found))


def _cost_variables(case: CaseTables, strategy: str) -> list[Variable]:
    """None where the strategy has nothing to pay for."""
    pays = case.costs and (case.patching or case.strategies[strategy].has_works)
    return physical_variables(case, strategy, prices=True) if pays else []


def _check(case: CheckedCase, samples: int, inputs: int) -> None:
    if not inputs:
        raise InputError(
            case.source, "no input is a distribution, so none drives the result. Give some."
        )
    options.refuse_observations(case)
    if case.tables.sampling.correlations:
        raise InputError(
            case.source,
            "sampling.correlations: Sobol indices hold only for independent inputs. To study them "
            "as if they were, add --set sampling.correlations=",
        )
    most = limits.SENSITIVITY_SOLVES // (inputs + 2)
    if not FEWEST_SAMPLES <= samples <= most:
        raise InputError(
            "samples", f"with {inputs} uncertain inputs, use {FEWEST_SAMPLES} to {most:,}."
        )


def _warnings(found: Mapping[str, Influence], samples: int) -> Iterator[str]:
    for name, one in found.items():
        if min(one.p_initiated, 1 - one.p_initiated) * samples < 30:
            started = "hardly any" if one.p_initiated < 0.5 else "nearly all"
            yield (
                f'Strategy "{name}": corrosion has started in {started} of the samples, so the '
                "indices for initiation say little. Choose another time, or use more samples."
            )
        elif np.nanmax(one.indices.high - one.indices.low, initial=0) > 0.3:
            yield f'Strategy "{name}": the bounds of the indices are wide. Use more samples.'
        if not one.accuracy.met:
            yield f'Strategy "{name}": the finest resolution did not reach solver.accuracy.'


def _draw(case: CheckedCase, found: Mapping[str, Influence]) -> Figures:
    from studies.outputs.figures.member import drawings
    from studies.questions.sensitivity import figures

    drawn = {"overview": figures.overview(found)} | drawings(case, list(found))
    drawn |= {"indices": figures.indices(found), "tornado": figures.tornado(case.tables, found)}
    return drawn | (
        {"cost-indices": figures.costs(costs)} if (costs := varying_costs(found)) else {}
    )
