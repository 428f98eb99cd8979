"""Finding the table among everything else in a file."""

import pytest

from labsite.tabular import Answers, UnreadableFile, read_table

LOG = "Time,T (°C)\n13:00,20.10\n13:01,20.20\n"
SCANNER_SETUP = "Channel,Name,Gain,Offset,Low,High\n" + "".join(f"{101 + i},probe,1,0,0,1\n" for i in range(20))


def read(text, **answers):
    return read_table(text.encode(), Answers(**answers))


def grid(table):
    return [[column.name, *column.cells] for column in table.columns]


@pytest.mark.parametrize(
    "text",
    [
        "sep=,\n" + LOG,
        '"Bath run\nsecond line\n' + LOG,
        'Note,"Bath run\n"Time","T (°C)"\n13:00,20.10\n13:01,20.20\n',
        "Operator,Ana\nInterval,10\nSet point,20.0\nSamples,2\n" + LOG,
        "Start,2026-03-16 13:00\nStop,2026-03-16 13:01\nPrinted,2026-03-16 14:00\n" + LOG,
        SCANNER_SETUP + LOG,
        "# logger 12\n# Time,T (°C)\n13:00,20.10\n# 13:00,99.99\n13:01,20.20\n# end\n",
        "Time,T (°C)\n-,-\n13:00,20.10\n13:01,20.20\n",
        "Time,T\n,°C\n13:00,20.10\n13:01,20.20\n",
        "Time,T (°C)\n13:00,20.10\n\n,\nTime,T (°C)\n13:01,20.20\n",
        "Time,T (°C)\n13:00,20.10\nDoor opened\n13:01,20.20\n",
        "Time,T (°C)\n13:00,20.10\nMean,20.10\n13:01,20.20\n",
        LOG + "Mean,20.15\nStd. dev.,0.07\nn,2\n",
        LOG + "Gemiddelde,20.15\n",
        LOG + "Mean of 2 readings,20.15\n",
        LOG + ",20.15\n",
        LOG + ",20.15,average\n",
        LOG + "\nMin,Max\n20.10,20.20\n",
        LOG + "End of log\n\x1a",
        "```csv\n" + LOG + "```\n",
        "| Time | T (°C) |\n|---|---|\n| 13:00 | 20.10 |\n| 13:01 | 20.20 |\n",
        "Time    T (°C)\n-----   ------\n13:00    20.10\n13:01    20.20\n",
        "Logger 7, bath 2\nTime T (°C)\n13:00 20,10\n13:01 20,20\n",
        "Time,T (°C)\r13:00,20.10\r13:01,20.20",
    ],
)
def test_the_two_readings_are_found_and_nothing_else(text):
    table = read(text)
    assert [column.name for column in table.columns] == ["Time", "T (°C)"]
    assert (table.columns[1].unit, table.columns[1].decimals, table.questions) == ("degC", ["20.10", "20.20"], [])


@pytest.mark.parametrize(
    "text",
    [
        "position,T\nref,20.10\np1,20.20\nMean,20.15\n",
        "position,T\nref,20.10\nPromedio:,20.10\np1,20.20\nMax,20.20\n",
        "Operator,Ana\nInterval,10\n\nposition,T\nref,20.10\np1,20.20\n",
        "position,T\nmedia,20.10\nmedia,20.20\n",
        "Date,Time,Interval\n2026-03-16,13:00,10\n\nn,T\n1,20.10\n2,20.20\n",
        "n,T\n1,20.10\n2,20.20\n,20.15\n",
        "T\n20.10\n20.20\nMean\n20.15\n",
        "T\n20.10\n20.20\nMean: 20.15\n",
        "T,\n20.10,\n20.20,\n20.15,mean\n",
        "Bath 2\n\nT\n20,10\n20,20\n",
        "T,R\n20.10,107.83\n20.20,107.87\n\nMean,Mean\n20.15,107.85\n",
        "R,T\n107.83,20.10\n107.87,20.20\nMean,\n107.85,20.15\n",
        ",T\n,20.10\n,20.20\nAverage,20.15\n",
        "point,channel,T\n1,ref1,20.10\n1,item,20.20\n1,Mean,20.15\n",
    ],
)
def test_a_table_without_times_keeps_its_summaries_out(text):
    assert read(text).column("T").decimals == ["20.10", "20.20"]


