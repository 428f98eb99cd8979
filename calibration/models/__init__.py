from calibration.models.jobs import Job, Point, Run
from calibration.models.methods import Method, MethodVersion
from calibration.models.readings import Reading, ReadingBatch
from calibration.models.results import Computation, MonteCarloRun
from calibration.models.scope import ScopeEntry

__all__ = [
    "Computation",
    "Job",
    "Method",
    "MethodVersion",
    "MonteCarloRun",
    "Point",
    "Reading",
    "ReadingBatch",
    "Run",
    "ScopeEntry",
]
