"""Parses the input of `identify` and `recover`.

Some text can be read in several ways: "18,467" is one number or two, and a matrix may have been filled by rows or by
columns. Each interpretation is a *reading*. `read` returns all of them, the caller tries each one, and `settle` chooses
among those that fit.

Text passes through `_consoles` (strips prompts and labels), `_tables` (finds rows and columns) and `_spellings` (parses
the numbers).
"""

import numbers
import operator
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice, takewhile
from typing import Any, NamedTuple, TypeVar

import numpy as np

from lcgrand.analysis import _files, _progress, _spellings, _tables
from lcgrand.analysis._consoles import undecorated
from lcgrand.analysis._tables import FieldError, Table

MOST_NUMBERS = 3_000_000
_MOST_COLUMNS = 20  # in a table with a header and up to this many columns, each column is also tried alone
_ALONE = "alone"  # ends the description of a one-column reading, which is used only if no other reading fits
_ADVICE = "Give just the numbers, in order on one line, with spaces between them, decimal points and no other marks"

T = TypeVar("T")
Grid = list[list[Decimal]]


class Reading(NamedTuple):
    """One interpretation of the input as a sequence of numbers."""

    values: list[Decimal]
    how: str = ""  # describes it in messages, as in "by columns"
    literal: bool = False  # whether it takes bare numbers just as they stand; such a reading is preferred

    def __str__(self) -> str:
        first = " ".join(map(str, self.values[:4])) + f" ... ({len(self.values):,} in all)" * (len(self.values) > 4)
        return f"{self.how or 'plainly'} as {first}"


def _check_count(name: str, count: int) -> None:
    if count > MOST_NUMBERS:
        raise ValueError(f"{name} must be at most {MOST_NUMBERS:,} numbers. Give only the first few")


def _orders(grid: Grid, by_rows: bool = False, names: Sequence[str] = ()) -> Iterator[tuple[str, list[Decimal]]]:
    """Yield (description, values) for each order in which a table's numbers may have been drawn."""
    if by_rows or len(grid) < 2 or len(grid[0]) < 2 or any(len(row) != len(grid[0]) for row in grid):
        yield "", list(chain.from_iterable(grid))
        return
    columns = list(zip(*grid))
    yield "by rows", list(chain.from_iterable(grid))
    yield "by columns", list(chain.from_iterable(columns))
    if len(names) == len(columns) <= _MOST_COLUMNS:
        yield from ((f"in column {place} {_ALONE}", list(column)) for place, column in enumerate(columns, 1))


def _parts(grid: Grid, table: Table) -> Iterator[tuple[str, Grid]]:
    """Yield (description, grid) for the whole table, and then for the table without numbers that may be labels."""
    yield "", grid
    if len(grid) < 2:
        return
    first = grid[0][0]
    if first in (0, 1) and not table.names and all(row[0] == n and row[1:] for n, row in enumerate(grid, int(first))):
        yield "without the row numbers", [row[1:] for row in grid]
    if len(grid) > 2 and len(grid[0]) == len(grid[1]) and grid[0] == list(range(len(grid[0]))):
        yield "without a header of column numbers", grid[1:]
    # Leading lines that give one integer under another name than the data's are probably settings.
    last = table.rows[-1].line.name.rstrip("0123456789")
    settings = takewhile(lambda row: row.line.name.rstrip("0123456789") not in ("", last), table.rows)
    count = sum(1 for _ in takewhile(lambda row: len(row.fields) == 1 and row.fields[0].isdigit(), settings))
    if count and sum(map(len, grid[count:])) > 1:
        yield f"without {table.rows[0].line.name}", grid[count:]  # such as "seed = 42"


def _grid(table: Table, spelling: _spellings.Spelling) -> Grid:
    grid = []
    for line, fields in _progress.counted(table.rows, "reading numbers", len(table.rows)):
        row = []
        for field in fields:
            try:
                values = spelling(field)
            except ValueError:
                pieces = (piece for piece in field.split(",") if not _spellings.is_numeric(piece))
                raise FieldError(line, next(pieces, field)) from None
            if table.delimited and len(values) != 1:
                raise FieldError(line, field)
            row += values
        if row:
            grid.append([Decimal(f"{value:f}e{line.scale}") for value in row] if line.scale else row)
    return grid


