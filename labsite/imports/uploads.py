"""Holds a file between the steps of an import, with an outline of its table, so that no page parses it again."""

import hashlib
import json
import pickle
import re
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import get_language

from labsite import __version__
from labsite.datafolder import write_whole
from labsite.errors import TooLarge
from labsite.tabular import Answers, FileTooLarge, Table, UnreadableFile, read_table

HELD_FOR_S = 24 * 3600
ROWS_SHOWN = 8
MOST_CELLS_LISTED = 1000


def parse(content: bytes, answers: Answers) -> Table:
    try:
        return read_table(content, answers)
    except FileTooLarge as error:
        raise TooLarge(str(error)) from None
    except UnreadableFile as error:
        raise ValidationError({"file": str(error)}) from None


def hold(content: bytes) -> str:
    """Gives the SHA-256 under which the file waits. Only an import makes it a record."""
    for path in _folder().glob("*"):
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < time.time() - HELD_FOR_S:
                path.unlink()
    sha256 = hashlib.sha256(content).hexdigest()
    write_whole(_folder() / sha256, content, replace=True)
    return sha256


def is_held(sha256: str) -> bool:
    return bool(re.fullmatch("[0-9a-f]{64}", sha256)) and (_folder() / sha256).exists()


def content_of(sha256: str) -> bytes:
    return (_folder() / sha256).read_bytes()


def outline_of(sha256: str, answers: Answers) -> Table:
    """The table with all its values and times, and the text of only its first rows. Never import from it."""
    # Its notes and questions are worded in the reader's language.
    key = hashlib.sha256(json.dumps([__version__, sha256, answers.to_json(), get_language()]).encode()).hexdigest()
    # Uploads are named by their digest alone, so none can take this name and be unpickled.
    path = _folder() / f"{key}.outline"
    with suppress(FileNotFoundError):
        return pickle.loads(path.read_bytes())
    table = parse(content_of(sha256), answers)
    columns = [
        replace(column, cells=column.cells[:ROWS_SHOWN], decimals=None, problems=column.problems[:MOST_CELLS_LISTED])
        for column in table.columns
    ]
    lines = np.array(table.lines)
    outline = replace(table, columns=columns, lines=lines, skipped=table.skipped[:MOST_CELLS_LISTED])  # type: ignore[arg-type]
    write_whole(path, pickle.dumps(outline))
    return outline


def _folder() -> Path:
    return settings.DATA_FOLDER / "uploads"
