import math

import pytest

from calibration.uncertainty.coverage import Coverage, cover, coverage_factor, coverage_sentence
from calibration.uncertainty.errors import UncertaintyError
from calibration.uncertainty.inputs import Correlation, Input
from calibration.uncertainty.propagation import propagate


def budget(*rectangles, normal=0.0, dof=math.inf, correlations=()):
    inputs = [Input(f"r{i}", "rectangular", u) for i, u in enumerate(rectangles)]
    return propagate(lambda x: -sum(x.values()), [*inputs, Input("n", "normal", normal, dof=dof)], correlations)


@pytest.mark.parametrize(("dof", "k"), [(1, 13.97), (2, 4.53), (3, 3.31), (10, 2.28), (20, 2.13), (50, 2.05)])
def test_student_follows_gum_table_g2(dof, k):
    coverage = cover(budget(normal=1, dof=dof), "student")
    assert (round(coverage.k, 2), coverage.probability, coverage.distribution) == (k, 0.9545, "student")


@pytest.mark.parametrize("rule", ["student", "k=2", "shape"])
def test_infinite_degrees_of_freedom_give_exactly_two(rule):
    assert cover(budget(normal=3), rule) == Coverage(2, 0.9545, "normal", math.inf, 6)


@pytest.mark.parametrize(("dof", "probability"), [(1, 2 * math.atan(2) / math.pi), (2, 2 / math.sqrt(6))])
def test_a_fixed_factor_states_its_real_probability(dof, probability):
    assert cover(budget(normal=1, dof=dof), "k=2") == Coverage(2, pytest.approx(probability), "student", dof, 2)


@pytest.mark.parametrize(
    ("rectangles", "normal", "distribution"),
    [
        ([1], 0.3, "rectangular"),
        ([0.07], 0.021, "rectangular"),
        ([1], 0.301, "normal"),
        ([3, 4], 1.5, "trapezoidal"),
        ([3, 4], 1.501, "normal"),
        ([1, 1, 1], 0, "normal"),
        ([1, 0.04], 0.3, "normal"),  # β = 0.923
        ([1, 0.05], 0.3, "trapezoidal"),  # β = 0.9048
        ([0], 0, "normal"),
    ],
)
def test_a_shape_is_used_only_where_it_dominates(rectangles, normal, distribution):
    assert cover(budget(*rectangles, normal=normal), "shape").distribution == distribution


def test_two_equal_rectangles_make_a_triangle():
    coverage = cover(budget(1, 1), "shape")
    assert (coverage.k, coverage.probability) == pytest.approx(((1 - math.sqrt(0.05)) * math.sqrt(6), 0.95))


def test_correlated_rectangles_make_no_trapezoid():
    assert cover(budget(1, 1, correlations=[Correlation("r0", "r1", -0.2)]), "shape").distribution == "normal"


def test_factors_at_other_probabilities():
    assert coverage_factor(budget(normal=1), "student", 0.95) == pytest.approx(1.959964)
    assert coverage_factor(budget(normal=1, dof=1), "k=2", 0.5) == pytest.approx(1)
    assert coverage_factor(budget(1), "shape", 0.95) == 1.65
    assert coverage_factor(budget(1), "shape", 0.99) == pytest.approx(0.99 * math.sqrt(3))
    # On the flat top the density is that of the wider rectangle.
    assert coverage_factor(budget(2, 1), "shape", 0.4) * math.sqrt(5) == pytest.approx(0.4 * 2 * math.sqrt(3))


def test_an_unknown_rule_is_refused():
    with pytest.raises(UncertaintyError, match="'k=3'"):
        cover(budget(1), "k=3")


@pytest.mark.parametrize(
    ("used", "phrases"),
    [
        ((2.0, 0.9545, "normal", math.inf), ["k = 2,", "a normal distribution", "95.45 %"]),
        ((2.0, 0.9545, "normal", None), ["a normal distribution"]),
        ((2.8693, 0.9545, "student", 4.0), ["k = 2.87,", "t-distribution with 4 effective degrees"]),
        ((2.0, 0.70483, "student", 1.0), ["1 effective degree of", "70.48 %"]),
        ((2.000002, 0.9545, "student", 1.2e8), ["k = 2.00,", "more than 1000"]),
        ((1.65, 0.95, "rectangular", 50), ["k = 1.65,", "a rectangular distribution", " 95 %"]),
        ((1.834, 0.95, "trapezoidal", math.inf), ["k = 1.83,", "a trapezoidal distribution"]),
    ],
)
def test_the_sentence_says_what_was_used(used, phrases):
    for phrase in phrases:
        assert phrase in coverage_sentence(*used)
