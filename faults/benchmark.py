#!/usr/bin/env python3
"""Plants each fault of this folder's lists in the real constructions, and counts the cases that find it.

One patched copy of the crate holds all the faults, and an environment variable switches one on.
The search is the ordinary `hennie verify`, which knows nothing of them. Prints a Markdown table.
Exits with 1 unless every fault that is not marked as missed is caught from every seed, those that need a large input shrink to
the size that they need, and each stored witness fails with its fault and passes without it.
A fault that needs a campaign is sought only with --campaigns, and one that needs a proof only by `proofs.py`.
"""

import argparse
import json
import math
import os
import re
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
LISTS = ("faults", "rare", "quiet", "bounds", "missed", "seams", "widths", "later", "proved")
# A plain variable, set before `main`, lets the compiler take the switches out of the loops.
SWITCH = """
static mut ACTIVE: usize = 0;

#[used]
#[unsafe(link_section = ".init_array")]
static READ_THE_SWITCH: extern "C" fn() = {
    extern "C" fn read() {
        unsafe { ACTIVE = std::env::var("HENNIE_FAULT").unwrap().parse().unwrap() }
    }
    read
};

#[inline(always)]
pub(crate) fn fault(number: usize) -> bool {
    unsafe { ACTIVE == number }
}
"""


@dataclass(frozen=True)
class Fault:
    name: str
    construction: str
    file: str
    at: str
    becomes: str
    needs: dict[str, int] = field(default_factory=dict)
    is_missed: bool = False
    needs_a_campaign: bool = False
    needs_a_proof: bool = False
    is_beyond_a_proof: bool = False
    holds_up_to: int = 0
    bounds_at: int = 0
    is_extrapolated: bool = False

    def witness(self) -> Path:
        words = re.findall(r"\w+", self.name.lower().replace("⊢", "left marker").replace("⊣", "right marker"), re.ASCII)
        return ROOT / "faults" / "witnesses" / f"{'-'.join(words[:10])}.json"


def read_faults(*names: str) -> list[Fault]:
    lists = [tomllib.loads((ROOT / "faults" / f"{name}.toml").read_text(encoding="utf-8")) for name in names]
    return [Fault(**fields) for listed in lists for fields in listed["fault"]]


def run(binary: Path, number: int, *arguments: str) -> subprocess.CompletedProcess[str]:
    """With fault `number` switched on, or none for 0."""
    environment = os.environ | {"HENNIE_FAULT": str(number)}
    return subprocess.run([str(binary), *arguments], env=environment, capture_output=True, text=True, check=False)


def any_layout(code: str) -> str:
    """A pattern for `code` that does not mind where rustfmt breaks its lines."""
    return r"\s*".join(re.escape(token) for token in re.findall(r"\w+|\S", code))


def plant(faults: list[Fault]) -> None:
    """Copies the crate to COPY, and puts each fault there behind a switch. Faults are numbered from 1."""
    for folder in ("src", "templates", "benches", "tests", "examples", "fuzz/fuzz_targets"):
        shutil.rmtree(COPY / folder, ignore_errors=True)
        shutil.copytree(ROOT / folder, COPY / folder)
    for name in ("build.rs", "Cargo.toml", "Cargo.lock", "fuzz/Cargo.toml", "fuzz/Cargo.lock"):
        shutil.copy(ROOT / name, COPY / name)
    manifest = COPY / "Cargo.toml"
    manifest.write_text(manifest.read_text(encoding="utf-8").replace('unsafe_code = "forbid"', ""), encoding="utf-8")
    for file, at in dict.fromkeys((fault.file, fault.at) for fault in faults):
        before, original, after = at.replace("»", "«").split("«")
        path = COPY / "src" / "paper" / file
        source = path.read_text(encoding="utf-8")
        places = list(re.finditer(f"{any_layout(before)}\\s*({any_layout(original)})\\s*{any_layout(after)}", source))
        if len(places) != 1:
            sys.exit(f"{file} does not have exactly one `{at}`: bring the faults up to date")
        switches = "".join(
            f"if crate::fault({number}) {{ {fault.becomes} }} else "
            for number, fault in enumerate(faults, 1)
            if (fault.file, fault.at) == (file, at)
        )
        start, end = places[0].span(1)
        path.write_text(f"{source[:start]}({switches}{{ {original} }}){source[end:]}", encoding="utf-8")
    with (COPY / "src" / "lib.rs").open("a", encoding="utf-8") as library:
        library.write(SWITCH)