def test_every_line_is_a_row_a_header_or_listed_as_skipped():
    table = read("Bath 2\n" + LOG + "# paused\nMean,20.15\n")
    assert (table.header_line, table.lines) == (2, [3, 4])
    assert [(entry.line, entry.text) for entry in table.skipped] == [(1, "Bath 2"), (5, "# paused"), (6, "Mean, 20.15")]
    assert all(any(f"line {line}" in note for note in table.notes) for line in (1, 5, 6))


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "    "])
@pytest.mark.parametrize(
    "rows",
    [
        [["Name", "Maker", "Place"], ["Bath A", "Hart", "Room B"], ["Max", "Isotech", "Store"]],
        [["Name", "Maker"], ["Bath A", "Hart"]],
        [["Name"], ["Bath A"], ["Fluke 1524"], ["Block"]],
        [["Name", "Serial", "Due"], ["PRT-1", "A17", "pending"], ["PRT-2", "0042", "2026-03-16"]],
        [["Id", "Name", "Serial"], ["1", "Bath", "A17"], ["B2", "Block", "77"], ["3", "PRT", "B9"], ["X", "Cell", "C"]],
        [["Name", "Serial", "R0"], ["PRT-1", "A17", "tbd"], ["PRT-2", "12", "100.01"], ["PRT-3", "13", "100.02"]],
        [["T", "R"], ["20.10", "107.83"]],
    ],
)
def test_lists_single_rows_and_single_columns_lose_nothing(rows, delimiter):
    width = 14 if delimiter.startswith(" ") else 0
    text = "Inventory\n\n" * (len(rows[0]) > 1) + "\n".join(delimiter.join(c.ljust(width) for c in r) for r in rows)
    assert grid(read(text)) == [list(column) for column in zip(*rows, strict=True)]


def test_a_list_keeps_rows_with_blanks_and_after_empty_lines():
    table = read("Name,Maker,Due\nPRT-1,Hart,\n\nPRT-2,Hart,2026-03-16\nPRT-3,,\nPRT-4,Hart,2026-03-17\n")
    assert table.column("Name").cells == ["PRT-1", "PRT-2", "PRT-3", "PRT-4"]


def test_a_quoted_cell_may_hold_delimiters_quotes_and_line_breaks():
    table = read('Name,Note\nA,"one, ""two""\nthree"\nB,12" stem\n')
    assert (table.column("Note").cells, table.lines) == (['one, "two"\nthree', '12" stem'], [2, 4])


def test_an_unclosed_quote_swallows_no_readings():
    table = read('n,T,Note\n1,20.10,"door\n2,20.20,\n3,20.30,stem 12"\n')
    assert table.column("T").decimals == ["20.10", "20.20", "20.30"]


def test_a_header_of_two_lines_is_joined():
    table = read(",Reference,Item\nTime,R (Ω),T (°C)\n13:00,107.83,20.10\n")
    assert [(c.name, c.unit) for c in table.columns][1:] == [("Reference R (Ω)", "ohm"), ("Item T (°C)", "degC")]


def test_channels_may_be_named_by_number():
    assert grid(read("Time,101,102\n13:00,20.1,20.2\n"))[1:] == [["101", "20.1"], ["102", "20.2"]]
    table = read("101,102\n20.1,20.2\n20.3,20.4\n")
    assert [question.key for question in table.questions] == ["header_line"]
    assert read("101,102\n20.1,20.2\n20.3,20.4\n", header_line=0).row_count == 3


def test_columns_of_one_name_stay_apart():
    assert [column.name for column in read("T,t\n1.5,2.5\n").columns] == ["T", "t (column 2)"]


@pytest.mark.parametrize("second", ["Time,R (Ω)", "Time,T (°F)"])
def test_a_second_table_is_never_joined_to_the_first(second):
    text = f"{LOG}{second}\n13:02,107.83\n13:03,107.87\n13:04,107.89\n"
    table = read(text)
    (question,) = table.questions
    assert table.columns[1].decimals == ["20.10", "20.20"]
    assert (question.key, [choice.value for choice in question.choices]) == ("header_line", ["1", "4"])
    assert [read(text, header_line=line).lines for line in (1, 4)] == [[2, 3], [5, 6, 7]]
    assert read(text, header_line=1).questions == []


def test_a_log_appended_with_its_preamble_is_one_table():
    assert read(2 * ("Owner:,lab\n" + SCANNER_SETUP + LOG)).columns[1].decimals == 2 * ["20.10", "20.20"]


