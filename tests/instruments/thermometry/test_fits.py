from decimal import Decimal
from math import sqrt

import numpy as np
import pytest
from scipy.optimize import brentq, curve_fit

from instruments.thermometry.curves import curve_from_dict
from instruments.thermometry.errors import OutOfRange, ThermometryError
from instruments.thermometry.fits import fit_correction, fit_curve, printed_correction, printed_curve, range_uncertainty

NOISE = np.array([1, -2, 1.5, 0.5, -1, 2, -1.5]) * 1e-3


def platinum(t, r0=100.02, a=3.91e-3, b=-5.8e-7, c=-4.183e-12):
    t = np.asarray(t, dtype=float)
    return r0 * (1 + a * t + b * t**2 + c * (t - 100) * t**3 * (t < 0))


def nickel(t, c=9.2004e-9):
    return [99.9 * (1 + 5.5e-3 * x + 6.7e-6 * x**2 + (c * (x - 100) * x**2 if x > 100 else 0)) for x in t]


def copper(t, b=-6.2032e-7, c=8.5154e-10):
    return [50.1 * (1 + 4.27e-3 * x + (b * x * (x + 6.7) + c * x**3 if x < 0 else 0)) for x in t]


def codes(fit):
    return [note.code for note in fit.notes]


def test_cvd_agrees_with_a_nonlinear_fit_in_values_covariance_and_residuals():
    t_c = np.array([-196, -80, -40, 0, 100, 400, 650])
    r_ohm = platinum(t_c, c=-3.9e-12) + NOISE
    units = np.array([100, 1e-3, 1e-7, 1e-12])
    values, covariance = curve_fit(lambda t, *p: platinum(t, *(p * units)), t_c, r_ohm, [1, 3.9, -5.8, -4])
    fit = fit_curve("cvd", t_c, r_ohm)
    assert (fit.names, fit.dof, fit.notes) == (("r0", "a", "b", "c"), 3, ())
    np.testing.assert_allclose([fit.curve.to_dict()[name] for name in fit.names], values * units, rtol=1e-7)
    np.testing.assert_allclose(fit.covariance, covariance * np.outer(units, units), rtol=1e-4)
    residuals_k = [brentq(lambda t, r=r: platinum(t, *(values * units)) - r, -210, 700) for r in r_ohm] - t_c
    np.testing.assert_allclose(fit.residuals_k, residuals_k, atol=1e-6)
    assert fit.residual_sd_k == pytest.approx(sqrt(np.sum(residuals_k**2) / 3), rel=1e-4)


@pytest.mark.parametrize(
    ("t_c", "nominal_c", "fitted", "notes"),
    [
        ([0, 100, 200, 400], None, 3, ["coefficient_held"]),
        ([-10, 0, 100, 200], None, 3, ["coefficient_held"]),
        ([-10.02, 0, 100, 200], [-10, 0, 100, 200], 3, ["coefficient_held"]),
        ([-80, 0, 100], None, 3, ["coefficient_held", "no_check"]),
        ([-80, 0.01, 100, -0.02], None, 3, ["coefficient_held", "no_check"]),
        ([-11, 0, 100, 200], None, 4, ["no_check"]),
    ],
)
def test_c_is_fitted_only_with_a_cold_point_and_four_temperatures(t_c, nominal_c, fitted, notes):
    fit = fit_curve("cvd", t_c, platinum(t_c), nominal_c=nominal_c)
    assert (len(fit.names), codes(fit)) == (fitted, notes)
    found = [fit.curve.r0_ohm, fit.curve.a, fit.curve.b, fit.curve.c]
    np.testing.assert_allclose(found, [100.02, 3.91e-3, -5.8e-7, -4.183e-12], rtol=1e-7)
    assert (fit.covariance is None) == (fit.residual_sd_k is None) == (len(t_c) == fitted)


@pytest.mark.parametrize(
    ("kind", "t_c", "model", "expected", "fitted"),
    [
        ("nickel", [-60, 0, 50, 100, 180], lambda t: nickel(t, 9e-9), [99.9, 5.5e-3, 6.7e-6, 9e-9], 4),
        ("nickel", [0, 50, 100, 105], nickel, [99.9, 5.5e-3, 6.7e-6, 9.2004e-9], 3),
        ("copper", [-180, -80, 0, 100, 200], lambda t: copper(t, -6e-7, 8e-10), [50.1, 4.27e-3, -6e-7, 8e-10], 4),
        ("copper", [-50, 0, 100, 150], copper, [50.1, 4.27e-3, -6.2032e-7, 8.5154e-10], 2),
    ],
)
def test_nickel_and_copper(kind, t_c, model, expected, fitted):
    fit = fit_curve(kind, t_c, model(t_c))
    np.testing.assert_allclose([fit.curve.r0_ohm, fit.curve.a, fit.curve.b, fit.curve.c], expected, rtol=1e-9)
    assert (len(fit.names), codes(fit)) == (fitted, [] if fitted == 4 else ["coefficient_held"])


