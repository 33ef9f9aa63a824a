"""The report of a sensitivity study."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.names import plain_name
from studies.outputs import options
from studies.outputs.causes import at_risk, numerical_error
from studies.outputs.omissions import left_out
from studies.outputs.premises import premises
from studies.outputs.report.appendices import appendices, checks_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import Number, capital, named, number, percent, years
from studies.questions.sensitivity.analysis import CostInfluence, Influence
from studies.solving.draws import Variable

METHOD = (
    "The shares are Sobol indices: that of the variance which an input causes alone, and in total with "
    "its interactions. Their bounds are from a bootstrap."
)


class Weight(NamedTuple):
    """One input's total index: its mean over the strategies, and its bounds for one or range for more."""

    mean: float
    low: float
    high: float


def short_name(variable: Variable) -> str:
    return plain_name(variable.path, with_strategy=False)


def varying_costs(found: Mapping[str, Influence]) -> dict[str, CostInfluence]:
    costs = {name: one.cost for name, one in found.items() if one.cost}
    return {name: cost for name, cost in costs.items() if not np.isnan(cost.indices.value).any()}


def leading_output(found: Mapping[str, Influence]) -> int:
    """Whether corrosion has started, unless that is certain under some strategy: then the chloride."""
    return int(not any(np.isnan(one.indices.value[1, 1]).any() for one in found.values()))


def weights(found: Mapping[str, Influence | CostInfluence], output: int) -> dict[str, Weight]:
    """By input, the heaviest first. One that a strategy does not use has no weight under it."""
    names = dict.fromkeys(
        short_name(variable) for one in found.values() for variable in one.variables
    )
    table = np.zeros((3, len(found), len(names)))
    for row, one in enumerate(found.values()):
        places = [list(names).index(short_name(variable)) for variable in one.variables]
        for part, values in enumerate((one.indices.value, one.indices.low, one.indices.high)):
            table[part, row, places] = np.clip(np.nan_to_num(values[1, output]), 0, 1)
    ends = (table[0].min(axis=0), table[0].max(axis=0)) if len(found) > 1 else table[1:, 0]
    each = zip(names, map(Weight, table[0].mean(axis=0), *ends), strict=True)
    return dict(sorted(each, key=lambda pair: -pair[1].mean))


def story(case: CheckedCase, found: Mapping[str, Influence], time: float) -> Story:
    output, costs = leading_output(found), varying_costs(found)
    subject = (
        "how much chloride is at the steel"
        if case.tables.salted
        else "how near carbonation is to the steel"
    )
    subject += f" in year {years(time)}"
    if output:
        subject = f"whether the steel has started to rust by year {years(time)}"
    ranked, of_cost = weights(found, output), weights(costs, 0) if costs else {}
    swing = (
        "One input at a time is moved to its 5th and 95th percentile, with the others at their "
        f"means. Past the dashed line the steel is {at_risk(case.tables)}."
    )
    swing += " A crack is taken as absent, and as there." * bool(case.tables.cracks)
    if case.tables.patching or any(s.kind == "corrective" for s in case.tables.strategies.values()):
        swing += " A worse input can show as better here, where it has led to a repair by then."
    error = max(one.accuracy.chloride_error for one in found.values())
    checks = checks_section(numerical_error(case.tables, error))
    sections = [
        *options.sections(case, list(found)),
        Section("Sobol indices", [METHOD], "indices", _indices(found)),
        Section("Tornado chart", [swing], "tornado"),
        *_cost_sections(found),
        *appendices(case, False, checks, METHOD),
    ]
    return Story(
        title=case.title,
        question=(
            f"The inputs are uncertain. Which of them most decide {subject}, and so are most worth "
            "measuring?"
        ),
        answer=list(_findings(found, output, ranked, of_cost)),
        table=_ranking(ranked, of_cost, len(found) > 1),
        key=(
            "An input's weight is the share of the doubt that it has a part in, so weights can add "
            "up to over 100 %."
        ),
        figure="overview",
        caption="The weight of each input. Lines show "
        + ("the least and the most among the options." if len(found) > 1 else "95 % bounds."),
        rests_on=premises(
            case, True, ["A weight grows with the scatter that its input was given."], list(found)
        ),
        left_out=left_out(case, list(found)),
        details=[
            f'Under "{name}", the chance that corrosion has started by year {years(time)} is '
            f"{percent(one.p_initiated)}."
            for name, one in found.items()
        ],
        sections=sections,
        display=case.display,
        signed=case.tables.report,
    )


