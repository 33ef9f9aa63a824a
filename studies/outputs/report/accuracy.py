"""The section of a report that gives the estimated numerical error."""

from collections.abc import Mapping

from studies.inputs.case.tables import CaseTables
from studies.outputs.causes import numerical_error
from studies.outputs.report.appendices import checks_section
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import Number, percent
from studies.solving.measures import Measures

CLOSED_FORM = "The closed form has no mesh and no time steps, and so no numerical error."


def accuracy_section(case: CaseTables, measures: Mapping[str, Measures]) -> Section:
    def shown(error: float | None) -> str:
        return "–" if error is None else Number(f"{100 * error:.3f} %", error, is_share=True)

    rows = [
        [
            name,
            shown(one.sampled.accuracy.chloride_error if one.sampled else None),
            shown(one.at_mean.accuracy.chloride_error),
            shown(one.at_mean.accuracy.time_error),
        ]
        for name, one in measures.items()
    ]
    text = (
        "The error of the mesh and the time steps was estimated by solving again twice as finely: "
        "at mean values and, where inputs are sampled, for the first 32 samples and for those "
        "with the most extreme inputs. Chloride errors are the largest at the steel, as a share "
        f"of the surface chloride; the target is {percent(case.solver.accuracy.value)}. This says "
        "nothing of how well the model and its inputs describe the structure."
    )
    if not case.salted:
        return checks_section(numerical_error(case, 0.0))
    if case.solver.method == "erfc":
        return checks_section(CLOSED_FORM)
    header = ["Option", "Chloride, worst sample", "Chloride, at mean", "Times, at mean"]
    return checks_section(text, table=TextTable(header, rows, caption="Numerical error"))
