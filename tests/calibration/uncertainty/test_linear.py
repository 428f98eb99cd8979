import math

import pytest

from calibration.uncertainty.errors import FieldError
from calibration.uncertainty.linear import MAX_ROWS, calculate, read_model

A, B = {"name": "a", "u": 1}, {"name": "b", "u": 1}


def test_rows_may_come_from_a_form():
    rows = [
        {"name": " a ", "U": "0.6", "k": "2", "value": "10", "u": "", "dof": None},
        {"name": "b", "u": "0.2", "sensitivity": "-2", "value": 1, "source": "a certificate"},
        {"name": "c", "half_width": 5, "sensitivity": 0},
    ]
    result = calculate(rows)
    assert (result.budget.value, result.budget.u, result.coverage.expanded_u) == pytest.approx((8, 0.5, 1))
    assert result.monte_carlo is None


def test_a_normal_row_with_degrees_of_freedom_is_type_a_unless_it_says_otherwise():
    rows = [{**A, "dof": 4}, {**B, "dof": 4, "type_a": False}, {"name": "c", "half_width": 1, "dof": 50}]
    assert [item.type_a for item in read_model(rows).inputs] == [True, False, False]


@pytest.mark.parametrize(("given", "used"), [(None, 0.95), (0.99, 0.99)])
def test_the_interval_is_at_95_percent_unless_told(given, used):
    assert calculate([A], monte_carlo=True, probability=given, trials=10_000).monte_carlo.probability == used


@pytest.mark.parametrize(
    ("row", "field"),
    [
        ("b", "inputs"),
        ({"u": 1}, "name"),
        ({**B, "name": 7}, "name"),
        (A, "name"),
        ({"name": "b"}, "u"),
        *(({**B, "u": bad}, "u") for bad in (-1, "1,5", "NaN", math.inf, True, [1], 10**400)),
        ({**B, "half_width": 1}, "half_width"),
        ({"name": "b", "half_width": -1}, "half_width"),
        ({"name": "b", "half_width": 1, "distribution": "normal"}, "half_width"),
        ({"name": "b", "U": 1}, "k"),
        ({"name": "b", "U": 1, "k": 0}, "k"),
        ({**B, "k": 2}, "k"),
        ({**B, "distribution": "gaussian"}, "distribution"),
        ({**B, "distribution": {}}, "distribution"),
        ({**B, "dof": 0}, "dof"),
        ({**B, "value": "x"}, "value"),
        ({**B, "sensitivity": math.nan}, "sensitivity"),
        ({**B, "sensitivty": 2}, "sensitivty"),
        ({**B, "type_a": "no"}, "type_a"),
        ({**B, "unit": 1}, "unit"),
    ],
)
def test_a_bad_row_is_named_with_its_field(row, field):
    with pytest.raises(FieldError, match=f"^Row 2, {field}: ") as caught:
        calculate([A, row])
    assert (caught.value.row, caught.value.field) == (2, field)


@pytest.mark.parametrize("triple", ["ab1", ["a", "b"], ["a", "z", 0.5], [["a"], "b", 1], ["a", "b", 2], ["a", "a", 1]])
def test_a_bad_correlation_is_named(triple):
    with pytest.raises(FieldError, match=r"^Row 1, correlations: "):
        calculate([A, B], [triple])


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"rows": []}, "inputs"),
        ({"rows": A}, "inputs"),
        ({"rows": [A] * (MAX_ROWS + 1)}, "inputs"),
        ({"rows": [{**A, "u": 1e200, "sensitivity": 1e200}, B]}, "inputs"),
        ({"correlations": "none"}, "correlations"),
        ({"rows": [A, {**B, "dof": 4}], "correlations": [["a", "b", 0.5]]}, "correlations"),
        ({"coverage": "k=3"}, "coverage"),
        ({"probability": 95}, "probability"),
        ({"monte_carlo": True, "trials": 1}, "monte_carlo"),
    ],
)
def test_a_bad_request_names_its_field(change, field):
    with pytest.raises(FieldError) as caught:
        calculate(**{"rows": [A, B], **change})
    assert (caught.value.row, caught.value.field) == (None, field)
