#!/usr/bin/env python3
"""Puts a routine of automata-lib on trial. `minify` claims a minimal result.

    hennie verify --kind 1nfa --epsilon-moves --command 'python3 examples/automata_lib.py DFA.from_nfa'
    hennie verify --kind dfa --operation union --command 'python3 examples/automata_lib.py DFA.union'
"""

import json
import sys
from typing import Any

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

owner, routine = sys.argv[1].split(".")
takes_dfa = routine == "from_dfa" or (owner == "DFA" and routine != "from_nfa")


def read(given: dict[str, Any]) -> DFA | NFA:
    moves: dict[str, dict[str, Any]] = {state: {} for state in given["states"]}
    for p, letter, q in given["transitions"]:
        moves[p][letter or ""] = q if takes_dfa else moves[p].get(letter or "", set()) | {q}
    parts = {"states": set(moves), "input_symbols": set(given["alphabet"]), "transitions": moves,
             "initial_state": given["initial"], "final_states": set(given["final"])}
    is_partial = len(given["transitions"]) < len(moves) * len(given["alphabet"])
    return DFA(**parts, allow_partial=is_partial) if takes_dfa else NFA(**parts)


def answer(result: DFA | NFA) -> dict[str, Any]:
    number = {state: index for index, state in enumerate(result.states)}
    rows = [[number[p], letter or None, number[q]] for p, q, letter in result.iter_transitions()]
    return {"kind": "dfa" if isinstance(result, DFA) else "1nfa", "initial": number[result.initial_state],
            "final": [number[q] for q in result.final_states], "transitions": rows,
            "claims": {"minimal": routine == "minify"}}


for given in map(json.loads, sys.stdin.buffer):
    operands = map(read, given if isinstance(given, list) else [given])
    print(json.dumps(answer(getattr({"DFA": DFA, "NFA": NFA}[owner], routine)(*operands))), flush=True)
