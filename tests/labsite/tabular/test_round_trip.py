"""A table written in any of the usual ways reads back the same."""

import csv
import io
from datetime import datetime, timedelta
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from labsite.tabular import Answers, read_table

UNITS = {"°C": "degC", "K": "K", "ohm": "ohm", "°F": "degF", "mA": "mA", "%": "percent"}
DATE_FORMATS = {
    "%Y-%m-%d %H:%M:%S": None,
    "%Y-%m-%dT%H:%M:%S": None,
    "%Y/%m/%d %H:%M:%S": None,
    "%d %b %Y %H:%M:%S": None,
    "%d/%m/%Y %H:%M:%S": "day_first",
    "%d.%m.%Y %H:%M:%S": "day_first",
    "%m/%d/%y %I:%M:%S %p": "month_first",
}
PREAMBLES = [[], ["Calibración del baño", ""], ['Note: "unclosed', "Interval:{d}10", "", "Ch{d}Gain", "A{d}1", ""]]
FOOTERS = [[], ["", "End of log"], ["Mean{d}12"]]
ENCODINGS = ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be"]


def write_rows(rows, delimiter, quoting):
    if delimiter == "   ":
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return [delimiter.join(map(str.rjust, row, widths)) for row in rows]
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows(rows)
    return stream.getvalue().splitlines()


@settings(max_examples=250, deadline=None, derandomize=True, database=None)
@given(st.data())
def test_a_table_reads_back_the_same(data):
    def pick(options):
        return data.draw(st.sampled_from(list(options)))

    height, places = data.draw(st.integers(1, 6)), data.draw(st.integers(1, 5))
    units = data.draw(st.lists(st.sampled_from(list(UNITS)), min_size=1, max_size=3))
    number = st.decimals(Decimal(-200), Decimal(900), places=places).map(lambda value: f"{value:f}")
    columns = [data.draw(st.lists(number, min_size=height, max_size=height)) for _ in units]
    start = datetime.fromisoformat("2026-01-01") + timedelta(seconds=data.draw(st.integers(0, 10**8)))
    moments = [start + timedelta(seconds=10 * row) for row in range(height)]
    delimiter, mark, date_format = pick([",", ";", "\t", "   "]), pick(".,"), pick(DATE_FORMATS)

    names = [f"Canal {letter}" for letter in "XYZ"[: len(units)]]
    headers = [
        [],
        [["Time", *(f"{name} ({unit})" for name, unit in zip(names, units, strict=True))]],
        [["Time", *names], ["", *units]],
    ]
    header = pick(headers)
    rows = [
        [moment.strftime(date_format), *(column[row].replace(".", mark) for column in columns)]
        for row, moment in enumerate(moments)
    ]
    lines = write_rows(header + rows, delimiter, pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    lines[-1:-1] = pick([[], [""], lines[: len(header)]]) if height > 1 else []
    preamble, footer = ([line.format(d=delimiter) for line in pick(options)] for options in (PREAMBLES, FOOTERS))
    content = pick(["\n", "\r\n", "\r"]).join(preamble + lines + footer).encode(pick(ENCODINGS))

    table = read_table(content)
    truth = {"date_order": DATE_FORMATS[date_format], "decimal_mark": "point" if mark == "." else "comma"}
    table = read_table(content, Answers(**{question.key: truth[question.key] for question in table.questions}))
    assert table.questions == []
    assert table.timestamps.to_list() == moments
    assert [column.decimals for column in table.columns[1:]] == columns
    assert not header or [column.unit for column in table.columns[1:]] == [UNITS[unit] for unit in units]
