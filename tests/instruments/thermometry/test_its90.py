"""The ITS-90 against its table of fixed points, a published certificate, and its formulas written out again here."""

from math import log

import numpy as np
import pytest
from scipy.optimize import brentq

from instruments.thermometry.curves import FIXED_POINTS, SUBRANGES, curve_from_dict
from instruments.thermometry.errors import OutOfRange, ThermometryError
from instruments.thermometry.fits import fit_curve

W_AL = 3.3755
AB = {"a": -2.1e-4, "b": -1.3e-5}
COEFFICIENTS = {
    1: AB | {"c1": -3e-6, "c2": -1.2e-6, "c3": -2e-7, "c4": -1.5e-8, "c5": -5e-10},
    2: AB | {"c1": 2e-5, "c2": 3e-6, "c3": 2e-7},
    3: AB | {"c1": 3e-6},
    4: AB,
    5: AB,
    6: AB | {"c": 5e-6, "d": 4e-5, "w_al": W_AL},
    7: AB | {"c": 5e-6},
    8: AB,
    9: AB,
    10: {"a": -2.1e-4},
    11: {"a": -2.1e-4},
}
POINTS = {
    1: "e-H2 Ne O2 Ar Hg",
    2: "Ne O2 Ar Hg",
    3: "O2 Ar Hg",
    4: "Ar Hg",
    5: "Hg Ga",
    6: "Ga In Sn Zn Al Ag",
    7: "Sn Zn Al",
    8: "Sn Zn",
    9: "In Sn",
    10: "In",
    11: "Ga",
}


def delta_w(number, w):
    k, x, ln = COEFFICIENTS[number], w - 1, log(w)
    quadratic = k["a"] * x + k.get("b", 0) * x**2
    match number:
        case 1:
            return quadratic + k["c1"] * ln**3 + k["c2"] * ln**4 + k["c3"] * ln**5 + k["c4"] * ln**6 + k["c5"] * ln**7
        case 2:
            return quadratic + k["c1"] * ln + k["c2"] * ln**2 + k["c3"] * ln**3
        case 3:
            return quadratic + k["c1"] * ln**2
        case 4:
            return k["a"] * x + k["b"] * x * ln
        case 6:
            return quadratic + k["c"] * x**3 + (k["d"] * (w - W_AL) ** 2 if w > W_AL else 0)
        case 7:
            return quadratic + k["c"] * x**3
    return quadratic


def solved_w(number, wr):
    return brentq(lambda w: w - delta_w(number, w) - wr, wr / 2, wr * 2, xtol=1e-15)


def its90(*ranges, rtpw=25.5, **limits):
    ranges = [{"subrange": each, **COEFFICIENTS[each]} if isinstance(each, int) else each for each in ranges]
    return curve_from_dict({"kind": "its90", "rtpw": rtpw, "ranges": ranges, **limits})


def ideal(*numbers):
    return its90(*({"subrange": n, **dict.fromkeys(SUBRANGES[n].coefficients, 0)} for n in numbers), rtpw=1)


@pytest.fixture
def fixed(scales):
    return {point["name"]: point for point in scales["fixed_points"]}


@pytest.fixture
def sprt(scales):
    certificate = scales["sprt_certificate"]
    ranges = [{key: value for key, value in each.items() if key != "points"} for each in certificate["ranges"]]
    return its90(*ranges, rtpw=certificate["rtpw"])


def test_the_reference_function_gives_the_twelve_fixed_points_to_their_last_digit(fixed):
    curve = ideal(1, 6)
    assert list(FIXED_POINTS) == list(fixed)
    for name, point in fixed.items():
        assert curve.resistance(point["t"]) == pytest.approx(point["wr"], abs=5e-9)
        assert curve.temperature(point["wr"]) == pytest.approx(point["t"], abs=5e-9 / curve.slope(point["t"]))
        assert FIXED_POINTS[name].t_c == point["t"]
        assert FIXED_POINTS[name].head_k_per_m * 1000 == pytest.approx(point["head_mK_per_m"])


@pytest.mark.parametrize("number", range(1, 12))
def test_each_subrange_follows_its_own_deviation_function(number, fixed):
    curve = its90(number)
    for name in POINTS[number].split():
        assert curve.resistance(fixed[name]["t"]) / 25.5 == pytest.approx(solved_w(number, fixed[name]["wr"]), abs=6e-9)


