#!/usr/bin/env python3
"""A construction outside hennie: the powerset DFA of a 1NFA, as a Turing machine.

    hennie verify --kind 1nfa --command 'python3 examples/powerset.py'

It reads one automaton to a line, and answers each with one machine on a line.
"""

import json
import sys
from collections import defaultdict
from typing import Any


def machine(automaton: dict[str, Any]) -> dict[str, Any]:
    """One sweep to the right, which crosses out each letter."""
    crossed, blank = "crossed out", "blank cell"
    targets = defaultdict(list)
    for p, letter, q in automaton["transitions"]:
        targets[p, letter].append(q)
    subsets = [frozenset([automaton["initial"]])]
    rows = []
    for number, subset in enumerate(subsets):  # The list grows as subsets turn up.
        for letter in automaton["alphabet"]:
            after = frozenset(q for p in subset for q in targets[p, letter])
            if after not in subsets:
                subsets.append(after)
            rows.append([f"s{number}", letter, f"s{subsets.index(after)}", crossed, "R"])
    return {
        "kind": "dtm",
        "end_marked": False,
        "alphabet": automaton["alphabet"],
        "blank": blank,
        "initial": "s0",
        "final": [f"s{number}" for number, subset in enumerate(subsets) if subset & set(automaton["final"])],
        "transitions": rows,
        "claims": {"weight_reducing": True, "visits": 1, "blank_cells": 0},
    }


if __name__ == "__main__":
    for line in sys.stdin.buffer:
        print(json.dumps(machine(json.loads(line))), flush=True)