def run_in_the_copy(command: list[str]) -> None:
    """Runs a cargo command. Its messages are shown only if it fails, since the switches cause warnings."""
    done = subprocess.run(command, cwd=COPY, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)


def type_check(faults: list[Fault]) -> None:
    """Exits with an error unless each fault still has its place in the source, and compiles there."""
    plant(faults)
    # In the checkout's own target folder, the dependencies have been checked already.
    target = str(ROOT / "target")
    run_in_the_copy(["cargo", "check", "--quiet", "--locked", "--message-format", "short", "--target-dir", target])


def build(faults: list[Fault]) -> Path:
    """The binary with every fault in it."""
    plant(faults)
    command = ["cargo", "rustc", "--quiet", "--release", "--bin", "hennie", "--target-dir", "target"]
    # This builds in half the time, and the counts of cases do not depend on it.
    for setting in ("incremental=true", "opt-level=2", 'lto="off"', "codegen-units=16"):
        command += ["--config", f"profile.release.{setting}"]
    run_in_the_copy(command)
    return COPY / "target" / "release" / "hennie"


def verify(binary: Path, number: int, construction: str, options: list[str]) -> Any:
    """The construction's entry in the report, with fault `number` switched on."""
    with tempfile.TemporaryDirectory() as archive:
        usual = ["--fail-fast", "--jobs", "1", "--archive", archive, "--json"]
        done = run(binary, number, "verify", "-c", construction, *usual, *options)
    if done.returncode not in (0, 1, 3):
        sys.exit(done.stderr)
    return json.loads(done.stdout)["constructions"][0]


