from datetime import date, timedelta
from math import inf, sqrt

import pytest

from instruments.thermometry.checks import change_in_kelvin
from instruments.thermometry.curves import curve_from_dict
from instruments.thermometry.drift import HistoryEntry, estimate_drift, fit_drift
from instruments.thermometry.errors import ThermometryError


def day(number):
    return date(2020, 1, 1) + timedelta(number)


# By hand: the line falls 0.01 mΩ a day, and the residuals are −1, +2 and −1 mΩ, so s = √6 mΩ.
HISTORY = [HistoryEntry(day(n), r_ohm, 0.0005) for n, r_ohm in ((0, 100.0), (100, 100.002), (200, 99.998))]


@pytest.mark.parametrize("name", ["ref1", "ref2"])
def test_the_uni_report_s_rates_and_terms(example, name):
    digital = example("digital")
    reference, measured_on = digital["references"][name], date.fromisoformat(digital["measured_on"])
    entries = [HistoryEntry(date.fromisoformat(row["date"]), row["rtpw"], row["u"]) for row in reference["history"]]
    estimate = estimate_drift("history", entries, measured_on, measured_on)
    assert estimate.rate_ohm_per_day == pytest.approx(digital["drift_rate"][name]["expected"], rel=1e-8)
    assert (estimate.change_ohm, estimate.distribution, estimate.dof, estimate.entries) == (0, "rectangular", inf, 20)
    ranges = [{key: reference["certificate"][key] for key in ("subrange", "a", "b")}]
    curve = curve_from_dict({"kind": "its90", "rtpw": reference["adopted_rtpw"], "ranges": ranges})
    for point in digital["points"]:
        term_k = change_in_kelvin(curve, estimate.u_ohm, point["expected"][name]) / 2
        assert term_k == pytest.approx(point["expected"]["contributions"][f"{name} drift"], rel=1e-4)


def test_the_glass_guide_s_history_corrects_for_a_rise(example):
    case = example("glass")["reference_history"]
    entries = [HistoryEntry(date.fromisoformat(when), r_ohm, case["u"]) for when, r_ohm in case["rtpw"].items()]
    estimate = estimate_drift("correct", entries, entries[0].day, date.fromisoformat(case["measured_on"]))
    assert estimate.rate_ohm_per_day == pytest.approx(case["expected"]["rate"], abs=5e-12)
    assert estimate.days == case["expected"]["days"]
    assert estimate.change_ohm == pytest.approx(5.22289e-6 * 223, rel=1e-6)
    assert (estimate.u_ohm, estimate.distribution, estimate.dof) == (case["u"], "normal", 4)


def test_the_line_in_any_order():
    line = fit_drift(reversed(HISTORY))
    assert line == fit_drift(HISTORY)
    assert line.rate_ohm_per_day == pytest.approx(-1e-5)
    assert line.scatter_ohm == pytest.approx(sqrt(6) * 1e-3)
    assert line.u_rate_ohm_per_day == pytest.approx(sqrt(6) * 1e-3 / sqrt(20000))
    assert line.at(day(300)) == pytest.approx(99.998, abs=1e-10)


@pytest.mark.parametrize(
    ("rule", "measured", "change_ohm", "u_ohm"),
    [
        ("bound", 210, 0, sqrt(6) * 1e-3 / sqrt(3)),
        ("bound", 700, 0, 5e-3 / sqrt(3)),
        ("history", 210, 0, 2.1e-3 / sqrt(3)),
        ("correct", 210, -1e-4, 0.0005),
        ("correct", 700, -5e-3, 500 * sqrt(6) * 1e-3 / sqrt(20000)),
    ],
)
def test_each_rule_with_its_floor(rule, measured, change_ohm, u_ohm):
    later = HistoryEntry(day(measured + 1), 101, 0.0005)
    estimate = estimate_drift(rule, [*HISTORY, later], day(200), day(measured))
    assert (estimate.change_ohm, estimate.u_ohm, estimate.entries) == pytest.approx((change_ohm, u_ohm, 3))


def test_a_history_that_gives_no_line():
    assert estimate_drift("bound", HISTORY, day(0), day(199)) is None
    assert estimate_drift("bound", HISTORY[:1] * 3, day(0), day(199)) is None
    with pytest.raises(ThermometryError, match="at least 3"):
        fit_drift(HISTORY[:2])


def test_bad_input_is_refused():
    with pytest.raises(ThermometryError, match="rule"):
        estimate_drift("stated", HISTORY, day(0), day(300))
    with pytest.raises(ThermometryError, match="after the measurement"):
        estimate_drift("bound", HISTORY, day(301), day(300))
    with pytest.raises(ThermometryError, match="2020-01-01"):
        HistoryEntry(day(0), float("nan"), 0.001)
