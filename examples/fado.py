#!/usr/bin/env python3
"""Puts a routine of FAdo on trial. One whose name has `minimal` claims a minimal result.

    hennie verify --kind 1nfa --epsilon-moves --command 'python3 examples/fado.py NFA.toDFA'
    hennie verify --kind dfa --operation union --command 'python3 examples/fado.py DFA.__or__'
    hennie verify --kind regex --command 'python3 examples/fado.py RegExp.nfaGlushkov'
"""

import functools
import json
import sys
from typing import Any

from FAdo import common, conversions, fa, reex  # type: ignore[import-untyped]

owner, routine = sys.argv[1].split(".")


def from_tree(tree: Any) -> Any:
    if isinstance(tree, str):
        return reex.CAtom(tree)
    operator, parts = tree[0], [from_tree(part) for part in tree[1:]]
    if operator == "plus":
        return reex.CConcat(parts[0], reex.CStar(from_tree(tree[1])))
    if operator == "maybe":
        return reex.CDisj(parts[0], reex.CEpsilon())
    if operator == "star":
        return reex.CStar(parts[0])
    if not parts:
        return reex.CEpsilon() if operator == "then" else reex.CEmptySet()
    return functools.reduce(reex.CConcat if operator == "then" else reex.CDisj, parts)


def to_tree(result: Any) -> Any:
    if isinstance(result, reex.Connective):
        return ["then" if isinstance(result, reex.CConcat) else "or", to_tree(result.arg1), to_tree(result.arg2)]
    if isinstance(result, reex.Unary):
        return ["star" if isinstance(result, reex.CStar) else "maybe", to_tree(result.arg)]
    return ["then"] if result.epsilonP() else ["or"] if result.emptysetP() else result.val


def read(given: dict[str, Any]) -> Any:
    if owner == "RegExp":
        expression = from_tree(given["tree"])
        expression.setSigma(set(given["alphabet"]))
        # The documentation of nfaFollow asks for a reduced expression.
        return expression.reduced() if routine == "nfaFollow" else expression
    automaton = getattr(fa, owner)()
    automaton.setSigma(given["alphabet"])
    # FAdo reserves the name `dead`.
    index = {state: automaton.addState(state.replace("dead", "dead end")) for state in given["states"]}
    initial = [index[q] for q in (given["initial"] if isinstance(given["initial"], list) else [given["initial"]])]
    automaton.setInitial(initial[0] if owner == "DFA" else initial)
    automaton.setFinal([index[state] for state in given["final"]])
    for p, letter, q in given["transitions"]:
        automaton.addTransition(index[p], common.Epsilon if letter is None else letter, index[q])
    # The documentation of these two asks for a complete automaton.
    return automaton.complete() if routine in ("HKeqP", "minimalWatson") else automaton


def answer(result: Any) -> dict[str, Any]:
    if isinstance(result, bool):
        return {"answer": result}
    if isinstance(result, reex.RegExp):
        return {"kind": "regex", "tree": to_tree(result)}
    is_dfa = isinstance(result, fa.DFA)
    rows = [[p, None if letter == common.Epsilon else letter, q]
            for p, moves in result.delta.items() for letter, to in moves.items() for q in ([to] if is_dfa else to)]
    return {"kind": "dfa" if is_dfa else "1nfa", "final": list(result.Final), "transitions": rows,
            "initial": result.Initial if is_dfa else list(result.Initial),
            "claims": {"minimal": is_dfa and "minimal" in routine.lower()}}


for given in map(json.loads, sys.stdin.buffer):
    operands = given if isinstance(given, list) else [given]
    if routine in ("__eq__", "equal", "HKeqP", "compare", "equivP"):
        # To FAdo, equal languages also have the same alphabet.
        letters = list(dict.fromkeys(letter for one in operands for letter in one["alphabet"]))
        operands = [one | {"alphabet": letters} for one in operands]
    first, *others = map(read, operands)
    result = getattr(first, routine)(*others) if hasattr(first, routine) else getattr(conversions, routine)(first)
    if routine == "witness":
        # FAdo runs the letters of a word together, so they must be single characters.
        reply = {"answer": result is None, "word": [] if result in (None, common.Epsilon) else list(result)}
    else:
        # Some routines change the automaton in place, and return nothing.
        reply = answer(first if result is None else result)
    print(json.dumps(reply), flush=True)
