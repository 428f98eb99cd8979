from calibration.procedures.record import Record
from calibration.procedures.results import Results
from labsite.charts import Chart, Level, Series
from labsite.units import UNIT_SYMBOLS


def results_chart(record: Record, results: Results, decimal_mark: str = ".", width_px: int = 540) -> Chart:
    """Drawn from the reported values, so that it shows just what the table says."""
    quantity, unit = record.method.prints, UNIT_SYMBOLS[record.item.unit]
    reported = [point.reported for point in results.points]
    series = Series(
        "",
        [float(each.reference) for each in reported],
        [float(getattr(each, quantity)) for each in reported],
        [float(each.U) for each in reported],
    )
    return Chart(
        f"{quantity.capitalize()} and expanded uncertainty at each point",
        f"Reference temperature ({unit})",
        f"{quantity.capitalize()} ± U ({unit})",
        [series],
        [Level(0.0)],
        width_px=width_px,
        height_px=250,
        decimal_mark=decimal_mark,
    )
