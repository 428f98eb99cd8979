"""`evaluate(record)`: the one calculation behind a job's page, its approval and its certificate."""

import math

from calibration.procedures import digital
from calibration.procedures.conditions import check_job, room_conditions
from calibration.procedures.findings import Findings, NoResult
from calibration.procedures.readings import readings_origin
from calibration.procedures.record import Point, Record
from calibration.procedures.reference import ReferenceStep, reference_step
from calibration.procedures.results import BudgetRow, Conditions, PointResult, Reported, Results
from calibration.procedures.terms import Terms
from calibration.procedures.validity import equipment_faults, point_faults
from calibration.uncertainty.coverage import cover
from calibration.uncertainty.inputs import Summary
from calibration.uncertainty.propagation import Budget, Model, Row, propagate
from calibration.uncertainty.rounding import round_like, round_uncertainty
from labsite.units import degrees_per_kelvin, from_celsius


def evaluate(record: Record) -> Results:
    findings = Findings()
    room = room_conditions(record, findings)
    check_job(record, findings)
    measured = _measure_points(record, room, findings)
    points = []
    for point, reference, indication in measured:
        visits_k = [
            step.budget.value - read.mean for other, step, read in measured if other.nominal_c == point.nominal_c
        ]
        model, terms = digital.item_step(record, point, reference, indication, visits_k)
        points.append(_point_result(record, point, reference, indication.mean, model, terms))
    return Results(findings=findings.in_order(), points=tuple(points), conditions=room)


def _measure_points(record: Record, room: Conditions, findings: Findings) -> list[tuple[Point, ReferenceStep, Summary]]:
    """The points whose inputs are all there and valid. Each of the others leaves a blocking finding."""
    shared_faults = [fault.finding() for fault in equipment_faults(record)]
    measured = []
    for point in record.points:
        faults = shared_faults + [fault.finding(point.number) for fault in point_faults(record, point)]
        try:
            if not point.series:
                raise NoResult("readings_missing", "There are no readings yet.", readings_origin(record, point))
            if not faults:
                reference = reference_step(record, point, room, findings)
                measured.append((point, reference, digital.read_indication(record, point, findings)))
        except NoResult as fault:
            if fault.code != "ambient_missing":  # Said once, for the whole job.
                faults.append(fault.finding(point.number))
        for finding in faults:
            findings.add(finding)
    return measured


def _point_result(
    record: Record, point: Point, reference: ReferenceStep, indication_c: float, model: Model, terms: Terms
) -> PointResult:
    first = reference.terms
    budget = propagate(model, [*first.inputs, *terms.inputs], [*first.correlations, *terms.correlations])
    coverage = cover(budget, record.method.coverage)
    unit = record.item.unit
    scale = degrees_per_kelvin(unit)
    reported_u = round_uncertainty(coverage.expanded_u * scale, record.method.round_up)
    rows = [_budget_row(row, first if row.input.name in first.sources else terms) for row in budget.rows]
    return PointResult(
        number=point.number,
        nominal=point.nominal_c,
        references=reference.sensors,
        reference=reference.budget.value,
        u_reference=reference.budget.u,
        dof_reference=_finite_or_none(reference.budget.dof),
        indication=indication_c,
        correction=budget.value,
        error=-budget.value,
        u=budget.u,
        dof=_finite_or_none(budget.dof),
        k=coverage.k,
        probability=coverage.probability,
        distribution=coverage.distribution,
        U=coverage.expanded_u,
        reported=Reported(
            unit=unit,
            reference=round_like(from_celsius(reference.budget.value, unit), reported_u),
            indication=round_like(from_celsius(indication_c, unit), reported_u),
            correction=round_like(budget.value * scale, reported_u),
            error=round_like(-budget.value * scale, reported_u),
            U=reported_u,
            k=f"{coverage.k:.2f}",
        ),
        budget=tuple(rows),
        reference_budget=tuple(_budget_row(row, first) for row in reference.budget.rows),
        item_budget=_item_budget(reference.budget, rows[len(first.inputs) :]),
        excluded_terms=(*first.excluded, *terms.excluded),
        correlations=tuple((pair.a, pair.b, pair.r) for pair in budget.correlations),
    )


def _item_budget(reference: Budget, item_rows: list[BudgetRow]) -> tuple[BudgetRow, ...]:
    first_step = BudgetRow(
        name="reference temperature",
        distribution="normal",
        u=reference.u,
        unit="K",
        sensitivity=1.0,
        contribution=reference.u,
        share=0.0,
        dof=_finite_or_none(reference.dof),
        source="Step 1",
    )
    rows = [first_step, *item_rows]
    variance = math.fsum(row.contribution**2 for row in rows)
    return tuple(row.model_copy(update={"share": row.contribution**2 / variance}) for row in rows)


def _budget_row(row: Row, terms: Terms) -> BudgetRow:
    source, origin = terms.sources[row.input.name]
    return BudgetRow(
        name=row.input.name,
        distribution=row.input.distribution,
        u=row.input.u,
        unit=row.input.unit,
        sensitivity=row.sensitivity,
        contribution=row.contribution,
        share=row.share,
        dof=_finite_or_none(row.input.dof),
        source=source,
        origin=origin,
    )


def _finite_or_none(dof: float) -> float | None:
    return dof if math.isfinite(dof) else None
