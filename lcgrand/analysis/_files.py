"""Reads a file of numbers: as text, in any common encoding, or as a .npy array."""

import codecs
import io
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

MOST_BYTES = 50_000_000

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # checked first, because it begins with UTF-16's mark
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"{name} must be at most {MOST_BYTES // 10**6} MB. Give only the first few numbers")


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if data[:4].count(0) == 2:  # ASCII characters in UTF-16, with no byte order mark
        return "utf-16-le" if data[0] else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return "cp1252"  # all code pages have the same digits, so a wrong guess garbles only a title
    return "utf-8"


def load(name: str, file: IO[Any]) -> str | NDArray[Any]:
    """Read an open file as text or an array. The format is detected from the content, so the file may be a pipe."""
    data = file.read(MOST_BYTES + 1)
    check_size(name, len(data))
    if isinstance(data, str):
        return data
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        try:
            array = np.load(io.BytesIO(data), allow_pickle=False)
        except Exception as error:  # a damaged header can raise nearly anything
            raise ValueError(f"{name} must be a whole .npy file of numbers: {error}".splitlines()[0]) from None
        return np.atleast_1d(array)
    text = data.decode(_encoding(data), "replace")
    if any(control in text for control in "\0\1\2\3\4\5\6"):
        raise ValueError(f"{name} must be text or a .npy file. Save a workbook, or any other binary file, as CSV")
    return text