def test_the_deviation_is_a_function_of_w_not_of_wr(scales):
    case = scales["deviation_is_in_w"]
    curve = its90({"subrange": 8, "a": case["a"], "b": case["b"]}, rtpw=case["rtpw"])
    assert curve.resistance(case["t"]) / case["rtpw"] == pytest.approx(case["expected"]["w"], abs=1e-9)
    assert 1 / curve.slope(case["t"]) == pytest.approx(case["expected"]["kelvin_per_ohm"], abs=1e-9)


def test_a_published_certificate_gives_back_its_points(scales, sprt):
    for each in scales["sprt_certificate"]["ranges"]:
        for t_c, r_ohm in each["points"]:
            assert sprt.temperature(r_ohm) == pytest.approx(t_c, abs=scales["sprt_certificate"]["tolerance"])
            assert sprt.subrange_used(r_ohm) == each["subrange"]


def test_the_glass_example_s_references_including_the_ice_point(example):
    glass = example("glass")
    coefficients = {key: glass["reference_curve"][key] for key in ("subrange", "a", "b")}
    curve = its90(coefficients, rtpw=100.4765).with_water_point(glass["EX-GLASS-PARTIAL"]["adopted_rtpw"])
    for point in glass["EX-GLASS-PARTIAL"]["points"]:
        t_c = curve.temperature(np.mean(point["reference_ohm"]))
        assert t_c == pytest.approx(point["expected"]["reference"], abs=1e-7)


@pytest.mark.parametrize("number", range(1, 12))
def test_round_trips_hold_across_the_seam_and_at_the_ice_point(number):
    curve = its90(number)
    t_c = np.concatenate([0.01 + np.linspace(-1e-5, 1e-5, 201), [0.01, 0.0, -0.01, 0.02]])
    np.testing.assert_allclose(curve.temperature(curve.resistance(t_c)), t_c, rtol=0, atol=1e-9)
    assert curve.temperature(25.5) == pytest.approx(0.01, abs=2e-6)


def test_temperature_never_falls_across_the_seam():
    t_c = ideal(4, 8).temperature(1 + np.linspace(-3e-8, 3e-8, 601))
    assert np.diff(t_c).min() > -1e-12


def test_the_ice_ratio_and_water_point_ignore_min_and_max():
    curve = its90({"subrange": 8, "a": -0.0186379, "b": 0}, rtpw=99.928, min=80, max=151)
    assert curve.water_point_ohm == 99.928
    assert curve.ice_ratio == pytest.approx(1 - (1 - 0.9999601) / 1.0186379, abs=1e-8)
    assert not curve.covers(0)


def test_the_narrower_subrange_is_picked_by_the_reading_in_any_order():
    for curve in (its90(4, 7, 9, 11), its90(11, 9, 7, 4)):
        used = [curve.subrange_used(float(curve.resistance(t_c))) for t_c in (-100, 0, 29.77, 29.78, 231.93, 232)]
        assert used == [4, 11, 11, 9, 9, 7]


def test_an_array_may_span_several_subranges(sprt, scales):
    points = np.array([point for each in scales["sprt_certificate"]["ranges"] for point in each["points"]])[::-1]
    np.testing.assert_allclose(sprt.temperature(points[:, 1]), points[:, 0], rtol=0, atol=2e-5)


def test_w_al_is_derived_where_it_is_not_given(fixed):
    w_al = solved_w(7, fixed["Al"]["wr"])
    derived = its90({"subrange": 6, **COEFFICIENTS[7], "d": 4e-5})
    stated = its90({"subrange": 6, **COEFFICIENTS[7], "d": 4e-5, "w_al": w_al})
    assert derived.resistance(961.78) == pytest.approx(float(stated.resistance(961.78)), abs=1e-10)
    assert derived.resistance(660) == pytest.approx(float(its90(7).resistance(660)), abs=1e-12)


def test_subrange_4_reaches_nitrogen_only_with_a_stated_uncertainty():
    with pytest.raises(OutOfRange):
        its90(4).resistance(-195.8)
    curve = its90({"subrange": 4, **AB, "extension_u_k": 0.002}, 8)
    assert curve.min_c == pytest.approx(77.3 - 273.15)
    assert curve.extra_u_k([-195.8, -189.36, -189.3442, 100]).tolist() == [0.002, 0.002, 0, 0]
    assert curve.subrange_used(float(curve.resistance(-195.8))) == 4
    assert not curve.covers(-195.87)


