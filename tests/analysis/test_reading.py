"""Numbers as consoles print them and programs save them give what the clean numbers give, or a clear message."""

import io
import re
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lcgrand import classic
from lcgrand.analysis import _consoles, _files, _reading, identify, recover
from lcgrand.cli import main

pytestmark = pytest.mark.filterwarnings("error")

STATES = [pow(16807, k, 2**31 - 1) for k in range(1, 9)]
SAMPLES = {
    "classic.R(123).runif(n=8)": [f"{value:.7f}" for value in classic.R(123).runif(8)],
    "classic.R(123).rnorm(n=8)": [f"{value:.7f}" for value in classic.R(123).rnorm(8)],
    "classic.MinStd0(1).random_raw(size=8)": list(map(str, STATES)),
}


def rows(form, first=0):
    """Eight lines, in which I is the row's number and X its value."""
    return "".join(form.replace("I", str(first + k)).replace("X", f"{{{k}}}") + "\n" for k in range(8))


FORMS = [
    "> set.seed(123)\n> runif(\n+ 8)\n[1] {} {} {} {} {}\n[6] {} {} {}\n> ",
    "## [1] {} {} {} {}\n## [5] {} {} {} {}",
    "> runif(8) [1] {} {} {} {} [5] {} {} {} {}",
    "{} {}  # the first two\n{} {} {} {} {} {}",
    "     [,1] [,2] [,3]\n[1,] {0} {2} {4}\n[2,] {1} {3} {5}\n     [,4]\n[1,] {6}\n[2,] {7}",
    "x <- c({}, {}, {}, {}, \n{}, {}, {}, {})",
    rows("[[I]]\n[1] X\n", 1),
    "          x\n" + rows("I X", 1),
    '"","x"\n' + rows('"I",X', 1),
    '"x"\n' + rows('"I" X', 1),
    ">> rand(1, 8)\n\nans =\n\n  Columns 1 through 7\n\n  {} {} {} {} {} {} {}\n\n  Column 8\n\n  {}\n",
    "ans = Columns 1 through 7 {} {} {} {} {} {} {} Column 8 {}",
    "octave:1> x\nx =\n\n Columns 1 and 2:\n\n {0} {2}\n {1} {3}\n\n Columns 3 and 4:\n\n {4} {6}\n {5} {7}\n",
    "ans =\n  1\u00d78 row vector\n {} {} {} {} {} {} {} {}",
    "[{0} {2} {4} {6};{1} {3} {5} {7}]",
    rows("ans = X"),
    "[{},{},{},{},{},{},{},{}]",
    "({}, {}, {}, {}, {}, {}, {}, {})",
    "In [1]: rng.random((2, 4))\nOut[1]:\narray([[{}, {}, {}, {}],\n       [{}, {}, {}, {}]], dtype=float64)",
    "array([{}, {}, {}, {}, {}, {}, {}, {}, ..., 5, 6, 7], shape=(2000,))",
    "[" + rows("np.float64(X),") + "]",
    ">>> for x in xs:\n...     print(x)\n...\n" + rows("X"),
    rows("I    X") + "Name: u, dtype: float64",
    "          0\n" + rows("I  X"),
    ",0\n" + rows("I,X"),
    "0\n" + rows("X"),
    rows("I,X"),
    "Unnamed: 0,x\n" + rows("I,X"),
    "jshell> r.doubles(8).toArray()\n$2 ==> double[8] {{ {}, {}, {}, {}, {}, {}, {}, {} }}",
    "seed = 123\n" + rows("x[I] = X"),
    "8 numbers from seed 123\n\n# saved today\nvalue\n" + rows("X\n"),
    "sep=;\nReport;;\n;;\nremark;value;row;\n" + rows("seen twice;X;I;", 1) + ";;;\n",
    "Column 1,Column 2\n{0},{4}\n{1},{5}\n{2},{6}\n{3},{7}",
    "| i | x |\n|---|---|\n" + rows("| I | X |"),
    '{{"values": [{}, {}, {}, {}, {}, {}, {}, {}]}}',
    '{{"seed":123,"values":[{},{},{},{},{},{},{},{}]}}',
    "{{'kind': 'draws', 'x': [[{}, {}, {}, {}], [{}, {}, {}, {}]]}}",
    '{{\n  "values": [\n' + rows("    X,") + "  ]\n}}",
    rows("I. value = X", 1),
    rows("I) x[I]: X", 1),
    rows("- value: X"),
    "name,value\n-,(counts)\n" + rows("a,X"),
    ",value\nrow,\n" + rows("I,X"),
    "Report,\nSaved today,\nname,value\n" + rows("a,X"),
    "\ufeff" + rows('"X"\r'),
]


