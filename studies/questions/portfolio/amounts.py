"""The budget and its years, as a user gives them."""

import re
from collections.abc import Iterable
from itertools import islice
from math import inf
from numbers import Integral

import numpy as np

from fem.arrays import Array
from studies.inputs import limits, units
from studies.inputs.case.rules.strategies import is_currency
from studies.inputs.errors import InputError

Budget = float | str | Iterable[float | str] | None
USUAL_YEARS = 10
_SCALES = {"": 1.0, "k": 1e3, "thousand": 1e3, "m": 1e6, "million": 1e6}
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,]\d{3})+(?!\d| ?[kmM]\b)")
_LIKE = 'Write it like 400000, 400k or 1.2M; or for each year, like "400k, 400k, 250k".'


def by_year(budget: Budget, years: int | None, currency: str) -> Array:
    """Infinite where there is no bound."""
    is_list = isinstance(budget, Iterable) and not isinstance(budget, str)
    given = islice(budget, limits.PROGRAMME_YEARS + 1) if is_list else [budget]  # type: ignore[arg-type]
    amounts = [_amount(part, currency) for item in given for part in _parts(item)]
    count = (len(amounts) if len(amounts) > 1 else USUAL_YEARS) if years is None else years
    if not (isinstance(count, Integral) and 1 <= count <= limits.PROGRAMME_YEARS):
        raise InputError("years", f"{count} is not allowed. Give 1 to {limits.PROGRAMME_YEARS}.")
    if len(amounts) not in (1, count):
        raise InputError(
            "budget",
            f"it lists {len(amounts)} amounts for {count} years. Give one for each year, or one for all.",
        )
    return np.broadcast_to(amounts, count).astype(float)


def _parts(item: object) -> list[object]:
    if not isinstance(item, str):
        return [item]
    if _THOUSANDS.search(item) or re.search(r"(?<![\d.])\d{1,3},\d\d? ?[kmM]\b", item):
        raise InputError("budget", f'"{item}" can be read in more than one way. {_LIKE}')
    return list(re.split("[,;]", item))


def _amount(written: object, currency: str) -> float:
    text = re.sub(r"(?<=\d)[ _'](?=\d{3}(?!\d))", "", units.tidy(str(written)))
    if text.lower() in ("none", "inf"):
        return inf
    number, rest = units.number_and_unit(text) or (-1.0, "")
    words = rest.split()
    scale = next((word for word in words if word.lower() in _SCALES), "")
    named = [word for word in words if word != scale]
    if number < 0 or number > 1e15 or len(named) > 1 or re.search(r"[\d/]", rest):
        raise InputError("budget", f'"{written}" is not an amount of zero or more. {_LIKE}')
    if named and not is_currency(named[0], currency):
        raise InputError(
            "budget",
            f'"{named[0]}" is not costs.currency, and no rate of exchange is applied. {_LIKE}',
        )
    return float(f"{number * _SCALES[scale.lower()]:.15g}")