def test_steinhart_hart(scales):
    case = scales["steinhart_hart"]
    fit = fit_curve("steinhart-hart", *zip(*case["points"], strict=True))
    assert {name: fit.curve.to_dict()[name] for name in "abc"} == pytest.approx(case["expected"], rel=1e-9, abs=0)
    assert (fit.curve.min_c, fit.curve.max_c) == (5, 45)
    assert codes(fit) == ["no_check"]


def test_its90_finds_a_published_certificate_s_coefficients(scales):
    certificate = scales["sprt_certificate"]
    for each in certificate["ranges"]:
        t_c, r_ohm = zip(*each["points"], strict=True)
        fit = fit_curve("its90", t_c, r_ohm, subrange=each["subrange"], rtpw_ohm=certificate["rtpw"])
        published = {key: value for key, value in each.items() if key != "points"}
        theirs = curve_from_dict({"kind": "its90", "rtpw": certificate["rtpw"], "ranges": [published]})
        between_ohm = np.linspace(certificate["rtpw"], r_ohm[-1], 50)
        ours_c = curve_from_dict(fit.curve.to_dict()).temperature(between_ohm)
        np.testing.assert_allclose(ours_c, theirs.temperature(between_ohm), rtol=0, atol=certificate["tolerance"])


def test_its90_by_comparison_recovers_the_misprinted_coefficient(scales):
    case = scales["misprinted_certificate"]
    r_ohm = [point["r"] for point in case["points"]]
    fit = fit_curve("its90", [30.267, 80.195, 149.96, 200.031], r_ohm, subrange=8, rtpw_ohm=case["rtpw"])
    assert fit.curve.to_dict()["ranges"][0]["a"] == pytest.approx(-1.85184e-2, abs=3 * sqrt(fit.covariance[0][0]))
    assert (fit.curve.min_c, fit.curve.max_c, fit.dof) == (0, 201, 2)
    assert np.abs(fit.residuals_k).max() < 0.0131


def test_its90_takes_a_nitrogen_point_only_with_the_extension():
    points = {"t_c": [-195.9, -38.8344], "r_ohm": [4.783, 21.527], "subrange": 4, "rtpw_ohm": 25.5}
    with pytest.raises(OutOfRange, match="Point 1"):
        fit_curve("its90", **points)
    assert fit_curve("its90", **points, extension_u_k=0.002).curve.extra_u_k(-195.8) == 0.002


def test_a_fitted_curve_converts_its_own_points_and_is_not_extrapolated():
    t_c = [0, 100, 200, 300, 400]
    r_ohm = platinum(t_c) + np.array([-1, 1, 0, -1, 1]) * 0.1
    fit = fit_curve("cvd", t_c, r_ohm)
    np.testing.assert_allclose(fit.curve.temperature(r_ohm) - t_c, fit.residuals_k, atol=1e-9)
    assert (fit.curve.min_c, fit.curve.max_c) == (-1, 401)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("kind", "t_c", "r_ohm", "options", "words"),
    [
        ("spline", [0], [100], {}, "'kind'"),
        ("cvd", [], [], {}, "at least one"),
        ("cvd", [0, 100], [100, 138.5], {}, "needs 3 .* has 2"),
        ("cvd", [0, 0.02, 100], [100, 100.01, 138.5], {}, "Too few"),
        ("cvd", [0, 100, 200], [100, 138.5], {}, "pairs"),
        ("cvd", [0, 100, np.nan], [100, 138.5, 175], {}, "number 3"),
        ("cvd", [0, 100, 200], [100, 0, 175], {}, "Point 2"),
        ("cvd", [0, 100, 2000], [100, 138.5, 175], {}, "Point 3"),
        ("cvd", [0, 100, 200], [100, 175, 138.5], {}, "not monotonic"),
        ("cvd", [0, 100, 200], [100, 138.5, 175], {"subrange": 8}, "ITS-90 fit only"),
        ("steinhart-hart", [5, 25, 45], [100, 100, 100], {}, "do not determine"),
        ("steinhart-hart", [5, 25, 45], [4000, 10000, 25000], {}, "too far|not monotonic"),
        ("its90", [100, 200], [139, 177], {"subrange": 8}, "'rtpw'"),
        ("its90", [100, 200], [139, 177], {"rtpw_ohm": 100}, "'subrange'"),
        ("its90", [0.01, 200], [100, 177], {"subrange": 8, "rtpw_ohm": 100}, "away from the water point"),
        ("its90", [100, 200], [1e300, 177], {"subrange": 8, "rtpw_ohm": 100}, "do not determine"),
        ("its90", [100, 200, 400, 660], [139, 177, 250, 337], {"subrange": 6, "rtpw_ohm": 100}, "above the alum"),
    ],
)
def test_bad_points_are_refused(kind, t_c, r_ohm, options, words):
    with pytest.raises(ThermometryError, match=words):
        fit_curve(kind, t_c, r_ohm, **options)


