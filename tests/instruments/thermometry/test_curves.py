"""Industrial curves against their standards' tables, and what must hold for every curve."""

import json
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instruments.thermometry.curves import CURVE_KINDS, SUBRANGES, CallendarVanDusen, Copper, Nickel, curve_from_dict
from instruments.thermometry.errors import OutOfRange, ThermometryError

PT100 = {"kind": "cvd", "r0": 100, "a": 3.9083e-3, "b": -5.775e-7, "c": -4.183e-12}
THERMISTOR = {"kind": "steinhart-hart", "a": 1.129148e-3, "b": 2.34125e-4, "c": 8.76741e-8}
TYPICAL = {"a": -2e-4, "b": -1e-5, "c": 5e-6, "d": 4e-5, "c1": -1e-7, "c2": 2e-8, "c3": 1e-9, "c4": 1e-10, "c5": 1e-11}


def its90(number, **more):
    coefficients = {name: TYPICAL[name] for name in SUBRANGES[number].coefficients}
    return {"kind": "its90", "rtpw": 25.5, "ranges": [{"subrange": number, **coefficients, **more}]}


CURVES = {f"its90-{number}": its90(number) for number in SUBRANGES} | {
    "its90-extended": its90(4, extension_u_k=0.002),
    "its90-industrial": its90(8, a=-0.0186) | {"min": 80, "max": 151},
    "its90-two": its90(4) | {"ranges": its90(4)["ranges"] + its90(7)["ranges"]},
    "cvd": PT100,
    "nickel": Nickel.nominal().to_dict(),
    "copper": Copper.nominal(50).to_dict(),
    "thermistor": THERMISTOR,
    "thermistor-negative-c": {"kind": "steinhart-hart", "a": -3e-4, "b": 4.6e-4, "c": -7.5e-7, "min": 5, "max": 45},
    "thermistor-negative-b": {"kind": "steinhart-hart", "a": 2.7e-3, "b": -2e-5, "c": 1.07e-6, "min": 5, "max": 45},
}
every_curve = pytest.mark.parametrize("curve", [curve_from_dict(data) for data in CURVES.values()], ids=list(CURVES))


def test_iec_60751(scales):
    for row in scales["iec60751"]:
        curve = curve_from_dict(PT100 | {"r0": row["r0"]})
        assert curve == CallendarVanDusen.nominal(row["r0"])
        assert curve.resistance(row["t"]) == pytest.approx(row["r"], abs=1e-7)
        assert curve.temperature(row["r"]) == pytest.approx(row["t"], abs=1e-7)


@pytest.mark.parametrize(("shape", "name"), [(Nickel, "nickel_6170"), (Copper, "copper_4280")])
def test_nickel_and_copper_give_their_tables_to_the_last_digit(scales, shape, name):
    curve = curve_from_dict({"kind": shape.kind, "r0": 100, **{key: scales[name][key] for key in "abc"}})
    assert curve == shape.nominal()
    for t_c, r_ohm in scales[name]["points"]:
        assert curve.resistance(t_c) == pytest.approx(r_ohm, abs=0.005)


def test_steinhart_hart(scales):
    curve = curve_from_dict({"kind": "steinhart-hart", **scales["steinhart_hart"]["expected"]})
    for t_c, r_ohm in scales["steinhart_hart"]["points"]:
        assert curve.temperature(r_ohm) == pytest.approx(t_c, abs=1e-7)
        assert curve.resistance(t_c) == pytest.approx(r_ohm, rel=1e-8)


@every_curve
@settings(max_examples=20, deadline=None)
@given(fraction=st.floats(0, 1), rtpw_ohm=st.floats(0.2, 1e5))
def test_round_trips_hold_to_2_microkelvin(curve, fraction, rtpw_ohm):
    curve = curve.with_water_point(rtpw_ohm)
    t_c = curve.min_c + fraction * (curve.max_c - curve.min_c)
    assert curve.temperature(curve.resistance(t_c)) == pytest.approx(t_c, abs=2e-6)


@every_curve
def test_round_trips_hold_over_the_whole_range_and_its_allowance(curve):
    t_c = np.linspace(curve.min_c - 0.01, curve.max_c + 0.01, 20001)
    back_c = curve.temperature(curve.resistance(t_c))
    assert np.abs(back_c - t_c).max() < 2e-6
    assert curve.covers(back_c)


@every_curve
@settings(max_examples=20, deadline=None)
@given(fraction=st.floats(0, 1))
def test_slopes_match_finite_differences(curve, fraction):
    t_c = curve.min_c + fraction * (curve.max_c - curve.min_c)
    if min(abs(t_c), abs(t_c - 0.01), abs(t_c - 100)) < 0.002:  # the formulas change here
        t_c -= 0.005
    below_ohm, above_ohm = curve.resistance([t_c - 0.001, t_c + 0.001])
    assert curve.slope(t_c) == pytest.approx((above_ohm - below_ohm) / 0.002, rel=1e-6)


@every_curve
def test_a_new_water_point_keeps_w(curve):
    moved = curve.with_water_point(curve.water_point_ohm * 1.01)
    t_c = np.linspace(curve.min_c, curve.max_c, 7)
    np.testing.assert_allclose(moved.resistance(t_c), curve.resistance(t_c) * 1.01, rtol=1e-12)
    assert moved.ice_ratio == pytest.approx(curve.ice_ratio, abs=1e-12)
    assert curve_from_dict(json.loads(json.dumps(moved.to_dict()))) == moved


