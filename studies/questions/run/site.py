"""What a run says of a structure that exists: its remaining life, and the update of its inputs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import percent, years
from studies.questions.run.findings import Summaries
from studies.solving.draws import draw, physical_variables
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.updating import drawn

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Updating:
    before: dict[str, Evaluation]
    inputs: pd.DataFrame
    effective: float
    tried: int

    def summary(self) -> dict[str, Any]:
        ends = {name: one.outcomes for name, one in self.before.items() if one.outcomes}
        return {
            "effective_samples": self.effective,
            "samples_tried": self.tried,
            "inputs": self.inputs.to_dict("records"),
            "p_initiated_before": {name: float(end.p_initiated[-1]) for name, end in ends.items()},
        }


def updating(case: CheckedCase, after: Mapping[str, Evaluation], driver: Driver) -> Updating | None:
    first = next((one for one in after.values() if one.update), None)
    if first is None or first.update is None:
        return None
    tables, rows = first.case.tables, []
    both = {"before": draw(tables), "after": drawn(first.case, driver)[0]}
    for variable in physical_variables(tables, None):
        given, row = variable.given, {"input": dotted(variable.path)}
        scale, offset, unit = given.spec.dimension.display(given.basis)
        shown = {when: (np.asarray(draws(given)) - offset) / scale for when, draws in both.items()}
        moments = {
            f"{name}_{when}": float(f(v))
            for when, v in shown.items()
            for name, f in (("mean", np.mean), ("sd", np.std))
        }
        rows.append(row | {"unit": unit} | moments)
    before = evaluate(case.with_values({"observations": None}), False, driver, "Before updating")
    return Updating(before, pd.DataFrame(rows), first.update.effective, first.update.tried)


def findings(case: CheckedCase, summaries: Summaries, update: Updating | None) -> Iterator[str]:
    if existing := case.tables.existing:
        yield f"The structure is {years(existing.age.value)} years old. All times and costs count from today."
        for name, summary in summaries.items():
            strategy = case.tables.strategies[name]
            if strategy.kind == "none" and not (strategy.coating or strategy.changes):
                yield _remaining(summary, years(case.tables.life))
    if update:
        yield (
            f"The inputs were updated by the observations, with an effective sample size of "
            f"{update.effective:,.0f} out of {update.tried:,}. Results at mean use the updated means."
        )


def _remaining(summary: Mapping[str, Any], life: str) -> str:
    def shown(time: float | None) -> str:
        return f"over {life} years" if time is None else f"{years(time)} years" if time else "none"

    at_mean = shown(summary["at_mean"]["initiation_yr"])
    text = f"Left alone, its remaining life until corrosion starts is {at_mean} at mean values"
    if sampled := summary["sampled"]:
        text += (
            f"; the median is {shown(sampled['initiation_p50_yr'])}, and the chance that corrosion "
            f"has started already is {percent(sampled['p_initiated_at_start'])}"
        )
    return f"{text}."


def sections(case: CheckedCase, update: Updating | None) -> Iterator[Section]:
    if update:
        columns = ("mean_before", "sd_before", "mean_after", "sd_after")
        rows = [
            [row["input"], row["unit"], *(f"{row[k]:.3g}" for k in columns)]
            for row in update.inputs.to_dict("records")
        ]
        text = (
            "The observations are taken to be of the very place that is modelled. Where the "
            "distributions describe the scatter over a whole structure, one core says less than this."
        )
        header = ["Input", "Unit", "Mean before", "sd before", "Mean after", "sd after"]
        yield Section(
            "Before and after the observations", [text], "updating", TextTable(header, rows, 2)
        )
    if notes := list(dict.fromkeys(note for one in case.variants() for note in one.site.notes)):
        yield Section("What was read from files", notes)


def figure(update: Updating, after: Mapping[str, Evaluation]) -> "Figure":
    from studies.outputs.figures import style

    drawing, panels = style.panels(len(after), 2.4 if len(after) > 1 else 3, sharey=True)
    for axes, name in zip(panels, after, strict=True):
        keys = {}
        for when, one, colour in (
            ("Before", update.before[name], style.GREY),
            ("After", after[name], style.colour(0)),
        ):
            assert one.outcomes
            for kind, shares, dashes in (
                ("has started", one.outcomes.p_initiated, "-"),
                ("over the threshold", one.outcomes.p_exceeded, ":"),
            ):
                (keys[f"{when}: {kind}"],) = axes.plot(
                    one.outcomes.times, shares, dashes, color=colour
                )
        axes.set(title=style.name(name), xlabel="Years", xlim=(0, one.rows[-1]))
        style.as_percent(axes.yaxis)
    panels[0].set(ylabel="Probability", ylim=(0, None))
    style.legend(drawing, list(keys.values()), list(keys))
    return drawing
