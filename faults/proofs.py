#!/usr/bin/env python3
"""Plants each fault in the real constructions, and has `hennie prove --states` refute it.

A fault is tried if it needs a proof, or if its witness has no more states than SIZES gives for its
construction. Prints a Markdown table. Exits with 1 unless each of those faults is refuted, by a case that
fails when it is replayed with the fault and passes without it. A fault that is beyond a proof is left out.
"""

import argparse
import json
import re
import sys
import tempfile
import time
from pathlib import Path

from benchmark import LISTS, Fault, build, read_faults, run, search, store_a_witness

# The most states for which each construction is proved here. docs/measurements.md has the same numbers.
SIZES = {
    "2nfa-wrdtm": 6,
    "2nfa-wrdhm-long": 6,
    "unary-wrdhm": 6,
    "2nfa-dhm": 6,
    "1nfa-wrdhm-long": 32,
    "1nfa-dhm": 12,
    "2nfa-wrdtm-lean": 8,
    "2nfa-wrdhm-long-lean": 8,
    "unary-wrdhm-lean": 8,
}

# A proof is about a theorem, so a fault in a lemma is sought in a theorem that uses the lemma.
THEOREM_OF_LEMMA = {
    "table-update": "2nfa-wrdtm",
    "table-update-lean": "2nfa-wrdtm-lean",
    "visit-counter": "1nfa-wrdhm-long",
    "tape-fold": "1nfa-wrdhm-long",
}


def theorem_of(fault: Fault) -> str:
    return THEOREM_OF_LEMMA.get(fault.construction, fault.construction)


def is_within_reach(fault: Fault) -> bool:
    """Whether the fault shows on automata of a size that is proved."""
    if fault.needs_a_proof:
        return True
    if not fault.witness().exists():
        # Only `hennie bounds` finds such a fault, and it holds on all small automata.
        return False
    witness = json.loads(fault.witness().read_text(encoding="utf-8"))
    # The witness of a fault in Lemma 1 or 2 is a machine, and has no automaton.
    states = witness.get("automaton", witness.get("moves", {})).get("states", [])
    return len(states) <= SIZES[theorem_of(fault)]


def refute(binary: Path, number: int, fault: Fault, store: bool) -> str | None:
    """The cells of the table for a fault that the proof refutes, or None if it does not."""
    theorem = theorem_of(fault)
    with tempfile.TemporaryDirectory() as archive:
        started = time.monotonic()
        options = ["--states", str(SIZES[theorem]), "--time", "10m", "--archive", archive, "--json"]
        done = run(binary, number, "prove", "-c", theorem, *options)
        seconds = time.monotonic() - started
        if done.returncode != 1:
            print(f"{fault.name}: the proof ends in status {done.returncode}. {done.stderr}", file=sys.stderr)
            return None
        find = json.loads(done.stdout)["counterexamples"][0]
        statuses = [run(binary, switch, "replay", find["file"]).returncode for switch in (number, 0)]
    if statuses != [1, 0]:
        print(f"{fault.name}: its counterexample ends in {statuses} with the fault and without", file=sys.stderr)
        return None
    failing = f"`{find['step']}`" if "step" in find else find["property"]
    states = len(find["automaton"]["states"]) if "automaton" in find else "–"
    if store and not fault.witness().exists():
        store_a_witness(find, fault)
    return f"{failing} | {states} | {seconds:.1f} s"


def is_sampled(binary: Path, number: int, fault: Fault) -> bool:
    """Whether the cases that a default search draws show the fault, without its proofs."""
    cases, _ = search(binary, number, fault.construction, ["--seed", "1"])
    return cases != float("inf")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="just the faults whose names match this regular expression")
    parser.add_argument("--store", action="store_true", help="store a witness for each fault that has none")
    arguments = parser.parse_args()
    faults = read_faults(*LISTS)
    binary = build(faults)

    print("| fault | theorem | confirmed by | states | time | sampled too |\n|---|---|---|--:|--:|---|")
    all_refuted = True
    for number, fault in enumerate(faults, 1):
        if not re.search(arguments.only, fault.name) or fault.is_beyond_a_proof or not is_within_reach(fault):
            continue
        cells = refute(binary, number, fault, arguments.store)
        all_refuted &= cells is not None
        # For the other faults, `benchmark.py` says what a search finds.
        sampled = ("yes" if is_sampled(binary, number, fault) else "no") if fault.needs_a_proof else "–"
        print(f"| {fault.name} | `{theorem_of(fault)}` | {cells or 'not refuted | – | –'} | {sampled} |", flush=True)
    return 0 if all_refuted else 1


if __name__ == "__main__":
    sys.exit(main())
