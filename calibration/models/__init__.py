from calibration.models.jobs import Computation, Job, Point
from calibration.models.methods import Method, MethodVersion
from calibration.models.readings import Reading, ReadingBatch

__all__ = ["Computation", "Job", "Method", "MethodVersion", "Point", "Reading", "ReadingBatch"]
