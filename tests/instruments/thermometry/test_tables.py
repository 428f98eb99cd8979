import pytest

from instruments.thermometry.curves import curve_from_dict
from instruments.thermometry.errors import ThermometryError
from instruments.thermometry.tables import check_table, interpolate, larger_around

XS, YS = [200, 0, 100], [0.02, 0.03, 0.01]


@pytest.mark.parametrize(("x", "y"), [(-50, 0.03), (0, 0.03), (25, 0.025), (100, 0.01), (150, 0.015), (900, 0.02)])
def test_interpolate(x, y):
    assert interpolate(XS, YS, x) == pytest.approx(y)


@pytest.mark.parametrize(("x", "y"), [(-50, 0.03), (99.9, 0.03), (100, 0.01), (100.1, 0.02), (900, 0.02)])
def test_larger_around(x, y):
    assert larger_around(XS, YS, x) == y


def test_a_point_listed_twice_does_not_depend_on_the_order():
    for ys in ([1, 0, 3], [3, 0, 1]):
        assert interpolate([0, 100, 0], ys, 50) == 1
        assert larger_around([0, 100, 0], ys, 50) == 3


@pytest.mark.parametrize("look_up", [interpolate, larger_around])
@pytest.mark.parametrize("arguments", [([], [], 0), ([1, 2], [1], 0), ([1], [None], 0), ([1], [1], float("nan"))])
def test_bad_tables_are_refused(look_up, arguments):
    with pytest.raises(ThermometryError):
        look_up(*arguments)


def checked(case, rows=None, **limits):
    ranges = [{key: case[key] for key in ("subrange", "a", "b")}]
    curve = curve_from_dict({"kind": "its90", "rtpw": case["rtpw"], "ranges": ranges, **limits})
    return check_table(curve, rows or [(point["t"], point["r"], point["U"]) for point in case["points"]])


def test_the_misprinted_certificate_is_caught(scales):
    case = scales["misprinted_certificate"]
    rows = checked(case)
    assert [row.residual_k for row in rows] == pytest.approx([point["residual"] for point in case["points"]], abs=1e-8)
    assert all(row.flagged for row in rows)
    mended = case | {"a": -1.85184e-2}
    assert [row.flagged for row in checked(mended)] == [False, True, False, False]
    mended["points"] = [point | {"t": 80.195} if point["t"] == 60.195 else point for point in case["points"]]
    assert not any(row.flagged for row in checked(mended))
    assert not any(row.flagged for row in checked(mended, min=90, max=100))


def test_a_row_out_of_reach_is_flagged_not_raised(scales):
    nan = float("nan")
    rows = checked(scales["misprinted_certificate"], [(30, 1116.862, 0.01), (30, nan, 0.01), (nan, 111, 0.01)])
    assert [(row.residual_k, row.flagged) for row in rows] == [(None, True)] * 3


def test_a_row_beyond_max_is_checked_though_the_formula_turns_back_further_on():
    curve = curve_from_dict({"kind": "cvd", "r0": 100, "a": 4e-3, "b": -5e-6, "c": 0, "min": 0, "max": 50})
    (row,) = check_table(curve, [(100, 135, 0.01)])
    assert row.residual_k == pytest.approx(0, abs=1e-9)
    assert not row.flagged