def _share(value: float) -> Number:
    return Number(f"{100 * value:.0f} %", value, is_share=True)


def _findings(
    found: Mapping[str, Influence],
    output: int,
    ranked: dict[str, Weight],
    of_cost: dict[str, Weight],
) -> Iterator[str]:
    (first, weight), *others = ranked.items()
    if not weight.mean:
        yield "None of the inputs that scatter has any effect on it."
        return
    each = {name: weights({name: one}, output) for name, one in found.items()}
    doubt = f"95 % bounds {_share(weight.low)} to {_share(weight.high)}"
    span = doubt if len(found) == 1 else "as a mean over the options"
    none = Weight(0.0, 0.0, 0.0)
    for second, its in others[:1]:
        lead = sum(own.get(first, none).low - own.get(second, none).high for own in each.values())
        if lead > 0:
            yield (
                f"Measure the {first} first: it has a weight of {_share(weight.mean)} ({span}), "
                f"clearly ahead of the {second} with {_share(its.mean)}."
            )
        else:
            yield (
                f"Measure both the {first} and the {second}: their weights, {_share(weight.mean)} "
                f"({span}) and {_share(its.mean)}, are too close to tell apart."
            )
    if not others:
        yield f"Only the {first} scatters, so it decides alone."
    leaders = {name: next(iter(own)) for name, own in each.items()}
    advised = [first, *(second for second, _ in others[:1] if lead <= 0)]
    if differing := [name for name, leader in leaders.items() if leader not in advised]:
        yield f"Under {named(differing)} another input leads, such as the {leaders[differing[0]]}."
    if of_cost:
        yield f"The cost of a spot depends most on the {next(iter(of_cost))}."


def _ranking(ranked: dict[str, Weight], of_cost: dict[str, Weight], several: bool) -> TextTable:
    ends = ("Least among the options", "Most") if several else ("Lower 95 % bound", "Upper")
    rows = []
    for name in ranked | of_cost:
        row = {"Input": capital(name)}
        if weight := ranked.get(name):
            row |= zip(("Weight", *ends), map(_share, weight), strict=True)
        rows.append(
            row | ({"Weight in the cost": _share(of_cost[name].mean)} if name in of_cost else {})
        )
    return TextTable.of(rows, caption="The inputs, weightiest first")


def _indices(found: Mapping[str, Influence]) -> TextTable:
    rows = [
        [
            name,
            capital(short_name(one.variables[i])),
            *(
                _index(one.indices.value[kind, output, i])
                for output in range(len(one.outputs))
                for kind in (0, 1)
            ),
        ]
        for name, one in found.items()
        for i in np.argsort(-np.nansum(one.indices.value[1], axis=0))
    ]
    outputs = [
        capital(name).replace("Initiation", "Start") for name in next(iter(found.values())).outputs
    ]
    kinds = [f"{output}, {kind}" for output in outputs for kind in ("alone", "total")]
    return TextTable(["Option", "Input", *kinds], rows, 2)


def _index(value: float) -> str:
    return "–" if np.isnan(value) else number(max(value, 0), ".2f")


def _cost_sections(found: Mapping[str, Influence]) -> Iterator[Section]:
    if varying_costs(found):
        text = (
            "For the whole cost of one spot, over the service life. An input that differs from spot to "
            "spot, as cover does, evens out in a structure's bill; one that is the same all over, as a "
            "price is, does not. To see how the bill moves with an input's mean, use sweep."
        )
        yield Section("What drives the cost", [text], "cost-indices")
