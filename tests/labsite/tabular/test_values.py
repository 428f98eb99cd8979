"""Numbers, units, dates and times."""

import pytest

from labsite.tabular import Answers, preview, read_table


def column_of(cells, heading="x", delimiter="\t", **answers):
    lines = [f"n{delimiter}{heading}", *(f'{n}{delimiter}"{cell}"' for n, cell in enumerate(cells, 1))]
    table = read_table("\n".join(lines).encode(), Answers(**answers))
    return table, table.columns[1]


@pytest.mark.parametrize(
    ("written", "decimal"),
    [
        ("20.100", "20.100"),
        ("−0,50", "-0.50"),
        ("+2.01000E+01", "+2.01000E+01"),
        ("2,010e-3", "2.010e-3"),
        (".5", ".5"),
        ("1.234,50", "1234.50"),
        ("1,234.50", "1234.50"),
        ("1\u00a0234,5", "1234.5"),
        ("1,234,567", "1234567"),
        ("２０.１", "20.1"),
        ("20.10 °C", "20.10"),
        ("- 5.25", "-5.25"),
    ],
)
def test_a_number_keeps_its_digits(written, decimal):
    _, column = column_of([written])
    assert (column.decimals, column.values.tolist(), column.cells) == ([decimal], [float(decimal)], [written])


@pytest.mark.parametrize(
    "bad",
    [
        *("9.9E+37", "-9.91E37", "1e999", "+001.00E+9", "-9999", "-888.88", "999.9", "OVLD", "OPEN", "NaN", "inf"),
        *("#DIV/0!", "---", "oops", "about 20.3", "20.3.1", "20,30", "<20.3", "(20.3)", "2_0", "20.3 K", "20\0.3"),
    ],
)
@pytest.mark.parametrize("row", [0, 1, 2])
def test_a_bad_cell_is_listed_and_never_averaged(bad, row):
    cells = ["20.10", "20.20"]
    cells.insert(row, bad)
    table, column = column_of(cells, "T (°C)")
    assert (column.count, column.mean, column.decimals[row]) == (2, pytest.approx(20.15), None)
    assert [(problem.row, problem.line) for problem in column.problems] == [(row, row + 2)]
    assert any(f"line {row + 2}" in note for note in table.notes)


def test_a_channel_of_overloads_has_no_mean():
    table, _ = column_of(["OVLD", "OVLD"], "T (°C)")
    assert preview(table)["columns"][1] == {"name": "T (°C)", "unit": "degC", "count": 0, "mean": None}


@pytest.mark.parametrize(
    ("delimiter", "heading", "cells", "first"),
    [
        (",", "x", ["1.234"], "1.234"),
        (";", "x", ["1,234"], "1.234"),
        (";", "T (°C)", ["59.854"], "59.854"),
        (";", "x", ["1.234", "1.23"], "1.234"),
        (";", "x", ["1.234", "1.234,5"], "1234"),
        ("\t", "T (°C)", ["59,854"], "59.854"),
        ("\t", "x", ["1,234", "0,999"], "1.234"),
        ("\t", "x", ["1,234", "1234,567"], "1.234"),
        ("\t", "R (Ω)", ["100.023"], "100.023"),
    ],
)
def test_the_file_settles_the_decimal_mark_where_it_can(delimiter, heading, cells, first):
    table, column = column_of(cells, heading, delimiter)
    assert (table.questions, column.decimals[0]) == ([], first)


@pytest.mark.parametrize(
    ("delimiter", "heading", "cell", "with_point", "with_comma"),
    [
        (",", "x", "1,234", "1234", "1.234"),
        ("\t", "R (Ω)", "59,854", "59854", "59.854"),
        ("\t", "T (°C)", "1,064", "1064", "1.064"),
        ("\t", "x", "1.234", "1.234", "1234"),
        (";", "R (Ω)", "10.023", "10.023", "10023"),
    ],
)
def test_an_ambiguous_mark_gives_a_question_and_no_numbers(delimiter, heading, cell, with_point, with_comma):
    table, column = column_of([cell], heading, delimiter)
    (question,) = table.questions
    assert (column.values, column.decimals, column.count, column.mean) == (None, None, 0, None)
    assert (question.key, cell in question.text, "line 2" in question.text) == ("decimal_mark", True, True)
    assert [entry["name"] for entry in preview(table)["columns"]] == ["n"]
    for mark, decimal in (("point", with_point), ("comma", with_comma)):
        assert column_of([cell], heading, delimiter, decimal_mark=mark)[1].decimals == [decimal]


def test_another_column_can_prove_a_mark_decimal_but_never_a_separator():
    assert read_table(b"a\tb\n1,234\t0,5\n").columns[0].decimals == ["1.234"]
    assert read_table(b"a;b\n1,234;0.5\n").columns[0].decimals is None


@pytest.mark.parametrize(
    ("unit", "headings"),
    [
        (
            "degC",
            ["T (C)", "t/°C", "T [℃]", "T ºC", "temp_c", "Temp C", "T_degC", "T (deg. C)", "T（°C）", "TC (K) °C"],
        ),
        ("degC", ["Temp°C", "Type K (°C)", "Ch 101 °C", "T (Â°C)", "Temperatura en grados Celsius", "Bottom°C"]),
        ("K", ["T (K)", "T90/K", "T in K", "Kelvin"]),
        ("degF", ["Temp, °F", "T (F)"]),
        ("ohm", ["R (Ω)", "R/\u2126", "R_ohms", "R at 0 °C (ohm)", "R(0.01 °C) / Ω"]),
        ("mA", ["I (mA)", "Loop mA"]),
        ("percent", ["RH (%)", "Humidity %RH", "HR %"]),
        (None, ["Probe C", "Type K", "R at 0 °C", "R(0.01 °C)", "T min", "Channel A", "Ref F"]),
    ],
)
def test_the_unit_in_a_header(unit, headings):
    found = {heading: column_of(["20.5"], heading)[1] for heading in headings}
    assert {h: (c.unit, c.other_unit) for h, c in found.items()} == dict.fromkeys(headings, (unit, None))


