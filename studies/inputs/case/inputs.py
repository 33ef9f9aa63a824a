"""One input of a case: a quantity or a distribution, checked against its physical range."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf, nextafter
from typing import Any, get_args

from pydantic_core import core_schema

from fem.arrays import Value
from sampling.distributions import Distribution, Family
from studies.inputs import units
from studies.inputs.display import SI, System, system_in
from studies.inputs.errors import suggest
from studies.inputs.units import Basis, Dimension, Measure

DISTRIBUTION_KEYS = ("distribution", "mean", "cov", "sd", "lower", "upper")


@dataclass(frozen=True, eq=False)
class Input:
    """`value` is the mean as written, in the program's units or as a share of `basis`."""

    value: float
    basis: Basis
    distribution: Distribution | None
    written: Any
    spec: "Spec"
    course: tuple[tuple[float, float], ...] = ()
    """Where it was written as a table: each age, and its share of `value`, which is the highest."""

    @property
    def unit(self) -> str:
        """The one in which tables show it."""
        return self.spec.dimension.display(self.basis)[2]

    def shown(self, values: Value) -> Value:
        """Values of this input, in `unit`."""
        scale, offset, _ = self.spec.dimension.display(self.basis)
        return (values - offset) / scale


@dataclass(frozen=True)
class Spec:
    """The dimension and range of a key. A value outside `usual` is allowed, with a warning."""

    dimension: Dimension
    low: float = 0.0
    high: float = inf
    above_low: bool = False
    below_high: bool = False
    usual: tuple[float, float] = (-inf, inf)
    random: bool = True

    @property
    def limits(self) -> tuple[float, float]:
        low = self.low + 1e-12 * max(self.low, 1e-6) if self.above_low else self.low
        return low, nextafter(self.high, -inf) if self.below_high else self.high

    def show(self, value: float, system: System) -> str:
        return (
            self.dimension.show(value) if system == SI else system.written(self.dimension, value, 4)
        )

    def range(self, system: System = SI) -> str:
        low = f"{'above' if self.above_low else 'at least'} {self.show(self.low, system)}"
        high = f"{'below' if self.below_high else 'at most'} {self.show(self.high, system)}"
        return " and ".join(
            text for text, end in ((low, self.low), (high, self.high)) if abs(end) < inf
        )

    def read(self, written: Any) -> Input:
        if isinstance(written, Mapping):
            if not self.random:
                example = self.dimension.example
                raise ValueError(f"this cannot be a distribution. Write one value, like {example}.")
            return _Reader(self, written).read()
        return Input(*self.checked(written), None, written, self)

    def checked(self, written: Any) -> Measure:
        measure = units.parse(written, self.dimension)
        if measure.basis and not 0 <= measure.value <= 0.5:
            raise ValueError(f"{written} is out of range. It must be from 0 to 50 % by mass.")
        low, high = self.limits
        slack = 0.0 if self.above_low or self.below_high else 1e-12 * abs(measure.value)
        if not low - slack <= measure.value <= high + slack:
            hint = (
                f" Write it like {self.dimension.example}." if self.dimension == units.SHARE else ""
            )
            allowed = self.range(system_in(written))
            raise ValueError(f"{written} is out of range. It must be {allowed}.{hint}")
        return measure

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


@dataclass(frozen=True)
class Several:
    """One value of `spec` or a list of them, read as a tuple."""

    spec: Spec
    lengths: tuple[int, ...] | None = None
    remedy: str = "Give at least one."

    def read(self, written: Any) -> tuple[Input, ...]:
        if not isinstance(written, list | tuple):
            return (self.spec.read(written),)
        faults, inputs = [], []
        if not written or (self.lengths and len(written) not in self.lengths):
            faults.append(f"the list has {len(written)} values. {self.remedy}")
        for number, item in enumerate(written, start=1):
            try:
                inputs.append(self.spec.read(item))
            except ValueError as error:
                faults.append(f"value {number}: {error}")
        if faults:
            raise ValueError("\n".join(faults))
        return tuple(inputs)

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