def codes(values):
    return [match.code for match in identify(values, seeds=[1, 123])]


def recovered(outputs):
    engine = recover(outputs)
    return engine.a, engine.c, engine.m, engine.state["state"]["x"]


MINSTD = (16807, 0, 2**31 - 1, STATES[-1])


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_what_the_clean_one_gives(form):
    for code, values in SAMPLES.items():
        assert codes(form.format(*values)) == [code]
    assert recovered(form.format(*STATES)) == MINSTD


@pytest.mark.parametrize("form", ["{} " * 8, "{};" * 8, "{}, " * 8, rows("X"), ",x\n" + rows('I,"X"')])
def test_decimal_commas_and_thousands(form):
    for code, values in list(SAMPLES.items())[:2]:
        assert codes(form.format(*(value.replace(".", ",").replace("-", "\u2212") for value in values))) == [code]
    for mark in ",.'\u00a0\u202f" + " " * ("\n" in form):
        text = form.format(*(f"{state:,}".replace(",", mark) for state in STATES))
        assert (recovered(text), codes(text)) == (MINSTD, ["classic.MinStd0(1).random_raw(size=8)"])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("41 18,467 6,334", "MSVC(1).rand(size=3)"),
        ("41,18467,6334", "MSVC(1).rand(size=3)"),
        ("(0.5604756) (0.2301775) 1.5587083", "R(123).rnorm(n=3)"),
        ("2.875775e-001 7.883051D-01", "R(123).runif(n=2)"),
        ("ans =\n  1.0e+09 *\n  0.0000  0.2825  1.6227  0.9849", "MinStd0(1).random_raw(size=4)"),
        ("x =\n 1.0e-01 *\n 2.875775\n>> disp(y)\n 0.7883051", "R(123).runif(n=2)"),
        ("1.6807e+04 2.8248e+08 1.6227e+09", "MinStd0(1).random_raw(size=3)"),
    ],
)
def test_other_spellings(text, code):
    assert codes(text) == [f"classic.{code}"]


def test_recover_takes_whole_numbers_of_any_type():
    for form in ("{}.0", "{:.18e}", "{:#x}", "{}L"):
        assert recovered([form.format(state) for state in STATES]) == MINSTD
    assert recovered(np.array(STATES, float)) == recovered(np.reshape(STATES, (4, 2)).T) == MINSTD


WORDS = st.sampled_from(["0", "1", "2", "007", "18", "467", "-3", "0.5", ".25", "1.", "-1.181", "1.5e-3"])
GAPS = st.sampled_from([" ", ",", ", ", ";", "\n", "\t", "\r\n", "\u00a0", ",,"])


@settings(max_examples=300)
@given(st.lists(st.tuples(WORDS, GAPS), min_size=1, max_size=8))
def test_bare_numbers_are_first_read_as_they_stand(pairs):
    first = _reading.read("values", "".join(map("".join, pairs)))[0]
    assert (first.values, first.literal) == ([Decimal(word) for word, _ in pairs], True)


