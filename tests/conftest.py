import os
import signal
import threading

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import lcgrand

os.environ.setdefault("MPLBACKEND", "Agg")
os.environ["LCGRAND_EAGER"] = "1"  # or a test of the switch would compare NumPy with itself

collect_ignore = ["libraries"]  # .ci/libraries runs those

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def ctrl_c():
    """A function that presses it a fifth of a second later."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield threading.Timer(0.2, signal.raise_signal, (signal.SIGINT,)).start
    signal.signal(signal.SIGINT, previous)


@pytest.fixture
def global_state():
    """The switch is turned off afterwards, and NumPy's global generator put back."""
    engine, state = np.random.get_bit_generator(), np.random.get_state(legacy=False)
    yield
    lcgrand.uninstall()
    np.random.set_bit_generator(engine)
    np.random.set_state(state)
