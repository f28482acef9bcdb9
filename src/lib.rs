//! x
#![allow(dead_code, unused_imports)]
mod automaton;
mod case;
mod construction;
mod machine;
mod oracle;
mod format;
mod generate;
pub use automaton::Automaton;
pub use machine::Table;
