"""Collects the rules that a record breaks."""

from calibration.procedures.record import Origin
from calibration.procedures.results import Finding


class Findings:
    def __init__(self) -> None:
        self._found: dict[Finding, None] = {}  # A dict keeps the order, and says each thing once.

    def warn(self, code: str, message: str, point: int | None = None, origin: Origin | None = None) -> None:
        self.add(Finding(code=code, severity="warn", message=message, point=point, origin=origin))

    def block(self, code: str, message: str, point: int | None = None, origin: Origin | None = None) -> None:
        self.add(Finding(code=code, severity="block", message=message, point=point, origin=origin))

    def add(self, finding: Finding) -> None:
        self._found[finding] = None

    def in_order(self) -> tuple[Finding, ...]:
        return tuple(sorted(self._found, key=lambda finding: (finding.severity != "block", finding.point or 0)))


class NoResult(Exception):
    """An input is missing or invalid, so the point gets a blocking finding and no number."""

    def __init__(self, code: str, message: str, origin: Origin | None = None) -> None:
        super().__init__(message)
        self.code, self.origin = code, origin

    def finding(self, point: int | None = None) -> Finding:
        return Finding(code=self.code, severity="block", message=str(self), point=point, origin=self.origin)
