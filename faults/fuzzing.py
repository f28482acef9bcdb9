#!/usr/bin/env python3
"""Races the fuzzer against `hennie verify` on planted faults, at equal processor time.

The fuzzer starts from an empty corpus. Both are pointed at the faulty construction, run on one core,
and stop at their first find. Prints a Markdown table.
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

from benchmark import COPY, Fault, build, read_faults

# One in three of the ordinary faults that are about a verdict on an automaton.
SAMPLE = slice(None, None, 3)


def build_fuzzers() -> Path:
    command = ["cargo", "build", "--quiet", "--release", "--manifest-path", "fuzz/Cargo.toml", "--target-dir", "target"]
    done = subprocess.run(command, cwd=COPY, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return COPY / "target" / "release"


def seconds_to_find(command: list[str], number: int, fault: Fault, limit: int, sign: str) -> float:
    """The processor time until the command ends with `sign` in its output, or infinity past `limit`."""
    environment = os.environ | {"HENNIE_FAULT": str(number), "HENNIE_CONSTRUCTION": fault.construction}
    environment["RUST_BACKTRACE"] = "0"
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "output"), "w+", encoding="utf-8") as output:
        limited = ["sh", "-c", f'ulimit -c 0; ulimit -t {limit}; exec "$@"', "sh", *command]
        process = subprocess.Popen(limited, cwd=folder, env=environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read()
    if sign in text:
        return usage.ru_utime + usage.ru_stime
    if process.returncode >= 0:
        sys.exit(f"{command[0]} ended early with no find:\n{text[-2000:]}")
    return math.inf


def cells(times: list[float]) -> str:
    median = statistics.median(times)
    return f"{sum(map(math.isfinite, times))} | {'–' if median == math.inf else f'{median:.2f}'}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="how many seeds, from 1")
    parser.add_argument("--seconds", type=int, default=10, help="the processor time of each try")
    parser.add_argument("groups", nargs="*", default=["ordinary", "rare", "aside"], help="ordinary, rare or aside")
    arguments = parser.parse_args()
    about_verdicts = [
        fault
        for fault in read_faults("faults")
        if not fault.needs and json.loads(fault.witness().read_bytes())["property"] in ("agreement", "invariant")
        and fault.construction not in ("table-update", "visit-counter")
    ]
    grouped = [("ordinary", fault) for fault in about_verdicts[SAMPLE]]
    grouped += [("aside" if fault.kept_aside else "rare", fault) for fault in read_faults("rare")]
    hennie, fuzzers = build([fault for _, fault in grouped]), build_fuzzers()

    def race(number: int, fault: Fault, seed: int) -> tuple[float, float]:
        target = {"1nfa": "one_way", "2nfa": "two_way", "unary": "unary"}[fault.construction.split("-")[0]]
        verify = ["verify", "-c", fault.construction, "--fail-fast", "--attempts", "0", "--jobs", "1", "--time", "1h"]
        fuzz = ["-max_len=1400", "-len_control=0", "-entropic_scale_per_exec_time=1", "-verbosity=0"]
        commands = [str(hennie), *verify, "--seed", str(seed)], [str(fuzzers / target), *fuzz, f"-seed={seed}"]
        sign = f"{fault.construction} fails "
        by_verify, by_fuzzer = (seconds_to_find(each, number, fault, arguments.seconds, sign) for each in commands)
        return by_verify, by_fuzzer

    print("| fault | group | `verify` finds | median | fuzzer finds | median |\n|---|---|--:|--:|--:|--:|")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        races = [
            (group, fault, [pool.submit(race, number, fault, seed) for seed in range(1, arguments.seeds + 1)])
            for number, (group, fault) in enumerate(grouped, 1)
            if group in arguments.groups
        ]
        for group, fault, tries in races:
            by_verify, by_fuzzer = zip(*(each.result() for each in tries), strict=True)
            print(f"| {fault.name} | {group} | {cells(list(by_verify))} | {cells(list(by_fuzzer))} |", flush=True)


if __name__ == "__main__":
    main()
