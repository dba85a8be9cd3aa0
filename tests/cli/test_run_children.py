"""Every Python below `lcgrand run` gains, and run takes any command."""

import multiprocessing
import os
import re
import signal
import subprocess
import sys
import venv
import zipfile

import numpy as np
import pytest

from programs import IS_FAST, launch

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs a shell and signals")
WORK = f"""
import sys

def work(seed=1):
    import numpy as np
    np.random.seed(seed)
    return np.random.rand(), {IS_FAST}
"""
FIRST = np.random.RandomState(1).rand()


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
@pytest.mark.parametrize("under_run", [True, False], ids=["run", "install"])
def test_a_pool(tmp_path, method, under_run):
    (tmp_path / "program.py").write_text(f"""{WORK}
if __name__ == "__main__":
    import multiprocessing
    if not {under_run}:
        __import__("lcgrand").install()
    with multiprocessing.get_context({method!r}).Pool(1) as pool:
        print(pool.apply(work))
""")
    assert launch(tmp_path, "program.py", fast=under_run)[:2] == (0, f"{FIRST, under_run or method == 'fork'}\n")


def test_a_worker_returns_the_scripts_own_class_if_multiprocessing_was_imported_at_start_up(tmp_path):
    """The result comes through a pipe, since a pool would hang if it could not be opened."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text("import multiprocessing")
    (tmp_path / "program.py").write_text("""
import multiprocessing

class Mine: pass

def work(pipe):
    pipe.send(Mine())

if __name__ == "__main__":
    ours, theirs = multiprocessing.Pipe()
    multiprocessing.get_context("spawn").Process(target=work, args=(theirs,)).start()
    theirs.close()
    print(type(ours.recv()) is Mine)
""")
    assert launch(tmp_path, "program.py", PYTHONPATH=str(tmp_path / "site")) == (0, "True\n", "")


LIBRARIES = {
    "joblib": "print(joblib.Parallel(2)([joblib.delayed(work)()])[0])",
    "distributed": """with distributed.Client(n_workers=1, dashboard_address=None, host="127.0.0.1") as client:
        print(client.submit(work).result())""",
    "subprocess": "subprocess.run([sys.executable, '-c', 'from program import work; print(work())'])",
}


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_librarys_workers(tmp_path, library):
    pytest.importorskip(library)
    program = f"{WORK}\nif __name__ == '__main__':\n    import {library}\n    {LIBRARIES[library]}"
    (tmp_path / "program.py").write_text(program)
    assert launch(tmp_path, "program.py")[:2] == (0, f"{FIRST, True}\n")


def test_a_dask_client_turns_the_switch_on_in_workers_that_it_did_not_start_under_run(tmp_path):
    pytest.importorskip("distributed")
    (tmp_path / "program.py").write_text(f"""{WORK}
if __name__ == "__main__":
    import distributed, lcgrand
    with distributed.Client(n_workers=1, dashboard_address=None, host="127.0.0.1") as client:
        before = client.submit(work, pure=False).result()
        client.register_worker_callbacks(lcgrand.install)
        print(before, client.submit(work, pure=False).result())
