"""An input that may be written as a table of ages and values."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from studies.inputs import limits, units
from studies.inputs.case.inputs import Input, Several, Spec

EXAMPLE = '{ ages = ["0 yr", "10 yr"], values = ["1 kg/m3", "5 kg/m3"] }'
SCATTER = ("distribution", "cov")
_AGES = Several(Spec(units.TIME, random=False))


def is_course(written: Any) -> bool:
    return isinstance(written, Mapping) and bool({"ages", "values"} & set(written))


@dataclass(frozen=True)
class WithCourse(Spec):
    """A table is read as its highest value, which takes the scatter of them all."""

    def read(self, written: Any) -> Input:
        if isinstance(written, list | tuple):
            raise ValueError(f"this cannot be a list. For values by age, write it like {EXAMPLE}.")
        if not is_course(written):
            return super().read(written)
        if others := [key for key in written if key not in ("ages", "values", *SCATTER)]:
            raise ValueError(
                f'a table of ages takes no "{others[0]}". It has "ages" and "values", and for their '
                'common scatter "distribution" and "cov".'
            )
        ages, values = self._lists(written)
        highest = max(values, key=lambda given: given.value)
        scatter = {key: written[key] for key in SCATTER if key in written}
        if scatter and ("cov" not in scatter or scatter.get("distribution") in ("beta", "uniform")):
            raise ValueError('give a table\'s scatter like distribution = "lognormal", cov = 0.3.')
        if scatter:
            highest = super().read({"distribution": "lognormal", "mean": highest.written} | scatter)
        shares = (given.value / (highest.value or 1.0) for given in values)
        return replace(highest, course=tuple(zip(ages, shares, strict=True)))

    def _lists(self, written: Mapping[str, Any]) -> tuple[list[float], tuple[Input, ...]]:
        lists = [written.get(key) for key in ("ages", "values")]
        lengths = {len(one) if isinstance(one, list | tuple) else 0 for one in lists}
        if len(lengths) > 1 or not 2 <= min(lengths) <= limits.COURSE_POINTS:
            raise ValueError(
                f'give "ages" and "values" as lists of one length, from 2 to {limits.COURSE_POINTS}, '
                f"like {EXAMPLE}."
            )
        read = []
        for key, several in (("ages", _AGES), ("values", Several(Spec(**vars(self))))):
            try:
                read.append(several.read(written[key]))
            except ValueError as error:
                raise ValueError(f"{key}, {error}".replace("\n", f"\n{key}, ")) from None
        ages, values = [given.value for given in read[0]], read[1]
        if any(isinstance(given.written, Mapping) for given in values):
            raise ValueError('its values share one scatter. Give single values, and one "cov".')
        if max(ages) > limits.SERVICE_LIFE_YEARS:
            raise ValueError(
                f"an age of {max(ages):g} years is too great. Ages count from the first exposure, and "
                "are not years of the calendar."
            )
        if any(later < earlier for earlier, later in pairwise(ages)):
            raise ValueError("list the ages in rising order. Repeat an age for a sudden step.")
        if len({given.basis for given in values if given.value}) > 1:
            raise ValueError("the values mix kinds of unit. Write them all in one.")
        return ages, values
