import json
import sys
from collections import defaultdict

for nfa in map(json.loads, sys.stdin.buffer):
    targets = defaultdict(list)
    for p, letter, q in nfa["transitions"]:
        targets[p, letter].append(q)
    subsets, moves = [{nfa["initial"]}], []
    for subset, letter in ((subset, letter) for subset in subsets for letter in nfa["alphabet"]):
        after = {q for p in subset for q in targets[p, letter]}
        subsets += [] if after in subsets else [after]
        moves.append([subsets.index(subset), letter, subsets.index(after)])
    final = [number for number, subset in enumerate(subsets) if subset & set(nfa["final"])]
    print(json.dumps({"kind": "dfa", "initial": 0, "final": final, "transitions": moves}), flush=True)
