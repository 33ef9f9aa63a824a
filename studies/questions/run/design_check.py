"""What a run says of the check with partial factors."""

from collections.abc import Iterator, Mapping

from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import years
from studies.solving.design_check import DesignCheck
from studies.solving.measures import Measures


def findings(measures: Mapping[str, Measures]) -> Iterator[str]:
    for name, one in measures.items():
        if check := one.design_check:
            verdict = "passes" if check.passes else "fails"
            yield f'With partial factors, "{name}" {verdict}: its design life is {_life(check)}.'
    if any(one.design_check and one.sampled for one in measures.values()):
        yield (
            "Partial factors stand for scatter in every input. The chances above count only the inputs "
            "that are distributions, so the two can disagree."
        )


def _life(check: DesignCheck) -> str:
    if check.life == 0 and check.renewed:
        return f"over before the work, and after it {_years(check.life_after_work)}"
    return _years(check.life)


def _years(life: float | None) -> str:
    if life is None:
        return "beyond the service life"
    return f"{life:,.0f} years" if life > 1000 else f"{years(life)} years"


def sections(measures: Mapping[str, Measures]) -> Iterator[Section]:
    rows = []
    for name, one in measures.items():
        if check := one.design_check:
            rows.append(
                [
                    name,
                    f"{check.peak_chloride:.3g}",
                    f"{check.threshold:.3g}",
                    _life(check),
                    "met" if check.passes else "not met",
                    f"{one.sampled.beta:.2f}"
                    if one.sampled and one.sampled.beta is not None
                    else "–",
                ]
            )
    if rows:
        text = (
            "DuraCrete's check takes each input as written, or its mean, and applies the partial "
            "factors. A design life of centuries rests on aging that no test has followed so long."
        )
        header = [
            "Strategy",
            "Design chloride, kg/m³",
            "Design threshold",
            "Design life",
            "Check",
            "β, sampled",
        ]
        yield Section("Partial factors", [text], table=TextTable(header, rows))
