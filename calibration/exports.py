"""A job's results and budgets as rows for CSV and Excel."""

from decimal import Decimal
from typing import Any

from calibration.procedures.record import Record
from calibration.procedures.results import Results
from calibration.tables import STAGES, result_tables


def result_rows(record: Record, results: Results) -> list[list[Any]]:
    """The reported values, then the unrounded ones in kelvin."""
    tables = result_tables(record, results)
    labels = (
        [f"{column.label} ({column.unit})" if column.unit else column.label for column in tables[0].columns]
        if tables
        else []
    )
    unrounded = ["Unrounded reference (°C)", "Unrounded correction (K)", "Unrounded U (K)", "Degrees of freedom"]
    rows: list[list[Any]] = [["Serial number", "Point", "Channel", "Stage", *labels, *unrounded]]
    for point, cells in (row for table in tables for row in table.rows):
        reported = [Decimal(text) if text and column.is_number else text for column, text, _ in cells]
        identity = [record.item.serial, point.number, point.item_channel, STAGES[point.stage]]
        rows.append([*identity, *reported, point.reference, point.correction, point.U, point.dof])
    return rows


def budget_rows(results: Results) -> list[list[Any]]:
    rows: list[list[Any]] = [
        [
            *("Point", "Channel", "Step", "Term", "Distribution", "Standard uncertainty", "Unit", "Sensitivity"),
            *("Contribution (K)", "Degrees of freedom", "Share", "Source"),
        ]
    ]
    for point in results.points:
        first_step = {row.name for row in point.reference_budget}
        for row in point.budget:
            term = [
                row.name,
                row.distribution,
                row.u,
                row.unit,
                row.sensitivity,
                row.contribution,
                row.dof,
                row.share,
                row.source,
            ]
            rows.append([point.number, point.item_channel, 1 if row.name in first_step else 2, *term])
        for excluded in point.excluded_terms:
            step = 1 if excluded.step == "reference" else 2
            rows.append(
                [point.number, point.item_channel, step, excluded.name, excluded.status, *[None] * 6, excluded.reason]
            )
    return rows
