"""Reads the tables that instruments and people save. Pure: no Django, no database, no clock."""

from .answers import DELIMITERS, ENCODINGS, Answers, Choice, Question
from .limits import MAX_BYTES, MAX_ROWS, FileTooLarge, UnreadableFile
from .reader import read_table
from .report import preview
from .table import Column, Kind, Problem, Skipped, Table, Timestamps
from .windows import Window, decimate, suggest_windows

__all__ = [
    "DELIMITERS",
    "ENCODINGS",
    "MAX_BYTES",
    "MAX_ROWS",
    "Answers",
    "Choice",
    "Column",
    "FileTooLarge",
    "Kind",
    "Problem",
    "Question",
    "Skipped",
    "Table",
    "Timestamps",
    "UnreadableFile",
    "Window",
    "decimate",
    "preview",
    "read_table",
    "suggest_windows",
]