@every_curve
def test_values_beyond_the_allowance_are_refused_with_their_index(curve):
    for end_c, beyond_k in ((curve.min_c, -0.0102), (curve.max_c, 0.0102)):
        end_ohm = float(curve.resistance(end_c))
        assert not curve.covers(end_c + beyond_k)
        for method, values in (
            (curve.resistance, [end_c, end_c + beyond_k, np.nan]),
            (curve.slope, [end_c, np.inf]),
            (curve.extra_u_k, [end_c, np.nan]),
            (curve.temperature, [end_ohm, end_ohm + beyond_k * curve.slope(end_c)]),
            (curve.temperature, [end_ohm, np.nan]),
            (curve.temperature, [end_ohm, 0, -1]),
        ):
            with pytest.raises(OutOfRange) as caught:
                method(values)
            assert caught.value.index == 1


@every_curve
def test_shapes_are_kept_and_inputs_left_alone(curve):
    r_ohm = curve.resistance(np.full((2, 3), curve.max_c))
    before = r_ohm.copy()
    assert curve.temperature(r_ohm).shape == curve.extra_u_k(np.full((2, 3), curve.max_c)).shape == (2, 3)
    assert np.array_equal(r_ohm, before)
    assert curve.temperature([]).shape == (0,)
    assert float(curve.temperature(Decimal(r_ohm[0, 0]))) == pytest.approx(curve.max_c, abs=2e-6)


def test_a_refusal_gives_the_numbers():
    with pytest.raises(OutOfRange, match=r"150 Ω is outside .* 0 °C to 100 °C \(100 Ω to 138.5055 Ω\)"):
        curve_from_dict(PT100 | {"min": 0, "max": 100}).temperature(150)


def test_the_water_point_of_a_narrowed_industrial_curve():
    curve = curve_from_dict(PT100 | {"min": 80})
    assert curve.water_point_ohm == pytest.approx(100.003908294225, abs=1e-11)
    assert curve.ice_ratio == pytest.approx(100 / 100.003908294225, abs=1e-13)


@pytest.mark.parametrize("values", ["warm", [100, True], [[100], [100, 101]], [1j], {"r": 100}, [10**400], None])
def test_what_is_not_numbers_is_refused(values):
    with pytest.raises(ThermometryError):
        curve_from_dict(PT100).temperature(values)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([], "must be an object"),
        ({"kind": "thermocouple"}, "'kind' must be one of"),
        ({"kind": []}, "'kind' must be one of"),
        ({"kind": "its90", "rtpw": 25}, "'ranges'"),
        (its90(8) | {"rtpw": 0}, "'rtpw' must be greater"),
        (its90(8) | {"min": -40}, "'min' is -40 °C, but it can only narrow"),
        (PT100 | {"d": 0}, "no 'd'"),
        (PT100 | {"c": None}, "needs a value for 'c'"),
        (PT100 | {"a": True}, "'a' must be a number"),
        (PT100 | {"a": "0.0039"}, "'a' must be a number"),
        (PT100 | {"b": float("nan")}, "'b' must be a finite"),
        (PT100 | {"r0": 10**400}, "'r0' must be a finite"),
        (PT100 | {"r0": 1e308}, "finite resistance"),
        (PT100 | {"r0": -100}, "'r0' must be greater"),
        (PT100 | {"b": -5.775e-6}, "not monotonic"),
        (PT100 | {"a": 3.9083e-2}, "times that of the nominal"),
        (PT100 | {"a": 7e-3}, "positive"),
        (PT100 | {"min": 100, "max": 50}, "must be below 'max'"),
        (PT100 | {"max": 900}, "'max' is 900"),
        (THERMISTOR | {"b": -2e-4, "c": -1e-7}, "not monotonic"),
        (THERMISTOR | {"b": 0, "c": 0}, "not monotonic"),
        (THERMISTOR | {"b": 2.34125}, "β of 0.427 K"),
        (THERMISTOR | {"c": -1e-5}, "not monotonic"),
    ],
)
def test_bad_curves_are_refused_by_name(data, words):
    with pytest.raises(ThermometryError, match=words):
        curve_from_dict(data)


@pytest.mark.filterwarnings("error")
@settings(max_examples=100, deadline=None)
@given(data=st.data())
def test_any_coefficient_gives_a_sound_curve_or_a_refusal(data):
    raw = json.loads(json.dumps(data.draw(st.sampled_from(list(CURVES.values())))))
    holder = raw["ranges"][0] if raw["kind"] == "its90" else raw
    key = data.draw(st.sampled_from(sorted(set(holder) - {"kind", "subrange", "r0"})))
    holder[key] = data.draw(st.floats() | st.floats(-1000, 1000).map(lambda factor: holder[key] * factor))
    try:
        curve = curve_from_dict(raw)
    except ThermometryError:
        return
    t_c = np.linspace(curve.min_c, curve.max_c, 50)
    np.testing.assert_allclose(curve.temperature(curve.resistance(t_c)), t_c, rtol=0, atol=2e-6)


def test_the_table_of_kinds_names_each_curve_s_keys():
    for data in CURVES.values():
        assert set(CURVE_KINDS[data["kind"]].coefficients) == set(data) - {"kind", "ranges", "min", "max"}
