"""Parses integers such as 2^31-1, 2**32, 0x5DEECE66D, 1_000, 1e+06 and 16807.0, without using eval."""

import re

LONGEST = 200  # the most characters in an expression, which also limits the parser's recursion
MOST_BITS = 1024

_TOKEN = re.compile(r"\*\*|[-+*^()]|[0-9][0-9.]*[eE][-+][0-9]+|[0-9][0-9A-Za-z_.]*|\S", re.ASCII)
_DECIMAL = re.compile(r"([0-9]+)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?")


def _bounded(value: int) -> int:
    if value.bit_length() > MOST_BITS:
        raise ValueError(f"it has more than {MOST_BITS} bits")
    return value


def _raised(base: int, exponent: int) -> int:
    if exponent < 0:
        raise ValueError("an exponent is negative")
    # Cap the exponent, so that a huge power is never computed. At the cap, any base but 0, 1 or -1 is already too big.
    # The cap keeps the exponent's parity, for a base of -1.
    return _bounded(base ** min(exponent, MOST_BITS + 2 + exponent % 2))


def _literal(token: str) -> int:
    if match := _DECIMAL.fullmatch(token):
        whole, fraction, exponent = match.groups("")
        if len(fraction) == 3 and not exponent:
            raise ValueError(f"the point in {token!r} could be a decimal point, or stand between thousands")
        digits, shift = int(whole + fraction), int(exponent or 0) - len(fraction)
        value, remainder = divmod(digits * _raised(10, max(shift, 0)), _raised(10, max(-shift, 0)))
        if not remainder:
            return _bounded(value)
    try:
        if not token.isascii():
            raise ValueError
        return _bounded(int(token, 0 if token[1:2].isalpha() else 10))
    except ValueError:
        raise ValueError(f"{token!r} is not a whole number" if token else "it ends too soon") from None


class _Parser:
    """A recursive-descent parser for this grammar.

    sum = product (("+" | "-") product)*
    product = power ("*" power)*
    power = ("+" | "-") power | (literal | "(" sum ")") [("^" | "**") power]
    """

    def __init__(self, text: str) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def sum(self) -> int:
        value = self.product()
        while sign := self.take("+", "-"):
            value = _bounded(value + self.product() * (-1 if sign == "-" else 1))
        return value

    def product(self) -> int:
        value = self.power()
        while self.take("*"):
            value = _bounded(value * self.power())
        return value

    def power(self) -> int:
        if sign := self.take("+", "-"):
            return self.power() * (-1 if sign == "-" else 1)
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise ValueError("a bracket is not closed")
        else:
            value = _literal(self.tokens.pop())
        return _raised(value, self.power()) if self.take("^", "**") else value


def evaluate(text: str) -> int:
    """Return the integer value of an expression, or raise a ValueError that says what is wrong with it."""
    if len(text) > LONGEST:
        raise ValueError(f"it is longer than {LONGEST} characters")
    parser = _Parser(text)
    value = parser.sum()
    if parser.tokens[-1]:
        raise ValueError(f"{parser.tokens[-1]!r} is out of place")
    return value