def test_a_subrange_that_is_defined_there_goes_before_the_extension():
    curve = its90({"subrange": 4, **AB, "extension_u_k": 0.002}, 3)
    assert curve.subrange_used(float(curve.resistance(-195))) == 3
    assert curve.extra_u_k(-195) == 0


def test_sprt_criteria(sprt):
    criteria = sprt.sprt_criteria()
    assert criteria.w_ga == pytest.approx(28.561074 / 25.544261, abs=1e-7)
    assert criteria.w_hg == pytest.approx(21.563901 / 25.544261, abs=1e-7)
    assert criteria.w_ag is None
    assert criteria.is_sprt
    assert its90(4).sprt_criteria().is_sprt
    assert its90(6).sprt_criteria().is_sprt
    assert not its90({"subrange": 8, "a": -0.0186, "b": 0}).sprt_criteria().is_sprt
    assert not its90({"subrange": 6, "a": -2e-4, "b": -2e-4, "c": 0, "d": 0}).sprt_criteria().is_sprt


@pytest.mark.parametrize(
    ("ranges", "words"),
    [
        ([], "at least one"),
        ([8, 8], "more than once"),
        ([{"subrange": 12, "a": 0}], "1 to 11"),
        ([{"subrange": True, "a": 0}], "1 to 11"),
        ([{"subrange": 10, "a": 0, "b": 0}], "Sub-range 10 has no 'b'"),
        ([{"subrange": 7, **AB}], "needs a value for 'c'"),
        ([{"subrange": 8, **AB, "extension_u_k": 0.002}], "no 'extension_u_k'"),
        ([{"subrange": 4, **AB, "extension_u_k": 0}], "'extension_u_k' must be greater"),
        ([{"subrange": 6, **COEFFICIENTS[6], "w_al": 33.755}], "'w_al' is 33.755"),
        ([{"subrange": 8, "a": 0, "b": 0.5}], "not monotonic"),
        ([{"subrange": 8, "a": 1e308, "b": -1e308}], "not monotonic"),
        ([{"subrange": 8, "a": -1.86379, "b": 0}], "Check their exponents"),
        ([{"subrange": 6, "a": 0, "b": 0.5, "c": 0, "d": 0}], "not monotonic.*sub-range 6"),
        (["8"], "must be an object"),
    ],
)
def test_bad_ranges_are_refused_by_name(ranges, words):
    with pytest.raises(ThermometryError, match=words):
        its90(*ranges)


@pytest.mark.parametrize("number", range(2, 12))
def test_a_fit_at_the_fixed_points_finds_the_thermometer_again(number, fixed):
    t_c = [fixed[name]["t"] for name in SUBRANGES[number].points]
    r_ohm = [25.5 * solved_w(number, fixed[name]["wr"]) for name in SUBRANGES[number].points]
    fit = fit_curve("its90", t_c, r_ohm, subrange=number, rtpw_ohm=25.5)
    assert (fit.curve.min_c, fit.curve.max_c) == (SUBRANGES[number].min_c, SUBRANGES[number].max_c)
    assert np.abs(fit.residuals_k).max() < 1e-8
    assert [note.code for note in fit.notes] == ["no_check"]
    r_between = its90(number).resistance(np.linspace(fit.curve.min_c, fit.curve.max_c, 50))
    # The tabulated Wr are rounded to 1e-8, which is worth 8 µK at the neon point.
    np.testing.assert_allclose(
        fit.curve.temperature(r_between), its90(number).temperature(r_between), atol=1e-5, rtol=0
    )


def test_a_fit_of_subrange_1_solves_for_seven_coefficients():
    t_c = [-259.3467, -256.115, -252.88, -248.5939, -218.7916, -189.3442, -38.8344]
    r_ohm = [25.5 * solved_w(1, wr) for wr in ideal(1).resistance(t_c)]
    (found,) = fit_curve("its90", t_c, r_ohm, subrange=1, rtpw_ohm=25.5).curve.to_dict()["ranges"]
    assert found == pytest.approx({"subrange": 1, **COEFFICIENTS[1]}, rel=1e-5, abs=0)