def test_a_blank_in_aligned_text_shifts_nothing():
    table = read(
        "Date       Time      Ref 1    Item 1\n"
        "2026-03-16 13:00    20.101    20.501\n"
        "2026-03-16 13:01              20.502\n"
        "2026-03-16 13:02     9.103    20.503\n"
        "2026-03-16 13:03    20.104\n"
    )
    assert table.column("Ref 1").decimals == ["20.101", None, "9.103", "20.104"]
    assert table.column("Item 1").decimals == ["20.501", "20.502", "20.503", None]
    assert table.timestamps[1].isoformat() == "2026-03-16T13:01:00"


def test_a_short_row_between_single_spaces_is_listed_not_placed():
    table = read("Time A B\n13:00 20.1 20.5\n13:01 20.6\n13:02 20.2 20.7\n")
    assert (table.lines, [entry.line for entry in table.skipped]) == ([2, 4], [3])


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(UnreadableFile, match="decimal comma") as refusal:
        read("Time,T (°C)\n13:00,59,854\n13:01,59,882\n")
    assert refusal.value.line == 2


@pytest.mark.parametrize("header", ["Time,T", "Time,T,Note"])
def test_one_decimal_comma_between_commas_gives_no_whole_number(header):
    table = read(f"{header}\n13:00,59.854\n13:01,59,882\n13:02,59.890\n")
    assert table.column("T").decimals == ["59.854", "59.890"]
    assert [entry.line for entry in table.skipped] == [3]


def test_pairs_of_whole_numbers_without_a_header_are_asked():
    table = read("1,60\n2,61\n")
    assert ([question.key for question in table.questions], table.columns[0].values) == (["delimiter"], None)
    assert read("1,60\n2,61\n", delimiter="none").columns[0].decimals == ["1.60", "2.61"]
    assert read("1,60\n2,61\n", delimiter="comma").columns[1].decimals == ["60", "61"]
    assert read("n,T\n1,60\n2,61\n").column("T").decimals == ["60", "61"]


def test_a_word_among_row_numbers_marks_no_reading():
    assert read("n,T\n1,20.1\n2,20.2\nGemiddelde,20.15\n3,20.3\n").column("T").decimals == ["20.1", "20.2", "20.3"]


def test_a_third_line_of_header_hides_no_names():
    table = read("Logger,7\nTime,T1,U1\nTS,Deg C,mV\n,Avg,Smp\n13:00,20.1,3.2\n")
    assert (table.column("T1 (Deg C)").unit, table.lines) == ("degC", [5])


def test_tabs_that_may_only_pad_are_asked():
    text = "Time\tA\tB\n13:00\t\t20.1\t\t30.5\n"
    table = read(text)
    assert ([question.key for question in table.questions], table.column("B").values) == (["delimiter"], None)
    assert read(text, delimiter="spaces").column("B").decimals == ["30.5"]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("T,R\n1,20.1,107.8\n2,20.2,107.9\n", "no name"),
        ("T\n20.101\n20.202\n20.3", "cut short"),
        ("T\n20.1\n20.2\n\n20.15\n", "stand apart"),
    ],
)
def test_what_may_mislead_is_noted(text, doubt):
    assert any(doubt in note for note in read(text).notes)


def test_the_signature_follows_names_and_units_not_data():
    signature = read(LOG).signature
    assert read("Run 9\nTIME;T (°C)\n14:00;OVLD\n14:01;31,5\n").signature == signature
    assert read(LOG.replace("°C", "°F")).signature != signature
    assert read("a,b\n1.5,C\n").signature != read("b,a\n1.5,C\n").signature


def test_answers_survive_json_and_refuse_nonsense():
    answers = Answers(date_order="day_first", header_line=0)
    assert Answers.from_json(answers.to_json()) == answers
    assert answers.updated({"header_line": "4", "date_order": "", "other": 1}) == Answers(header_line=4)
    for nonsense in ({"encoding": "rot13"}, {"header_line": "-1"}, {"decimal_mark": []}, {"sheet": 1}):
        with pytest.raises(ValueError, match=next(iter(nonsense))):
            Answers.from_json(nonsense)


@pytest.mark.parametrize("title", ["", "Customer list\n", "Customer list\n\n"])
@pytest.mark.parametrize("place", range(4))
def test_a_list_of_two_columns_of_words_keeps_the_rows_above_an_empty_cell(title, place):
    names = ["Alpha", "Beta", "Gamma", "Delta"]
    rows = [f"{name};{'' if index == place else 'Main Road'}" for index, name in enumerate(names)]

    table = read_table((title + "\n".join(["Name;Address", *rows, ""])).encode())

    assert table.column("Name").cells == names
