"""Signals during a long draw. The drop-in classes finish the call first, as NumPy's do; a sampler may stop early."""

import signal
import sys
from contextlib import contextmanager

import numpy as np
import pytest

import lcgrand
from lcgrand import samplers

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
N = 2**23


@contextmanager
def ticking(handler):
    """Calls the handler every two milliseconds."""
    previous = signal.signal(signal.SIGALRM, lambda *_: handler())
    signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def drop_ins():
    return [
        (lcgrand.default_rng(1).standard_normal, np.random.default_rng(1).standard_normal),
        (lcgrand.Generator(lcgrand.PCG64(1), threads=2).random, np.random.default_rng(1).random),
        (lcgrand.Generator(np.random.PCG64(1), threads=2).standard_normal, np.random.default_rng(1).standard_normal),
        (lcgrand.RandomState(1).rand, np.random.RandomState(1).rand),
    ]


@pytest.mark.parametrize("case", range(len(drop_ins())))
def test_a_handler_that_draws_comes_before_or_after_the_call(case):
    (ours, numpys), extra = drop_ins()[case], []
    ours()
    with ticking(lambda: extra.append(ours())):
        values = ours(N)
    stream = numpys(1 + N + len(extra))[1:]
    start = np.flatnonzero(stream == values[0])[0]
    assert extra
    assert np.array_equal(values, stream[start : start + N])
    assert sorted(extra) == sorted([*stream[:start], *stream[start + N :]])


@pytest.mark.parametrize("threads", [1, 2])
def test_interrupts_leave_the_array_full_and_the_state_in_step(threads):
    rng, numpys, out = lcgrand.Generator(lcgrand.PCG64(1), threads=threads), np.random.default_rng(1), np.zeros(N)
    caught = []

    def interrupt():
        if out[0] and not caught and sys.exc_info()[0] is None:  # again and again, for as long as the call goes on
            raise KeyboardInterrupt

    with ticking(interrupt):
        try:
            rng.standard_normal(out=out)
            signal.pause()
        except KeyboardInterrupt:
            caught.append(out.copy())
    assert np.array_equal(caught[0], numpys.standard_normal(N))
    assert rng.bit_generator.state == numpys.bit_generator.state


def test_a_handler_may_draw_from_a_samplers_engine():
    engine, extra = lcgrand.PCG64(1), []
    sampler = samplers.Uniform(rng=engine)
    with ticking(lambda: extra.append(sampler.sample())):
        values = sampler.sample(4 * N)
    expected = samplers.Uniform(rng=lcgrand.PCG64(1)).sample(4 * N + len(extra))
    assert extra
    assert np.array_equal(values, expected[~np.isin(expected, extra)])
