import math

import pytest

from calibration.uncertainty.capability import Floored, ScopeRow, apply_floor
from calibration.uncertainty.errors import UncertaintyError
from calibration.uncertainty.rounding import report

SCOPE = [ScopeRow(0, 100, 0.02), ScopeRow(100, 200, 0.05), ScopeRow(0.01, 0.01, 0.002)]


def test_a_smaller_uncertainty_is_raised_and_both_are_kept():
    floored = apply_floor(50, 0.011, SCOPE)
    assert (floored, floored.raised, floored.in_scope) == (Floored(0.011, 0.02, 0.02), True, True)


def test_a_larger_uncertainty_stands():
    floored = apply_floor(50, 0.0312, SCOPE)
    assert (floored.expanded_u, floored.raised) == (0.0312, False)


@pytest.mark.parametrize(("t", "capability"), [(0, 0.02), (0.01, 0.002), (100, 0.02), (100.1, 0.05), (200, 0.05)])
def test_the_best_row_that_covers_the_point_applies(t, capability):
    assert apply_floor(t, 0, SCOPE).expanded_u == capability


@pytest.mark.parametrize(("t", "scope"), [(200.1, SCOPE), (-1, SCOPE), (50, [])])
def test_a_point_outside_the_scope_is_marked(t, scope):
    floored = apply_floor(t, 0.001, scope)
    assert (floored.in_scope, floored.expanded_u) == (False, 0.001)


@pytest.mark.parametrize("computed", [0.005, 0.0124, 0.01244])
def test_rounding_cannot_undercut_the_floor(computed):
    assert report(0, apply_floor(0, computed, [ScopeRow(0, 1, 0.0124)]).expanded_u).expanded_u == "0.013"


@pytest.mark.parametrize("row", [(1, 0, 1), (0, math.inf, 1), (math.nan, 1, 1), (0, 1, 0), (0, 1, math.nan)])
def test_a_bad_row_is_refused(row):
    with pytest.raises(UncertaintyError):
        ScopeRow(*row)


@pytest.mark.parametrize(("t", "expanded_u"), [(math.nan, 1), (0, -1), (0, math.nan)])
def test_a_bad_point_is_refused(t, expanded_u):
    with pytest.raises(UncertaintyError):
        apply_floor(t, expanded_u, SCOPE)