def test_the_correction_line_of_jcgm_100_h3(scales):
    case = scales["correction_line"]
    fit = fit_correction(case["t"], case["correction"], 1, origin_c=case["t0"])
    u = np.sqrt(np.diag(fit.covariance))
    assert [round(fit.coefficients[0], 4), round(u[0], 4)] == case["printed"]["intercept"]
    assert [round(fit.coefficients[1], 5), round(u[1], 5)] == case["printed"]["slope"]
    assert round(fit.covariance[0][1] / u[0] / u[1], 3) == case["printed"]["r"]
    at_30 = [float(fit.correction_k(30, extrapolate=True)), float(fit.u_k(30, extrapolate=True))]
    assert [round(value, 4) for value in at_30] == case["printed"]["at_30"]
    with pytest.raises(OutOfRange):
        fit.correction_k(30)


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_correction_polynomials_agree_with_numpy(degree):
    t_c = np.linspace(300, 420, 7)
    corrections_k = 0.1 + 2e-6 * t_c**2 + NOISE
    values, covariance = np.polyfit(t_c, corrections_k, degree, cov=True)
    fit = fit_correction(t_c, corrections_k, degree)
    np.testing.assert_allclose(fit.coefficients, values[::-1], rtol=1e-7)
    np.testing.assert_allclose(fit.covariance, covariance[::-1, ::-1], rtol=1e-5)
    np.testing.assert_allclose(fit.residuals_k, np.polyval(values, t_c) - corrections_k, atol=1e-10)
    printed = [float(text) for text in printed_correction(fit, Decimal("0.0020"))]
    assert np.abs(np.polyval(printed[::-1], t_c) - np.polyval(values, t_c)).max() <= 1e-5


@pytest.mark.parametrize(("degree", "words"), [(0, "1, 2 or 3"), (4, "1, 2 or 3"), (True, "1, 2 or 3"), (3, "Too few")])
def test_bad_degrees_are_refused(degree, words):
    with pytest.raises(ThermometryError, match=words):
        fit_correction([0, 50, 100], [0.1, 0.2, 0.1], degree)


def test_the_uncertainty_over_the_range_of_dkd_r_5_1(example):
    expected = example("resistance")["curve_over_range"]["expected"]
    assert 2 * range_uncertainty([0.02, 0.06], 0.025, 0.022).u_k == pytest.approx(expected["U"])
    with_hysteresis = range_uncertainty([0.06], 0.025, 0.022, hysteresis_half_width_k=0.4)
    assert 2 * with_hysteresis.u_k == pytest.approx(expected["U_with_default_hysteresis_0_to_400"])
    assert [term.name for term in range_uncertainty([0.06], 0.025, None).terms] == ["calibration", "curve type"]


@pytest.mark.parametrize(("reported", "limit_k"), [(Decimal("0.13"), 1e-3), (0.03, 1e-4), (Decimal("0.00010"), 1e-6)])
def test_printed_coefficients_give_back_the_curve(reported, limit_k):
    t_c = np.array([-196, -80, -40, 0, 100, 400, 650])
    curve = fit_curve("cvd", t_c, platinum(t_c) + NOISE).curve
    printed = printed_curve(curve, reported)
    assert len(printed["r0"]) < 13
    between_c = np.linspace(-195, 649, 1000)
    r_ohm = platinum(between_c, *(float(printed[name]) for name in ("r0", "a", "b", "c")))
    assert np.abs(curve.temperature(r_ohm) - between_c).max() <= limit_k


def test_printing_reaches_into_subranges():
    curve = curve_from_dict({"kind": "its90", "rtpw": 25.5, "ranges": [{"subrange": 10, "a": -2.123456789e-4}]})
    expected = {"kind": "its90", "rtpw": "25.500", "ranges": [{"subrange": 10, "a": "-2.1235e-04"}]}
    assert printed_curve(curve, 0.0012) == expected
