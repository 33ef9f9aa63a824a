"""What a portfolio needs of each asset's case."""

from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.rules.strategies import is_currency
from studies.inputs.errors import Fault, Faults
from studies.questions.portfolio.options import is_sampled
from studies.solving import model
from studies.solving.decision import can_choose
from studies.solving.draws import Draws, draw

UNPRICED = Fault("costs", "missing. A portfolio chooses by cost: add the table [costs].")


def faults(currency: str, years: int, mean: bool, case: CheckedCase) -> Faults:
    """Raises `InputError` too, for draws that cannot be built."""
    tables = case.tables
    if not tables.member.area:
        yield Fault(
            "member.area", 'missing. Give it in a column headed "Area (m2)" or "Area (ft2)".'
        )
    if not tables.costs:
        yield UNPRICED
    elif not is_currency(tables.costs.currency, currency):
        yield Fault(
            "costs.currency",
            f'"{tables.costs.currency}" is not the main case\'s "{currency}". No rate of exchange is '
            "applied: use the same in both.",
        )
    if tables.costs and not can_choose(case):
        yield Fault(
            "",
            "damage has neither a price nor a limit, so doing nothing would always win. Give the case "
            "[patching] with a price, or [decision] with a limit.",
        )
    if tables.life < years:
        yield Fault(
            "service_life",
            f"it ends within the programme's {years} years. Lengthen it, or give fewer --years.",
        )
    for variant, names in case.variants().items():
        model.as_written(
            variant, draw(variant.tables) if is_sampled(case, mean) else Draws(), names
        )
