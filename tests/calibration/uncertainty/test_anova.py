import math

import numpy as np
import pytest
from scipy.stats import f_oneway

from calibration.uncertainty.anova import analyse
from calibration.uncertainty.errors import UncertaintyError


def test_an_unbalanced_case_worked_by_hand():
    # Means 2 and 7 about 4: 3·4 + 2·9 = 30 between, 2 + 2 = 4 within, and n₀ = 5 − 13/5 = 2.4.
    result = analyse({"A": [1, 2, 3], "B": [6, 8]})
    assert (result.between.sum_of_squares, result.between.dof) == (30, 1)
    assert (result.within.sum_of_squares, result.within.dof) == (4, 3)
    assert result.f == pytest.approx(22.5)
    assert result.s_repeatability**2 == pytest.approx(4 / 3)
    assert result.s_between**2 == pytest.approx(215 / 18)
    assert result.s_reproducibility**2 == pytest.approx(239 / 18)
    assert result.dof_reproducibility == pytest.approx((239 / 18) ** 2 / (12.5**2 + (7 / 9) ** 2 / 3))


@pytest.mark.parametrize("sizes", [(2, 2), (5, 5, 5), (2, 7, 3, 4)])
def test_it_agrees_with_scipy_and_with_quadratic_forms(sizes):
    random = np.random.default_rng(len(sizes))
    groups = [0.48 + 0.01 * index + random.normal(0, 0.002, size) for index, size in enumerate(sizes)]
    result = analyse({str(index): values.tolist() for index, values in enumerate(groups)})
    assert (result.f, result.p) == pytest.approx(tuple(f_oneway(*groups)), rel=1e-8)
    # Henderson's method: equate y'Ay to its expectation, tr(AZZ')·σ²between + tr(A)·σ²within.
    y, z = np.concatenate(groups), np.repeat(np.eye(len(sizes)), sizes, axis=0)
    to_groups = z @ np.linalg.pinv(z)
    forms = [to_groups - 1 / len(y), np.eye(len(y)) - to_groups]
    variances = np.linalg.solve([[np.trace(a @ z @ z.T), np.trace(a)] for a in forms], [y @ a @ y for a in forms])
    assert [result.s_between**2, result.s_repeatability**2] == pytest.approx(variances, rel=1e-8)


def test_a_negative_variance_between_technicians_is_zero_and_says_so():
    result = analyse({"A": [1, 5], "B": [2, 4]})
    assert (result.s_between, result.between_was_negative) == (0, True)
    assert (result.s_reproducibility, result.dof_reproducibility) == (math.sqrt(5), 2)


def test_identical_repeats_have_no_f_test():
    result = analyse({"A": [0.1] * 3, "B": [0.3] * 3})
    assert (result.f, result.p, result.s_repeatability, result.dof_reproducibility) == (None, None, 0, 1)
    assert result.s_reproducibility == pytest.approx(math.sqrt(0.02))


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        ({"A": [1, 2]}, "at least 2 technicians"),
        ({"A": [1, 2], "B": [3]}, "B has 1"),
        ({"A": [1, 2], "B": [3, math.nan]}, "not a finite number"),
    ],
)
def test_what_cannot_be_analysed_is_refused(groups, words):
    with pytest.raises(UncertaintyError, match=words):
        analyse(groups)
