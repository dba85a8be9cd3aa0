"""Strips the prompts, labels and brackets that R, MATLAB, Octave, Python and Java print around their numbers."""

import re
from typing import NamedTuple

from lcgrand.analysis import _progress

# Maps full-width forms, dashes and curly quotes to ASCII, and deletes invisible marks.
_TYPOGRAPHY: dict[int, int | None] = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_TYPOGRAPHY |= str.maketrans("\u2212\u2013\u2018\u2019\u201c\u201d", "--''\"\"", "\ufeff\u200b\u200e\u200f")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # a terminal's colour codes

_MATLAB_LITERAL = re.compile(r"\[([-+\d.e]+ [-+\d.e ]+;[-+\d.e; ]+)\]")  # [1 2; 3 4]
# A command and its answer on one line, which happens when the shell joins the lines of a paste.
_RUN_ON_ANSWER = re.compile(r"^(>.*?) (?=\[1\] |ans =)", re.MULTILINE)
_END_COMMENT = re.compile(r"(?<=\d) +# .*")
_LIST = re.compile(r"([\[{]|\bc\()[^\[\]{}()]*")

_SHORT_TEXT = 10**6  # lines that start within this many characters are always examined one by one
_JOINED = 1000  # after those, this many successive lines that each hold one integer are read as one line
_INTEGER_LINES = re.compile(rf"(?:(?<=\n)[ \t]*-?[0-9]{{1,40}}[ \t\r]*\n){{1,{_JOINED}}}")

_ONLY_NUMBERS = re.compile(r"[-+\d.,;eE\s]*")
_PROMPT = re.compile(r"\s*(>+|(octave|jshell|julia)[:\d]*>|In \[\d*\]:|\$(?= ))")
_CONTINUED = re.compile(r"\s*(\+|\.\.\.[:>]?)(\s|$)")
_REMARK = re.compile(
    r"""[#%](\s.*)? | ```.* | sep=.?      # a comment, a Markdown fence, Excel's hint
      | (?=.*[-=]{3})[-=+|: ]+            # a table's rule
      | [1-9]\d*[x\u00d7]\d+(\s.*)?       # MATLAB's "1x5 uint32 row vector"
      | \[\ reached\ .*                   # R, at the end of a long vector
      | \[\d+\ rows\ x\ \d+\ columns\]    # pandas
    """,
    re.VERBOSE,
)
_BEFORE_KEY = re.compile(r"""(?<=[,{])(?=\s*["'][^"']+["']\s*:)""")  # where an indented dict would start a line
_SERIES_FOOTER = re.compile(r"\s*((Name|Length): .*)?dtype: \w+\s*")

_R_KNITTED = re.compile(r"^#[#>]? (?=\s*\[[\d,]+\])|^#[#>] (?=[-\d.\s]+$)")  # knitr's prefix
_R_POSITION = re.compile(r"(?<!\S)(\[\d+,?\]|(num|int) \[1:\d+\])(?=\s+[-\d\"N])")  # [1] and the like
_R_LIST_ITEM = re.compile(r"\s*(\[\[\d+\]\]|\$\w+)\s*")
# The heading over a block of a wide matrix's columns, such as MATLAB's "Columns 1 through 7".
_COLUMNS = re.compile(
    r"""(?: \bColumns | (?:^|(?<=\ ))Column(?=\ \d+:?(?:\s*$|\ +[-\d])) ) \ (\d+) (?:\ (?:through|and)\ \d+)? :?
      | ^\s*\[,(\d+)\] (?:\s+\[,\d+\])*       # R's
    """,
    re.VERBOSE,
)
_SCALE = re.compile(r"\s*1\.0+e([-+]\d\d)\s+\*")  # MATLAB's common scale factor, as in 1.0e+03 *
# A label before the numbers, such as "ans =", "x <-" or "seed:".
_NAME = re.compile(
    r"""\s* (?:(?:\d+[.):]|[-*\u2022])\s+)?   # it may follow a list's number or bullet
        (?!Unnamed) ([A-Za-z_$][\w.$]*(?:\ \w+){0,3}) (?:[\[(]\w*[\])])? \s* (?:==>|<-|=|:(?!\S))
      | \s*\{?\s* ["']([^"']+)["'] \s*: (?=[\s\[]*\[\s*[^\s\[])   # a quoted key, with its list on the same line
      | \s*\d+:(?!\S)                         # an item of a numbered list
    """,
    re.VERBOSE,
)
# Constructors and brackets around the numbers, such as array(...) and c(...).
_WRAPPING = re.compile(
    r"""\b(c|Decimal|tensor|(np\.|numpy\.)?(array|float\d+|u?int\d+))\(
      | \b(dtype=[\w.]+|shape=\([\d, ]*\))\)?
      | \b[a-z]+\[\d*\]\ *\{                  # Java's "double[3] {"
      | [\[\]{}]""",
    re.VERBOSE,
)


