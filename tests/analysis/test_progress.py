"""Long work shows its progress on a terminal, nowhere else, and with no effect on its result."""

import os

import pytest

from lcgrand.analysis import _progress
from lcgrand.cli import main

pytestmark = pytest.mark.skipif(not hasattr(os, "openpty"), reason="it needs a pseudo-terminal")


@pytest.fixture
def terminal():
    """A file that is a terminal, and a function that reads its screen up to some text."""
    screen, device = os.openpty()

    def until(text):
        shown = ""
        while text not in shown:
            shown += os.read(screen, 1).decode()
        return shown

    with open(device, "w") as file:
        yield file, until
    os.close(screen)


def test_the_line_is_drawn_and_erased(terminal, monkeypatch):
    file, until = terminal
    monkeypatch.setattr("sys.stderr", file)
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(_progress, "_REDRAW_SECONDS", 0.01)
    with _progress.shown():
        for _ in _progress.counted([1], "searching", 4, done=1):
            assert until("searching, 25%").startswith("\rlcgrand: ")
    print("end", file=file, flush=True)
    assert until("end").endswith(" " * 28 + "\rend")


@pytest.mark.parametrize(
    ("line", "label"),
    [
        ("identify --seeds 124 0.2875775 0.7883051", "trying seeds"),
        ("recover 6 1 3 9 10 13", "reading numbers"),
        ("search -m 2^32 --tries 50 --seed 1", "best score"),
        ("distance -a 3 -m 17 --x0 1 --to 9", "searching"),
        ("draw lcg --seed 1 -o numbers.txt", "drawing"),
    ],
)
def test_commands_report_only_to_a_terminal(line, label, terminal, capsys, monkeypatch, tmp_path):
    displays = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_progress._Display, "run", lambda display: displays.append(display))
    assert main(line.split()) == 0
    out, error = capsys.readouterr()
    assert (error, displays) == ("", [])

    monkeypatch.setattr("sys.stderr", terminal[0])
    assert main(line.split()) == 0
    assert capsys.readouterr().out == out
    assert displays[0].stage[0].startswith(label)
