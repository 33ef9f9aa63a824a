"""The strategies side by side: in short and ranked for the first page, and in full for the evidence."""

from collections.abc import Iterator
from dataclasses import replace

from studies.inputs.case.showing import system_of
from studies.inputs.case.tables import CaseTables
from studies.outputs.options import in_short
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import amount, bounds, listed, number, percent, titled, years
from studies.outputs.works import cost_cells
from studies.questions.run.answer import Answer
from studies.solving.decision import can_choose, checks
from studies.solving.evaluation import Evaluation
from studies.solving.measures import Measures

MOST_COLUMNS = 7
NEVER = "not by the end"
_KEY = {
    "Damaged": "Damaged is the share of the area that needs a patch by the end.",
    "First damage (yr)": "Damage is concrete that needs a patch.",
    "Years corroding": "Years corroding is for a spot, on average.",
    "Corrosion starts": "The chance that corrosion starts is also the share of the area in which it does.",
    "Too weak": "Too weak is the chance that the load exceeds the strength that is left.",
    "Too weak (yr)": "Too weak is when the load exceeds the strength that is left.",
}


def ranked(answer: Answer) -> tuple[TextTable, str]:
    """The table, and the key to it."""
    rows = [
        {"Option": name, "What is done": in_short(answer.case, name), **_main(answer, name)}
        for name in answer.ranking
    ]
    for spare in ("Corroding at the end", "Repairs, mean", "Repairs"):
        if len(rows[0]) > MOST_COLUMNS:
            rows = [{heading: row[heading] for heading in row if heading != spare} for row in rows]
    caption = "The options, with the best protection first" if rows[1:] else "The result"
    if rows[1:] and can_choose(answer.case):
        limited = answer.case.tables.decision
        caption = "The options, cheapest first" + " within the limits, then the others" * bool(
            limited
        )
        caption = caption if answer.recommended else "The options, nearest to the limits first"
    table = TextTable.of(rows, 2, caption)
    is_chosen = rows[1:] and (answer.recommended or not can_choose(answer.case))
    key = " ".join(_KEY[heading] for heading in table.header if heading in _KEY)
    if corrosion := answer.case.tables.rusting:
        width = system_of(answer.case.tables).length.text(corrosion.crack_limit.value)
        key += (
            f" A patch is needed once rust opens a crack {width} "
            f"wide{', if not before' * bool(corrosion.propagation)}."
        )
    return replace(table, marked=0 if is_chosen else None), key


def _main(answer: Answer, name: str) -> dict[str, str]:
    case, one = answer.case.tables, answer.measures[name]
    life, sampled, cells = one.whole_life, one.sampled, cost_cells(case, one)
    if answer.damage_leads:
        if life.damaged and sampled:
            cells["Damaged"] = percent(life.damaged.share)
        elif life.damaged:
            cells["First damage (yr)"] = years(one.at_mean.damage, NEVER)
        else:
            cells["Years corroding"] = number(life.corroding_years, ".2f")
        cells["Corroding at the end"] = _at_end(one)
        if sampled and case.decision and case.decision.max_probability:
            cells["Peak risk"] = percent(one.peak_risk.share)
    elif sampled:
        cells["Corrosion starts"] = percent(sampled.initiated.share)
        if _repairs(answer):
            cells["Peak risk"] = percent(sampled.peak_exceeded.share)
            cells["Repairs, mean"] = number(sampled.repairs.mean, ".1f")
    else:
        cells["Corrosion starts (yr)"] = years(one.at_mean.initiation, NEVER)
        if case.salted:
            chloride, threshold = _at_worst(answer.strategies[name])
            cells["Peak chloride (threshold = 100 %)"] = percent(chloride / threshold)
        cells |= _carbonation(one)
        cells |= {"Repairs": number(len(one.at_mean.repair_times))} if _repairs(answer) else {}
    if (weak := one.limit_states.get("capacity")) and weak.reached:
        cells["Too weak"] = percent(weak.reached.share)
    elif weak:
        cells["Too weak (yr)"] = years(weak.at_mean, NEVER)
    if check := one.design_check:
        cells["Code check"] = "passes" if check.passes else "fails"
    if limits := checks(case, one):
        cells["Within limits"] = "yes" if all(check.passes for check in limits) else "no"
    return cells


