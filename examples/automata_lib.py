#!/usr/bin/env python3
"""Puts a routine of automata-lib on trial: it must keep the language.

    hennie verify --kind 1nfa --command 'python3 examples/automata_lib.py DFA.from_nfa'
    hennie verify --kind dfa --command 'python3 examples/automata_lib.py DFA.minify'
"""

import json
import sys
from typing import Any

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

owner, routine = sys.argv[1].split(".")
takes_dfa = routine == "from_dfa" or (owner == "DFA" and routine != "from_nfa")

for line in sys.stdin.buffer:
    given = json.loads(line)
    moves: dict[str, dict[str, Any]] = {state: {} for state in given["states"]}
    for p, letter, q in given["transitions"]:
        moves[p][letter] = q if takes_dfa else moves[p].get(letter, set()) | {q}
    parts = {"states": set(moves), "input_symbols": set(given["alphabet"]), "transitions": moves,
             "initial_state": given["initial"], "final_states": set(given["final"])}
    is_partial = len(given["transitions"]) < len(moves) * len(given["alphabet"])
    automaton = DFA(**parts, allow_partial=is_partial) if takes_dfa else NFA(**parts)

    result = getattr({"DFA": DFA, "NFA": NFA}[owner], routine)(automaton)

    number = {state: index for index, state in enumerate(result.states)}
    rows = [[number[p], letter or None, number[q]] for p, q, letter in result.iter_transitions()]
    print(json.dumps({"kind": "dfa" if isinstance(result, DFA) else "1nfa", "initial": number[result.initial_state],
                      "final": [number[q] for q in result.final_states], "transitions": rows}), flush=True)
