"""What a run says of the check with partial factors."""

from collections.abc import Iterator

from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import number, years
from studies.questions.run.answer import Answer
from studies.solving.design_check import DesignCheck


def _life(check: DesignCheck) -> str:
    if check.life == 0 and check.renewed:
        return f"over before the work, and after it {_years(check.life_after_work)}"
    return _years(check.life)


def _years(life: float | None) -> str:
    if life is None:
        return "beyond the service life"
    return number(life, ",.0f") if life > 1000 else years(life)


def sections(answer: Answer) -> Iterator[Section]:
    rows, display = [], answer.case.display
    for name, one in answer.measures.items():
        if check := one.design_check:
            rows.append(
                [
                    name,
                    number(display.under(name).of(check.peak_chloride)),
                    number(display.under(name).of(check.threshold)),
                    _life(check),
                    "met" if check.passes else "not met",
                    number(one.sampled.beta, ".2f")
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
            "Option",
            f"Design {display.chloride_word} ({display.chloride})",
            f"Design threshold ({display.chloride})",
            "Design life (yr)",
            "Check",
            "β, sampled",
        ]
        yield Section("Partial factors", [text], table=TextTable(header, rows))