def _at_worst(one: Evaluation) -> tuple[float, float]:
    """Chloride at the steel and the threshold, when the one is highest beside the other: a replacement
    may change the threshold."""
    chloride, thresholds = one.history.steel[0, 0], one.problem.thresholds[:, 0]
    worst = (chloride / thresholds).argmax()
    return float(chloride[worst]), float(thresholds[worst])


def _carbonation(one: Measures) -> dict[str, str]:
    reach = one.at_mean.carbonation_reach
    return {} if reach is None else {"Peak carbonation (cover = 100 %)": percent(reach)}


def _repairs(answer: Answer) -> bool:
    return any(one.has_works for one in answer.case.tables.strategies.values())


def _at_end(one: Measures) -> str:
    share = one.whole_life.corroding_at_end
    return percent(share) if one.sampled else "yes" if share else "no"


def section(answer: Answer) -> Section:
    rows = [{"Option": name, **_further(answer, name)} for name in answer.ranking]
    table = TextTable.of(rows, caption="Further measures of each option")
    return Section("The options compared", [" ".join(_further_key(answer, table))], table=table)


def _further(answer: Answer, name: str) -> dict[str, str]:
    case, one = answer.case.tables, answer.measures[name]
    life, sampled, removed = one.whole_life, one.sampled, system_of(case).removed
    cells: dict[str, str] = {}
    if answer.damage_leads:
        if sampled and life.damaged:
            cells["Damaged"] = percent(life.damaged.share).followed_by(
                f"\n({bounds(life.damaged)})"
            )
        if sampled and not case.existing:
            cells["Corrosion starts"] = percent(sampled.initiated.share)
        cells["Corroding at the end"] = _at_end(one)
        cells["Years corroding"] = number(life.corroding_years, ".2f")
        cells |= {"Life after work (yr)": _life_after_work(case, one)} if case.existing else {}
        cells |= {"Patches in a spot": number(life.patches, ".2f")} if case.patching else {}
    elif sampled:
        for heading, chance in (
            ("Corrosion starts", sampled.initiated),
            ("Peak risk", sampled.peak_exceeded),
        ):
            cells[heading] = percent(chance.share).followed_by(f"\n({bounds(chance)})")
        cells["Start at mean values (yr)"] = years(one.at_mean.initiation, NEVER)
    if not sampled:
        cells |= _carbonation(one)
    if not sampled and case.salted:
        unit, (chloride, threshold) = (
            answer.case.display.under(name),
            _at_worst(answer.strategies[name]),
        )
        cells[titled(f"Peak {answer.case.display.chloride_word}", unit)] = amount(unit.of(chloride))
        cells[titled("Threshold", unit)] = amount(unit.of(threshold))
    if _repairs(answer):
        times = listed([years(time) for time in one.at_mean.repair_times])
        cells["Years of repair" + ", at mean values" * bool(sampled)] = (
            years(one.at_mean.repair_times[0])
            if len(one.at_mean.repair_times) == 1
            else times or "–"
        )
        cells |= {} if case.costs else {titled("Removed", removed): amount(removed.of(one.volume))}
    return cells


def _life_after_work(case: CaseTables, one: Measures) -> str:
    if not (lives := one.whole_life.life_after_work):
        return "–"
    if lives.p50 is not None:
        return years(lives.p50)
    renewed = one.at_mean.renewed_at
    return "past the end" if renewed is None else f"over {years(case.life - renewed)}"


def _further_key(answer: Answer, table: TextTable) -> Iterator[str]:
    case, sampled = answer.case.tables, bool(answer.sampled)
    if not sampled:
        yield "Every input is at its mean value, so this is one spot, and says nothing of the scatter."
    if any("\n" in cell for row in table.rows for cell in row[1:]):
        yield "Brackets hold 95 % confidence bounds."
    if "Peak risk" in table.header:
        yield "The tables of results call the two chances p_initiated and peak_p_exceeded."
    if sampled and answer.damage_leads:
        yield "Years and patches are means over the area."
    if any(work.do == "protect" for one in case.strategies.values() for work in one.works):
        yield "Protected steel is not corroding."
    if "Life after work (yr)" in table.header:
        until = "half of that steel corrodes" if sampled else "it corrodes"
        yield f"Life after work runs from the work that renews the steel until {until}."
