"""What a run says where damage leads: how much corrodes, for how long, and how much is patched."""

from collections.abc import Iterator

from studies.inputs.case.tables import CaseTables
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import amount, cost_unit, percent, years
from studies.outputs.works import works_in_words
from studies.questions.run.answer import Answer
from studies.solving.decision import checks
from studies.solving.measures import Measures


def findings(answer: Answer) -> Iterator[str]:
    """What each strategy does."""
    works = {name: works_in_words(one.case.tables, name) for name, one in answer.strategies.items()}
    if done := [f'"{name}" has {text}' for name, text in works.items() if text]:
        yield f"{'; '.join(done)}."
    if answer.case.tables.patching:
        yield "Under every strategy, a damaged spot is patched at once."


def overview(answer: Answer) -> tuple[TextTable, str]:
    """The table, and the key to it."""
    case, sampled = answer.case.tables, bool(answer.sampled)
    cells = {name: _cells(answer, name) for name in answer.measures}
    header = list(dict.fromkeys(heading for row in cells.values() for heading in row))
    rows = [[name, *(row.get(heading, "–") for heading in header)] for name, row in cells.items()]
    return TextTable(["Strategy", *header], rows), " ".join(_key(case, header, sampled))


def _cells(answer: Answer, name: str) -> dict[str, str]:
    case, one = answer.case.tables, answer.measures[name]
    life, cells = one.whole_life, {}
    if life.cost:
        cells[f"Whole cost, {cost_unit(case)}"] = amount(life.cost.whole)
    if life.damaged and one.sampled:
        cells["Damaged"] = percent(life.damaged.share)
    elif life.damaged:
        cells["First damage, yr"] = years(one.at_mean.damage, "none")
    at_end = (
        percent(life.corroding_at_end) if one.sampled else "yes" if life.corroding_at_end else "no"
    )
    cells |= {"Corroding at the end": at_end, "Years corroding": f"{life.corroding_years:.2f}"}
    if case.existing and any(m.whole_life.life_after_work for m in answer.measures.values()):
        cells["Life after work, yr"] = life_after_work(case, one)
    if found := checks(case, one):
        if case.decision and case.decision.max_probability and one.sampled:
            cells["Peak risk"] = percent(one.peak_risk.share)
        cells["Within limits"] = "yes" if all(check.passes for check in found) else "no"
    return cells


def life_after_work(case: CaseTables, one: Measures) -> str:
    if not (lives := one.whole_life.life_after_work):
        return "–"
    if lives.p50 is not None:
        return years(lives.p50)
    renewed = one.at_mean.renewed_at
    return "past the end" if renewed is None else f"over {years(case.life - renewed)}"


def _key(case: CaseTables, header: list[str], sampled: bool) -> Iterator[str]:
    if not sampled:
        yield "Every input is at its mean value, so this is one spot, and says nothing of the scatter."
    if "Damaged" in header:
        since = "from today" if case.existing else "from new"
        yield f"Damaged is the share of the area that needs a patch, {since} to the end."
    if sampled:
        yield "Years corroding is the mean over the area."
    if any(work.do == "protect" for one in case.strategies.values() for work in one.works):
        yield "Protected steel is not corroding."
    if "Life after work, yr" in header:
        until = "half of that steel corrodes" if sampled else "it corrodes"
        yield f"Life after work runs from the work that renews the steel until {until}."
    if "Peak risk" in header:
        yield "Peak risk is the largest share that is over the threshold at one time, protected or not."


def sections(answer: Answer) -> Iterator[Section]:
    if answer.sampled:
        text = (
            "Each sample is one spot of the surface, so a chance is the expected share of the area. A "
            "spot counts as damaged from its first need of a patch on, so that share never falls. "
            "Steel corrodes until a patch or a work passes its back, and not while it is protected. "
            "At the time of a work the share is the one just after it."
        )
        yield Section("Damage and corrosion over time", [text], "shares")
