"""Powers in every lane at once, which the compiler would take one by one from the C library.

Their relative error is about 2e-16 for each unit of the result's logarithm.
"""

from math import exp, factorial, log, sqrt
from typing import Any

import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from fem.kernel.compiling import helper, or_in_lanes
from fem.kernel.lanes import LANES, VECTOR, WIDTH, Lanes, choose, emitting

_WHOLE, _SHORT = (ir.VectorType(ir.IntType(bits), WIDTH) for bits in (64, 32))
_FRACTION_BITS = _WHOLE([52] * WIDTH)
_LOG_2, _LOG_2_HEAD, _LOG_2_TAIL = log(2), 0.6931471803691238, 1.9082149292705877e-10
_ROUNDER = 1.5 * 2**52
"""Added to a number, it leaves the nearest whole one in the last bits."""


def _twos(code: Any, value: Any) -> Any:
    least = _WHOLE([int(np.float64(sqrt(0.5)).view(np.int64))] * WIDTH)
    count = code.ashr(code.sub(code.bitcast(value, _WHOLE), least), _FRACTION_BITS)
    return code.sitofp(code.trunc(count, _SHORT), VECTOR)


def _doubled(code: Any, value: Any, rounded: Any) -> Any:
    shift = code.shl(code.bitcast(rounded, _WHOLE), _FRACTION_BITS)
    return code.bitcast(code.add(code.bitcast(value, _WHOLE), shift), VECTOR)


def _polynomial(coefficients: list[float]) -> Any:
    """By Estrin's scheme, whose terms do not wait for each other."""

    def emit(code: Any, x: Any) -> Any:
        terms, flags = [VECTOR([one] * WIDTH) for one in coefficients], ("contract",)
        while len(terms) > 1:
            pairs = zip(terms[::2], terms[1::2], strict=False)
            sums = [code.fadd(a, code.fmul(b, x, "", flags), "", flags) for a, b in pairs]
            terms, x = sums + terms[2 * len(sums) :], code.fmul(x, x)
        return terms[0]

    return intrinsic(lambda _, x: emitting(LANES(x), emit))


twos = intrinsic(lambda _, x: emitting(LANES(x), _twos))
"""How often a number must be halved to lie between √½ and √2."""
doubled = intrinsic(lambda _, x, times: emitting(LANES(x, times), _doubled))
"""So many `times`, a whole number to which `_ROUNDER` has been added."""
_artanh_over = _polynomial([1 / (2 * n + 1) for n in range(10)])
_expm1_over = _polynomial([1 / factorial(n + 1) for n in range(13)])


@helper
def _log(x: Lanes) -> Lanes:
    count = twos(x)
    rest = doubled(x, _ROUNDER - count)
    ratio = (rest - 1.0) / (rest + 1.0)
    return count * _LOG_2 + 2.0 * ratio * _artanh_over(ratio * ratio)


@helper
def _exp(x: Lanes) -> Lanes:
    held = choose(x < -708.0, -708.0, choose(x > 709.0, 709.0, x))
    rounded = held * (1 / _LOG_2) + _ROUNDER
    count = rounded - _ROUNDER
    rest = held - count * _LOG_2_HEAD - count * _LOG_2_TAIL
    return doubled(1.0 + rest * _expm1_over(rest), rounded)


def _raised_in_lanes(base: Lanes, power: Lanes) -> Lanes:
    return choose(power == 1.0, base, choose(base > 0.0, _exp(power * _log(base)), base))


@or_in_lanes(_raised_in_lanes)
def raised(base: Lanes, power: Lanes) -> Lanes:
    """Faster than `**`, which spends its time on the last digit. A base of zero gives zero."""
    return base if power == 1.0 else exp(power * log(base))
