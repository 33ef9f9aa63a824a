"""What a member is made of, and what it is exposed to."""

from dataclasses import dataclass
from math import ceil, inf
from typing import Literal

import numpy as np

from fem import laws
from fem.arrays import Array, Value


@dataclass(frozen=True)
class Binding:
    """An isotherm. Linear binding is Langmuir's with a beta of zero; the default binds nothing."""

    isotherm: Literal["langmuir", "freundlich"] = "langmuir"
    alpha: Value = 0.0
    beta: Value = 0.0

    def bound(self, free: Value) -> Array:
        law = laws.freundlich if self.isotherm == "freundlich" else laws.langmuir
        return law(free, self.alpha, self.beta)


@dataclass(frozen=True)
class CarbonationLaw:
    """The front is at `laws.carbonation_depth` in this material alone."""

    rate: Value
    """In m/√yr, without rain. The material resists in proportion to 1 / rate²."""
    weather: Value = 0.0


@dataclass(frozen=True)
class Exposure:
    """The outside of the exposed faces. Time zero is on 1 January; exposure begins at `start`.

    `temperature` and `humidity` hold no value (no effect), one, or twelve for equal months.
    """

    surface_chloride: Value
    build_up: Value = 0.0
    surface_transfer: Value = inf
    temperature: tuple[Value, ...] = ()
    humidity: tuple[Value, ...] = ()
    age_at_exposure: Value = 0.0
    start: float = 0.0
    hours: tuple[tuple[tuple[float, float], ...], ...] = ()
    """For each month, pairs of a departure from its temperature and a share of its hours."""
    warming: Value = 0.0
    """K a year, from time zero."""
    warming_years: int = 0
    """For how long warming is followed; none without it."""
    course: tuple[tuple[float, Value], ...] = ()
    """Years of exposure, and the share of `surface_chloride` at each. It runs straight between them,
    steps where an age is repeated, and holds before the first and after the last."""

    @property
    def seasons(self) -> int:
        """How many equal parts of the year have a climate of their own."""
        return max(1, len(self.temperature), len(self.humidity))


@dataclass(frozen=True)
class Material:
    """A concrete or mortar. The defaults switch each effect off."""

    diffusivity: Value
    aging_exponent: Value = 0.0
    reference_age: Value = 1.0
    aging_stops: Value = inf
    activation_energy: Value = 0.0
    reference_temperature: Value = 293.15
    critical_humidity: Value | None = 0.75
    binding: Binding = Binding()
    water_content: Value | None = None
    initial_chloride: Value = 0.0
    apparent: bool = False
    """Whether the diffusivity is an average over the time of exposure."""
    temperature_law: Literal["arrhenius", "amey", "exponential"] = "arrhenius"
    temperature_coefficient: Value = 0.0
    carbonation: CarbonationLaw | None = None

    @property
    def binding_scale(self) -> Value:
        """The factor 1 / water_content on bound chloride."""
        return 1.0 if self.water_content is None else 1 / self.water_content

    def stored(self, free: Value) -> Array:
        """Total chloride, free and bound, for this much free chloride."""
        return np.asarray(free + self.binding.bound(free) * self.binding_scale)

    def free(self, total: Value) -> Array:
        """The inverse of `stored`, by bisection."""
        high = np.asarray(total + 0 * self.stored(total))
        low = np.zeros_like(high)
        for _ in range(80):
            middle = (low + high) / 2
            over = self.stored(middle) > total
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        return high

    def pore_ratio(self, original: "Material") -> Value:
        """Pore water beside the original concrete's, which scales both storage and conduction."""
        if self.water_content is None or original.water_content is None:
            return 1.0
        return self.water_content / original.water_content

    def cast_at(self, exposure: Exposure) -> Value:
        """When it was new, if it is part of the member from the start."""
        return exposure.start - (0.0 if self.apparent else exposure.age_at_exposure)

    def aged(self, age: Value) -> Array:
        """The integral from casting of the aging factor, in years."""
        law = laws.apparent_integral if self.apparent else laws.aging_integral
        return law(age, self.aging_exponent, self.reference_age, self.aging_stops)

    def age_at(self, aged: Value) -> Array:
        """The inverse of `aged`."""
        power, stops = 1 - self.aging_exponent, self.aging_stops
        instant = power if self.apparent else 1.0
        scale = self.reference_age**self.aging_exponent * instant / power
        age = np.asarray((aged / scale) ** (1 / power))
        if np.all(stops == inf):
            return age
        late = (self.reference_age / stops) ** self.aging_exponent
        return np.where(age <= stops, age, stops + (aged - scale * stops**power) / late)

    def climate_factors(self, exposure: Exposure) -> Array:
        """The factor on diffusivity from temperature and humidity, as [season, sample or 1].

        The seasons repeat. With warming they run through all the years, those before zero last.
        """
        years = np.zeros((1, 1))
        if exposure.warming_years:
            past = np.zeros(ceil(max(-exposure.start, 0)) + 1)
            years = np.r_[np.arange(exposure.warming_years + 1) + 0.5, past][:, None]
        rise, factors = exposure.warming * years, []
        for season in range(exposure.seasons):
            factor = 1 + 0 * years
            if months := exposure.temperature:
                mean = months[season % len(months)] + rise
                hours = exposure.hours[season] if exposure.hours else ((0.0, 1.0),)
                factor = factor * sum(share * self._warmth(mean + gap) for gap, share in hours)
            if (months := exposure.humidity) and self.critical_humidity is not None:
                humidity = months[season % len(months)]
                factor = factor * laws.humidity_factor(humidity, self.critical_humidity)
            factors.append(factor)
        table = np.stack(np.broadcast_arrays(*factors), axis=1)
        return table.reshape(-1, table.shape[2])

    def _warmth(self, temperature: Array) -> Array:
        reference = self.reference_temperature
        if self.temperature_law == "exponential":
            return laws.exponential_factor(temperature, self.temperature_coefficient, reference)
        law = laws.amey_factor if self.temperature_law == "amey" else laws.temperature_factor
        return law(temperature, self.activation_energy, reference)
