"""What a study of a case leaves out, for the first page."""

from collections.abc import Sequence

from studies.inputs.case import timeline
from studies.inputs.case.checked import CheckedCase
from studies.outputs.words import capital
from studies.solving.decision import prices_damage


def left_out(whole: CheckedCase, strategies: Sequence[str] = (), more: Sequence[str] = ()) -> str:
    """Under these strategies, or all."""
    case, names = whole.tables, strategies or list(whole.tables.strategies)
    done = {
        w.table.do for name in names for w in timeline.all_works(whole.variant(name).tables, name)
    }
    priced = case.costs and (done or case.costs.initial)
    parts = {
        "salt": not case.salted,
        "salt that enters by cracks": case.salted and not case.cracks,
        "carbonation": not case.carbonation,
        "that carbonation frees bound chloride (so the risk may be higher)": case.salted
        and case.carbonation,
        "carbonation along cracks": case.carbonation,
        "frost": True,
        "wetting and drying": case.salted,
        "rusting set off at the edge of a repair": "rebuild" in done,
        "works that come loose or fail early": done & {"overlay", "protect", "coat"},
        "the cracks and lost strength that follow rusting": not case.corrosion,
        "the loss of strength": case.corrosion and not case.capacity,
        "the cost of the harm that rusting does": priced and not prices_damage(case),
    }
    return f"{capital('; '.join([*(text for text, is_so in parts.items() if is_so), *more]))}."
