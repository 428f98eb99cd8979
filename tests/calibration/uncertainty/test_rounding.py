import decimal
import math

import numpy as np
import pytest

from calibration.uncertainty.errors import UncertaintyError
from calibration.uncertainty.rounding import Reported, report, round_like


@pytest.mark.parametrize(
    ("value", "expanded_u", "expected"),
    [
        (-0.0125, 0.0125, ("-0.013", "0.013")),
        (2.675, 0.145, ("2.68", "0.15")),
        (130.0125 - 130, 0.02, ("0.013", "0.020")),
        (0.0124999, 0.02, ("0.012", "0.020")),
        (-0.0, 1, ("0.0", "1.0")),
        (1.26, 9.95, ("1", "10")),
        (1255, 99.6, ("1260", "100")),
        (12351, 1234, ("12400", "1200")),
        (-30, 1000, ("0", "1000")),
        (1.5e-7, 2.5e-8, ("0.000000150", "0.000000025")),
        (1e22, 0.5, ("10000000000000000000000.00", "0.50")),
        (np.float64(0.5), np.float64(0.09999999999999999), ("0.50", "0.10")),
    ],
)
def test_report(value, expanded_u, expected):
    assert report(value, expanded_u) == Reported(*expected)


@pytest.mark.parametrize(
    ("expanded_u", "expected"), [(0.1 + 0.2, "0.30"), (0.3000001, "0.31"), (0.0991, "0.10"), (0.07, "0.070")]
)
def test_always_up_ignores_float_noise(expanded_u, expected):
    assert report(0, expanded_u, always_up=True).expanded_u == expected


def test_always_up_does_not_apply_to_the_value():
    assert report(1.231, 0.111, always_up=True) == Reported("1.23", "0.12")


def test_every_half_between_large_readings_goes_away_from_zero():
    for thousandths in range(500):
        reading = float(f"961.{thousandths:03d}5")
        assert round_like(reading - 961, "0.010") == f"0.{thousandths + 1:03d}"
        assert round_like(961 - reading, "0.010") == f"-0.{thousandths + 1:03d}"


def test_the_threads_decimal_context_does_not_matter():
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_FLOOR):
        assert report(129.51858, 0.07851) == Reported("129.519", "0.079")


@pytest.mark.parametrize("pair", [(math.nan, 1), (math.inf, 1), (1, 0), (1, -1), (1, math.nan), (1, math.inf)])
def test_what_cannot_be_reported_is_refused(pair):
    with pytest.raises(UncertaintyError):
        report(*pair)


@pytest.mark.parametrize("reported_u", ["", "0,010", "1e-99999"])
def test_a_malformed_uncertainty_is_refused(reported_u):
    with pytest.raises(UncertaintyError):
        round_like(1, reported_u)
