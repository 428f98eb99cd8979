from decimal import Decimal

import pytest

from calibration.uncertainty.conformity import TOLERANCE_CLASSES, Limits, customer_limits, judge, rule_sentence
from calibration.uncertainty.errors import UncertaintyError
from calibration.uncertainty.rounding import Reported, report

LIMITS = customer_limits(-0.3, 0.3)


@pytest.mark.parametrize(
    ("name", "at_100", "wire_wound", "film"),
    [
        ("IEC 60751 AA", "0.27", (-50, 250), (0, 150)),
        ("IEC 60751 A", "0.35", (-100, 450), (-30, 300)),
        ("IEC 60751 B", "0.8", (-196, 600), (-50, 500)),
        ("IEC 60751 C", "1.6", (-196, 600), (-50, 600)),
        ("ASTM E1137 A", "0.3", (-200, 650), (-200, 650)),
        ("ASTM E1137 B", "0.67", (-200, 650), (-200, 650)),
    ],
)
def test_classes_and_their_ranges(name, at_100, wire_wound, film):
    for construction, (low, high) in (("wire-wound", wire_wound), ("film", film)):
        assert TOLERANCE_CLASSES[name].limits(100.0, construction) == Limits(-Decimal(at_100), Decimal(at_100))
        inside = [
            TOLERANCE_CLASSES[name].limits(t, construction) is not None for t in (low - 0.001, low, high, high + 0.001)
        ]
        assert inside == [False, True, True, False]


def test_a_class_widens_below_zero_too():
    assert TOLERANCE_CLASSES["IEC 60751 B"].limits("-100", "wire-wound").upper == Decimal("0.8")


def test_outside_the_range_there_is_no_verdict():
    decision = judge(Reported("0.00", "0.50"), TOLERANCE_CLASSES["IEC 60751 AA"].limits(200, "film"), "simple")
    assert (decision.verdict, decision.warnings) == (None, ())


@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize(
    ("error", "verdicts"),
    [
        ("0.20", ["pass", "pass", "pass"]),
        ("0.21", ["pass", "fail", "conditional-pass"]),
        ("0.30", ["pass", "fail", "conditional-pass"]),
        ("0.31", ["fail", "fail", "conditional-fail"]),
        ("0.40", ["fail", "fail", "conditional-fail"]),
        ("0.41", ["fail", "fail", "fail"]),
    ],
)
def test_each_rule_on_and_beside_its_limits(sign, error, verdicts):
    reported = Reported(sign + error, "0.10")
    assert [judge(reported, LIMITS, rule).verdict for rule in ("simple", "guard-band", "four-state")] == verdicts


def test_the_reported_value_is_judged():
    assert judge(report(0.304, 0.1), LIMITS, "simple").verdict == "pass"


def test_the_guard_band_scales():
    decision = judge(Reported("0.25", "0.10"), LIMITS, "guard-band", 0.5)
    assert (decision.verdict, decision.acceptance) == ("pass", customer_limits("-0.25", "0.25"))


@pytest.mark.parametrize(
    ("limits", "verdicts"),
    [
        ((-0.1, 0.5), ["fail", "fail", "pass", "fail"]),
        ((None, 0.5), ["pass", "pass", "pass", "fail"]),
        ((0, None), ["fail", "fail", "pass", "pass"]),
    ],
)
def test_asymmetric_and_one_sided_limits(limits, verdicts):
    errors = [Reported(error, "0.010") for error in ("-9.000", "-0.200", "0.200", "9.000")]
    assert [judge(error, customer_limits(*limits), "guard-band").verdict for error in errors] == verdicts


@pytest.mark.parametrize("limits", [(-0.3, 0.3), (-0.1, 0.5), (None, 0.3), (-0.3, None)])
def test_u_above_a_quarter_of_the_permissible_error_warns(limits):
    assert judge(Reported("0.000", "0.075"), customer_limits(*limits), "simple").warnings == ()
    (warning,) = judge(Reported("0.000", "0.076"), customer_limits(*limits), "simple").warnings
    assert "(0.076)" in warning
    assert "(0.3)" in warning


def test_a_guard_band_wider_than_the_tolerance_passes_nothing():
    decision = judge(Reported("0.00", "0.31"), LIMITS, "guard-band")
    assert (decision.verdict, decision.acceptance) == ("fail", None)
    assert "nothing can pass" in decision.warnings[-1]


def test_the_sentence_names_the_rule():
    assert rule_sentence("simple").startswith("Simple acceptance")
    assert "w = U" in rule_sentence("guard-band")
    assert "w = 1.5 U" in rule_sentence("four-state", "1.50")


@pytest.mark.parametrize(
    "call",
    [
        customer_limits,
        lambda: customer_limits(0.3, 0.3),
        lambda: customer_limits("nan", 1),
        lambda: TOLERANCE_CLASSES["IEC 60751 A"].limits(0, "foil"),
        lambda: TOLERANCE_CLASSES["IEC 60751 A"].limits(float("nan"), "film"),
        lambda: judge(Reported("0", "0.10"), LIMITS, "lenient"),
        lambda: judge(Reported("0", "0.10"), LIMITS, "guard-band", -1),
        lambda: judge(Reported("0", "-0.10"), LIMITS, "guard-band"),
    ],
)
def test_bad_specifications_are_refused(call):
    with pytest.raises(UncertaintyError):
        call()
