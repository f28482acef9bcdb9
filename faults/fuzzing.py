#!/usr/bin/env python3
"""Races the fuzzer's target `steps` against `hennie verify` on planted faults, at equal processor time.

The fuzzer starts from an empty corpus. Both are pointed at the faulty construction, run on one core,
and stop at their first find. Prints a Markdown table. For a fault of missed.toml it also counts the
seeds from which a default `verify` finds it.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmark import COPY, Fault, build, read_faults, run, run_in_the_copy, search, store_a_witness


def build_the_fuzzer() -> Path:
    command = ["cargo", "build", "--quiet", "--release", "--manifest-path", "fuzz/Cargo.toml", "--target-dir", "target"]
    run_in_the_copy([*command, "--bin", "steps"])
    return COPY / "target" / "release" / "steps"


def seconds_to_find(command: list[str], number: int, fault: Fault, limit: int) -> float:
    """The processor time until the command ends with a find, or infinity past `limit`."""
    environment = os.environ | {"HENNIE_FAULT": str(number), "HENNIE_CONSTRUCTION": fault.construction}
    environment["RUST_BACKTRACE"] = "0"
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "output"), "w+", encoding="utf-8") as output:
        limited = ["sh", "-c", f'ulimit -c 0; ulimit -t {limit}; exec "$@"', "sh", *command]
        process = subprocess.Popen(limited, cwd=folder, env=environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read()
    if f"{fault.construction} fails " in text:
        return usage.ru_utime + usage.ru_stime
    if process.returncode >= 0:
        sys.exit(f"{command[0]} ended early with no find:\n{text[-2000:]}")
    return math.inf


def cells(times: list[float]) -> str:
    figures = ("–" if time == math.inf else f"{time:.2f}" for time in (statistics.median(times), max(times)))
    return " | ".join([str(sum(map(math.isfinite, times))), *figures])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="how many seeds, from 1")
    parser.add_argument("--seconds", type=int, default=60, help="the processor time of each try")
    parser.add_argument("--only", default="", help="just the faults with this in their name")
    parser.add_argument("--store", action="store_true", help="store the fuzzer's find for a fault with no witness")
    parser.add_argument("lists", nargs="*", default=["rare", "quiet", "missed"], help="the lists of faults to race")
    arguments = parser.parse_args()
    faults, seeds = read_faults(*arguments.lists), range(1, arguments.seeds + 1)
    hennie, fuzzer = build(faults), build_the_fuzzer()

    def race(number: int, fault: Fault, seed: int) -> tuple[float, float, bool]:
        with tempfile.TemporaryDirectory() as folder:
            crash = Path(folder, "crash")
            verify = [str(hennie), "verify", "-c", fault.construction, "--fail-fast", "--attempts", "0", "--jobs", "1"]
            verify += ["--time", "1h", "--seed", str(seed)]
            fuzz = [str(fuzzer), "-max_len=1400", "-len_control=0", f"-seed={seed}", f"-exact_artifact_path={crash}"]
            by_verify, by_fuzzer = (seconds_to_find(each, number, fault, arguments.seconds) for each in (verify, fuzz))
            if arguments.store and crash.exists() and not fault.witness().exists():
                triage = ["triage", "steps", str(crash), "-c", fault.construction, "--archive", folder, "--json"]
                store_a_witness(json.loads(run(hennie, number, *triage).stdout)["counterexamples"][0], fault)
        by_default = not fault.is_missed or bool(search(hennie, number, fault.construction, ["--seed", str(seed)])[1])
        return by_verify, by_fuzzer, by_default

    print("| fault | default `verify` finds | `verify --time` finds | median | most | fuzzer finds | median | most |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        chosen = [(number, fault) for number, fault in enumerate(faults, 1) if arguments.only in fault.name]
        races = [[pool.submit(race, number, fault, seed) for seed in seeds] for number, fault in chosen]
        for (_, fault), tries in zip(chosen, races, strict=True):
            by_verify, by_fuzzer, by_default = zip(*(each.result() for each in tries), strict=True)
            default = sum(by_default) if fault.is_missed else "–"
            print(f"| {fault.name} | {default} | {cells(list(by_verify))} | {cells(list(by_fuzzer))} |", flush=True)


if __name__ == "__main__":
    main()
