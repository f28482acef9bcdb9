#!/usr/bin/env python3
"""Puts a routine of FAdo on trial. One whose name has `minimal` claims a minimal result.

    hennie verify --kind 1nfa --epsilon-moves --command 'python3 examples/fado.py NFA.toDFA'
    hennie verify --kind dfa --operation union --command 'python3 examples/fado.py DFA.__or__'
"""

import json
import sys
from typing import Any

from FAdo import common, fa  # type: ignore[import-untyped]

owner, routine = sys.argv[1].split(".")


def read(given: dict[str, Any]) -> Any:
    automaton = getattr(fa, owner)()
    automaton.setSigma(given["alphabet"])
    index = {state: automaton.addState(state) for state in given["states"]}
    initial = [index[q] for q in (given["initial"] if isinstance(given["initial"], list) else [given["initial"]])]
    automaton.setInitial(initial[0] if owner == "DFA" else initial)
    automaton.setFinal([index[state] for state in given["final"]])
    for p, letter, q in given["transitions"]:
        automaton.addTransition(index[p], common.Epsilon if letter is None else letter, index[q])
    return automaton


def answer(result: Any) -> dict[str, Any]:
    is_dfa = isinstance(result, fa.DFA)
    rows = [[p, None if letter == common.Epsilon else letter, q]
            for p, moves in result.delta.items() for letter, to in moves.items() for q in ([to] if is_dfa else to)]
    return {"kind": "dfa" if is_dfa else "1nfa", "final": list(result.Final), "transitions": rows,
            "initial": result.Initial if is_dfa else list(result.Initial),
            "claims": {"minimal": is_dfa and "minimal" in routine.lower()}}


for given in map(json.loads, sys.stdin.buffer):
    first, *others = map(read, given if isinstance(given, list) else [given])
    result = getattr(first, routine)(*others)
    # Some routines change the automaton in place, and return nothing.
    print(json.dumps(answer(first if result is None else result)), flush=True)
