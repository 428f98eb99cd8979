"""What the reader refuses, and how it says so."""

MAX_BYTES = 50 * 1024 * 1024
MAX_ROWS = 1_000_000
MAX_OTHER_LINES = 50_000  # preamble, repeated headers and footers, on top of the data rows
MAX_COLUMNS = 1_000
MAX_CELLS = 25_000_000  # a ragged or sparse file can describe far more cells than it has bytes
MAX_LINE_LENGTH = 100_000
MAX_UNPACKED_BYTES = 400 * 1024 * 1024

TOO_MANY_ROWS = f"The file has more than {MAX_ROWS:,} rows. Split it, or export a shorter period."


class UnreadableFile(Exception):
    """The file gives no table. The message is written for the user."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"Line {line}: {cause}")
        self.cause = cause
        self.line = line


class FileTooLarge(UnreadableFile):
    """The file is beyond one of the limits."""


def check_dimensions(rows: int, columns: int) -> None:
    if rows > MAX_ROWS + MAX_OTHER_LINES:
        raise FileTooLarge(TOO_MANY_ROWS)
    if columns > MAX_COLUMNS:
        raise FileTooLarge(f"The table has {columns:,} columns; the limit is {MAX_COLUMNS:,}.")
    if rows * columns > MAX_CELLS:
        raise FileTooLarge(f"The table spans {rows:,} rows by {columns:,} columns; the limit is {MAX_CELLS:,} cells.")
