"""A study's plots, the same on its page and in its report."""

from collections.abc import Sequence
from dataclasses import dataclass

from instruments.studies.reduction import Summary
from instruments.studies.results import PositionResult, StudyResults, TemperatureStudied
from labsite.charts import AMBER, BLUE, GREY, RED, Chart, Level, Series
from labsite.units import UNIT_SYMBOLS


@dataclass(frozen=True)
class Section:
    studied: TemperatureStudied
    unit: str
    stability_chart: Chart | None
    gradient_chart: Chart | None


def sections(results: StudyResults, mark: str = ".", height_px: int = 280) -> list[Section]:
    found = []
    for studied in results.temperatures:
        log, result = studied.stability_log, studied.result
        unit = UNIT_SYMBOLS[log.unit] if log else ""
        stability = stability_chart(log.summary, unit, mark, height_px) if log else None
        gradients = gradient_chart(result.positions, result.stability, mark, height_px) if result else None
        found.append(Section(studied, unit, stability, gradients))
    return found


def stability_chart(summary: Summary, unit: str, mark: str = ".", height_px: int = 280, width_px: int = 720) -> Chart:
    limits = summary.stability
    return Chart(
        "The fixed thermometer's log",
        "Time (min)" if summary.is_timed else "Reading",
        f"Fixed thermometer ({unit})" if unit else "Fixed thermometer",
        [Series("Readings", summary.x, summary.y, style="line")],
        [Level(limits.upper, "Limits", AMBER), Level(limits.lower, colour=AMBER)] if limits else [],
        width_px=width_px,
        height_px=height_px,
        decimal_mark=mark,
    )


def gradient_chart(
    positions: Sequence[PositionResult], stability_k: float, mark: str = ".", height_px: int = 280
) -> Chart:
    is_block = positions[0].passes is None
    groups = [
        ("Well" if is_block else "Passes", "markers", BLUE, lambda each: each.in_zone and each.passes is not False),
        ("Fails", "squares", RED, lambda each: each.in_zone and each.passes is False),
        ("Outside the zone", "squares", GREY, lambda each: not each.in_zone),
    ]
    series = []
    for label, style, colour, belongs in groups:
        if chosen := {x: each.gradient * 1000 for x, each in enumerate(positions) if belongs(each)}:
            series.append(Series(label, list(chosen), list(chosen.values()), style=style, colour=colour))  # type: ignore[arg-type]
    levels, limit_mk = [Level(0, dashed=False)], stability_k * 1000 / 3
    if not is_block:
        levels += [Level(limit_mk, "A third of the stability", AMBER), Level(-limit_mk, colour=AMBER)]
    return Chart(
        "Difference from the reference position",
        "Well" if is_block else "Position",
        "Difference (mK)" if is_block else "Gradient (mK)",
        series,
        levels,
        x_names=[each.name for each in positions],
        height_px=height_px,
        decimal_mark=mark,
    )
