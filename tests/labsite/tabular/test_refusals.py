"""Limits, encodings and bytes that are no table."""

import json
import random
from contextlib import suppress
from pathlib import Path

import pytest

from labsite.tabular import DELIMITERS, MAX_BYTES, Answers, FileTooLarge, UnreadableFile, preview, read_table

SAMPLES = sorted((Path(__file__).parents[3] / "labsite/examples/files").glob("*-*"))
FRAGMENTS = [
    *(
        ",",
        ";",
        "\t",
        " ",
        "  ",
        "|",
        "\n",
        "\n",
        "\n",
        "\r",
        '"',
        "#",
        ":",
        ".",
        "-",
        "\0",
        "−",
        "°C",
        "kΩ",
        "２",
        "²",
    ),
    *(
        "1",
        "59,854",
        "1.234",
        "9.9E+37",
        "OVLD",
        "Mean",
        "Time",
        "sep=",
        "---",
        "03/04/26",
        "13:00",
        "35:29.7",
        "UTC+1",
    ),
]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \r\n\n", "empty"),
        (b",,\n,,\n", "no rows"),
        (b"Time,T (C)\n", "no rows"),
        (b"Summary,Temp\nHighest:,59.890\nLowest:,59.854\n\nDate,Time,Temperature\n", "no rows"),
        (b"%PDF-1.7\n", "not a table"),
        (bytes(range(256)) * 4, "not cp1252"),
        (b"<html><table>", "not a table"),
        (b"\xef\xbb\xbfT\n1.5\n\xb0", "Line 3"),
        (b"T\n" + b"1," * 60_000, "Line 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read_table(content)


def test_a_chosen_encoding_is_used():
    assert read_table("Ванна\n1.5".encode("cp1251"), Answers(encoding="cp1251")).columns[0].name == "Ванна"


def test_exactly_a_million_rows_are_read():
    assert read_table(b"T\n" + b"7\n" * 1_000_000).row_count == 1_000_000


@pytest.mark.parametrize(
    "make",
    [
        lambda: b"T\n" + b"7\n" * 1_000_001,
        lambda: b"\n" * 3_000_000,
        lambda: b" " * (MAX_BYTES + 1),
        lambda: b"1.5," * 1001,
        lambda: b"1.5;2.5\n" * 30_000 + b"1.5;" * 1000,
    ],
    ids=["rows", "lines", "bytes", "columns", "cells"],
)
def test_a_file_beyond_a_limit_is_refused(make):
    with pytest.raises(FileTooLarge):
        read_table(make())


def scrambled(generator):
    if generator.random() < 0.5:
        return "".join(generator.choices(FRAGMENTS, k=generator.randrange(40))).encode()
    content = bytearray(generator.choice(SAMPLES).read_bytes())
    for _ in range(generator.randrange(1, 6)):
        place = generator.randrange(len(content))
        patch = generator.choice([generator.choice(FRAGMENTS).encode(), generator.randbytes(1)])
        content[place : place + generator.randrange(12)] = patch
    return bytes(content)


def test_any_bytes_give_a_table_or_a_refusal():
    generator = random.Random(17025)
    choices = [*3 * [Answers()], Answers(header_line=2), Answers(header_line=0), Answers(decimal_mark="comma")]
    for _ in range(1000):
        answers = generator.choice([*choices, Answers(delimiter=generator.choice(DELIMITERS))])
        with suppress(UnreadableFile):
            table = read_table(scrambled(generator), answers)
            json.dumps(preview(table), allow_nan=False)
            assert {len(column.cells) for column in table.columns} == {table.row_count}
            assert table.timestamps is None or len(table.timestamps.to_list()) == table.row_count
