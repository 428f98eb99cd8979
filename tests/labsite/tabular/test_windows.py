"""Windows suggested on constructed logs, whose plateaus are known."""

import numpy as np
import pytest

from labsite.tabular import decimate, suggest_windows

LEVELS = [0.0, 30.0, 60.0, 30.0]


def calibration_run(length, overshoot):
    """For each level: a ramp over a fifth of `length`, settling that is over by three fifths, then the plateau."""
    phase = np.arange(length) / length
    after = np.maximum(phase - 0.2, 0)
    ringing = overshoot * np.exp(-after / 0.04) * np.sin(after * 40)
    steps = zip([20.0, *LEVELS], LEVELS, strict=False)
    return np.concatenate([old + (new - old) * np.minimum(phase / 0.2, 1) + ringing for old, new in steps])


def noise(count, sigma=0.002):
    return np.random.default_rng(1).normal(0, sigma, count)


@pytest.mark.parametrize("length", [100, 1500, 50_000])
@pytest.mark.parametrize("overshoot", [0, 2])
@pytest.mark.parametrize("flaw", ["none", "noise", "quantised", "swing", "spikes"])
def test_each_plateau_gets_one_window(length, overshoot, flaw):
    values = calibration_run(length, overshoot)
    rows = np.arange(len(values))
    if flaw != "none":
        values += noise(len(values))
    if flaw == "quantised":
        values = np.round(values + 0.004, 2)
    if flaw == "swing":
        values += 0.01 * np.sin(rows / length * 120)
    if flaw == "spikes":
        values[length * 3 // 4 :: length] += 0.1
        values[::37] = np.nan
    windows = suggest_windows(values, rows * 2.0)
    assert [window.mean for window in windows] == pytest.approx(LEVELS, abs=0.01)
    for index, window in enumerate(windows):
        start, stop = window.start / length - index, window.stop / length - index
        assert (0.33 if overshoot else 0.19) <= start <= 0.7
        assert 0.9 <= stop <= 1.011


@pytest.mark.parametrize("count", [200, 20_000])
def test_a_ramp_has_no_window(count):
    ramp = np.linspace(20, 22, count)
    assert [suggest_windows(log) for log in (ramp, ramp + noise(count), np.round(ramp, 2))] == [[], [], []]


@pytest.mark.parametrize("values", [np.full(500, 20.0), 20 + noise(500), np.round(20.04 + noise(500, 0.01), 1)])
def test_a_steady_log_is_one_window(values):
    (window,) = suggest_windows(values)
    assert window.count >= 490
    assert window.mean == pytest.approx(values[window.start : window.stop].mean())


def test_steps_without_ramps_or_noise_are_separate_windows():
    assert [(w.start, w.stop) for w in suggest_windows(np.repeat(LEVELS, 20))] == [(i, i + 20) for i in (0, 20, 40, 60)]


def test_no_window_spans_a_gap():
    times = np.concatenate([np.arange(100), 5000 + np.arange(50)])
    assert [(w.start, w.stop) for w in suggest_windows(np.full(150, 20.0), times)] == [(0, 100), (100, 150)]
    assert [(w.start, w.stop) for w in suggest_windows(np.full(150, 20.0), times, min_seconds=60)] == [(0, 100)]


def test_a_tolerance_decides_what_is_stable():
    drifting = np.linspace(20, 20.01, 300)
    assert [window.count > 250 for window in suggest_windows(drifting, tolerance=0.1)] == [True]


@pytest.mark.parametrize("values", [[], [1.0, 1.0], [np.nan] * 50])
def test_too_little_gives_no_window(values):
    assert suggest_windows(values) == []


def test_decimation_keeps_the_ends_and_every_spike():
    values = noise(1_000_003)
    values[[123_456, 777_777, 5]] = 9, -9, np.nan
    rows = decimate(values, 1000)
    assert len(rows) <= 1000
    assert (np.diff(rows) > 0).all()
    assert {0, 123_456, 777_777, 1_000_002} <= set(rows.tolist())
    assert decimate([1, np.nan, 3]).tolist() == [0, 2]
