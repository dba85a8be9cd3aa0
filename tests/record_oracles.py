"""Records what glibc, libstdc++, GSL, Java and R give, so that the tests need none of them.

On Debian: apt-get install g++ libgsl-dev default-jdk-headless r-base-core, then python tests/record_oracles.py
"""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from oracle_cases import CASES, summary

HERE = Path(__file__).parent / "oracles"
PACKAGES = ["libc6", "libstdc++6", "libgsl-dev", "openjdk-*-jdk-headless", "r-base-core"]


def output(*command):
    return subprocess.run([str(part) for part in command], check=True, stdout=subprocess.PIPE).stdout


def main():
    with tempfile.TemporaryDirectory() as folder:
        output("g++", "-O2", HERE / "oracle.cpp", "-o", f"{folder}/oracle", "-lgsl", "-lgslcblas")
        output("javac", "-d", folder, HERE / "Oracle.java")
        programs = {
            "c": [f"{folder}/oracle"],
            "java": ["java", "-cp", folder, "Oracle"],
            "r": ["Rscript", HERE / "oracle.R"],
        }
        recorded = {}
        for case in CASES:
            dtype = "<f8" if case.ours().dtype.kind == "f" else "<i8"
            recorded[case.name] = summary(np.frombuffer(output(*programs[case.program], *case.arguments), dtype))
    versions = output("dpkg-query", "-W", "-f", "${Package} ${Version}\n", *PACKAGES).decode().splitlines()
    versions = [line for line in versions if not line.endswith(" ")]
    (HERE / "recorded.json").write_text(json.dumps({"versions": versions, "outputs": recorded}, indent=0) + "\n")


if __name__ == "__main__":
    main()
