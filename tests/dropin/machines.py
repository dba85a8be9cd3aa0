"""What the random sequences of calls on Generator and on RandomState have in common."""

import math
import os
from unittest import mock

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, run_state_machine_as_test

import lcgrand
from lcgrand._dropin import entries

from twins import GENERATOR, RANDOM_STATE

STEPS = 30


def calls_served(*interfaces):
    return {path: path.served for interface in interfaces for path in interface.paths.values()}


def paths_served(machine, interface, sequences):
    """Run that many sequences, and return the names of the fast paths that served a call."""
    before = calls_served(interface)
    run_state_machine_as_test(machine, settings=settings(max_examples=sequences, stateful_step_count=STEPS))
    return {path.name for path, count in calls_served(interface).items() if count > before[path]}


class AcrossTheChangeOver(RuleBasedStateMachine):
    """Runs a sequence under the default switch. NumPy serves the first steps, and then each method changes over.

    The time that NumPy has spent is set here, so that the step at which that happens does not depend on the clock.
    """

    def __init__(self):
        super().__init__()
        self.environment = mock.patch.dict(os.environ, LCGRAND_EAGER="0")
        self.environment.start()
        entries.set_time_spent(-math.inf)
        lcgrand.install()
        self.served_before = calls_served(GENERATOR, RANDOM_STATE)

    @initialize(steps=st.integers(1, STEPS // 2))
    def choose_the_wait(self, steps):
        self.steps_left = steps

    @invariant()
    def change_over_when_due(self):
        if self.steps_left == 0:
            assert calls_served(GENERATOR, RANDOM_STATE) == self.served_before, "a method did not wait"
            entries.set_time_spent(math.inf)
        self.steps_left -= 1

    def teardown(self):
        super().teardown()
        lcgrand.uninstall()
        entries.set_time_spent(0)
        self.environment.stop()
