"""The algorithms in plain Python, with big integers. They share nothing with lcgrand.

The core methods are written in docs/algorithms.md, and are taken from there.
"""

import ctypes
import re
from pathlib import Path

import numpy as np


def blocks(page, language):
    """The code blocks of that language in a Markdown file."""
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


DOCUMENTED = {}
exec("\n".join(blocks(Path(__file__).parents[1] / "docs" / "algorithms.md", "python")), DOCUMENTED)
take, uniforms, lcg, composite, bays_durham, maclaren_marsaglia, polar = (
    DOCUMENTED[name] for name in ("take", "uniforms", "lcg", "composite", "bays_durham", "maclaren_marsaglia", "polar")
)
difference = DOCUMENTED["difference"]


def mwc256(x, y, z, carry):
    while True:
        carry, low = divmod(0xFFF62CF2CCC0CDAF * x + carry, 2**64)
        x, y, z = y, z, low
        yield z


def raw(x, m):
    return x >> max((m - 1).bit_length() - 64, 0)


def double(x, m):
    return x / m if m <= 2**53 else (x << 53) // m / 2**53


def word(stream, m, bits, engine):
    """The next word by that engine's rule. test_words.py checks that it has the right one."""
    return DOCUMENTED["mixed_word" if engine._recurrence.mixes_words else "joined_word"](stream, m, bits)


def tail_and_cycle(a, c, m, x):
    seen = {}
    while x not in seen:
        seen[x] = len(seen)
        x = (a * x + c) % m
    return seen[x], len(seen) - seen[x]


class Scripted(np.random.PCG64):
    """A BitGenerator that plays back chosen words, and then a sound stream. A double is a word's top 53 bits."""

    def __init__(self, words):
        super().__init__(0)
        self.script = script = list(words)
        rest = np.random.SFC64(0)

        def next_word(_):
            return script.pop(0) if script else rest.random_raw()

        self.callbacks = [
            ctypes.CFUNCTYPE(ctypes.c_uint64, ctypes.c_void_p)(next_word),
            ctypes.CFUNCTYPE(ctypes.c_uint32, ctypes.c_void_p)(lambda _: next_word(_) >> 32),
            ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_void_p)(lambda _: (next_word(_) >> 11) / 2**53),
        ]
        slots = ctypes.cast(self.ctypes.bit_generator, ctypes.POINTER(ctypes.c_void_p))  # a bitgen_t
        for place, callback in enumerate(self.callbacks, 1):
            slots[place] = ctypes.cast(callback, ctypes.c_void_p)


def scripted_uniforms(values):
    return Scripted([int(u * 2**53) << 11 for u in values])


def subtractive(history):
    history = list(history)
    while True:
        history.append((history[-55] - history[-34]) % (2**31 - 1))
        yield history[-1]


def is_degenerate(stream, m):
    """What the docs call degenerate: a cycle under 4,096, or a top half that barely moves, after 128 steps."""
    x = take(stream, 128 + 4095)[127:]
    fractions = np.array([(value << 64) // m for value in x], np.uint64)
    changed = fractions[1:] ^ fractions[:-1]
    good_bits = max(1, (m - 1).bit_length() // 2)
    return (
        x[0] in x[1:]
        or len(set((fractions[1:] >> np.uint64(56)).tolist())) < 64
        or np.count_nonzero(changed >> np.uint64(60)) < 1024
        or any(np.count_nonzero(changed & np.uint64(1 << 63 - bit)) < 4 for bit in range(good_bits))
    )
