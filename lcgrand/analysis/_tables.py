"""Finds the rows and columns in lines of text, below any titles and header."""

import csv
import re
from functools import partial
from typing import NamedTuple

from lcgrand.analysis import _progress
from lcgrand.analysis._consoles import Line, Screen
from lcgrand.analysis._spellings import is_numeric

# Commas and no-break spaces stay inside a field, because they may be part of a number.
_FIELD = re.compile(r"""[^\s,;|"']+(?:(?:[,\u00a0\u2009\u202f]|(?<=\d)'(?=\d))[^\s,;|"']+)*""")
_ELLIPSIS = re.compile(r"(?<![^\s,])(\.{2,}|[\u2026\u22ee])(?![^\s,])")
_SPACED_THOUSANDS = re.compile(r"\s*-?[1-9]\d{0,2}( \d{3})*\s*")
_MISSING = re.compile(r"[-+]?(nan?|n/a|null|none|inf(inity)?|<na>|#[a-z/0]+[!?]|#n/a|#{3,})", re.IGNORECASE)
_LONG_DECIMAL = re.compile(r"(?<![\d.])(\d+\.|0,)\d{3}")  # a number with 3 or more decimals marks a line as data
_LONGEST_TITLE = 2000  # only this many characters of a line are examined to decide whether it is a title
_SUMMARY = re.compile(r"(total|sum|mean|average):?", re.IGNORECASE)


class Row(NamedTuple):
    line: Line
    fields: list[str]


class Table(NamedTuple):
    rows: list[Row]
    names: list[str]  # the column names, if there was a header
    delimited: bool  # whether the rows were split at a delimiter, as in CSV, so that a field holds just one number
    headed: bool  # whether a title or a header was above it
    notes: list[str]  # warnings for the user


class FieldError(ValueError):
    """A field that should be a number is not one."""

    def __init__(self, line: Line, field: str) -> None:
        self.line_number, shown = line.number, repr(field[:40].replace("\u00a0", " "))
        if not field or _MISSING.fullmatch(field):
            super().__init__(f"line {line.number} has {shown} for a missing value. Give only the numbers before it")
        else:
            super().__init__(f"line {line.number} has {shown}, which is not a number. Correct it, or leave it out")


def _is_counter(column: list[str]) -> bool:
    """Whether a column holds the row numbers, counting from 0 or from 1."""
    first = int(column[0].rstrip(".)") == "1")
    return all(field.rstrip(".)") == str(count) for count, field in enumerate(column, first))


