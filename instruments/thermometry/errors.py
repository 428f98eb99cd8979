"""Refusals, worded for the technician who will read them."""


class ThermometryError(ValueError):
    """The input cannot give a trustworthy number."""


class OutOfRange(ThermometryError):
    """A value that a curve does not cover. `index` is the first such element, counted from 0."""

    def __init__(self, message: str, index: int = 0) -> None:
        super().__init__(message)
        self.index = index