def test_two_readings_that_fit_are_never_settled_in_silence():
    with pytest.warns(UserWarning, match="commas between numbers as 0 1 0 1, but .* decimal commas as 0.1 0.1"):
        assert identify("0,1 0,1", seeds=range(100))[0].code.count("size=4")
    with pytest.raises(ValueError, match=r"ambiguous.*with spaces between them"):
        identify("x\n0,1 0,1", seeds=range(100))
    with pytest.warns(UserWarning, match="between thousands as 1002 12011"):
        recover("1,002 12,011")


def test_a_part_that_is_left_out_is_mentioned():
    with pytest.warns(UserWarning, match="only when read in column 1"):
        assert recovered("x,u\n" + "".join(f"{x},{x / (2**31 - 1):.4f}\n" for x in STATES)) == MINSTD
    with pytest.warns(UserWarning, match="line 1 ends in a number"):
        recover("about 1\n" + rows("X").format(*STATES))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("NaN\n0.5", "line 1 has 'NaN' for a missing value"),
        ("0.28 NA\n0.5", "line 1 has 'NA' for a missing value"),
        (",x\n0,0.5\n1,\n2,0.3", "line 3 has '' for a missing value"),
        (",x\n0,\n1,\n2,", "line 2 has '' for a missing value"),
        ("name,value\na,\nb,0.3721\nc,0.5728", "line 2 has '' for a missing value"),
        ("name,value\na,NA\nb,\nc,18467\nd,41", "line 2 has 'NA' for a missing value"),
        ("Title\nvalue;name\n#N/A;a\n41;b\n18467;c", "line 3 has '#N/A' for a missing value"),
        ("name value\na NaN\nb 0.3721\nc 0.5728", "line 2 has 'NaN' for a missing value"),
        ("name,x,y\na,,\nb,41,5\nc,7,8", "line 2 has '' for a missing value"),
        ("name,value\na,168O7\nb,41\nc,5", "line 2 has '168O7', which is not a number"),
        ("name,value\na,?\nb,41\nc,5", "line 2 has '?', which is not a number"),
        ('{"values": [null, 41, 5]}', "line 1 has 'null' for a missing value"),
        ("1. value = NA\n2. value = 41", "line 1 has 'NA' for a missing value"),
        ("168O7\n5", "line 1 has '168O7', which is not a number"),
        ("about 0.2875\n0.5", "line 1 has 'about'"),
        ("41 18 are the first two\n5", "line 1 has 'are'"),
        ("My data\n41 18a67", "line 2 has '18a67'"),
        ("0,5\n0,3\nend", "line 3 has 'end'"),
        ("2024-01-31\n5", "line 1 has '2024-01-31'"),
        ("name,x\na,41\nb,18467\nTotal,18508", "line 4 has 'Total'"),
        ("Columns 1 and 2\n1 2\n3 4\nColumn 3\n5", "unequal numbers of rows"),
        ("> runif(2)", "no numbers"),
    ],
)
def test_faults_are_named(text, words):
    for function in (identify, recover):
        with pytest.raises(ValueError, match=re.escape(words)):
            function(text)


def test_a_first_row_that_is_taken_for_a_header_is_mentioned():
    with pytest.warns(UserWarning, match="line 1 ends in a number"):
        assert recovered(rows("a,X").format(*STATES)) == MINSTD
    with pytest.warns(UserWarning, match="line 2 ends in a number"):
        assert recovered("name,value\na,about 1\n" + rows("a,X").format(*STATES)) == MINSTD


def test_a_short_list_in_json_has_no_index():
    assert _reading.read("values", '{"seed": 42, "values": [1, 5, 3, 2]}')[0].values == [1, 5, 3, 2]


def states(a, c, m, count):
    x = [1]
    for _ in range(count):
        x.append((a * x[-1] + c) % m)
    return x[1:]


