"""What a run says of the two causes of corrosion, and of cracked and sound spots."""

from collections.abc import Iterator

from studies.outputs import causes
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import bounds, cost, cost_unit, number, percent, titled, years
from studies.questions.run.answer import Answer
from studies.questions.run.comparison import NEVER
from studies.solving.spots import Spot, Spots


def _untouched(answer: Answer) -> str:
    """The strategy that leaves the member alone; or else the best."""
    tables = answer.case.tables.strategies
    idle = (name for name, one in tables.items() if not (one.has_works or one.changes))
    return next(idle, answer.ranking[0])


def lead(answer: Answer) -> str:
    name = _untouched(answer)
    text = causes.lead(answer.strategies[name])
    is_design = (
        text and answer.case.tables.strategies[name].changes and not text.startswith("Under")
    )
    return f'Under "{name}", {text[0].lower()}{text[1:]}' if is_design else text


def cracks_in_short(answer: Answer) -> Iterator[str]:
    name = _untouched(answer)
    one, under = answer.measures[name], f' under "{name}"' * (len(answer.measures) > 1)
    if one.sampled and len(one.sampled.spots) == 2:
        cracked, sound = (percent(spots.initiated.share) for spots in one.sampled.spots.values())
        yield (
            f"By the end{under}, corrosion has started in {cracked} of cracked spots and {sound} of "
            "sound ones."
        )
    elif one.at_mean.spots and not one.sampled:
        cracked_at, sound_at = map(_start, one.at_mean.spots.values())
        yield f"On a crack, corrosion{under} {cracked_at}; in sound concrete it {sound_at}."


def _start(spot: Spot) -> str:
    if spot.initiation is None:
        return "does not start"
    return f"starts after {years(spot.initiation)} years" if spot.initiation else "has started"


def sections(answer: Answer) -> Iterator[Section]:
    case = answer.case.tables
    if case.salted and case.carbonation and answer.sampled:
        text = (
            "Corrosion starts at the first of the two causes, and each spot counts under that one. So "
            "to stop one cause gains less than its share: the other may reach the same steel later."
        )
        text += (
            " What started before today counts too, also where a work then renews the steel."
            * bool(case.existing)
        )
        rows = [
            {"Option": name, "Corrosion starts": percent(one.initiated.share)}
            | {f"By {causes.NAMES[c]}": percent(share) for c, share in one.initiated_by.items()}
            for name, one in answer.sampled.items()
        ]
        yield Section("Salt or carbonation", [text], "causes", TextTable.of(rows))
    rows = [
        {"Option": name, "Spots": kind, **_cells(answer, spots)}
        for name, one in answer.measures.items()
        for kind, spots in (one.sampled.spots if one.sampled else one.at_mean.spots).items()
    ]
    if rows:
        text = (
            "Chloride moves faster along a crack, until a work replaces that concrete. Every other "
            f"result is for {'all spots together' if answer.sampled else 'the commoner kind of spot'}."
        )
        text += " Brackets hold 95 % confidence bounds." * bool(answer.sampled)
        figure = "cracks" if answer.sampled else None
        yield Section("Cracked and sound spots", [text], figure, TextTable.of(rows, 2))


def _cells(answer: Answer, one: Spot | Spots) -> dict[str, str]:
    case, cells = answer.case.tables, dict[str, str]()
    if isinstance(one, Spots):
        cells["Samples"] = number(one.samples)
        for heading, chance in (("Corrosion starts", one.initiated), ("Damaged", one.damaged)):
            if chance:
                cells[heading] = percent(chance.share).followed_by(f"\n({bounds(chance)})")
    else:
        cells["Corrosion starts (yr)"] = years(one.initiation, NEVER)
        cells |= {"First damage (yr)": years(one.damage, NEVER)} if case.corrosion else {}
    cells["Years corroding"] = number(one.corroding_years, ".2f")
    if one.cost is not None:
        cells[titled("Whole cost", cost_unit(case))] = cost(case, one.cost)
    return cells
