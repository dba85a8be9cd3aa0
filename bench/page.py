"""Writes a full run into docs/speed.md, between its pairs of markers, and draws that page's chart."""

import re
import statistics
from collections.abc import Iterable
from pathlib import Path

import chart
import typical
from dropin_rows import MAIN
from engine_rows import CALLS, ENGINES, TEXTBOOK, textbook_means
from report import Result, first_ratios, workload_ratios

PAGE = Path(__file__).parents[1] / "docs" / "speed.md"

_LONG = "typical, n = 65,536"
_CHARTED = [
    "r.rand(n)",
    "r.randint(0, 1000, n)",
    "r.randn(n)",
    "r.choice(items, n)",
    "r.choice(items, n, p=shares)",
    "r.shuffle(x)",
    "r.binomial(10, 0.3, n)",
    "g.random(n)",
    "g.integers(0, 1000, n)",
    "g.normal(1, 2, n)",
    "g.gamma(2.5, 2, n)",
    "g.poisson(5, n)",
]


def _ratio(value: float) -> str:
    return f"{value:.{0 if value >= 20 else 1 if value >= 2 else 2}f}"


def _time(ns: float) -> str:
    return f"{ns:,.0f}" if ns >= 100 else f"{ns:.3g}"


def _table(heads: list[str], rows: Iterable[list[str]], rule: list[str] | None = None) -> str:
    rule = rule or ["---", *["--:"] * (len(heads) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (heads, rule, *rows))


def _side_by_side(heads: list[str], rows: list[list[str]]) -> str:
    half, blank = (len(rows) + 1) // 2, [""] * len(heads)
    joined = (left + right for left, right in zip(rows[:half], [*rows[half:], blank]))
    return _table(heads * 2, joined, ["---", *["--:"] * (len(heads) - 1)] * 2)


class _Run:
    def __init__(self, results: list[Result]) -> None:
        self.rows = {result["name"]: result for result in results}
        self.first_ratios = first_ratios(results)

    def group(self, *groups: str) -> dict[str, Result]:
        return {name.partition("/")[2]: row for name, row in self.rows.items() if name.partition("/")[0] in groups}

    def ratio(self, name: str) -> str:
        return _ratio(self.first_ratios[name])

    def ratios(self, *groups: str, quote: str = "`") -> str:
        rows = [[f"{quote}{name}{quote}", self.ratio(row["name"])] for name, row in self.group(*groups).items()]
        return _side_by_side(["Call", "Ratio"], rows)

    def ratios_and_mean(self, group: str, quote: str = "`") -> str:
        mean = statistics.geometric_mean(self.first_ratios[row["name"]] for row in self.group(group).values())
        return f"{self.ratios(group, quote=quote)}\n\nThe geometric mean is {_ratio(mean)}."

    def against_each(self, rows: dict[str, Result]) -> str:
        def peers(row: Result) -> str:
            return "; ".join(f"{peer['name']} {_ratio(peer['ratio'])}" for peer in row["peers"])

        cells = ([name, _time(row["ns"]), peers(row)] for name, row in rows.items())
        return _table(["", "ns a value", "Against"], cells, ["---", "--:", "---"])

    def score(self) -> str:
        score = typical.score(self.first_ratios)
        return f"**Typical code draws its numbers {score:.1f}x as fast.**"

    def switch_score(self) -> str:
        return f"On NumPy's own objects under the switch, the score is {typical.score(self.first_ratios, True):.1f}."

    def typical(self) -> str:
        rows = (
            [
                f"`{sized}`",
                self.ratio(f"typical, no size/{single}") if single else "",
                *(self.ratio(f"typical, n = {size:,}/{sized}") for size in typical.SIZES),
                _time(self.rows[f"{_LONG}/{sized}"]["ns"]),
            ]
            for single, _, sized, _ in typical.CALLS
        )
        return _table(["Call", "No size", "n = 10", "1,000", "65,536", "ns a value at 65,536"], rows)

    def workload_median(self) -> str:
        ratios = workload_ratios(self.first_ratios)
        middle, least, most = statistics.median(ratios), min(ratios), max(ratios)
        return f"**Whole programs run {middle:.2f}x as fast at the median, and from {least:.2f}x to {most:.2f}x.**"

    def programs(self, group: str) -> str:
        rows = (
            [f"`{name}.py`", *(f"{each['ns'] / 1e9:.2f} s" for each in (row["peers"][0], row)), self.ratio(row["name"])]
            for name, row in self.group(group).items()
        )
        return _table(["Program", "`python`", "`lcgrand run`", "Ratio"], rows)

    def long_calls(self) -> str:
        rows = (
            [f"`{code}`", self.ratio(row["name"])]
            + [self.ratio(f"on {engine}/{code}") if code in MAIN else "" for engine in ("SFC64", "MT19937")]
            for code, row in self.group("n = 10^7").items()
        )
        return _table(["Call", "n = 10^7", "On NumPy's `SFC64`", "On `MT19937`"], rows)

    def engines(self) -> str:
        columns = [(host, method) for host in ("NumPy", "lcgrand") for method in CALLS]
        rows = [
            [engine, *(self.ratio(f"inside {host}/{engine} {method}") for host, method in columns)]
            for engine in ENGINES
        ]
        means = textbook_means(self.first_ratios)
        rows.insert(len(TEXTBOOK), ["**Geometric mean of those**", *(f"**{_ratio(means[key])}**" for key in columns)])
        return _table(["Engine", *(f"{host}'s `{method}`" for host, method in columns)], rows)

    def fastest_engine(self) -> str:
        others = self.rows["inside NumPy/MWC256 random"]["peers"][1:]
        ratios = ", and ".join(f"{_ratio(peer['ratio'])} against {peer['name']}" for peer in others)
        return f"For `random` inside NumPy's `Generator`, `MWC256` gives {ratios}."

    def seeding(self) -> str:
        times = {name: f"{row['ns'] / 1e3:.1f}" for name, row in self.group("seeding").items()}
        engines = [name.removesuffix("(seed)") for name in times if name.endswith("(seed)")]
        rows = [[name, times[f"{name}(seed)"], times[f"{name}.reseed"]] for name in engines]
        return _side_by_side(["Engine", "New", "`reseed`"], rows)


def write(results: list[Result], setting: str, portable_score: float) -> None:
    run = _Run(results)
    parts = {
        "setting": f"The run was of {setting}.",
        "score": run.score(),
        "switch score": run.switch_score(),
        "typical": run.typical(),
        "workload median": run.workload_median(),
        "workloads": run.programs("workload"),
        "programs": run.programs("program"),
        "calls": run.ratios("generator", "legacy"),
        "arrays": run.ratios("arrays"),
        "one call": run.ratios("one call"),
        "switched": run.ratios("switch, one call"),
        "portable score": f"On the portable kernels, the score is {portable_score:.1f}.",
        "long calls": run.long_calls(),
        "threads": run.against_each(run.group("two threads")),
        "set-up": run.ratios("set-up", quote=""),
        "engines": run.engines(),
        "gsl": run.ratios("GSL", quote=""),
        "fastest engine": run.fastest_engine(),
        "samplers": run.against_each(run.group("sampler")),
        "one value": run.ratios_and_mean("one value"),
        "for one call": run.ratios_and_mean("for one call"),
        "parameter arrays": run.ratios_and_mean("parameter arrays", quote=""),
        "changing": run.against_each(run.group("changing")),
        "inversion": run.against_each(run.group("inversion")),
        "classic": run.against_each(run.group("classic")),
        "seeding": run.seeding(),
    }
    between_markers = re.compile(r"<!-- bench: (.*?) -->.*?<!-- end -->", re.DOTALL)
    filled = between_markers.sub(lambda m: f"<!-- bench: {m[1]} -->\n\n{parts[m[1]]}\n\n<!-- end -->", PAGE.read_text())
    PAGE.write_text(filled)
    chart.save([run.rows[f"{_LONG}/{code}"] for code in _CHARTED], str(PAGE.with_suffix(".png")))
