"""The lcgrand command."""

import json
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lcgrand import LCG, MWC256, classic
from lcgrand.analysis._arithmetic import MOST_BITS
from lcgrand.cli import _numbers, main


def run(capture, line):
    try:
        status = main(line.split())
    except SystemExit as stop:
        status = stop.code
    return status, *capture.readouterr()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^31-1", 2**31 - 1),
        ("2**32", 2**32),
        ("0x5DEECE66D", 0x5DEECE66D),
        ("1_000", 1000),
        ("1e6", 10**6),
        ("1e+06", 10**6),
        ("2.5E3+1", 2501),
        ("16807.0", 16807),
        ("6.364136223846793005e18", 6364136223846793005),
        ("0x1e+06", 36),
        ("010", 10),
        (" 3 * (2 + 0b11) ", 15),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("0x1e3", 483),
        ("1^(10^100)", 1),
        ("(-1)^(10^100+1)", -1),
    ],
)
def test_numbers(text, value):
    assert _numbers.parse(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1.5",
        "1e-1",
        "1.000",
        "1.0.0",
        "2^",
        "2^-1",
        "(1",
        "1)",
        "1 2",
        "9^9^9",
        "1e9999999999",
        "__import__('os')",
        "1,000",
        "\u0663",
        "(" * 5000,
    ],
)
def test_bad_numbers(text):
    with pytest.raises(ValueError, match="cannot read"):
        _numbers.parse(text)


@settings(max_examples=1500)
@given(
    st.text("0123456789xeb_^*+-(). ", max_size=20) | st.text(max_size=8) | st.text("(-^9", min_size=150, max_size=210)
)
def test_any_text_is_read_or_refused(text):
    try:
        assert _numbers.parse(text).bit_length() <= MOST_BITS
    except ValueError as error:
        assert "cannot read" in str(error)


expressions = st.recursive(
    st.integers(0, 999).flatmap(lambda n: st.sampled_from([str(n), hex(n), f"{n}**2"])),
    lambda inner: st.builds("{}{}{}".format, inner, st.sampled_from("+-*"), inner) | inner.map("-({})".format),
    max_leaves=8,
)


@given(expressions)
def test_arithmetic_agrees_with_python(text):
    assert _numbers.parse(text.replace("**", "^")) == eval(text)


def test_list(capsys):
    assert "15 planes" in run(capsys, "list")[1]
    assert {"MWC256", "LCG", "MinStd"} < {entry["name"] for entry in json.loads(run(capsys, "list --json")[1])}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("randu", ["536870912", "nu^2 = 118", "FAIL", "Do not use", "15 planes"]),
        ("-a 6364136223846793005 -c 1 -m 2**64", ["Full period   yes", "Words         joined", "858,993,459"]),
        ("-a 16807 -m 2**31-1", ["Words         mixed"]),
        ("-a 171 -c 41 -m 29241 --x0 3", ["tail of 2", "Degenerate"]),
        ("ran2", ["about 2**61"]),
        ("mwc256", ["2^255.0", "Words         whole", "No fault found"]),
    ],
)
def test_report(capsys, line, words):
    status, out, err = run(capsys, f"report {line}")
    assert (status, err) == (0, "")
    assert all(word in out for word in words)


def test_report_as_json_with_a_plot(capsys, tmp_path):
    facts = json.loads(run(capsys, f"report -a 16807 -m 2^31-1 --json --plot {tmp_path}/p.png")[1])
    assert (facts["period"]["cycle"], facts["spectral"]["nu_squared"]["3"]) == (2**31 - 2, 408197)
    assert not facts["checks"]["birthday spacings 2-D"]["passed"]
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_search(capsys):
    _, out, err = run(capsys, "search -m 2^32 --tries 50 --keep 2 --seed 1")
    assert out.count("lowest score") == 2
    assert err == ""


def test_a_limit_cached_normals_work_that_ends_long_before_it(capsys):
    assert run(capsys, "search -m 101 --tries 1e12 --seed 1") == run(capsys, "search -m 101 --seed 1")
    assert run(capsys, "distance -a 3 -m 17 --x0 1 --to 9 --effort 1e9") == (0, "2\n", "")


def test_draw(capsys, tmp_path):
    assert run(capsys, "draw msvc --seed 1 -n 2 --kind raw")[1] == "41\n18467\n"
    run(capsys, f"draw java --seed -5 -n 70_000 -o {tmp_path}/x.npy")
    run(capsys, f"draw java --seed -5 -n 70_000 -o {tmp_path}/x.txt")
    for values in (np.load(tmp_path / "x.npy"), np.loadtxt(tmp_path / "x.txt")):
        assert np.array_equal(values, classic.Java(-5).next_double(70_000))


def test_a_dash_is_stdout(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(capsys, "draw msvc --seed 1 -n 2 --kind raw -o -") == (0, "41\n18467\n", "")
    assert not list(tmp_path.iterdir())


def test_a_textbooks_seed_is_x0(capsys):
    for command in ("draw", "report"):
        assert "use --x0 2" in run(capsys, f"{command} -a 3 -m 17 --seed 2")[2]
    assert run(capsys, "draw -a 3 -m 17 --x0 2 -n 4 --kind raw") == (0, "6\n1\n3\n9\n", "")


def test_stream(capsysbinary):
    assert (
        run(capsysbinary, "stream mwc256 --seed 1 --bytes 300001")[1]
        == MWC256(1).random_raw(37_501).tobytes()[:300_001]
    )
    for by, engines in (("spawn", LCG(1).spawn(3)), ("jump", [LCG(1).jumped(k) for k in range(3)])):
        words = np.stack([engine.random_raw(20_000) for engine in engines], axis=1)
        assert run(capsysbinary, f"stream lcg --seed 1 --interleave 3 --by {by} --bytes 480000")[1] == words.tobytes()


@pytest.mark.parametrize("line", ["stream mwc256", "draw mwc256 -n 1e12"])
def test_a_closed_pipe_is_quiet(line):
    command = [sys.executable, "-I", "-m", "lcgrand", *line.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert len(process.stdout.read(100)) == 100
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "COMMAND"),
        ("report", "either a generator's name"),
        ("report randu -a 3", "either a generator's name"),
        ("report minstnd", "Did you mean MinStd"),
        ("report -a 3", "a and m together"),
        ("report -a 3 -m 2^200", "m must"),
        ("report -a 3 -m 9^9^9", "cannot read"),
        ("draw lcg -n 1.5", "argument -n: cannot read"),
        ("draw -a 3 -m 17 --seed 2 -n -1", "-n must"),
        ("draw lcg --x0 1", "--x0"),
        ("draw lcg -n -1", "-n must"),
        ("draw lcg --seed -1", "seed"),
        ("draw lcg -o /no/such/folder/x.npy", "No such file"),
        ("report lcg --plot x.nonsense", "not supported"),
        ("identify --seeds 1e30 0.5", "--seeds must be at most 10000000"),
        ("search -m 2^32 --tries 1e12", "tries must be at most 10000000"),
        ("distance mwc256 --seed 1 --to 2 --effort 1e9", "effort must be at most 2500"),
        ("stream shuffled --interleave 2 --by jump", "cannot jump"),
    ],
)
def test_errors_are_brief(capsys, line, words):
    status, out, err = run(capsys, line)
    assert (status, out) == (2, "")
    assert words in err
    assert err.startswith("lcgrand: error: ")
    assert err.count("\n") == 1
