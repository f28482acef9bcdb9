"""Makes a weight-reducing machine halt on every word, and keeps the words that it accepts.

    hennie verify --kind wrdtm --claim halting --command 'python3 examples/make_halt.py'

Such a machine can run for ever in only two ways. It drifts off over the blanks, or it bounces
between the end-markers of the empty word. So the new machine counts in its state how often it has
read a blank or a marker, and rejects once that is more often than any halting run does.
"""
import json
import sys
from typing import Any

Machine = dict[str, Any]

MOST_STATES = 1000


def most_visits(symbol: str, rows: list[list[str]]) -> int:
    """The most steps on a cell that holds `symbol`, which is the longest chain of rewrites from it."""
    written = {write for _, read, _, write, _ in rows if read == symbol}
    return max((1 + most_visits(lower, rows) for lower in written), default=0)


def make_halt(machine: Machine) -> Machine:
    rows = machine["transitions"]
    n = len(machine["states"])
    if machine["end_marked"]:
        counted = ["⊢", "⊣"]
        # A marker gets at most one visit more than the letter beside it. On the empty word, a halting
        # run reads each marker at most once in each state.
        limit = 2 * max(n, *(1 + most_visits(letter, rows) for letter in machine["alphabet"]))
    else:
        counted = [machine["blank"]]
        # If two blanks on one side are visited in the same sequence of states, the machine drifts.
        limit = 2 * sum(n**length for length in range(1, most_visits(machine["blank"], rows) + 1))
    if n * limit > MOST_STATES:
        return {"skip": "too many states"}

    counts = range(limit + 1)
    return {
        "kind": "dtm",
        "end_marked": machine["end_marked"],
        "alphabet": machine["alphabet"],
        "blank": machine["blank"],
        "claims": {"weight_reducing": True},
        "initial": f"{machine['initial']}/0",
        "final": [f"{state}/{count}" for state in machine["final"] for count in counts],
        "transitions": [
            [f"{state}/{count}", read, f"{after}/{count + (read in counted)}", write, move]
            for state, read, after, write, move in rows
            for count in counts
        ],
    }


if __name__ == "__main__":
    for line in sys.stdin.buffer:
        print(json.dumps(make_halt(json.loads(line))), flush=True)
