"""The published budgets: EA-4/02, JCGM 101, DKD-R 5-1 and the CENAM-ema guide to liquid-in-glass thermometers."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from calibration.uncertainty.inputs import Input
from calibration.uncertainty.linear import calculate
from calibration.uncertainty.propagation import propagate
from calibration.uncertainty.rounding import Reported, report

EXAMPLES = Path(__file__).parents[3] / "labsite/examples"
BUDGETS, RESISTANCE, GLASS = (
    json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8")) for name in ("budgets", "resistance", "glass")
)


def to_its_digits(expected):
    return pytest.approx(expected, abs=0.5 * 10 ** Decimal(str(expected)).as_tuple().exponent)


def ten_digits(expected):
    return pytest.approx(expected, rel=2e-9)


@pytest.mark.parametrize("case", BUDGETS["cases"], ids=lambda case: case["name"])
def test_budget_cases(case):
    expected = dict(case["expected"])
    interval = expected.pop("monte_carlo_95_percent", None)
    result = calculate(case["inputs"], case.get("correlations"), case["coverage"], monte_carlo=bool(interval))
    if interval:
        run = result.monte_carlo
        assert [run.interval.low, run.interval.high] == [to_its_digits(end) for end in interval]
        assert run.agrees is expected.pop("first_order_confirmed")
        assert run.conclusive
    found = {"u": result.budget.u, "dof": result.budget.dof, "k": result.coverage.k}
    for name, value in expected.items():
        assert found[name] == (value if isinstance(value, int) else to_its_digits(value)), name


@pytest.mark.parametrize("case", BUDGETS["rounding"], ids=lambda case: case["value"])
def test_rounding_cases(case):
    assert report(float(case["value"]), float(case["U"])) == Reported(case["reported_value"], case["reported_U"])


@pytest.mark.parametrize("name", ["oil_bath", "dry_block"])
def test_dkd_reference_temperatures(name):
    assert calculate(RESISTANCE[name]["inputs"]).budget.u == ten_digits(RESISTANCE[name]["expected"]["u"])


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("EX-PRT-BRIDGE", "U_ohm"),
        ("EX-PRT-BLOCK", "U_ohm"),
        ("EX-DIGITAL-BLOCK", "U"),
        ("EX-TRANSMITTER", "U_mA"),
        ("curve_over_range", "U"),
    ],
)
def test_dkd_items(name, field):
    result = calculate(RESISTANCE[name]["inputs"], coverage="k=2")
    assert result.coverage.expanded_u == ten_digits(RESISTANCE[name]["expected"][field])


def test_dkd_curve_with_default_hysteresis():
    case = RESISTANCE["curve_over_range"]
    rows = [*case["inputs"], {"name": "hysteresis", "half_width": 0.002 * 400 / 2}]
    expected = case["expected"]["U_with_default_hysteresis_0_to_400"]
    assert calculate(rows, coverage="k=2").coverage.expanded_u == ten_digits(expected)


@pytest.mark.parametrize("column", GLASS["budgets"]["columns"], ids=lambda column: str(column["t"]))
def test_glass_guide_degrees_of_freedom(column):
    result = calculate([{**row, "u": u} for row, u in zip(GLASS["budgets"]["rows"], column["u_mK"], strict=True)])
    expected = column["expected"]
    assert result.budget.u == ten_digits(expected["u"])
    assert result.budget.untruncated_dof == ten_digits(expected["dof"])
    assert result.budget.dof == int(expected["dof"])
    assert result.coverage.k == ten_digits(expected["k"])
    assert result.coverage.expanded_u == ten_digits(expected["U"])


def test_glass_guide_stem_correction():
    stem = GLASS["stem"]
    inputs = [Input(name, "normal", stem[name][1], stem[name][0]) for name in ("bath", "column", "n")]
    inputs.append(Input("k", "normal", GLASS["u_expansion_coefficient"], GLASS["expansion_coefficient"]))
    budget = propagate(lambda x: x["k"] * x["n"] * (x["bath"] - x["column"]), inputs)
    assert budget.value == ten_digits(stem["expected"]["correction"])
    assert budget.u == ten_digits(stem["expected"]["u"])
