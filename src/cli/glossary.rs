//! The abbreviations that `--help` and `list` use, spelt out.

pub(super) const GLOSSARY: &str = "\
Terms:
  1NFA, 2NFA    a one-way or a two-way nondeterministic finite automaton; a
                unary one has a single letter
  DTM           a deterministic Turing machine with one tape
  DHM           a deterministic Hennie machine: a DTM that stays on the cells
                of its input, between two end-markers, and runs in linear time
  wrDTM, wrDHM  a weight-reducing DTM or DHM: each step replaces a symbol by a
                lower one, so each cell gets a bounded number of visits
  n, m          the automaton's number of states, and the word's length";
