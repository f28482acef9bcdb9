//! x
#![allow(dead_code, unused_imports)]
mod automaton;
mod case;
mod construction;
mod machine;
mod oracle;
