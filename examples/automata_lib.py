#!/usr/bin/env python3
"""Puts a routine of automata-lib on trial. `minify` claims a minimal result.

    hennie verify --kind 1nfa --epsilon-moves --command 'python3 examples/automata_lib.py DFA.from_nfa'
    hennie verify --kind dfa --operation union --command 'python3 examples/automata_lib.py DFA.union'
    hennie verify --kind regex --command 'python3 examples/automata_lib.py NFA.from_regex'
"""

import json
import re
import sys
from typing import Any

from automata.fa.dfa import DFA
from automata.fa.gnfa import GNFA
from automata.fa.nfa import NFA
from automata.regex import regex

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


def spell(given: dict[str, Any]) -> str:
    """The text of an expression in the library's syntax, which has no empty alternative and no sign for ε or ∅."""
    text = re.sub(r"[εϵ]|(?<![^(|])(?=\|)|(?<=\|)(?![^)|])", "()", given["expression"])
    # The library's `&` is intersection, and no word is both empty and a letter.
    return text.replace("∅", f"(()&{given['alphabet'][0]})")


def answer(result: DFA | NFA | bool) -> dict[str, Any]:
    if isinstance(result, bool):
        return {"answer": result}
    if isinstance(result, GNFA):
        text = result.to_regex()
        return {"kind": "regex", "expression": "∅" if text is None else text}
    number = {state: index for index, state in enumerate(result.states)}
    rows = [[number[p], letter or None, number[q]] for p, q, letter in result.iter_transitions()]
    return {"kind": "dfa" if isinstance(result, DFA) else "1nfa", "initial": number[result.initial_state],
            "final": [number[q] for q in result.final_states], "transitions": rows,
            "claims": {"minimal": routine == "minify"}}


def call(operands: list[dict[str, Any]]) -> Any:
    function = getattr({"DFA": DFA, "NFA": NFA, "GNFA": GNFA, "regex": regex}[owner], routine)
    if operands[0]["kind"] == "regex":
        letters = {letter for one in operands for letter in one["alphabet"]}
        return function(*map(spell, operands), input_symbols=letters)
    first, *others = map(read, operands)
    return function(first) if routine.startswith("from_") else getattr(first, routine)(*others)


for given in map(json.loads, sys.stdin.buffer):
    operands = given if isinstance(given, list) else [given]
    has_two_alphabets = set(operands[0]["alphabet"]) != set(operands[-1]["alphabet"])
    if has_two_alphabets and (owner == "DFA" or routine == "__eq__"):
        reply = {"skip": "the library asks for one alphabet here"}
    else:
        reply = answer(call(operands))
    print(json.dumps(reply), flush=True)
