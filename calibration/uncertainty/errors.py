"""What this package raises when it refuses to give a number."""


class UncertaintyError(ValueError):
    """Bad input. The message is a sentence fit to show to the user."""


class FieldError(UncertaintyError):
    """Bad input in one field of a request, or of one of its rows (numbered from 1)."""

    def __init__(self, message: str, field: str, row: int | None = None) -> None:
        super().__init__(message, field, row)
        self.field = field
        self.row = row

    def __str__(self) -> str:
        return str(self.args[0])
