"""Published laws of chloride transport and of carbonation, each a pure array function.

Equation numbers are those of Truong et al. (2022), doi:10.1016/j.jobe.2022.104675.
"""

import numpy as np

from fem.arrays import Array, Value

GAS_CONSTANT = 8.314462618
"""J/(mol K)."""

FREUNDLICH_FLOOR = 1e-9
"""Free chloride, kg/m³, below which the Freundlich isotherm is a straight line through zero."""


def temperature_factor(temperature: Value, activation_energy: Value, reference: Value) -> Array:
    """Arrhenius factor on diffusivity; temperatures in K, energy in J/mol. Equation 6."""
    return np.asarray(np.exp(activation_energy / GAS_CONSTANT * (1 / reference - 1 / temperature)))


def amey_factor(temperature: Value, activation_energy: Value, reference: Value) -> Array:
    """Arrhenius's factor times the ratio of the temperatures, in K; energy in J/mol.

    Equation 9 of Li et al. (2019), whose q is the energy over R.
    """
    return temperature / reference * temperature_factor(temperature, activation_energy, reference)


def exponential_factor(temperature: Value, coefficient: Value, reference: Value) -> Array:
    """Factor on diffusivity; temperatures in K, the coefficient for each K.

    Samson and Marchand's law, as equation 8 of Djeddi and Amirat (2020) gives it.
    """
    return np.asarray(np.exp(coefficient * (temperature - reference)))


def humidity_factor(humidity: Value, critical_humidity: Value) -> Array:
    """Factor on diffusivity: one when saturated, a half at the critical humidity. Equation 8.

    Both are relative humidities in the pores, from 0 to 1.
    """
    return np.asarray(1 / (1 + ((1 - humidity) / (1 - critical_humidity)) ** 4))


def aging_integral(age: Value, exponent: Value, reference_age: Value, stops: Value) -> Array:
    """Integral from casting of the aging factor (reference_age / age)^exponent, equation 7.

    The factor is constant after the age `stops`. It is infinite at age zero, but its integral is
    finite for an exponent below one. Ages and the result are in years.
    """
    aging = np.minimum(age, stops)
    while_aging = reference_age**exponent * aging ** (1 - exponent) / (1 - exponent)
    return np.asarray(while_aging + (reference_age / stops) ** exponent * (age - aging))


def apparent_integral(age: Value, exponent: Value, reference_age: Value, stops: Value) -> Array:
    """The same for an apparent diffusivity, a time average: the aging factor times the age."""
    aging = np.minimum(age, stops)
    return np.asarray(
        reference_age**exponent * aging ** (1 - exponent) * np.maximum(age / stops, 1)
    )


def langmuir(free: Value, alpha: Value, beta: Value) -> Array:
    """Bound chloride, kg/m³, for free chloride in kg/m³; beta in m³/kg. Equation 4.

    A beta of zero is linear binding.
    """
    return np.asarray(alpha * free / (1 + beta * np.maximum(free, 0)))


def freundlich(free: Value, alpha: Value, beta: Value) -> Array:
    """Bound chloride alpha · free^beta, with both in kg/m³ and beta between 0 and 1.

    The slope is infinite at zero, so the curve is straight below `FREUNDLICH_FLOOR`.
    """
    return np.asarray(alpha * free * np.maximum(free, FREUNDLICH_FLOOR) ** (beta - 1))


CARBONATION_TEST = 0.0767
"""Years: the 28 days to which fib 34's weather function refers."""


def carbonation_depth(age: Value, rate: Value, weather: Value) -> Array:
    """In metres after `age` years, for a `rate` in m/√yr and a `weather_exponent`. fib Bulletin 34."""
    return np.asarray(rate * CARBONATION_TEST**weather * age ** (0.5 - weather))


def carbonation_rate(
    inverse_resistance: Value, co2: Value, humidity: Value, curing: Value, curing_exponent: Value
) -> Array:
    """In m/√yr, by fib Bulletin 34. The natural `inverse_resistance` is in (m²/yr)/(kg/m³), `co2` in
    kg/m³ of air, `humidity` a share and `curing` in years. A negative resistance gives no depth."""
    dryness = ((1 - humidity**5) / (1 - 0.65**5)) ** 2.5
    execution = (curing * 365.25 / 7) ** curing_exponent
    return np.asarray(np.sqrt(2 * dryness * execution * np.maximum(inverse_resistance, 0) * co2))


def weather_exponent(driving_rain: Value, time_of_wetness: Value, exponent: Value) -> Array:
    """fib 34's w, from two shares. It is zero without rain, and is held under the ½ at which the front
    would stand still or go back."""
    wet = driving_rain * time_of_wetness
    return np.where(wet > 0, np.minimum(np.maximum(wet, 1e-12) ** exponent / 2, 0.49), 0.0)


CORNER = 1.18
"""Where two exposed faces meet at a right angle, the front is so many times further from each than on
a flat face. From the same quasi-steady diffusion in two dimensions, solved numerically and rounded up."""
CORNER_SHIELD = 0.87
"""There a coat or a denser layer holds up the front less than on a flat face: beside `CORNER`, this share
of its added resistance counts. The same calculation gives 0.87 to 0.94."""


def ring_factor(depth: Value, radius: Value) -> Array:
    """When the front in a cylinder is at `depth`, that is so many times the depth on a flat face."""
    inner = np.clip(1 - depth / radius, 1e-9, 1 - 1e-4)
    return np.asarray((1 - inner) / np.sqrt((1 - inner**2) / 2 + inner**2 * np.log(inner)))


def ring_shield(depth: Value, radius: Value) -> Array:
    """As `CORNER_SHIELD`, beside `ring_factor`. It is the least for any layer that ends before `depth`."""
    share = np.minimum(depth / radius, 0.9)
    return np.asarray(ring_factor(depth, radius) ** 2 * (1 - share) / (1 - share / 2))