""")
    assert launch(tmp_path, "program.py", fast=False)[:2] == (0, f"{FIRST, False} {FIRST, True}\n")


def test_pytests_workers(tmp_path):
    pytest.importorskip("xdist")
    (tmp_path / "test_it.py").write_text(f"{WORK}\ndef test(worker_id):\n    assert worker_id == 'gw0' and work()[1]")
    status, printed, _ = launch(tmp_path, sys.executable, "-m", "pytest", "-n", "1", "-p", "no:hypothesispytest")
    assert (status, "1 passed" in printed) == (0, True)


def test_a_child_sees_what_it_would_and_runs_the_users_sitecustomize(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "sitecustomize.py").write_text("import sys\nsys.customised = __file__")
    code = "import sys, sitecustomize; print(sys.path, sys.customised, sitecustomize.__file__, 'numpy' in sys.modules)"
    path = str(tmp_path / "mine")
    plain = launch(tmp_path, "-c", code, fast=False, PYTHONPATH=path)
    assert plain[0] == 0
    assert launch(tmp_path, sys.executable, "-c", code, PYTHONPATH=path) == plain


@posix_only
def test_a_python_without_lcgrand_is_silent(tmp_path):
    venv.create(tmp_path / "bare", symlinks=True)
    (tmp_path / "numpy").symlink_to(np.__path__[0])
    (tmp_path / "numpy.libs").symlink_to(f"{np.__path__[0]}.libs")
    code = "import sys, numpy as np; print(np.random.RandomState(1).rand(), [m for m in sys.modules if 'lcg' in m])"
    command = ["sh", "-c", 'PYTHONPATH="${PYTHONPATH%%:*}" exec bare/bin/python -c "$0"', code]
    assert launch(tmp_path, *command) == (0, f"{FIRST} []\n", "")


def test_a_childs_own_module_called_lcgrand_is_left_alone(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "lcgrand.py").write_text("print('mine')")
    (tmp_path / "sub" / "program.py").write_text("import numpy.random\nprint('first')\nimport lcgrand")
    assert launch(tmp_path, sys.executable, "sub/program.py") == (0, "first\nmine\n", "")


@posix_only
@pytest.mark.parametrize("line", ["sh job", "./job", "job"])
def test_a_shell_script(tmp_path, line):
    (tmp_path / "program.py").write_text(f"{WORK}\nprint(work(), sys.argv[1:], input())")
    (tmp_path / "job").write_text(f'#!/bin/sh\n"{sys.executable}" -u program.py "$@"\nexit 7')
    (tmp_path / "job").chmod(0o755)
    assert launch(tmp_path, *line.split(), "-h", "a b") == (7, f"{FIRST, True} ['-h', 'a b'] typed\n", "")


@posix_only
@pytest.mark.parametrize(
    ("head", "printed"),
    [("#!/bin/sh\necho shell\nexit\n", "shell\n"), ("#!/usr/bin/env python3\n", "zip\n"), ("", "zip\n")],
)
def test_an_executable_file_that_ends_in_a_zip_file(tmp_path, head, printed):
    (tmp_path / "job").write_text(head)
    with zipfile.ZipFile(tmp_path / "job", "a") as archive:
        archive.writestr("__main__.py", "print('zip')")
    (tmp_path / "job").chmod(0o755)
    assert launch(tmp_path, "job", PATH="") == (0, printed, "")


@posix_only
def test_a_script_whose_interpreter_is_this_command(tmp_path):
    (tmp_path / "simulate").write_text("#!/usr/bin/env -S lcgrand run\nprint('once')")
    (tmp_path / "simulate").chmod(0o755)
    assert launch(tmp_path, "simulate", PATH="") == (0, "once\n", "")


@posix_only
def test_a_file_comes_before_a_command_but_an_ordinary_folder_does_not(tmp_path):
    (tmp_path / "sh").write_text("print('the file')")
    (tmp_path / "echo").mkdir()
    assert launch(tmp_path, "sh") == (0, "the file\n", "")
    assert launch(tmp_path, "echo", "the command") == (0, "the command\n", "")


@posix_only
@pytest.mark.parametrize("options", [(), ("--profile",)])
def test_signals_pass_through(tmp_path, options):
    assert launch(tmp_path, *options, "sh", "-c", "kill -PIPE $$")[0] == -signal.SIGPIPE
    script = "trap 'exit 9' TERM; echo ready; while :; do sleep 0.05; done"
    command = [sys.executable, "-m", "lcgrand", "run", *options, "sh", "-c", script]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        process.stdout.readline()
        process.terminate()
        assert process.wait() == 9


@posix_only
def test_a_signal_that_comes_as_a_profiled_command_starts_is_passed_on(tmp_path):
    """It comes before Popen has returned. The command would otherwise end normally, at the end of its input."""
    (tmp_path / "launcher.py").write_text("""
import signal, subprocess, lcgrand.cli

class Signalled(subprocess.Popen):
    def __init__(self, words, **options):
        super().__init__(words, stdin=subprocess.PIPE, **options)
        signal.raise_signal(signal.SIGTERM)

    def wait(self):
        self.stdin.close()
        print(super().wait(), flush=True)
        return self.returncode

subprocess.Popen = Signalled
raise SystemExit(lcgrand.cli.main(["run", "--profile", "cat"]))
""")
    assert launch(tmp_path, "launcher.py", fast=False)[:2] == (-signal.SIGTERM, f"{-signal.SIGTERM}\n")


@posix_only
def test_a_profiled_command_inherits_an_ignored_signal():
    command = ["nohup", sys.executable, "-m", "lcgrand", "run", "--profile", "sh", "-c", "kill -HUP $$; echo alive"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "alive\n"


def counts(report):
    rows = re.findall(r"^([\w.]+) +([\d,]+) +([\d,]+) +[\d.]+$", report, re.MULTILINE)
    return {name: (int(calls.replace(",", "")), int(served.replace(",", ""))) for name, calls, served in rows}


@pytest.mark.parametrize("before", [(), (sys.executable,)], ids=["script", "command"])
def test_the_profile_counts_each_call_once(tmp_path, before):
    (tmp_path / "program.py").write_text("""
import numpy as np
np.random.seed(1)
for _ in range(1200):
    np.random.rand()
np.random.normal(), np.random.normal(np.inf), np.random.default_rng(1).bytes(4)
print("done")
raise SystemExit(3)
""")
    status, printed, report = launch(tmp_path, "--profile", *before, "program.py")
    assert (status, printed) == (3, "done\n")
    assert counts(report) | {"numpy.random.default_rng": None} == {
        "numpy.random.default_rng": None,  # which only NumPy 2 lets us count
        "RandomState.seed": (1, 0),
        "RandomState.rand": (1200, 1200),
        "RandomState.normal": (2, 1),
        "Generator.bytes": (1, 0),
    }
    assert re.search(r"One process .* \d+% of the whole run", report)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_the_profile_covers_workers_that_are_killed(tmp_path, method):
    (tmp_path / "program.py").write_text(f"""{WORK}
if __name__ == "__main__":
    import multiprocessing
    work()
    with multiprocessing.get_context({method!r}).Pool(1) as pool:
        pool.map(work, range(4))
""")
    (tmp_path / "tmp").mkdir()
    report = launch(tmp_path, "--profile", "program.py", TMPDIR=str(tmp_path / "tmp"))[2]
    assert counts(report) == {"RandomState.seed": (5, 0), "RandomState.rand": (10, 10)}
    assert report.count("sums over 2 processes") == 1
    assert not list((tmp_path / "tmp").glob("lcgrand*"))
