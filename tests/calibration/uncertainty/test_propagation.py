import gc
import math
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from GTC import context

from calibration.uncertainty import propagation
from calibration.uncertainty.errors import UncertaintyError
from calibration.uncertainty.inputs import Correlation, Input
from calibration.uncertainty.propagation import propagate


def normal(name, u=1.0, **same):
    return Input(name, "normal", u, **same)


def total(x):
    return sum(x.values())


def test_rows_follow_the_inputs_with_signed_sensitivities():
    budget = propagate(lambda x: x["a"] / x["b"], [normal("b", 0.2, value=2), normal("a", 0.8, value=6)])
    assert (budget.value, budget.u, budget.dof) == pytest.approx((3, 0.5, math.inf))
    assert [row.input.name for row in budget.rows] == ["b", "a"]
    assert [row.sensitivity for row in budget.rows] == pytest.approx([-1.5, 0.5])
    assert [row.contribution for row in budget.rows] == pytest.approx([0.3, 0.4])
    assert [row.share for row in budget.rows] == pytest.approx([0.36, 0.64])


def test_one_meter_is_not_halved_by_averaging_two_references():
    budget = propagate(lambda x: ((20 + x["meter"]) + (21 + x["meter"])) / 2, [normal("meter", dof=4)])
    assert (budget.u, budget.dof) == (1, 4)


def test_an_exact_input_keeps_its_row_and_sensitivity():
    budget = propagate(lambda x: x["a"] * x["b"], [normal("a", 0, value=2, dof=1), normal("b", value=7, dof=9)])
    assert [(row.sensitivity, row.contribution, row.share) for row in budget.rows] == [(7, 0, 0), (2, 2, 1)]
    assert (budget.u, budget.dof) == (2, 9)


@pytest.mark.parametrize(("model", "u"), [(total, 0), (lambda x: 0.0, 1), (lambda x: x["a"] - x["a"], 1)])
def test_a_budget_without_uncertainty_has_no_nan(model, u):
    budget = propagate(model, [normal("a", u, dof=3)])
    assert (budget.u, budget.dof, budget.rows[0].share) == (0, math.inf, 0)


def test_an_input_that_cancels_is_not_mistaken_for_a_lost_one():
    inputs = [normal("t", 0.01, value=180.079), normal("meter", 0.0003)]
    assert propagate(lambda x: (x["t"] + x["meter"]) - (180 + x["meter"]), inputs).u == 0.01


def test_a_flat_point_of_the_model_has_zero_sensitivity():
    assert propagate(lambda x: x["a"] ** 2, [normal("a")]).u == 0


def test_truncation_survives_float_noise():
    for count in range(1, 8):
        for dof in (1, 3, 4, 49, 93):
            inputs = [normal(str(i), 0.013, dof=dof) for i in range(count)]
            assert propagate(lambda x: 0.7 * total(x), inputs).dof == count * dof
    assert propagate(total, [normal("a", dof=3.999)]).dof == 3


def test_an_ensemble_counts_once_among_other_inputs():
    # The pair has variance 3 with ν = 4, so ν = 4² / (3²/4 + 1²/10).
    inputs = [normal("a", dof=4), normal("c", dof=10), normal("b", dof=4)]
    budget = propagate(total, inputs, [Correlation("b", "a", 0.5)])
    assert (budget.u, budget.untruncated_dof, budget.dof) == pytest.approx((2, 16 / 2.35, 6))


def test_chains_join_and_separate_ensembles_stay_apart():
    inputs = [normal(name, dof=4) for name in "abcdef"]
    pairs = [Correlation(a, b, 0.5) for a, b in ("ab", "cd", "ef", "bc")]
    budget = propagate(total, inputs, pairs)
    assert (budget.u**2, budget.untruncated_dof) == pytest.approx((10, 100 / (49 / 4 + 9 / 4)))