@pytest.mark.parametrize("unit", ["mK", "µK", "kΩ", "mΩ", "MΩ", "kohm", "k Ohm", "m°C", "°C/min", "Ω/K", "µA", "mV"])
@pytest.mark.parametrize(
    "text",
    ["n\tx ({})\n1\t2.5", "n\tx / {}\n1\t2.5", "n\tx\n\t{}\n1\t2.5", "n\tx\n1\t2.5 {}", "n\tx\tUnit\n1\t2.5\t{}"],
)
def test_a_near_unit_is_never_taken_for_ours(unit, text):
    table = read_table(text.format(unit).encode())
    column = table.columns[1]
    assert (column.unit, bool(column.other_unit), column.decimals) == (None, True, ["2.5"])
    assert any("not converted" in note for note in table.notes)


@pytest.mark.parametrize("text", ["R\n998.5 Ω\n999.5 Ω\n1.0005 kΩ", "R,Unit\n998.5,ohm\n999.5,ohm\n1.0005,kohm"])
def test_a_change_of_range_is_listed(text):
    column = read_table(text.encode()).columns[0]
    assert (column.unit, column.mean, [problem.line for problem in column.problems]) == ("ohm", 999, [4])


def test_a_column_of_letters_is_no_unit():
    assert read_table(b"T,Well\n20.5,C\n20.6,C\n").columns[0].unit is None


@pytest.mark.parametrize(
    ("written", "moment"),
    [
        ("2026-03-16T13:06:29.5+01:00", "2026-03-16T13:06:29.500000+01:00"),
        ("2026-03-16T13:06:29Z", "2026-03-16T13:06:29+00:00"),
        ("2026-03-16 13:06:29 -0530", "2026-03-16T13:06:29-05:30"),
        ("20260316T130629", "2026-03-16T13:06:29"),
        ("16.3.2026 13:06:29,25", "2026-03-16T13:06:29.250000"),
        ("3/16/26 12:06 AM", "2026-03-16T00:06:00"),
        ("16/03/2026 12:06:00 p.\u00a0m.", "2026-03-16T12:06:00"),
        ("16 de marzo de 2026 1:06 pm", "2026-03-16T13:06:00"),
        ("03-abr-26", "2026-04-03T00:00:00"),
        ("March 4th, 2026", "2026-03-04T00:00:00"),
        ("Mon Mar 16 13:06:29 2026", "2026-03-16T13:06:29"),
        ("Mon, 16 Mar 2026 13:06:29 GMT", "2026-03-16T13:06:29+00:00"),
        ("2026-03-16 13:06 CST", "2026-03-16T13:06:00"),
        ("03/03/2026", "2026-03-03T00:00:00"),
    ],
)
def test_the_spellings_of_a_moment(written, moment):
    table, _ = column_of([written])
    assert (table.timestamps[0].isoformat(), table.questions) == (moment, [])


@pytest.mark.parametrize(
    ("cells", "heading"), [(["03/04/2026", "13/04/2026"], "Date"), (["03/04/2026"], "Date (dd/mm/yyyy)")]
)
def test_the_file_settles_the_order_of_day_and_month(cells, heading):
    assert column_of(cells, heading)[0].timestamps[0].isoformat() == "2026-04-03T00:00:00"


@pytest.mark.parametrize("cells", [["03.04.2026"], ["26-03-16"], ["13/04/2026", "04/14/2026"]])
def test_an_open_or_contradictory_order_is_asked(cells):
    table, _ = column_of(cells)
    assert (table.timestamps, [question.key for question in table.questions]) == (None, ["date_order"])
    assert all(not column_of(cells, date_order=c.value)[0].questions for c in table.questions[0].choices)


@pytest.mark.parametrize("bad", ["2026-02-30 13:00", "2026-03-16 25:00", "2026-03-16", "1899-12-31 13:00"])
def test_an_impossible_or_partial_moment_is_listed(bad):
    table, column = column_of(["2026-03-16 13:00", bad, "2026-03-16 13:02"])
    assert (table.timestamps[1], [problem.line for problem in column.problems]) == (None, [3])


def test_seconds_run_evenly_across_a_change_of_offset():
    table, _ = column_of(["2026-03-29T01:59:00+01:00", "2026-03-29T03:00:00+02:00"])
    assert table.timestamps.seconds().tolist() == [0, 60]


@pytest.mark.parametrize(
    ("preamble", "heading", "offset"),
    [
        ("Time zone: -03:00", "Time", "-03:00"),
        ("Time zone: UTC", "Time", "+00:00"),
        ("Bath 2", "Time (UTC)", "+00:00"),
        ("Bath 2", "Time UTC+5:30", "+05:30"),
        ("Bath 2", "Time -1", ""),
        ("Printed 2026-07-01 09:00 UTC+02:00", "Time", ""),
    ],
)
def test_only_a_stated_offset_is_applied(preamble, heading, offset):
    table = read_table(f"{preamble}\n{heading},T\n2026-03-16 13:00,20.5\n".encode())
    assert table.timestamps[0].isoformat() == "2026-03-16T13:00:00" + offset


def test_times_without_a_date_get_none():
    table, column = column_of(["13:00", "13:01"])
    assert (table.timestamps, column.kind) == (None, "time")
