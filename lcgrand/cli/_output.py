"""The draw and stream commands. Both work a batch at a time, so memory does not grow with the output."""

import os
import stat
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.plan import RAW, UNIFORM, WORDS, Plan
from lcgrand._core.source import Source
from lcgrand.analysis import _progress
from lcgrand.cli._engines import chosen, hint_at_x0

_BATCH = 2**15

KINDS = {"float": UNIFORM, "raw": RAW, "word": WORDS}


def _batches(source: Source, plan: Plan, count: int) -> Iterator[NDArray[Any]]:
    for start in range(0, count, _BATCH):
        _progress.report("drawing", start, count)
        batch = np.empty(min(_BATCH, count - start), plan.dtype)
        plan.fill(source, batch)
        yield batch


def _lines(batch: NDArray[Any]) -> str:
    return "".join(f"{value!r}\n" for value in batch.tolist())


def _is_redirected() -> bool:
    """Whether stdout is a regular file. With a pipe, the reader's output could mix with the progress line."""
    try:
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except OSError:
        return False


def draw(options: Namespace) -> None:
    count, plan = arguments.integer("-n", options.n, 0, 2**60), KINDS[options.kind]
    batches = _batches(Source(chosen(options)), plan, count)
    to_stdout = options.output in (None, "-")
    with _progress.shown(not to_stdout or _is_redirected()):
        if to_stdout:
            sys.stdout.writelines(map(_lines, batches))
        elif Path(options.output).suffix.lower() == ".npy":
            with open(options.output, "wb") as file:
                header = {"descr": plan.dtype.str, "fortran_order": False, "shape": (count,)}
                np.lib.format.write_array_header_1_0(file, header)
                file.writelines(batch.tobytes() for batch in batches)
        else:
            with open(options.output, "w") as text:
                text.writelines(map(_lines, batches))
    hint_at_x0(options)


def stream(options: Namespace) -> None:
    engine, ways = chosen(options), arguments.integer("--interleave", options.interleave, 1, 1024)
    wanted = float("inf") if options.bytes is None else arguments.integer("--bytes", options.bytes, 0)
    if sys.stdout.isatty():
        raise ValueError("stream writes raw bytes: pipe it into a test battery or a file")
    engines = (
        [engine] if ways == 1 else engine.spawn(ways) if options.by == "spawn" else map(engine.jumped, range(ways))
    )
    sources = [Source(each) for each in engines]
    words = np.empty((ways, _BATCH // ways), np.uint64)
    written = 0
    with _progress.shown(_is_redirected()):
        while written < wanted:
            _progress.report(f"{written // 10**6:,} MB written", written, options.bytes or 0)
            for source, row in zip(sources, words):
                WORDS.fill(source, row)
            data = np.ascontiguousarray(words.T, "<u8").reshape(-1).view(np.uint8)
            sys.stdout.buffer.write(data[: int(min(wanted - written, len(data)))].data)
            written += len(data)