def _from_text(text: str) -> list[Reading]:
    screen = undecorated(text)
    table = _tables.table(screen)
    readings: list[Reading] = []
    errors = []
    for spelled, spelling in _spellings.spellings(" ".join(" ".join(row.fields) for row in table.rows)).items():
        try:
            grid = _grid(table, spelling)
        except FieldError as error:
            errors.append(error)
            continue
        for left_out, part in _parts(grid, table):
            for order, values in _orders(part, screen.by_rows, table.names):
                literal = not (readings or errors or table.headed) and screen.bare
                if values and all(values != other.values for other in readings):
                    readings.append(Reading(values, ", ".join(filter(None, (spelled, left_out, order))), literal))
    if not readings and not errors:
        raise ValueError("there are no numbers")
    if not readings:
        # Report the error of the spelling that got furthest, since that is probably the intended one.
        raise max(errors, key=lambda error: error.line_number)
    for note in table.notes:
        warnings.warn(note, stacklevel=4)
    return readings


def _number(name: str, value: Any) -> Decimal:
    if hasattr(value, "__index__") and np.ndim(value) == 0 and not isinstance(value, bool | np.bool_):
        return Decimal(operator.index(value))
    if not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"each of {name} must be a string or a number, not {type(value).__name__}")
    try:
        return _spellings.number(str(value))
    except ValueError:
        raise ValueError(f"each of {name} must be a decimal number, not {value!r}") from None


def read(name: str, given: Any) -> list[Reading]:
    """Return every reading of text, a file's path, an array, or a sequence of strings or numbers.

    `name` is the argument's name, for error messages.
    """
    if isinstance(given, os.PathLike):
        with open(given, "rb") as file:
            given = _files.load(name, file)
    if not isinstance(given, Iterable):
        raise TypeError(f"{name} must be text, a path, or a sequence of strings or numbers, not {type(given).__name__}")
    if not isinstance(given, str):
        width = 0
        if getattr(given, "ndim", 1) > 1:  # convert first: iterating over a DataFrame gives its column names
            array = np.asanyarray(given)
            given, width = array.flat, array.shape[-1]
        items = list(islice(given, MOST_NUMBERS + 1))
        _check_count(name, len(items))
        if not items:
            raise ValueError(f"{name} are too few: there are none")
        if not any(isinstance(item, str) for item in items):
            values = [_number(name, item) for item in _progress.counted(items, "reading numbers", len(items))]
            grid = [values[start : start + width] for start in range(0, len(values), width)] if width else [values]
            return [Reading(ordered, order, order != "by columns") for order, ordered in _orders(grid)]
        given = "\n".join(item.rstrip("\r\n") if isinstance(item, str) else str(_number(name, item)) for item in items)
    _files.check_size(name, len(given))
    _check_count(name, sum(1 for _ in islice(re.finditer(r"[^\s,;]+", given), MOST_NUMBERS + 1)))
    try:
        return _from_text(given)
    except ValueError as error:
        raise ValueError(f"cannot read the {name}: {error}") from None


def summary(readings: list[Reading]) -> str:
    """Describe how the input was read, for the message that says that nothing fits."""
    more = f"; and in {len(readings) - 3} more ways" * (len(readings) > 3)
    return f"They were read {'; and '.join(map(str, readings[:3]))}{more}"


def settle(name: str, answers: list[tuple[Reading, T]], undecided: Sequence[Reading] = ()) -> T:
    """Choose the answer from the (reading, answer) pairs that fit, and raise or warn if they disagree.

    `undecided` holds readings that gave no answer but could not be ruled out. They cause a warning.
    """
    (best, answer), *others = [pair for pair in answers if not pair[0].how.endswith(_ALONE)] or answers
    rivals = [reading for reading, other in others if other != answer]
    if rivals and not best.literal:
        raise ValueError(f"the {name} are ambiguous: they fit when read {best}, and also {rivals[0]}. {_ADVICE}")
    if doubts := [*rivals, *undecided]:
        warnings.warn(f"the {name} were read {best}, but could be read {doubts[0]}. {_ADVICE}", stacklevel=4)
    elif best.how.endswith(_ALONE):
        warnings.warn(f"the {name} fit only when read {best}", stacklevel=4)
    return answer
