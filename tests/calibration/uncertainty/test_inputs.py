import math
from decimal import Decimal

import pytest

from calibration.uncertainty.errors import UncertaintyError
from calibration.uncertainty.inputs import (
    Correlation,
    Input,
    Summary,
    from_expanded,
    from_half_width,
    from_resolution,
    summarise,
    type_a,
)


@pytest.mark.parametrize(("shape", "variance"), [("rectangular", 12), ("triangular", 6), ("u-shaped", 18)])
def test_a_half_width_is_divided_by_its_distributions_factor(shape, variance):
    assert from_half_width("x", 6, shape).u ** 2 == pytest.approx(variance)


def test_a_resolution_counts_half_a_digit():
    assert from_resolution("x", 0.1).u == pytest.approx(0.1 / math.sqrt(12))


def test_constructors_pass_on_the_other_fields():
    assert from_expanded("x", 0.5, 2, value=3, dof=9, unit="Ω") == Input("x", "normal", 0.25, 3, 9, "Ω")


@pytest.mark.parametrize(
    "make",
    [
        lambda: Input("drift", "normal", -1),
        lambda: Input("drift", "normal", math.nan),
        lambda: Input("drift", "normal", math.inf),
        lambda: Input("drift", "normal", 1, value=math.nan),
        lambda: Input("drift", "normal", 1, dof=0.5),
        lambda: Input("drift", "normal", 1, dof=math.nan),
        lambda: Input("drift", "uniform", 1),
        lambda: from_half_width("drift", -1),
        lambda: from_half_width("drift", 1, "normal"),
        lambda: from_expanded("drift", 1, 0),
        lambda: from_expanded("drift", -1, -2),
        lambda: from_resolution("drift", -0.1),
        lambda: Correlation("drift", "drift", 1),
        lambda: Correlation("drift", "b", 1.01),
        lambda: Correlation("drift", "b", math.nan),
        lambda: type_a("drift"),
        lambda: type_a("drift", summarise([1, 2]), summarise([1])),
    ],
)
def test_bad_input_is_refused_by_name(make):
    with pytest.raises(UncertaintyError, match="'drift'"):
        make()


@pytest.mark.parametrize("fields", [(0, 1, None), (2.5, 1, 1), (3, math.nan, 1), (3, 1, -1), (3, 1, None)])
def test_an_impossible_summary_is_refused(fields):
    with pytest.raises(UncertaintyError):
        Summary(*fields)


@pytest.mark.parametrize("values", [[], [1, math.nan], [math.inf]])
def test_missing_or_infinite_readings_are_refused(values):
    with pytest.raises(UncertaintyError):
        summarise(values)


def test_identical_readings_have_no_scatter_at_all():
    assert summarise([Decimal("100.4822")] * 7) == Summary(7, 100.4822, 0.0)


def test_one_reading_has_no_standard_deviation():
    assert summarise([0.1]) == Summary(1, 0.1, None)


def test_type_a_of_one_series():
    item = type_a("x", summarise([1, 2, 3, 4, 5]), unit="Ω")
    assert (item.value, item.dof, item.unit, item.type_a) == (3, 4, "Ω", True)
    assert item.u == pytest.approx(math.sqrt(2.5 / 5))


def test_type_a_is_taken_within_each_series():
    # The means have variances 1 and 4, so u² = 5/4 and ν = 25 / (1/3 + 16/8).
    item = type_a("x", Summary(4, 10, 2), Summary(9, 1000, 6))
    assert (item.value, item.u**2, item.dof) == pytest.approx((505, 1.25, 75 / 7))


def test_type_a_without_scatter_is_zero():
    item = type_a("x", summarise([1, 1, 1]), summarise([2, 2, 2]))
    assert (item.value, item.u, item.dof) == (1.5, 0, 4)
