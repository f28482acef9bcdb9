#!/usr/bin/env python3
"""Puts a routine of FAdo on trial: it must keep the language.

    hennie verify --kind 1nfa --command 'python3 examples/fado.py NFA.toDFA'
    hennie verify --kind dfa --command 'python3 examples/fado.py DFA.minimalWatson'
"""

import json
import sys

from FAdo import common, fa  # type: ignore[import-untyped]

owner, routine = sys.argv[1].split(".")

for line in sys.stdin.buffer:
    given = json.loads(line)
    automaton = getattr(fa, owner)()
    automaton.setSigma(given["alphabet"])
    index = {state: automaton.addState(state) for state in given["states"]}
    automaton.setInitial(index[given["initial"]] if owner == "DFA" else [index[given["initial"]]])
    automaton.setFinal([index[state] for state in given["final"]])
    for p, letter, q in given["transitions"]:
        automaton.addTransition(index[p], letter, index[q])

    result = getattr(automaton, routine)()

    is_dfa = isinstance(result, fa.DFA)
    rows = [[p, None if letter == common.Epsilon else letter, q]
            for p, moves in result.delta.items() for letter, to in moves.items() for q in ([to] if is_dfa else to)]
    print(json.dumps({"kind": "dfa" if is_dfa else "1nfa", "final": list(result.Final), "transitions": rows,
                      "initial": result.Initial if is_dfa else list(result.Initial)}), flush=True)
