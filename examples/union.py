import json
import sys

from automata.fa.dfa import DFA

for pair in map(json.loads, sys.stdin.buffer):
    one, other = (DFA(states=set(d["states"]), input_symbols=set(d["alphabet"]), allow_partial=True,
                      transitions={p: {a: q for s, a, q in d["transitions"] if s == p} for p in d["states"]},
                      initial_state=d["initial"], final_states=set(d["final"])) for d in pair)
    dfa = one.union(other)
    rows = [[p, a, q] for p, q, a in dfa.iter_transitions()]
    print(json.dumps({"initial": dfa.initial_state, "final": [*dfa.final_states], "transitions": rows}), flush=True)
