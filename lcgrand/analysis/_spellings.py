"""The ways to write a number. A comma may part two numbers, be a decimal point, or stand between thousands."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from lcgrand.analysis._arithmetic import evaluate

# The exponent may be Fortran's D or Microsoft's three digits, and a suffix such as L or f gives a type.
_DECIMAL = re.compile(r"([-+]?(?:\d{1,40}(?:\.\d{0,60})?|\.\d{1,60}))(?:[eEdD]([-+]?0?\d{1,2}))?(?:U?LL?|f)?", re.ASCII)
_DATE = re.compile(r"\d+-\d+-\d+")
_SPACES = "'\u00a0\u2009\u202f"  # and the Swiss apostrophe

Spelling = Callable[[str], list[Decimal]]


def number(text: str) -> Decimal:
    """One number, with the digits that it shows."""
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
    """The numbers in a field, if commas and all kinds of space part them."""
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


# name: (the characters that call for it, the spelling)
_LOCAL = {
    "with decimal commas": (",", _spelling(f".{_SPACES}", ",")),
    "with commas between thousands": (",", _spelling(",", ".")),
    "with points between thousands": (".", _spelling(".", ",")),
    "with spaces between thousands": (_SPACES, _spelling(_SPACES, ".")),
    "with brackets for minus signs": ("(", _spelling(",", ".")),
}


def spellings(text: str) -> dict[str, Spelling]:
    """Those that may suit some text, by name. The plain one is first, and may have no name."""
    local = {name: read for name, (marks, read) in _LOCAL.items() if any(mark in text for mark in marks)}
    return {"with commas between numbers" if "," in text else "": plain, **local}


def is_numeric(field: str) -> bool:
    """Whether it is one or more numbers in any spelling."""
    for read in spellings(field).values():
        try:
            return bool(read(field))
        except ValueError:
            continue
    return False


def has_lost_digits(value: Decimal) -> bool:
    """Whether its digits stop before its units. No program shortens an integer under 100,000 so."""
    return value.adjusted() >= 5 and int(value.as_tuple().exponent) > 0


def is_rounded(values: list[Decimal]) -> bool:
    """Whether a large number, such as 1.6227e+09, has more places before its point than any of these has digits."""
    short = [value.adjusted() for value in values if has_lost_digits(value)]
    return bool(short) and max(short) >= max(len(value.as_tuple().digits) for value in values)
