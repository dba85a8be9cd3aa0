"""Parses numbers in the formats of different locales and programs. Each format is called a *spelling*.

They differ mainly in the comma, which may separate two numbers, be a decimal point, or separate thousands.
"""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from lcgrand.analysis._arithmetic import evaluate

# A decimal number. Its exponent may use Fortran's D or Microsoft's three digits, and it may end in a type suffix such
# as L or f.
_DECIMAL = re.compile(r"([-+]?(?:\d{1,40}(?:\.\d{0,60})?|\.\d{1,60}))(?:[eEdD]([-+]?0?\d{1,2}))?(?:U?LL?|f)?", re.ASCII)
_INTEGER = re.compile(r"-?[0-9]{1,40}")
_DATE = re.compile(r"\d+-\d+-\d+")
_SPACES = "'\u00a0\u2009\u202f"  # thousands separators: the Swiss apostrophe, and no-break and thin spaces

Spelling = Callable[[str], list[Decimal]]


def number(text: str) -> Decimal:
    """Parse one number, as a Decimal that keeps the digits shown, including trailing zeros."""
    if match := _DECIMAL.fullmatch(text.strip("()")):
        digits, exponent = match.groups()
        if exponent is None:
            return Decimal(digits)
        value = Decimal(f"{digits}e{exponent}")
        return value if "." in digits or int(exponent) < 0 else Decimal(int(value))  # 1e+05 is R's exact 100000
    if _DATE.fullmatch(text):
        raise ValueError("it is a date")
    return Decimal(evaluate(text))


def plain(field: str) -> list[Decimal]:
    """Parse the numbers in a field, taking commas and all kinds of space as separators."""
    if _INTEGER.fullmatch(field):  # the commonest case, by a quicker route
        return [Decimal(field)]
    return [number(piece) for piece in field.replace(",", " ").split() if piece.strip("()")]


def _local(pattern: re.Pattern[str], field: str) -> list[Decimal]:
    if not (match := pattern.fullmatch(field)):
        raise ValueError("it is not spelled in this way")
    opened, sign, whole, fraction, exponent, closed = match.groups("")
    digits = re.sub(r"\D", "", whole) + "." * bool(fraction) + fraction
    return [number(("-" if opened and closed else sign) + digits + exponent)]  # a spreadsheet's (5) is -5


def _spelling(thousands: str, point: str) -> Spelling:
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+|\d+"
    return partial(_local, re.compile(rf"(\(?)([-+]?)({whole})(?:[{point}](\d+))?([eE][-+]?\d+)?(\)?)", re.ASCII))


# description: (characters whose presence makes the spelling worth trying, its parser)
_LOCAL = {
    "with decimal commas": (",", _spelling(f".{_SPACES}", ",")),
    "with commas between thousands": (",", _spelling(",", ".")),
    "with points between thousands": (".", _spelling(".", ",")),
    "with spaces between thousands": (_SPACES, _spelling(_SPACES, ".")),
    "with brackets for minus signs": ("(", _spelling(",", ".")),
}


def spellings(text: str) -> dict[str, Spelling]:
    """Return the spellings worth trying on this text, by description. `plain` is first; its key may be empty."""
    local = {name: read for name, (marks, read) in _LOCAL.items() if any(mark in text for mark in marks)}
    return {"with commas between numbers" if "," in text else "": plain, **local}


def is_numeric(field: str) -> bool:
    """Whether the field parses as one or more numbers in some spelling."""
    for read in spellings(field).values():
        try:
            return bool(read(field))
        except ValueError:
            continue
    return False


def has_lost_digits(value: Decimal) -> bool:
    """Whether a value's digits stop before the units place, as in 1.6227e+09.

    A value below 100,000 is taken as exact, since programs print such integers in full.
    """
    return value.adjusted() >= 5 and not value.same_quantum(1) and int(value.as_tuple().exponent) > 0


def is_rounded(values: list[Decimal]) -> bool:
    """Whether these integers appear to have been rounded for printing.

    They do if one that has lost digits, such as 1.6227e+09, is longer in full than the most digits that any shows.
    """
    short = [value.adjusted() for value in values if has_lost_digits(value)]
    return bool(short) and max(short) >= max(len(value.as_tuple().digits) for value in values)
