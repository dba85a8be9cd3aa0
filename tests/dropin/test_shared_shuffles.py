"""Data that threads share while it is shuffled stays whole wherever it does with NumPy."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lcgrand


@pytest.mark.parametrize("make", [lcgrand.default_rng, lcgrand.RandomState])
def test_a_list_keeps_what_another_thread_appends(make):
    rng, items = make(1), list(range(5000))

    def append():
        for k in range(5000, 5050):
            items.append(k)
            time.sleep(1e-4)

    thread = threading.Thread(target=append)
    thread.start()
    while thread.is_alive():
        rng.shuffle(items)
    assert sorted(items) == list(range(5050))


def shuffle_from_two_threads(shuffles, x):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda shuffle: [shuffle(x) for _ in range(30)], shuffles))


@pytest.mark.parametrize("make", [lcgrand.default_rng, lcgrand.RandomState])
def test_one_generator_moves_whole_rows(make):
    x = np.tile(np.arange(2000.0), (200, 1)).T
    shuffle_from_two_threads([make(1).shuffle] * 2, x)
    assert np.array_equal(np.sort(x[:, 0]), np.arange(2000))
    assert (x == x[:, :1]).all()


def test_two_random_states_lose_no_item():
    x = np.arange(10**5)
    shuffle_from_two_threads([lcgrand.RandomState(seed).shuffle for seed in (1, 2)], x)
    assert np.array_equal(np.sort(x), np.arange(10**5))


def is_ever_seen_held(lock, call, tries=30):
    """By another thread, which can look only while the GIL is free. A fork at that moment would leave it held."""
    seen, done = [], threading.Event()

    def watch():
        while not done.wait(1e-4):
            lock.release() if lock.acquire(blocking=False) else seen.append(True)

    call()
    thread = threading.Thread(target=watch)
    thread.start()
    for _ in range(tries):
        if not seen:
            call()
    done.set()
    thread.join()
    return bool(seen)


LONG = 50_000
ARGUMENTS = {
    "count": LONG,
    "array": np.arange(LONG),
    "list": list(range(LONG)),
    "objects": np.arange(LONG).astype(object),
    "rows": np.zeros((LONG, 2)),
    "columns": np.zeros((2, LONG)).T,
}


@pytest.mark.parametrize(
    ("make", "method", "argument"),
    [(lcgrand.RandomState, "permutation", name) for name in ARGUMENTS]
    + [(lcgrand.RandomState, "shuffle", name) for name in ARGUMENTS if name != "count"]
    + [(lcgrand.RandomState, "choice", name) for name in ("count", "array")]
    + [(lcgrand.default_rng, "shuffle", name) for name in ("list", "objects", "rows", "columns")]
    + [(lcgrand.default_rng, "permutation", "objects")],
)
def test_the_lock_is_not_held_without_the_gil_where_numpy_keeps_it(make, method, argument):
    rng, options = make(1), {"size": 9, "replace": False} if method == "choice" else {}
    assert not is_ever_seen_held(rng._bit_generator.lock, lambda: getattr(rng, method)(ARGUMENTS[argument], **options))


def test_a_lock_that_is_held_without_the_gil_would_be_seen():
    rng = lcgrand.default_rng(1)
    assert is_ever_seen_held(rng.bit_generator.lock, lambda: rng.permutation(LONG), tries=10**5)
