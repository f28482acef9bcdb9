import json
import sys

for dfa in map(json.loads, sys.stdin.buffer):
    done, has_a_move = "".join(dfa["states"]) + "!", {(p, read) for p, read, *_ in dfa["transitions"]}
    moves = [move for move in dfa["transitions"] if move[1::2] != ["⊣", "R"]]
    moves += [[p, read, done, "R"] for p in [*dfa["states"], done]
              for read in ["⊢", *dfa["alphabet"], "⊣"] if (p, read) not in has_a_move]
    print(json.dumps({"kind": "2dfa", "initial": dfa["initial"], "final": [done], "transitions": moves}), flush=True)
