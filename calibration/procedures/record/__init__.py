"""The record: every input of one calculation, with where it came from.

Issued certificates carry records, so a field is never removed or given another meaning, and a new field has a default
that leaves the results of older records as they were.
"""

from calibration.procedures.record.base import Frozen, Origin, Term
from calibration.procedures.record.equipment import Meter, Reference
from calibration.procedures.record.item import Customer, Item, Specification, Tests
from calibration.procedures.record.job import Job, Point, Record, Series, digest_of
from calibration.procedures.record.media import Medium
from calibration.procedures.record.method import Method, ScopeEntry

__all__ = [
    "Customer",
    "Frozen",
    "Item",
    "Job",
    "Medium",
    "Meter",
    "Method",
    "Origin",
    "Point",
    "Record",
    "Reference",
    "ScopeEntry",
    "Series",
    "Specification",
    "Term",
    "Tests",
    "digest_of",
]
