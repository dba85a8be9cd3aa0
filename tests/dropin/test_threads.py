"""Parallel fills, threads that share a generator, and fork."""

import multiprocessing
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lcgrand
from lcgrand import samplers
from lcgrand._dropin import parallel
from lcgrand._dropin.threads import together

from engine_cases import ENGINES
from twins import Twins

N = 5 * parallel.LEAST_PER_THREAD + 3
FAMILIES = {name: ENGINES[name] for name in ("PCG64", "MWC256", "LCG", "LCG-2^31-1", "Composite", "Shuffled", "Java")}
FAMILIES |= {"NumPy's PCG64": np.random.PCG64, "NumPy's SFC64": np.random.SFC64}
# How many of the five long draws below are shared. Three need a double cut from one word. Other engines cannot jump.
SHARED = {"PCG64": 5, "MWC256": 5, "LCG": 5, "NumPy's PCG64": 5, "LCG-2^31-1": 2, "Composite": 2, "Java": 2}


@pytest.fixture
def workers(monkeypatch):
    """For each draw that is shared, the threads that worked on it."""
    draws, fill, work = [], parallel._fill, parallel._Run.work

    def recorded_fill(*arguments):
        draws.append([])
        fill(*arguments)

    def recorded_work(run):
        draws[-1].append(threading.get_native_id())
        work(run)

    monkeypatch.setattr(parallel, "_fill", recorded_fill)
    monkeypatch.setattr(parallel._Run, "work", recorded_work)
    return draws


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize("name", FAMILIES)
def test_threads_change_neither_values_nor_state(name, threads, workers):
    twins = Twins(lambda: FAMILIES[name](1), threads=threads)
    twins.check("integers", 10)  # leaves half a word
    twins.check("random", N)
    twins.check("uniform", -1, 3, (N // 2, 2))
    twins.check("standard_normal", out=np.zeros(N))
    twins.check("lognormal", 1, 2, N)
    twins.check("exponential", [1, 2], (N // 2, 2))
    assert [len(set(each)) for each in workers] == [threads] * SHARED.get(name, 0)


@pytest.mark.parametrize("least_to_move", [parallel.LEAST_TO_MOVE, 1])
@pytest.mark.parametrize("marks", [parallel.MARKS, 1])
def test_a_cut_inside_a_draw_is_mended(monkeypatch, marks, least_to_move, workers):
    # About one cut in thirty falls inside a draw. With one mark, the runs then fail to meet and one finishes alone.
    monkeypatch.setattr(parallel, "LEAST_PER_THREAD", 4096)
    monkeypatch.setattr(parallel, "MARKS", marks)
    monkeypatch.setattr(parallel, "LEAST_TO_MOVE", least_to_move)
    twins = Twins(lambda: lcgrand.PCG64(1), threads=64)
    for _ in range(6):
        twins.check("standard_exponential", 2**18)
        twins.check("standard_normal", 2**18)
    assert [len(each) for each in workers] == [64] * 12


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("threads", [2, 3, 5])
def test_runs_are_moved_into_place_in_any_order(monkeypatch, threads, order):
    batches = []

    def in_turn(functions):
        batches.append(len(functions))
        for function in functions[::order]:
            function()

    monkeypatch.setattr(parallel, "LEAST_TO_MOVE", 1)
    monkeypatch.setattr(parallel, "together", in_turn)
    Twins(lambda: lcgrand.PCG64(1), threads=threads).check("standard_normal", N)
    assert batches[:2] == [threads, max(2, threads - 1)]


@pytest.mark.parametrize("method", ["random", "standard_normal"])
def test_the_work_is_really_shared(monkeypatch, method):
    meeting, work, workers = threading.Barrier(3, timeout=60), parallel._Run.work, []

    def meet_and_work(run):
        workers.append(meeting.wait())
        work(run)

    monkeypatch.setattr(parallel._Run, "work", meet_and_work)
    getattr(lcgrand.Generator(lcgrand.PCG64(1), threads=3), method)(N)
    assert len(set(workers)) == 3


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="for Linux")
def test_a_worker_is_kept_off_one_cpu_and_its_caller_off_none():
    allowed, seen = os.sched_getaffinity(0), []
    together([int, lambda: seen.append(os.sched_getaffinity(0))])
    assert os.sched_getaffinity(0) == allowed
    assert seen[0] <= allowed
    assert len(seen[0]) == max(1, len(allowed) - 1)


@pytest.mark.parametrize(
    "make",
    [
        lambda: lcgrand.default_rng(1).random,
        lambda: lcgrand.Generator(lcgrand.MWC256(1), threads=2).standard_normal,
        lambda: lcgrand.Shuffled(1).random_raw,
        lambda: samplers.Normal(method="polar", rng=1).sample,
        lambda: samplers.Rejection(np.cos, samplers.Uniform(), rng=1).sample,
    ],
)
def test_threads_that_share_a_generator_lose_and_repeat_nothing(make):
    sizes = [1, 3, 700, 5001] * 100 + [2**18] * 4
    with ThreadPoolExecutor(4) as pool:
        drawn = np.concatenate(list(pool.map(make(), sizes)))
    assert np.array_equal(np.sort(drawn), np.sort(make()(sum(sizes))))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_can_use_threads(workers):
    rng, context = lcgrand.Generator(lcgrand.PCG64(1), threads=2), multiprocessing.get_context("fork")
    rng.random(N)
    results = context.Queue()
    child = context.Process(target=lambda: results.put((rng.random(N).sum(), len(set(workers[1])))), daemon=True)
    child.start()
    assert results.get(timeout=120) == (rng.random(N).sum(), 2)
    child.join()