@pytest.mark.parametrize(
    ("a", "c", "m", "bits"),
    [
        (25173, 13849, 2**16, 16),
        (134775813, 1, 2**32, 32),
        (279470273, 0, 2**32 - 5, 32),
        (6364136223846793005, 1, 2**64, 64),
    ],
)
def test_recover_takes_signed_states(a, c, m, bits, capsys, monkeypatch):
    x = states(a, c, m, 19)
    signed = np.array(x, f"u{bits // 8}").view(f"i{bits // 8}")
    assert recovered(signed[:16]) == recovered(str(signed[:16].tolist())) == (a, c, m, x[15])
    out = command("recover " + " ".join(map(str, signed[:16])), b"", capsys, monkeypatch)[1]
    assert out.endswith(f"signed {bits}-bit integers: {signed[16]} {signed[17]} {signed[18]}\n")


def test_brackets_are_minus_signs_only_if_they_must_be():
    x = states(25173, 13849, 2**15, 12)
    assert recovered(" ".join(f"({state})" for state in x)) == (25173, 13849, 2**15, x[-1])
    x = states(25173, 13849, 2**16, 12)
    assert recovered(" ".join(f"({2**16 - each})" if each >> 15 else str(each) for each in x))[2:] == (2**16, x[-1])


def test_a_long_column_is_read_in_runs_and_checked_to_its_end(monkeypatch):
    monkeypatch.setattr(_consoles, "_SHORT_TEXT", 105)  # which falls within a number
    x = states(16807, 0, 2**31 - 1, 5500)
    lines = ["state", *map(str, x)]
    assert len(_consoles.undecorated("\r\n".join(lines)).lines) < 600
    assert [reading.values for reading in _reading.read("values", "\r\n".join(lines))] == [x]
    for fault, words in (("NA", "line 4001 has 'NA'"), ("5", "no LCG fits")):
        with pytest.raises(ValueError, match=words):
            recover("\n".join([*lines[:4000], fault, *lines[4001:]]))


def test_recover_refuses_rounded_states():
    with pytest.raises(ValueError, match="looks rounded"):
        recover(" ".join(f"{state:.4e}" for state in STATES))


def command(line, data, capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    return main(line.split()), *capsys.readouterr()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "npy"])
def test_files(encoding, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "x.npy"
    if encoding == "npy":
        assert command("draw minstd0 --seed 1 -n 8 --kind raw -o x.npy", b"", capsys, monkeypatch)[0] == 0
    else:
        path.write_bytes(("Z\u00e4hler\r\n" + rows("X\r").format(*STATES)).encode(encoding))
    assert recovered(path) == MINSTD
    for name in ("recover", "identify --seeds 2"):
        clean = command(f"{name} {' '.join(map(str, STATES))}", b"", capsys, monkeypatch)
        assert clean[::2] == (0, "")
        assert command(name, path.read_bytes(), capsys, monkeypatch) == clean
        assert command(f"{name} --input x.npy", b"", capsys, monkeypatch) == clean


@pytest.mark.parametrize(
    ("line", "data", "words"),
    [
        ("recover", b"PK\3\4\0\0\0\0", "as CSV"),
        ("recover", b"\x93NUMPY\1\0", "whole .npy file"),
        ("recover 1 --input x", b"", "not both"),
        ("recover --input no_such_file", b"", "No such file"),
        ("identify saved.csv", b"", "--input saved.csv"),
        ("identify", b"0.5\n" * 26, "at most 0 MB"),
        ("recover", b"5\n" * 21, "at most 20 numbers"),
    ],
)
def test_commands_refuse_input_in_one_line(line, data, words, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "saved.csv").touch()
    monkeypatch.setattr(_files, "MOST_BYTES", 100)
    monkeypatch.setattr(_reading, "MOST_NUMBERS", 20)
    status, out, error = command(line, data, capsys, monkeypatch)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert words in error


def test_the_command_says_what_it_read(capsys, monkeypatch):
    status, out, _ = command("identify --seeds 1 -0,12345678 -1e-3", b"", capsys, monkeypatch)
    assert status == 0
    assert "with decimal commas as -0.12345678 -0.001" in out
    assert command("identify --seeds 100 0,1 0,1", b"", capsys, monkeypatch)[2].startswith("lcgrand: note: ")
