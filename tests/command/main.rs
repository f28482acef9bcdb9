//! The binary, run as a user would run it.

mod campaign;
#[cfg(unix)]
mod claims;
mod convert;
mod counterexamples;
#[cfg(unix)]
mod earned;
mod evidence;
mod generate;
#[cfg(unix)]
mod grading;
mod honesty;
#[cfg(unix)]
mod laws;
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
mod run;
#[cfg(unix)]
mod size;
mod steps;
mod support;
mod terminal;
mod verify;