def test_correlated_type_b_inputs_beside_a_type_a_one():
    budget = propagate(total, [normal("a"), normal("b"), normal("c", dof=2)], [Correlation("a", "b", 1)])
    assert (budget.u**2, budget.dof) == pytest.approx((5, 50))


def test_fully_correlated_terms_can_cancel():
    pairs = [Correlation(a, b, 1) for a, b in ("ab", "bc", "ac")]
    for i in range(1, 40):
        inputs = [normal("a", i / 10), normal("b", 0.7), normal("c", i / 10 + 0.7)]
        assert propagate(lambda x: x["a"] + x["b"] - x["c"], inputs, pairs).u == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("u", "r"), [(0, 0.5), (1, 0)])
def test_a_pair_without_covariance_need_not_share_degrees_of_freedom(u, r):
    budget = propagate(total, [normal("a", dof=4), normal("b", u)], [Correlation("a", "b", r)])
    assert budget.u**2 == pytest.approx(1 + u)


@pytest.mark.parametrize(
    ("inputs", "pairs", "reason"),
    [
        ([], [], "at least one input"),
        ([normal("a"), normal("a")], [], "Two inputs are named 'a'"),
        ([normal("a")], [("a", "z", 0.5)], "'z', which is not an input"),
        ([normal("a"), normal("b")], [("a", "b", 0.5), ("b", "a", 0.4)], "given twice"),
        ([normal(name) for name in "abc"], [("a", "b", 0.9), ("b", "c", 0.9)], "positive semi-definite"),
        ([normal("a", dof=4), normal("b", dof=5)], [("a", "b", 0.5)], "4 and 5"),
        ([normal("a", dof=4), normal("b")], [("a", "b", 0.5)], "4 and infinite"),
        ([normal("a", 1e200), normal("b")], [], "'a' is too large"),
        ([normal("a", 1e154), normal("b", 1e154)], [], "too large"),
    ],
)
def test_contradictory_inputs_are_refused_with_a_reason(inputs, pairs, reason):
    with pytest.raises(UncertaintyError, match=reason):
        propagate(total, inputs, [Correlation(*pair) for pair in pairs])


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (lambda x: x["z"], "'z', which is not an input"),
        (lambda x: 1 / x["a"], "cannot be evaluated"),
        (lambda x: (x["a"] - 1) ** 0.5, "finite real number"),
        (lambda x: x["a"] + math.nan, "finite real number"),
        (lambda x: math.nan, "finite real number"),
        (lambda x: abs(x["a"] + 5), "'a' but loses its uncertainty"),
    ],
)
def test_a_broken_model_is_refused(model, reason):
    with pytest.raises(UncertaintyError, match=reason):
        propagate(model, [normal("a")])


def test_nothing_stays_behind_in_gtc():
    def registered():
        return len(context._context._registered_leaf_nodes) + len(context._context._registered_intermediate_nodes)

    gc.collect()
    before = registered()
    inputs = [normal("a", dof=4), normal("b", dof=4), normal("c", 0)]
    kept = [propagate(total, inputs, [Correlation("a", "b", 0.5)]) for _ in range(100)]
    assert kept
    assert registered() == before


def test_threads_never_share_an_identifier(monkeypatch):
    issued = []

    def slow_identifier(self):
        """GTC's own steps, with a thread switch forced between them."""
        self._elementary_id_counter += 1
        time.sleep(0.001)
        issued.append(self._elementary_id_counter)
        return self._id, self._elementary_id_counter

    def run():
        issued.clear()
        with ThreadPoolExecutor(4) as pool:
            return list(pool.map(lambda _: propagate(total, [normal(name) for name in "abcd"]).u, range(16)))

    monkeypatch.setattr(context.Context, "_next_elementary_id", slow_identifier)
    with monkeypatch.context() as unlocked:
        unlocked.setattr(propagation, "_GTC_COUNTER", nullcontext())
        run()
        assert len(set(issued)) < len(issued), "the race should show without the lock"
    assert run() == [2] * 16
    assert len(set(issued)) == len(issued)