class _Reader:
    """Reads a distribution's table. Its faults are raised together, one a line."""

    def __init__(self, spec: Spec, table: Mapping[str, Any]) -> None:
        self.spec, self.table = spec, table
        self.faults: list[str] = []

    def read(self) -> Input:
        self._check_keys()
        given = {key: self._measure(key) for key in DISTRIBUTION_KEYS[1:] if key in self.table}
        self._stop_at_faults()
        bases = {measure.basis for key, measure in given.items() if measure.value and key != "cov"}
        if len(bases) > 1:
            raise ValueError("the mean, sd and bounds mix kinds of unit. Write them all in one.")
        values = {key: measure.value for key, measure in given.items()}
        mean, distribution = self._distribution(values)
        return Input(mean, bases.pop() if bases else "", distribution, self.table, self.spec)

    def _stop_at_faults(self) -> None:
        if self.faults:
            raise ValueError("\n".join(self.faults))

    def _check_keys(self) -> None:
        table, faults = self.table, self.faults
        for key in table:
            if key not in DISTRIBUTION_KEYS:
                faults.append(f'unknown key "{key}". {suggest(str(key), DISTRIBUTION_KEYS)}')
        family = table.get("distribution")
        if family not in get_args(Family):
            fault = f'unknown distribution "{family}"' if family else '"distribution" is missing'
            faults.append(f"{fault}. {suggest(str(family or ''), get_args(Family))}")
        if family in ("beta", "uniform") and not ("lower" in table and "upper" in table):
            faults.append(f'a {family} distribution needs "lower" and "upper".')
        if family == "uniform":
            if any(key in table for key in ("mean", "cov", "sd")):
                faults.append('a uniform distribution takes only "lower" and "upper".')
        elif "mean" not in table or ("cov" in table) == ("sd" in table):
            faults.append('give "mean", and exactly one of "cov" and "sd".')
        elif "cov" in table and self.spec.dimension == units.TEMPERATURE:
            in_kelvin = str(table["mean"]).strip().endswith("K")
            faults += [] if in_kelvin else ['a cov depends on the scale here. Give sd = "2 degC".']

    def _measure(self, key: str) -> Measure:
        written = self.table[key]
        try:
            if key == "mean":
                return self.spec.checked(written)
            dimension = units.NUMBER if key == "cov" else self.spec.dimension
            return units.parse(written, dimension, difference=key == "sd")
        except ValueError as error:
            self.faults.append(f"{key}: {error}")
            return Measure(0.0)

    def _distribution(self, values: dict[str, float]) -> tuple[float, Distribution | None]:
        family = self.table["distribution"]
        lower, upper = values.get("lower", -inf), values.get("upper", inf)
        if lower >= upper:
            raise ValueError('"lower" must be below "upper".')
        if family == "uniform":
            distribution = Distribution.uniform(lower, upper)
            if not self.spec.limits[0] <= distribution.mean <= self.spec.limits[1]:
                allowed = self.spec.range(system_in(self.table))
                raise ValueError(f"the bounds are out of range. Values must be {allowed}.")
            return distribution.mean, distribution.within(*self.spec.limits)
        mean = values["mean"]
        sd = values["sd"] if "sd" in values else values["cov"] * abs(mean)
        if min(values.get("sd", 0), values.get("cov", 0)) < 0:
            self.faults.append("a cov or sd cannot be negative.")
        if values.get("cov", 0) > 5:
            self.faults.append(f"cov {values['cov']:g} is too wide. For 20 %, write 0.2.")
        if not (lower < mean < upper if family == "beta" else lower <= mean <= upper):
            self.faults.append('the mean must lie between "lower" and "upper".')
        if family in ("lognormal", "weibull") and mean <= 0:
            self.faults.append(f"a {family} distribution needs a mean above zero.")
        self._stop_at_faults()
        distribution = Distribution(family, mean, sd, lower, upper, self.spec.limits)
        if family == "beta" and sd >= (widest := distribution.widest_beta()):
            limit = f"a cov below {widest / abs(mean):.3g}" if mean else f"an sd below {widest:.3g}"
            raise ValueError(
                f"a beta with this mean and these bounds needs {limit}. "
                "Lower the spread or widen the bounds."
            )
        return mean, distribution if sd else None
