"""Finds the rows and columns in lines of text, below any titles and header."""

import csv
import re
from typing import NamedTuple

from lcgrand.analysis import _progress
from lcgrand.analysis._consoles import Line, Screen
from lcgrand.analysis._spellings import is_numeric

# Commas and no-break spaces stay inside a field, because they may be part of a number.
_FIELD = re.compile(r"""[^\s,;|"']+(?:(?:[,\u00a0\u2009\u202f]|(?<=\d)'(?=\d))[^\s,;|"']+)*""")
_ELLIPSIS = re.compile(r"(?<![^\s,])(\.{2,}|[\u2026\u22ee])(?![^\s,])")
_SPACED_THOUSANDS = re.compile(r"\s*-?[1-9]\d{0,2}( \d{3})*\s*")
_MISSING = re.compile(r"[-+]?(nan?|n/a|null|none|inf(inity)?|<na>|#[a-z/0]+[!?]|#n/a|#{3,})", re.IGNORECASE)
_LONG_DECIMAL = re.compile(r"(?<![\d.])(\d+\.|0,)\d{3}")
_LONGEST_TITLE = 2000  # characters that are looked at
_SUMMARY = re.compile(r"(total|sum|mean|average):?", re.IGNORECASE)


class Row(NamedTuple):
    line: Line
    fields: list[str]


class Table(NamedTuple):
    rows: list[Row]
    names: list[str]  # one for each field of a row, if a header gave them
    delimited: bool  # whether each field is a cell, and so holds just one number
    headed: bool  # whether a title or a header was above it
    notes: list[str]


class FieldError(ValueError):
    """A field that should be a number is not one."""

    def __init__(self, line: Line, field: str) -> None:
        self.line_number, shown = line.number, repr(field[:40].replace("\u00a0", " "))
        if not field or _MISSING.fullmatch(field):
            super().__init__(f"line {line.number} has {shown} for a missing value. Give only the numbers before it")
        else:
            super().__init__(f"line {line.number} has {shown}, which is not a number. Correct it, or leave it out")


def _is_counter(column: list[str]) -> bool:
    """Whether it counts the rows, from 0 or from 1."""
    first = int(column[0].rstrip(".)") == "1")
    return all(field.rstrip(".)") == str(count) for count, field in enumerate(column, first))


def _cells(text: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # a cell is longer than any number
        return [text]
    return [cell.strip().replace(" ", "\u00a0") for cell in cells]


def _delimiter(header: str, row: str) -> str | None:
    for delimiter in "\t;|,":
        prose = delimiter == "," and ", " in header and ", " not in row
        if delimiter in header and not prose and len(_cells(row, delimiter)) - len(_cells(header, delimiter)) in (0, 1):
            return delimiter
    return None


def _is_heading(line: Line, above: Line | None) -> bool:
    """Whether a line is a title or a header, and not the first numbers with a fault among them."""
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


def _is_pandas_header(lines: list[Line]) -> bool:
    """Whether the first line numbers the columns from 0, with a gap above an index that does the same for the rows."""
    top, *below = (re.findall(r"[^\s,;]+", line.text) for line in lines[:10])
    if len(below) < 2 or lines[0].text[0] not in " \t,;" or not top or top[0] != "0" or not _is_counter(top):
        return False
    return all(len(row) > len(top) and row[0] == str(place) for place, row in enumerate(below))


def _before_ellipsis(lines: list[Line]) -> list[Line]:
    """NumPy and pandas leave out the middle of a long array, and what follows the gap is of no use."""
    for place, line in enumerate(lines):
        if (".." in line.text or not line.text.isascii()) and (gap := _ELLIPSIS.search(line.text)):
            start = line.text[: gap.start()]
            return lines[:place] + [line._replace(text=start)] * bool(_FIELD.search(start))
    return lines


def _without_labels(rows: list[Row], names: list[str]) -> tuple[list[Row], list[str]]:
    """A table without its index and its columns of text."""
    columns = [list(column) for column in zip(*(row.fields for row in rows))]
    counts = is_numeric if len(rows) > 1 else bool  # one row cannot tell a column of text from a mistyped number
    kept = [place for place, column in enumerate(columns) if any(map(counts, column))]
    indexes = [place for place in kept if (len(rows) > 2 or not names[place]) and _is_counter(columns[place])]
    # If only an index has numbers, the other columns stay, so that an error names the fault in them.
    others = [place for place, column in enumerate(columns) if any(column) or names[place]]
    kept = sorted(set(kept) - set(indexes) or set(others) - set(indexes) or others)
    for place in set(range(len(columns))) - set(kept):
        if _SUMMARY.fullmatch(columns[place][-1]):
            raise FieldError(rows[-1].line, columns[place][-1])
    return [Row(line, [fields[place] for place in kept]) for line, fields in rows], [names[place] for place in kept]


def table(screen: Screen) -> Table:
    lines = [line for line in screen.lines if line.text.strip(" \t,;|\"'()\u00a0")]
    top = 0
    while top < len(lines) and (
        _is_heading(lines[top], lines[top - 1] if top else None) or (top and not lines[top].text.strip(" \t,;-"))
    ):
        top += 1
    if top == len(lines):
        raise ValueError("there are no numbers" + (f" on a line of their own: {lines[-1].text[:40]!r}" if top else ""))
    titles = lines[:top]
    top += _is_pandas_header(lines[top : top + 10])
    header = "values" if screen.series else lines[top - 1].text if top else ""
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
    notes = [
        f"line {line.number} ends in a number, but was taken for a title: {line.text.strip()[:40]!r}"
        for line in (titles[:-1] if delimiter else titles)
        if re.search(r"\s-?[\d.]*\d[\s,;]*$", line.text) and "seed" not in line.text.lower()
    ]
    return Table(rows, names, bool(delimiter), bool(header), notes)
