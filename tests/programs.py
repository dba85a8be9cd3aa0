"""Starts programs under `lcgrand run`."""

import os
import subprocess
import sys

# An expression that draws, and says whether a fast path served it. It imports nothing of lcgrand's.
IS_FAST = (
    "(__import__('numpy').random.rand(), getattr(__import__('sys').modules.get('lcgrand._dropin.fastpath'), "
    "'RANDOM_STATE', None) is not None and __import__('sys').modules['lcgrand._dropin.fastpath']"
    ".RANDOM_STATE.paths['rand'].served > 0)[1]"
)


def launch(folder, *words, fast=True, flags=(), **variables):
    command = [sys.executable, *flags, *(["-m", "lcgrand", "run"] if fast else []), *words]
    run = subprocess.run(
        command, cwd=folder, env=os.environ | variables, input="typed\n", capture_output=True, text=True, timeout=600
    )
    return run.returncode, run.stdout, run.stderr
