"""Records what glibc, libstdc++, GSL, Java, Mono and R give, so that the tests need none of them.

On Debian: apt-get install g++ libgsl-dev default-jdk-headless mono-mcs r-base-core, then
python tests/classic/record_oracles.py. It runs only the cases that have no record yet; --all runs every one again.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from oracle_cases import CASES, summary

HERE = Path(__file__).parent / "oracles"
PACKAGES = ["libc6", "libstdc++6", "libgsl-dev", "openjdk-*-jdk-headless", "r-base-core", "mono-runtime"]


def output(*command):
    return subprocess.run([str(part) for part in command], check=True, stdout=subprocess.PIPE).stdout


def main():
    saved = json.loads((HERE / "recorded.json").read_text())
    if "--all" in sys.argv:
        saved = {"versions": [], "outputs": {}}
    with tempfile.TemporaryDirectory() as folder:
        output("g++", "-O2", HERE / "oracle.cpp", "-o", f"{folder}/oracle", "-lgsl", "-lgslcblas")
        output("javac", "-d", folder, HERE / "Oracle.java")
        output("g++", "-O2", "-ffp-contract=off", HERE / "distributions.cpp", "-o", f"{folder}/distributions")
        output("mcs", f"-out:{folder}/Oracle.exe", HERE / "Oracle.cs")
        programs = {
            "cxx": [f"{folder}/distributions"],
            "dotnet": ["mono", f"{folder}/Oracle.exe"],
            "c": [f"{folder}/oracle"],
            "java": ["java", "-cp", folder, "Oracle"],
            "r": ["Rscript", HERE / "oracle.R"],
        }
        recorded = saved["outputs"]
        for case in (case for case in CASES if case.name not in recorded):
            dtype = "<f8" if case.ours().dtype.kind == "f" else "<i8"
            recorded[case.name] = summary(np.frombuffer(output(*programs[case.program], *case.arguments), dtype))
    versions = output("dpkg-query", "-W", "-f", "${Package} ${Version}\n", *PACKAGES).decode().splitlines()
    versions = list(dict.fromkeys(saved["versions"] + [line for line in versions if not line.endswith(" ")]))
    (HERE / "recorded.json").write_text(json.dumps({"versions": versions, "outputs": recorded}, indent=0) + "\n")


if __name__ == "__main__":
    main()