def _cells(text: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # a cell exceeds csv's size limit, and so cannot be a number
        return [text]
    return [cell.strip().replace(" ", "\u00a0") for cell in cells]


def _delimiter(header: str, row: str) -> str | None:
    """Return the delimiter that splits a header and a row into matching cells, or None. The row may add an index."""
    for delimiter in "\t;|,":
        prose = delimiter == "," and ", " in header and ", " not in row
        if delimiter in header and not prose and len(_cells(row, delimiter)) - len(_cells(header, delimiter)) in (0, 1):
            return delimiter
    return None


def _is_heading(line: Line, above: Line | None) -> bool:
    """Whether a line is a title or a header, as opposed to a first row of data that may contain a typing error."""
    delimiter = above and _delimiter(above.text, line.text)
    if delimiter and any(map(is_numeric, _cells(line.text, delimiter))):
        return False
    fields = re.findall(r"""[^\s,;|"']+""", line.text.strip()[:_LONGEST_TITLE])
    numeric = [is_numeric(field) or bool(_MISSING.fullmatch(field)) for field in fields]
    numbers, words = sum(numeric), numeric.count(False)
    leads = numeric[:2] == [True, True] or (numbers == words and any(numeric[:1]))
    if numbers > words or leads or _LONG_DECIMAL.search(line.text):
        return False
    return bool(line.name) or not all(re.match(r"[-+$]?\.?\d", field) for field in fields)


def _faulty_rows(titles: list[Line], first: Line) -> int:
    """Count the last lines of `titles` that are really rows of data, whose numbers are all missing or mistyped.

    Such a row lies below a header that names the columns in which the `first` sound row has numbers.
    """
    delimiter = _delimiter(titles[-1].text, first.text) if titles else None
    split = partial(_cells, delimiter=delimiter) if delimiter else _FIELD.findall
    fields = split(first.text[:_LONGEST_TITLE])
    places = [place - len(fields) for place, field in enumerate(fields) if is_numeric(field)]  # counted from the right
    for count, line in enumerate(reversed(titles)):
        cells = split(line.text)
        if not places or len(fields) - len(cells) not in (0, 1) or len(cells) < -places[0]:
            break
        if any(_is_name(cells[place]) for place in places):
            return count
        if len(cells) < len(fields) or not any(map(_is_name, cells)):
            break
    return 0


def _is_name(cell: str) -> bool:
    return bool(re.match(r"\W*[^\W\d]", cell)) and not _MISSING.fullmatch(cell)


def _is_pandas_header(lines: list[Line]) -> bool:
    """Whether the lines start with pandas' default labels: columns 0, 1, ... above rows indexed 0, 1, ..."""
    top, *below = (re.findall(r"[^\s,;]+", line.text) for line in lines[:10])
    if len(below) < 2 or lines[0].text[0] not in " \t,;" or not top or top[0] != "0" or not _is_counter(top):
        return False
    return all(len(row) > len(top) and row[0] == str(place) for place, row in enumerate(below))


def _before_ellipsis(lines: list[Line]) -> list[Line]:
    """Drop everything from the "..." with which NumPy and pandas abridge an array, since values are missing there."""
    for place, line in enumerate(lines):
        if (".." in line.text or not line.text.isascii()) and (gap := _ELLIPSIS.search(line.text)):
            start = line.text[: gap.start()]
            return lines[:place] + [line._replace(text=start)] * bool(_FIELD.search(start))
    return lines


def _without_labels(rows: list[Row], names: list[str]) -> tuple[list[Row], list[str]]:
    """Remove a table's index and its columns of text, and return the remaining rows and column names."""
    columns = [list(column) for column in zip(*(row.fields for row in rows))]
    counts = is_numeric if len(rows) > 1 else bool  # with one row, text may be a mistyped number, so keep it
    kept = [place for place, column in enumerate(columns) if any(map(counts, column))]
    indexes = [place for place in kept if (len(rows) > 2 or not names[place]) and _is_counter(columns[place])]
    # If the index is the only numeric column, keep the others, so that the error points to the bad field in them.
    others = [place for place, column in enumerate(columns) if any(column) or names[place]]
    kept = sorted(set(kept) - set(indexes) or set(others) - set(indexes) or others)
    for place in set(range(len(columns))) - set(kept):
        if _SUMMARY.fullmatch(columns[place][-1]):
            raise FieldError(rows[-1].line, columns[place][-1])
    return [Row(line, [fields[place] for place in kept]) for line, fields in rows], [names[place] for place in kept]


def _notes(titles: list[Line], delimiter: str | None) -> list[str]:
    """Warn of each skipped line that ends in a number, and so may have been data."""
    doubts = [line for line in titles if re.search(r"\s-?[\d.]*\d[\s,;]*$", line.text)]
    if delimiter and titles:
        # A header may end in "Column 2", or in the 0 by which pandas names a column, unless it is a second header.
        *above, header = titles
        if not (above and _delimiter(above[-1].text, header.text) and header in doubts):
            doubts = [line for line in doubts if line != header]
            doubts += [header] * is_numeric(_cells(header.text, delimiter)[-1].lstrip("0"))
    return [
        f"line {line.number} ends in a number, but was taken for a title: {line.text.strip()[:40]!r}"
        for line in doubts
        if "seed" not in line.text.lower()
    ]


def table(screen: Screen) -> Table:
    """Skip the titles and the header, split the other lines into fields, and drop any columns of labels."""
    lines = [line for line in screen.lines if line.text.strip(" \t,;|\"'()\u00a0")]
    top = 0
    while top < len(lines) and (
        _is_heading(lines[top], lines[top - 1] if top else None) or (top and not lines[top].text.strip(" \t,;-"))
    ):
        top += 1
    if top == len(lines):
        raise ValueError("there are no numbers" + (f" on a line of their own: {lines[-1].text[:40]!r}" if top else ""))
    top -= _faulty_rows(lines[:top], lines[top])
    titles = lines[:top]
    top += _is_pandas_header(lines[top : top + 10])
    header = "values" if screen.series else lines[top - 1].text if top else ""
    if top == len(lines) - 1 and lines[top].name:  # a lone list with a label of its own is not a table
        header = ""
    if not (lines := _before_ellipsis(lines[top:])):
        raise ValueError("there are no numbers before the '...'. Print them all")

    delimiter = _delimiter(header, lines[0].text)
    if delimiter and len({len(_cells(line.text, delimiter)) for line in lines[:1000]}) > 1:
        delimiter = None
    if len(lines) > 1 and all(_SPACED_THOUSANDS.fullmatch(line.text) for line in lines):
        lines = [line._replace(text=line.text.strip().replace(" ", "\u00a0")) for line in lines]
    rows = [
        Row(line, _cells(line.text, delimiter) if delimiter else _FIELD.findall(line.text))
        for line in _progress.counted(lines, "finding columns", len(lines))
    ]
    rows = [row for row in rows if row.fields]
    names = _cells(header, delimiter) if delimiter else re.findall(r'"[^"]*"|\S+', header)
    widths = {len(row.fields) for row in rows}
    if names and widths in ({len(names)}, {len(names) + 1}):  # R and pandas print no name above the index
        rows, names = _without_labels(rows, [""] * (widths.pop() - len(names)) + names)
    else:
        names = []
    return Table(rows, names, bool(delimiter), bool(header), _notes(titles, delimiter))
