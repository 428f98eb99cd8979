"""The sample files, against the answers in labsite/examples/files/expected.json."""

import csv
import json
import statistics
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path

import pytest

from labsite.tabular import Answers, preview, read_table

EXAMPLES = Path(__file__).parents[3] / "labsite/examples"
EXPECTED = json.loads((EXAMPLES / "files/expected.json").read_text())["every_file"]
READINGS = {
    "bridge-no-header.txt": ("Column 2", "degC"),
    "date-ambiguous.csv": ("T (C)", "degC"),
    "logger-decimal-comma.txt": ("Temp (°C) LGR S/N: 1000001, #1000001", "degC"),
    "logger-fahrenheit.csv": ("Temp, °F (LGR S/N: 1000001)", "degF"),
    "logger-open-quote.csv": ("Temperature", None),
    "logger-ragged.txt": ("Celsius(°C)", "degC"),
    "scanner-plain.csv": ("Ch 101 (C)", "degC"),
    "scanner-utf16.csv": ("101 <bath> (C)", "degC"),
    "spreadsheet-spanish.csv": ("Patrón (°C)", "degC"),
    "time-lost.csv": ("Ch 101 (C)", "degC"),
}


def sample(name, **answers):
    return read_table((EXAMPLES / "files" / name).read_bytes(), Answers(**answers))


@pytest.mark.parametrize("name", READINGS)
def test_each_sample_gives_its_four_readings(name):
    table = sample(name)
    heading, unit = READINGS[name]
    column = table.column(heading)
    celsius = (column.mean - 32) / 1.8 if unit == "degF" else column.mean
    assert (table.row_count, column.count, column.unit) == (EXPECTED["a_column_of"], EXPECTED["a_column_of"], unit)
    assert celsius == pytest.approx(EXPECTED["mean_degC"], abs=1e-9)
    assert unit == "degF" or column.decimals == ["59.854", "59.882", "59.890", "59.871"]


@pytest.mark.parametrize("name", sorted(READINGS.keys() - {"date-ambiguous.csv", "time-lost.csv"}))
def test_samples_are_dated_without_a_question(name):
    table = sample(name)
    assert table.questions == []
    assert {moment.date() for moment in table.timestamps.to_list()} == {date.fromisoformat(EXPECTED["date"])}


def test_overloads_are_listed_and_never_averaged():
    column = sample("scanner-utf16.csv").column("102 (C)")
    assert (column.count, column.mean) == (2, pytest.approx(60.02))
    assert column.decimals == ["60.010", None, "60.030", None]
    assert [(p.line, p.text, p.reason) for p in column.problems] == [
        (13, "9.9E+37", "overload"),
        (15, "-9.9E+37", "overload"),
    ]


def test_the_offset_comes_from_the_header_or_the_preamble():
    assert sample("logger-fahrenheit.csv").timestamps[0] == datetime(2026, 3, 16, 18, tzinfo=UTC)
    assert sample("logger-open-quote.csv").timestamps[0] == datetime(2026, 3, 16, 12, 0, 24, tzinfo=UTC)
    assert sample("scanner-utf16.csv").timestamps[0].isoformat() == "2026-03-16T13:06:29.213000"


def test_an_event_row_is_noted():
    table = sample("logger-decimal-comma.txt")
    assert table.lines == [2, 3, 4, 5]
    assert any("event" in note and "line 6" in note for note in table.notes)


def test_times_cut_by_a_spreadsheet_are_not_invented():
    table = sample("time-lost.csv")
    assert (table.timestamps, table.questions) == (None, [])
    assert any("minutes and seconds" in note for note in table.notes)


def test_an_ambiguous_date_is_asked_and_the_answer_used():
    table = sample("date-ambiguous.csv")
    (question,) = table.questions
    assert table.timestamps is None
    assert all(part in question.text for part in ("line 2", "03/04/2026", "3 April 2026", "4 March 2026"))
    answered = [sample("date-ambiguous.csv", **{question.key: choice.value}) for choice in question.choices]
    assert [table.timestamps[0].date() for table in answered] == [date(2026, 4, 3), date(2026, 3, 4)]


def test_the_preview_has_the_numeric_columns_and_the_questions():
    table = sample("date-ambiguous.csv")
    assert json.loads(json.dumps(preview(table), allow_nan=False)) == {
        "columns": [{"name": "T (C)", "unit": "degC", "count": 4, "mean": pytest.approx(59.87425)}],
        "notes": [table.questions[0].text],
    }


def test_the_bath_log_reads_as_the_csv_module_reads_it():
    content = (EXAMPLES / "bath-log.csv").read_bytes()
    rows = list(csv.DictReader(content.decode().splitlines()))
    table = read_table(content)
    assert (table.notes, table.questions) == ([], [])
    assert table.column("position").cells == [row["position"] for row in rows]
    assert table.timestamps.to_list() == [datetime.fromisoformat(row["time"]) for row in rows]
    for name in ("fixed (°C)", "moving (°C)"):
        assert table.column(name).decimals == [row[name] for row in rows]
        assert table.column(name).mean == pytest.approx(
            float(statistics.mean(Decimal(r[name]) for r in rows)), abs=1e-12
        )
