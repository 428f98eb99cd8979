from math import hypot, sqrt

import pytest

from instruments.thermometry import checks
from instruments.thermometry.curves import CallendarVanDusen, SteinhartHart, curve_from_dict
from instruments.thermometry.errors import ThermometryError

PT100 = CallendarVanDusen.nominal().with_range(80, 150)
CELL = {
    "correction_k": 0,
    "u_calibration_k": 0.0005,
    "well_depth_m": 0.27,
    "sensor_midpoint_m": 0.02,
    "depth_half_width_m": 0,
}


def test_the_uni_report_s_water_cell(example):
    case = example("media")["water_cell"]
    cell = checks.cell_temperature(
        correction_k=case["correction"],
        u_calibration_k=case["U"] / case["k"],
        well_depth_m=case["well_depth_m"],
        sensor_midpoint_m=case["sensor_midpoint_m"],
        depth_half_width_m=case["depth_half_width_m"],
    )
    assert (cell.t_c, cell.u_k) == pytest.approx((case["expected"]["t"], case["expected"]["u"]), abs=1e-12)


def test_other_cells_have_their_own_head_and_drift_counts():
    cell = checks.cell_temperature("Sn", **CELL | {"correction_k": -0.001, "drift_half_width_k": 0.0006})
    assert cell.t_c == pytest.approx(231.928 - 0.001 + 0.25 * 0.0022, abs=1e-10)
    assert cell.u_k == pytest.approx(hypot(0.0005, 0.0006 / sqrt(3)))
    with pytest.raises(ThermometryError, match="water cell"):
        checks.water_point_from_cell(PT100, 100, 0, cell)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"well_depth_m": 270}, "in metres"),
        ({"sensor_midpoint_m": 0.3}, "above the well"),
        ({"correction_k": 0.08}, "in kelvin"),
        ({"u_calibration_k": -1}, "zero or more"),
        ({"point": "Cu"}, "must be one of"),
    ],
)
def test_bad_cells_are_refused(change, words):
    with pytest.raises(ThermometryError, match=words):
        checks.cell_temperature(**CELL | change)


def test_a_reading_in_a_cold_cell_is_raised_to_the_water_point():
    r_ohm = 100.05 * (1 + 3.9083e-3 * 0.0098175 - 5.775e-7 * 0.0098175**2)
    found = checks.water_point_from_cell(PT100, r_ohm, 0.0002, checks.cell_temperature(**CELL))
    assert found.rtpw_ohm == pytest.approx(100.05 * 1.00003908294225, abs=1e-10)
    assert found.u_ohm == pytest.approx(hypot(0.0002, 0.0005 * 100.05 * 3.9083e-3), rel=1e-5)


def test_the_seam_of_the_its90_does_not_bias_a_cell_reading():
    curve = curve_from_dict({"kind": "its90", "rtpw": 25, "ranges": [{"subrange": 11, "a": 0}]})
    cell = checks.cell_temperature(**CELL | {"correction_k": 0.0001824999})
    assert checks.water_point_from_cell(curve, 25.001, 0, cell).rtpw_ohm == pytest.approx(25.001, abs=1e-10)


def test_a_reading_in_ice():
    found = checks.water_point_from_ice(PT100, 100.0, 0.001, 0.005)
    assert found.rtpw_ohm == pytest.approx(100.003908294225, abs=1e-10)
    assert found.u_ohm == pytest.approx(hypot(0.001, 0.005 * 0.39083), rel=1e-4)


def test_control_limits_lie_around_the_value_in_use():
    half_width_k = checks.default_half_width_k([(150, 0.012), (-40, 0.02), (30, 0.01)])
    limits = checks.control_limits(PT100, 100.0039, half_width_k)
    assert (limits.lower_ohm, limits.upper_ohm) == pytest.approx((99.9999917, 100.0078083), abs=1e-7)
    verdicts = [limits.in_control(r_ohm) for r_ohm in (99.9999, 100.0, limits.upper_ohm, 100.0079)]
    assert verdicts == [False, True, True, False]
    assert limits.deviation_k(100.0078083) == pytest.approx(0.01, abs=1e-6)
    with pytest.raises(ThermometryError, match="no table"):
        checks.default_half_width_k([])


def test_a_thermistor_that_rose_reads_low():
    curve = SteinhartHart(1.129148e-3, 2.34125e-4, 8.76741e-8)
    limits = checks.control_limits(curve, 32630, 0.01)
    assert limits.lower_ohm < 32630 < limits.upper_ohm
    assert limits.deviation_k(limits.upper_ohm) == pytest.approx(-0.01)
    assert checks.change_in_kelvin(curve, 10) < 0
    assert checks.water_point_from_ice(curve, 32650, 1, 0.005).u_ohm > 1