def campaign(binary: Path, number: int, fault: Fault, seed: int) -> Any:
    """The report of a campaign that ends at its first failure, or after five minutes."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--time", "5m", "--seed", str(seed), "--fail-fast", "--json"]
        return json.loads(run(binary, number, "campaign", folder, "-c", fault.construction, *options).stdout)


def search(binary: Path, number: int, construction: str, options: list[str]) -> tuple[float, set[str]]:
    """The cases up to the first failure, which is infinite if there is none, and the steps or properties that failed."""
    entry = verify(binary, number, construction, ["--attempts", "0", *options])
    failing = {f"`{find['step']}`" if "step" in find else find["property"] for find in entry["counterexamples"]}
    return (entry["first_failure"] or {"cases": math.inf})["cases"], failing


def shrunk(binary: Path, number: int, fault: Fault) -> Any:
    return verify(binary, number, fault.construction, ["--seed", "1"])["counterexamples"][0]


def shrinks_to_its_need(binary: Path, number: int, fault: Fault) -> bool:
    find = shrunk(binary, number, fault)
    parts = {"letters": find["automaton"]["alphabet"], "states": find["automaton"]["states"], "word": find["word"]}
    sizes = {part: len(parts[part]) for part in fault.needs}
    if sizes != fault.needs:
        print(f"{fault.name}: shrunk to {sizes}, not {fault.needs}", file=sys.stderr)
    return sizes == fault.needs


def store_a_witness(find: Any, fault: Fault) -> None:
    for name in ("shrinking", "file", "repeat", "explanation"):
        find.pop(name, None)
    fault.witness().parent.mkdir(exist_ok=True)
    fault.witness().write_text(json.dumps(find, ensure_ascii=False) + "\n", encoding="utf-8")


def has_a_witness(binary: Path, number: int, fault: Fault) -> bool:
    statuses = [run(binary, switch, "replay", str(fault.witness())).returncode for switch in (number, 0)]
    if statuses != [1, 0]:
        print(f"{fault.name}: {fault.witness().name} ends in {statuses} with the fault and without", file=sys.stderr)
    return statuses == [1, 0]


def bounds(binary: Path, number: int, fault: Fault, *options: str) -> tuple[bool, float]:
    """Whether `hennie bounds` fails, and the least n at which a measurement is over its bound."""
    with tempfile.TemporaryDirectory() as archive:
        usual = ["--json", "--attempts", "0", "--archive", archive]
        done = run(binary, number, "bounds", "-c", fault.construction, *usual, *options)
    growth = json.loads(done.stdout)["constructions"][0]
    quantities = [growth["visits"], growth["states"], *growth["factors"].values()]
    points = [point for quantity in quantities for point in quantity["points"]]
    broken = [point["n"] for point in points if (point["measured"] or 0) > point["declared"]]
    return done.returncode == 1, min(broken, default=math.inf)


def short_bounds(binary: Path, number: int, fault: Fault, least: int, most: int) -> tuple[bool, float]:
    sizes = ["--min-states", str(least), "--max-states", str(most), "--limit-table-size", "100000"]
    return bounds(binary, number, fault, *sizes)


def holds_at_first(fault: Fault, first_broken: float) -> bool:
    if first_broken <= fault.holds_up_to:
        print(f"{fault.name}: it is broken at n = {first_broken} already", file=sys.stderr)
    return first_broken > fault.holds_up_to


def summary(cases: list[float]) -> str:
    median, misses = statistics.median(cases), cases.count(math.inf)
    figure = "none" if median == math.inf else f"{median:,.0f}"
    return f"{figure} ({misses} missed)" if misses else figure


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="how many seeds, from 1")
    parser.add_argument("--automata", "--cases", type=int, help="for each search; by default those of a bare verify")
    parser.add_argument("--campaigns", type=int, default=0, help="how many to run on each fault that needs one")
    parser.add_argument("--no-uniform", action="store_true", help="leave the baseline out")
    parser.add_argument("--only", default="", help="just the faults whose names match this regular expression")
    parser.add_argument("--store", action="store_true", help="store a witness for each fault that has none")
    parser.add_argument("--check-only", action="store_true", help="plant all the faults, run `cargo check`, and stop")
    arguments = parser.parse_args()
    faults = read_faults(*LISTS)
    if arguments.check_only:
        type_check(faults)
        print(f"All {len(faults)} faults compile.")
        return 0
    binary = build(faults)

    def searches(number: int, construction: str, generator: list[str]) -> list[tuple[float, set[str]]]:
        budget = ["--automata", str(arguments.automata)] if arguments.automata else []
        options = [[*generator, *budget, "--seed", str(seed)] for seed in range(1, arguments.seeds + 1)]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(lambda each: search(binary, number, construction, each), options))

    if search(binary, 0, "2nfa-wrdtm", ["--automata", "20"])[1]:
        sys.exit("the copy fails with no fault switched on")
    print("| fault | construction | caught by | ours | uniform |\n|---|---|---|--:|--:|")
    all_caught = True
    for number, fault in enumerate(faults, 1):
        if not re.search(arguments.only, fault.name):
            continue
        if fault.needs_a_campaign and arguments.campaigns:
            reports = [campaign(binary, number, fault, seed) for seed in range(1, arguments.campaigns + 1)]
            finds = [report["constructions"][0]["counterexamples"] for report in reports]
            if finds[0] and arguments.store and not fault.witness().exists():
                store_a_witness(finds[0][0], fault)
            all_caught &= all(finds) or fault.is_missed
            seconds = [report["features"]["seconds"] for report in reports]
            times = [f"{took:.0f} s" if found else "none" for took, found in zip(seconds, finds, strict=True)]
            print(f"| {fault.name} | `{fault.construction}` | a campaign | {', '.join(times)} | – |", flush=True)
        if fault.is_missed or fault.needs_a_campaign or fault.needs_a_proof:
            all_caught &= has_a_witness(binary, number, fault)
            continue
        if fault.holds_up_to and not fault.is_extrapolated:
            all_caught &= holds_at_first(fault, short_bounds(binary, number, fault, 1, fault.holds_up_to)[1])
        if fault.is_extrapolated or fault.bounds_at:
            if fault.is_extrapolated:
                # These are about states, so long runs would only take time.
                is_caught, first_broken = bounds(binary, number, fault, "--max-steps", "1000000")
            else:
                is_caught, first_broken = short_bounds(binary, number, fault, fault.bounds_at, fault.bounds_at)
            all_caught &= holds_at_first(fault, first_broken)
            all_caught &= is_caught
            print(f"| {fault.name} | `{fault.construction}` | {'`bounds`' if is_caught else '–'} | – | – |", flush=True)
            continue
        ours = searches(number, fault.construction, [])
        uniform = [] if arguments.no_uniform else searches(number, fault.construction, ["--uniform"])
        is_caught = all(failing for _, failing in ours)
        if is_caught and arguments.store and not fault.witness().exists():
            store_a_witness(shrunk(binary, number, fault), fault)
        all_caught &= is_caught and has_a_witness(binary, number, fault)
        all_caught &= not fault.needs or is_caught and shrinks_to_its_need(binary, number, fault)
        figures = [summary([cases for cases, _ in runs]) if runs else "–" for runs in (ours, uniform)]
        label = statistics.mode([name for _, failing in ours for name in sorted(failing)] or ["–"])
        print(f"| {fault.name} | `{fault.construction}` | {label} | {' | '.join(figures)} |", flush=True)
    return 0 if all_caught else 1


if __name__ == "__main__":
    sys.exit(main())
