"""Time a million ITS-90 conversions against plain numpy: python -m tests.benchmarks.its90"""

import sys
from time import perf_counter

import numpy as np

from instruments.thermometry.curves import curve_from_dict
from instruments.thermometry.scale import C, D

COUNT, ROUNDS, TARGET = 1_000_000, 15, 1.5
RTPW_OHM, A, B = 25.544261, -2.98e-4, -2.35e-5
C_SLOPE = np.polynomial.polynomial.polyder(C)


def horner(coefficients, x):
    # In place, which is quicker than np.polyval and so the harder baseline.
    total = np.full_like(x, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total


def plain(r_ohm):
    """The deviation, the D polynomial and one Newton step, with no checks."""
    w = r_ohm / RTPW_OHM
    excess = w - 1
    wr = w - excess * (A + B * excess)
    t_c = horner(D, (wr - 2.64) / 1.64)
    x = (t_c - 481) / 481
    return t_c - 481 * (horner(C, x) - wr) / horner(C_SLOPE, x)


def seconds(convert, r_ohm):
    start = perf_counter()
    convert(r_ohm)
    return perf_counter() - start


def main():
    curve = curve_from_dict({"kind": "its90", "rtpw": RTPW_OHM, "ranges": [{"subrange": 8, "a": A, "b": B}]})
    r_ohm = np.random.default_rng(90).uniform(RTPW_OHM, 65.6, COUNT)
    np.testing.assert_allclose(curve.temperature(r_ohm), plain(r_ohm), rtol=0, atol=1e-9)
    # Alternate the two, so that a busy moment slows both.
    plain_s, curve_s = np.min([(seconds(plain, r_ohm), seconds(curve.temperature, r_ohm)) for _ in range(ROUNDS)], 0)
    ratio = curve_s / plain_s
    print(f"{COUNT:,} conversions, best of {ROUNDS}: plain numpy {plain_s * 1e3:.1f} ms, curve {curve_s * 1e3:.1f} ms")
    print(f"ratio {ratio:.2f} (target: at most {TARGET})")
    return 0 if ratio <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
