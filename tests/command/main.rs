//! The binary, run as a user would run it.

mod against;
mod all_automata;
#[cfg(unix)]
mod asked;
mod campaign;
#[cfg(unix)]
mod claims;
mod convert;
mod counterexamples;
mod from_rust;
mod generate;
#[cfg(unix)]
mod grading;
#[cfg(unix)]
mod laws;
mod limits;
mod list;
mod machines;
mod manual;
mod names;
mod operations;
mod outputs;
#[cfg(unix)]
mod outside;
mod pages;
mod prove;
mod reach;
mod readers;
#[cfg(unix)]
mod repeat;
mod run;
#[cfg(unix)]
mod size;
mod spellings;
mod steps;
mod stored;
mod support;
mod terminal;
mod thresholds;
#[cfg(unix)]
mod two_views;
mod unfinished;
mod verdicts;
mod verify;
