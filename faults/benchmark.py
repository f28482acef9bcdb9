#!/usr/bin/env python3
"""Plants each fault of faults.toml in the real constructions, and times the search that finds it.

One patched copy of the crate holds all the faults, and an environment variable switches one on.
The search is the ordinary `hennie verify`, which knows nothing of them. Prints a Markdown table,
and exits with 1 unless our generators catch every fault from every seed, and those that need a large
input shrink to the size that they need.
"""

import argparse
import json
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "target" / "faults"
SWITCH = """
pub(crate) fn fault(number: usize) -> bool {
    static ACTIVE: std::sync::LazyLock<usize> =
        std::sync::LazyLock::new(|| std::env::var("HENNIE_FAULT").unwrap().parse().unwrap());
    *ACTIVE == number
}
"""


@dataclass(frozen=True)
class Fault:
    name: str
    construction: str
    property: str
    file: str
    at: str
    becomes: str
    needs: dict[str, int] = field(default_factory=dict)
    kept_aside: bool = False


def read_faults(name: str) -> list[Fault]:
    listed = tomllib.loads((ROOT / "faults" / name).read_text(encoding="utf-8"))
    return [Fault(**fields) for fields in listed["fault"]]


def build(faults: list[Fault]) -> Path:
    """The binary with every fault in it. Faults are numbered from 1."""
    for folder in ("src", "templates", "benches", "tests", "examples", "fuzz/fuzz_targets"):
        shutil.rmtree(COPY / folder, ignore_errors=True)
        shutil.copytree(ROOT / folder, COPY / folder)
    for name in ("Cargo.toml", "Cargo.lock", "fuzz/Cargo.toml", "fuzz/Cargo.lock"):
        shutil.copy(ROOT / name, COPY / name)
    for file, at in dict.fromkeys((fault.file, fault.at) for fault in faults):
        before, original, after = at.replace("»", "«").split("«")
        path = COPY / "src" / "construction" / file
        source = path.read_text(encoding="utf-8")
        if source.count(before + original + after) != 1:
            sys.exit(f"{file} does not have exactly one `{at}`: bring the faults up to date")
        switches = "".join(
            f"if crate::fault({number}) {{ {fault.becomes} }} else "
            for number, fault in enumerate(faults, 1)
            if (fault.file, fault.at) == (file, at)
        )
        planted = f"{before}({switches}{{ {original} }}){after}"
        path.write_text(source.replace(before + original + after, planted), encoding="utf-8")
    with (COPY / "src" / "lib.rs").open("a", encoding="utf-8") as library:
        library.write(SWITCH)
    command = ["cargo", "rustc", "--quiet", "--release", "--bin", "hennie", "--target-dir", "target"]
    done = subprocess.run(command, cwd=COPY, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return COPY / "target" / "release" / "hennie"


def verify(binary: Path, number: int, construction: str, options: list[str]) -> Any:
    """The construction's entry in the report, with fault `number` switched on."""
    with tempfile.TemporaryDirectory() as archive:
        command = [str(binary), "verify", "-c", construction, "--fail-fast", "--jobs", "1"]
        done = subprocess.run(
            [*command, "--archive", archive, "--json", *options],
            env=os.environ | {"HENNIE_FAULT": str(number)},
            capture_output=True,
            text=True,
            check=False,
        )
    if done.returncode not in (0, 1, 3):
        sys.exit(done.stderr)
    return json.loads(done.stdout)["constructions"][0]


def search(binary: Path, number: int, construction: str, options: list[str]) -> tuple[float, set[str]]:
    """The cases up to the first failure, which is infinite if there is none, and what failed."""
    entry = verify(binary, number, construction, ["--attempts", "0", *options])
    return (entry["first_failure"] or {"cases": math.inf})["cases"], set(entry["failing"])


def shrinks_to_its_need(binary: Path, number: int, fault: Fault) -> bool:
    finds = verify(binary, number, fault.construction, ["--seed", "1"])["counterexamples"]
    sizes: dict[str, int] = {}
    if find := next((find for find in finds if find["property"] == fault.property), None):
        parts = {"letters": find["automaton"]["alphabet"], "states": find["automaton"]["states"], "word": find["word"]}
        sizes = {part: len(parts[part]) for part in fault.needs}
    if sizes != fault.needs:
        print(f"{fault.name}: shrunk to {sizes}, not {fault.needs}", file=sys.stderr)
    return sizes == fault.needs


def summary(cases: list[float]) -> str:
    median, misses = statistics.median(cases), cases.count(math.inf)
    figure = "none" if median == math.inf else f"{median:,.0f}"
    return f"{figure} ({misses} missed)" if misses else figure


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="how many seeds, from 1")
    parser.add_argument("--automata", "--cases", type=int, help="for each search; by default those of a bare verify")
    parser.add_argument("--no-uniform", action="store_true", help="leave the baseline out")
    parser.add_argument("--only", default="", help="just the faults with this in their name")
    arguments = parser.parse_args()
    faults = read_faults("faults.toml")
    binary = build(faults)

    def searches(number: int, construction: str, generator: list[str]) -> list[tuple[float, set[str]]]:
        budget = ["--automata", str(arguments.automata)] if arguments.automata else []
        options = [[*generator, *budget, "--seed", str(seed)] for seed in range(1, arguments.seeds + 1)]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(lambda each: search(binary, number, construction, each), options))

    if search(binary, 0, "2nfa-wrdtm", ["--automata", "20"])[1]:
        sys.exit("the copy fails with no fault switched on")
    print("| fault | construction | property | ours | uniform |\n|---|---|---|--:|--:|")
    all_caught = True
    for number, fault in enumerate(faults, 1):
        if arguments.only not in fault.name:
            continue
        ours = searches(number, fault.construction, [])
        uniform = [] if arguments.no_uniform else searches(number, fault.construction, ["--uniform"])
        as_labelled = any(fault.property in failing for _, failing in ours)
        all_caught &= as_labelled and all(failing for _, failing in ours)
        all_caught &= not fault.needs or shrinks_to_its_need(binary, number, fault)
        figures = [summary([cases for cases, _ in runs]) if runs else "–" for runs in (ours, uniform)]
        label = fault.property if as_labelled else f"**not {fault.property}**"
        print(f"| {fault.name} | `{fault.construction}` | {label} | {' | '.join(figures)} |", flush=True)
    return 0 if all_caught else 1


if __name__ == "__main__":
    sys.exit(main())