class Line(NamedTuple):
    number: int
    text: str
    name: str = ""  # the name of the variable that the line shows, if it has one
    scale: int = 0  # the exponent of MATLAB's common scale factor, by which the numbers must be multiplied


class Screen(NamedTuple):
    """The stripped lines, and what was learned about their layout while stripping them."""

    lines: list[Line]
    by_rows: bool  # whether the numbers are known to run row by row, so that column order need not be tried
    series: bool  # whether it is a printed pandas Series, which has an index and no header
    bare: bool  # whether there was nothing to strip


def _normalised(text: str) -> str:
    text = _COLOUR.sub("", text if text.isascii() else text.translate(_TYPOGRAPHY))
    text = _END_COMMENT.sub("", _RUN_ON_ANSWER.sub("\\1\n", text))
    text = _MATLAB_LITERAL.sub(lambda rows: rows[1].replace(";", "\n"), text)
    # With none of these signs of another format, a comma inside brackets can only separate items. A space after it
    # keeps it from being read as part of a number.
    if not re.search(r"\d, +[-\d]|[;\"']|\[1\] |\[,", text):
        text = _LIST.sub(lambda items: items[0].replace(",", ", "), text)
    return text[:_SHORT_TEXT] + _INTEGER_LINES.sub(_joined, text[_SHORT_TEXT:])


def _joined(run: re.Match[str]) -> str:
    """Put a long run of integers on one line, which is many times quicker to read. Later lines keep their numbers."""
    integers = run[0].split()
    return ";".join(integers) + "\n" * _JOINED if len(integers) == _JOINED else run[0]


def _output(text: str) -> list[Line]:
    """Return the lines that are neither blank nor typed at a prompt. Each typed command leaves one empty Line."""
    lines, typed = [], False
    for number, line in enumerate(text.splitlines(), 1):
        if prompt := line and _PROMPT.match(line):
            line = line[prompt.end() :]
            typed = not _ONLY_NUMBERS.fullmatch(line)  # ">" before bare numbers is a quotation mark, not a prompt
            lines += [Line(number, "")] * typed
        elif typed and not _CONTINUED.match(line):
            typed = False
        if not typed and line.strip():
            lines += [Line(number, part) for part in _BEFORE_KEY.split(line)] if ":" in line else [Line(number, line)]
    return lines


class _Matrix:
    """Collects lines, and rejoins the rows of a wide matrix that was printed in several blocks of columns."""

    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.top: int | None = None  # the index in `lines` of the first block's first row
        self.row: int | None = None  # the index of the next row to extend; None in the first block

    def start_block(self, column: int) -> None:
        if self.row not in (None, len(self.lines)):
            raise ValueError("its blocks of columns have unequal numbers of rows. Paste the whole matrix")
        if column > 1 and self.top is not None:
            self.row = self.top
        else:
            self.top, self.row = len(self.lines), None

    def add(self, line: Line) -> None:
        if self.row is None:
            self.lines.append(line)
            return
        if self.row < len(self.lines):
            self.lines[self.row] = self.lines[self.row]._replace(text=f"{self.lines[self.row].text} {line.text}")
        self.row += 1


def undecorated(text: str) -> Screen:
    """Strip prompts, labels and brackets from a pasted session or a file. Titles and headers are kept."""
    matrix, lines = _Matrix(), _output(_normalised(text))
    by_rows = series = False
    scale = 0
    from_r = "[1]" in text and bool(_R_POSITION.search(text))
    for number, line, *_ in _progress.counted(lines, "reading lines", len(lines)):
        if _ONLY_NUMBERS.fullmatch(line) and "---" not in line and line:
            matrix.add(Line(number, line, "", scale))
            continue
        line = _R_KNITTED.sub("", line)
        if _SERIES_FOOTER.fullmatch(line):
            series = True
            continue
        if _REMARK.fullmatch(line.strip()) or (from_r and _R_LIST_ITEM.fullmatch(line)):
            continue
        named = _NAME.match(_COLUMNS.sub("#", line))
        if named or not line:  # a new result begins
            scale = 0
            matrix.start_block(1)
        name, line = (named[1] or named[2] or "", line[named.end() :]) if named else ("", line)
        if factor := _SCALE.match(line):
            line, scale = line[factor.end() :], int(factor[1])
        by_rows |= "[" in line and not re.search(r"\[,\d|\d,\]", line)
        parts = _COLUMNS.split(line)  # repeats in threes: text, MATLAB's column number, R's column number
        for place in range(0, len(parts), 3):
            if place:
                matrix.start_block(int(parts[place - 2] or parts[place - 1]))
            if (part := _WRAPPING.sub(" ", _R_POSITION.sub(" ", parts[place]))).strip():
                matrix.add(Line(number, part, name, scale))
    matrix.start_block(1)
    return Screen(matrix.lines, by_rows, series, bare=matrix.lines == lines)
